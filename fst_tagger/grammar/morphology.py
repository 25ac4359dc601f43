"""The tables of lemmas and of features, and their text format. Both have the same lines:

went VBD -> go                   a word with this tag
suffix ies NNS -> y              any other word with this tag and this ending
shape capital NNS -> lower       among lemmas only: such a word is put in lower case first
"""

from __future__ import annotations

from collections.abc import Callable, Container, Iterable, Iterator, Mapping
from dataclasses import dataclass, field

from fst_tagger.grammar.fields import Line, quote
from fst_tagger.limits import MAX_AFFIX

_KEYWORDS = frozenset({"->"})
_SYNTAX = "a line is `WORD TAG -> {0}` or `suffix ENDING TAG -> {0}`"


@dataclass(frozen=True, repr=False)
class Table:
    """Each key is a word, an ending or a shape, and then a tag."""

    words: Mapping[tuple[str, str], str] = field(default_factory=dict)
    endings: Mapping[tuple[str, str], str] = field(default_factory=dict)
    lowered: frozenset[tuple[str, str]] = frozenset()


def parse_table(
    lines: Iterable[Line],
    of_lemmas: bool,
    tags: Container[str],
    shapes: Container[str],
    normalize: Callable[[str], str],
) -> Table:
    words: dict[tuple[str, str], str] = {}
    endings: dict[tuple[str, str], str] = {}
    lowered = set()
    for line in lines:
        is_word = len(line.fields) == 4
        is_shape = not is_word and of_lemmas and line.skip("shape")
        if not (is_word or is_shape or line.skip("suffix")):
            line.fail(_SYNTAX.format("LEMMA" if of_lemmas else "FEATURES"))
        text = normalize(line.take("a word"))
        if is_shape and text not in shapes:
            line.fail("there is no such shape; those with capitals are capital, upper and mixed", 1)
        if not is_word and len(text) > MAX_AFFIX:
            line.fail(f"an ending has more than the limit of {MAX_AFFIX} characters", 1)
        if (tag := line.take("a tag")) not in tags:
            line.fail("the grammar never gives this tag; correct it, or take this line out", 1)
        line.expect("->")
        if is_shape:
            line.expect("lower")
            lowered.add((text, tag))
        else:
            value = _take_value(line, of_lemmas, may_be_empty=of_lemmas and not is_word)
            if (words if is_word else endings).setdefault((text, tag), value) != value:
                line.fail("an earlier line gives another answer for the same; keep one", 1)
        if not line.done:
            line.fail("expected the end of the line; put a value with spaces in quotes")
    return Table(words, endings, frozenset(lowered))


def _take_value(line: Line, of_lemmas: bool, may_be_empty: bool) -> str:
    value = line.take("a lemma" if of_lemmas else "features, or _ for none")
    if not (value or may_be_empty) or any(character in value for character in "\t\n\r"):
        line.fail("this must fit a column of CoNLL-U: not empty, and no tab or line end", 1)
    if not of_lemmas and "/" in value:
        line.fail("features cannot have a `/`, since rules put that between them and the tag", 1)
    return value


def format_table(table: Table) -> Iterator[str]:
    def line(*fields: str) -> str:
        *key, value = (quote(each, _KEYWORDS) for each in fields)
        return " ".join([*key, "->", value])

    for tag, shape in sorted((tag, shape) for shape, tag in table.lowered):
        yield line("shape", shape, tag, "lower")
    for ending, tag in sorted(table.endings, key=lambda key: (key[1], key[0][::-1])):
        yield line("suffix", ending, tag, table.endings[ending, tag])
    for key in sorted(table.words):
        yield line(*key, table.words[key])
