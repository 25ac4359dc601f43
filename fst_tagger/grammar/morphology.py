"""The tables of lemmas and of features, and their text format. Both have these lines:

went VBD -> go                   a word with this tag
suffix ies NNS -> y              any other word with this tag and this ending

Only lemmas have these:

shape capital NNS -> lower       such a word is put in lower case first
suffix ed VBD -> "" or e         the first choice that leaves a stem, else the first
stem dupe VBD VBN                a stem, for words with these tags
mark Lemma=have VBZ -> have      the lemma of a token whose features end up with this item
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Container, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any, TypeVar

from fst_tagger.formats.analyses import analysis_of
from fst_tagger.grammar.fields import Line, quote
from fst_tagger.limits import MAX_AFFIX

_KEYWORDS = frozenset({"->"})
_SYNTAX = "a line is `WORD TAG -> {0}` or `suffix ENDING TAG -> {0}`"
_LEMMA_SYNTAX = _SYNTAX.format("LEMMA") + ", or starts with `shape`, `stem` or `mark`"
Key = tuple[str, str]
Value = TypeVar("Value")


@dataclass(frozen=True, repr=False)
class Table:
    """Each key is a word, an ending, a shape, a stem or an item of features, and then a tag."""

    words: Mapping[Key, str] = field(default_factory=dict)
    endings: Mapping[Key, str] = field(default_factory=dict)
    lowered: frozenset[Key] = frozenset()
    other_choices: Mapping[Key, tuple[str, ...]] = field(default_factory=dict)  # of an ending
    stems: frozenset[Key] = frozenset()
    marks: Mapping[Key, str] = field(default_factory=dict)

    @classmethod
    def of_choices(
        cls,
        words: Mapping[Key, str],
        endings: Mapping[Key, tuple[str, ...]],
        lowered: Iterable[Key],
        stems: Iterable[Key],
        marks: Mapping[Key, str],
    ) -> Table:
        first = {key: choices[0] for key, choices in endings.items()}
        others = {key: choices[1:] for key, choices in endings.items() if choices[1:]}
        return cls(words, first, frozenset(lowered), others, frozenset(stems), marks)

    def choices(self, ending: str, tag: str) -> tuple[str, ...]:
        return self.endings[ending, tag], *self.other_choices.get((ending, tag), ())

    def __setstate__(self, state: dict[str, Any]) -> None:
        """Older pickles lack the later fields."""
        vars(self).update(vars(Table()) | state)


def parse_table(
    lines: Iterable[Line],
    of_lemmas: bool,
    tags: Container[str],
    shapes: Container[str],
    normalize: Callable[[str], str],
) -> Table:
    words: dict[Key, str] = {}
    endings: dict[Key, tuple[str, ...]] = {}
    marks: dict[Key, str] = {}
    lowered, stems = set(), set()
    for line in lines:
        kind = _take_kind(line, of_lemmas)
        text = (
            line.take("an item of features") if kind == "mark" else normalize(line.take("a word"))
        )
        if kind == "shape" and text not in shapes:
            line.fail("there is no such shape; those with capitals are capital, upper and mixed", 1)
        if kind == "suffix" and len(text) > MAX_AFFIX:
            line.fail(f"an ending has more than the limit of {MAX_AFFIX} characters", 1)
        if kind == "mark" and ("=" not in text or "|" in text or "/" in text):
            line.fail("a mark is one item of features, such as Lemma=have", 1)
        key = text, _take_tag(line, tags)
        if kind == "stem":
            stems.add(key)
            while not line.done:
                stems.add((text, _take_tag(line, tags)))
            continue
        line.expect("->")
        if kind == "shape":
            line.expect("lower")
            lowered.add(key)
        elif kind == "suffix":
            choices = [_take_value(line, of_lemmas, may_be_empty=of_lemmas)]
            while of_lemmas and line.skip("or"):
                choices.append(_take_value(line, of_lemmas, may_be_empty=True))
            _add(endings, key, tuple(choices), line)
        else:
            value = _take_value(line, of_lemmas, may_be_empty=False)
            _add(marks if kind == "mark" else words, key, value, line)
        if not line.done:
            line.fail("expected the end of the line; put a value with spaces in quotes")
    return Table.of_choices(words, endings, lowered, stems, marks)


def _take_kind(line: Line, of_lemmas: bool) -> str:
    """A keyword may also be a word, so the line's other fields decide."""
    has_arrow = any(each.text == "->" and not each.quoted for each in line.fields)
    if of_lemmas and not has_arrow and line.skip("stem"):
        return "stem"
    if len(line.fields) == 4:
        return "word"
    if not line.at("suffix", *(("shape", "mark") if of_lemmas else ())):
        line.fail(_LEMMA_SYNTAX if of_lemmas else _SYNTAX.format("FEATURES"))
    return line.take("a keyword")


def _take_tag(line: Line, tags: Container[str]) -> str:
    if (tag := line.take("a tag")) not in tags:
        line.fail("the grammar never gives this tag; correct it, or take this line out", 1)
    return tag


def _take_value(line: Line, of_lemmas: bool, may_be_empty: bool) -> str:
    value = line.take("a lemma" if of_lemmas else "features, or _ for none")
    if not (value or may_be_empty) or any(character in value for character in "\t\n\r"):
        line.fail("this must fit a column of CoNLL-U: not empty, and no tab or line end", 1)
    if not of_lemmas and "/" in value:
        line.fail("features cannot have a `/`, since rules put that between them and the tag", 1)
    return value


def _add(answers: dict[Key, Value], key: Key, value: Value, line: Line) -> None:
    if answers.setdefault(key, value) != value:
        line.fail("an earlier line gives another answer for the same; keep one", 1)


def format_table(table: Table) -> Iterator[str]:
    def fields(*texts: str, between: str = " ") -> str:
        return between.join(quote(each, _KEYWORDS) for each in texts)

    for tag, shape in sorted((tag, shape) for shape, tag in table.lowered):
        yield f"shape {fields(shape, tag)} -> lower"
    for key in sorted(table.marks):
        yield f"mark {fields(*key)} -> {fields(table.marks[key])}"
    for key in sorted(table.endings, key=lambda key: (key[1], key[0][::-1])):
        yield f"suffix {fields(*key)} -> {fields(*table.choices(*key), between=' or ')}"
    for key in sorted(table.words):
        yield f"{fields(*key)} -> {fields(table.words[key])}"
    for stem, tags in tags_by_stem(table).items():
        yield f"stem {fields(stem, *tags)}"


def tags_by_stem(table: Table) -> dict[str, list[str]]:
    """Both in order."""
    found = defaultdict(list)
    for stem, tag in sorted(table.stems):
        found[stem].append(tag)
    return found


def start_analyses(features: Table) -> set[str]:
    lines = (*features.words.items(), *features.endings.items())
    return {analysis_of(tag, value) for (_, tag), value in lines}
