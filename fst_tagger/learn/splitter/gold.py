"""A treebank as raw text, with the right tokens, words and sentences."""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import cache, cached_property
from typing import NamedTuple

from fst_tagger.formats.sentence import Sentence
from fst_tagger.learn.characters import seen
from fst_tagger.reference_splitter import Unit, chunk_pieces

_CLASS_SIZE = 150
_TEXT = re.compile(r"#\s*text\s*=\s*(.*)", re.DOTALL)
_UNSPACED = re.compile("[^ ]+")
_GAP = re.compile(r"\s*")


class Written(NamedTuple):
    """A token of the treebank. `word_class` is the UPOS of its last word."""

    form: str
    words: tuple[str, ...]  # two or more, or none
    word_class: str
    is_spaced: bool  # whether a space follows


class GoldToken(NamedTuple):
    start: int
    end: int
    written: Written
    is_first: bool


def written_tokens(sentence: Sentence) -> list[Written] | None:
    """None if the sentence says nothing of its spacing. `SpaceAfter` comes before `# text`."""
    if sentence.rows is None:
        return None
    tokens = tokens_in(sentence)
    if not all(each.is_spaced for each in tokens):
        return tokens
    return None if (text := text_comment(sentence)) is None else _spaced_as(text, tokens)


def tokens_in(sentence: Sentence) -> list[Written]:
    """By `SpaceAfter` alone."""
    return list(_tokens(sentence.rows or (), sentence.fields))


def text_comment(sentence: Sentence) -> str | None:
    comments = (_TEXT.match(row[0]) for row in sentence.rows or () if len(row) == 1)
    return next((found[1] for found in comments if found), None)


def _tokens(rows: Iterable[list[str]], fields: tuple[str, ...]) -> Iterator[Written]:
    held, last = None, 0  # a range, and the number of its last word
    for row in (dict(zip(fields, each, strict=True)) for each in rows if len(each) > 1):
        number, form, word_class = row.get("ID", "1"), row["FORM"].strip(), row.get("UPOS", "_")
        is_spaced = "SpaceAfter=No" not in row.get("MISC", "").strip().split("|")
        if "." in number or not form:
            continue
        if held and (not number.isdigit() or int(number[:9]) > last):
            yield held if held.words[1:] else held._replace(words=())
            held = None
        if "-" in number:
            held, last = Written(form, (), word_class, is_spaced), int(number.split("-")[1][:9])
        elif held:
            held = held._replace(words=(*held.words, form), word_class=word_class)
        else:
            yield Written(form, (), word_class, is_spaced)
    if held:
        yield held if held.words[1:] else held._replace(words=())


def _spaced_as(text: str, tokens: Sequence[Written]) -> list[Written] | None:
    spaced, at = [], 0
    for token in tokens:
        if not text.startswith(token.form, at):
            return None
        end = at + len(token.form)
        at = gap.end() if (gap := _GAP.match(text, end)) else end
        spaced.append(token._replace(is_spaced=at > end or at == len(text)))
    return spaced


class GoldText:
    """The sentences with a space after each, so that nothing but the text shows where they end."""

    def __init__(self, sentences: Iterable[Sequence[Written]]) -> None:
        parts, size = [], 0
        self.tokens: list[GoldToken] = []
        for sentence in sentences:
            for number, token in enumerate(sentence, 1):
                self.tokens.append(GoldToken(size, size + len(token.form), token, number == 1))
                parts.append(token.form + " " * (token.is_spaced or number == len(sentence)))
                size += len(parts[-1])
        self.text = "".join(parts)
        self.starts = {token.start: token for token in self.tokens}

    @cached_property
    def chunks(self) -> list[list[Unit]]:
        cut = cache(lambda part: [units for _, units in chunk_pieces(part)])
        return [
            [Unit(found.start() + x.start, found.start() + x.end, x.kind) for x in units]
            for found in _UNSPACED.finditer(self.text)
            for units in cut(found[0])
        ]

    @cached_property
    def word_classes(self) -> dict[str, tuple[str, ...]]:
        """For each UPOS, the commonest words that mostly have it, as rules see them."""
        counts = Counter((seen(x.written.form), x.written.word_class) for x in self.tokens)
        usual = {word: name for (word, name), n in reversed(counts.most_common()) if n > 1}
        classes = defaultdict(list)
        for (word, name), _ in counts.most_common():
            if usual.get(word) == name:
                classes[name].append(word)
        return {name: tuple(sorted(words[:_CLASS_SIZE])) for name, words in classes.items()}
