"""Read the `tokens`, `tagged`, `vertical` and `jsonl` formats."""

from __future__ import annotations

import json
import re
from collections.abc import Iterator

from fst_tagger.errors import TaggerError
from fst_tagger.formats.decoding import WHITE_SPACE, split_fields
from fst_tagger.formats.sentence import Lines, Sentence

_UNWRITABLE = re.compile(r"\A *\Z|[\t\n\r\0]")


def read_tokens(lines: Lines) -> Iterator[Sentence]:
    for number, text in lines:
        if words := split_fields(text):
            yield Sentence(words, line=number)


def read_tagged(lines: Lines, path: str) -> Iterator[Sentence]:
    for sentence in read_tokens(lines):
        words, tags = [], []
        for token in sentence.words:
            word, _, tag = token.rpartition("/")
            if not word or not tag:
                cause = f"`{token[:80]}` has no {'word' if tag != token and tag else 'tag'}"
                raise TaggerError(f"{cause}; write each token as word/TAG", path, sentence.line)
            words.append(word)
            tags.append(tag)
        yield Sentence(words, tags, sentence.line)


def read_vertical(lines: Lines, path: str, need_tags: bool) -> Iterator[Sentence]:
    """A tab ends the word. Where a tag is needed and there is no tab, the last space does."""
    words: list[str] = []
    tags: list[str] = []
    first = 0
    for number, text in lines:
        if text := text.strip(WHITE_SPACE):
            word, tab, rest = text.partition("\t")
            if need_tags and not tab:
                word, _, rest = text.rpartition(" ")
            if not word:
                cause = f"`{text[:80]}` has no tag; write each line as a word, a tab and a tag"
                raise TaggerError(cause, path, number)
            first = first if words else number
            words.append(word.rstrip(WHITE_SPACE))
            tags.append(rest.lstrip(WHITE_SPACE).partition("\t")[0].rstrip(WHITE_SPACE))
        elif words:
            yield Sentence(words, tags if need_tags else None, first)
            words, tags = [], []
    if words:
        yield Sentence(words, tags if need_tags else None, first)


def read_jsonl(lines: Lines, path: str, need_tags: bool) -> Iterator[Sentence]:
    for number, text in lines:
        if not text.strip():
            continue
        try:
            record = json.loads(text)
        except (ValueError, RecursionError):
            record = None
        words = record.get("tokens") if isinstance(record, dict) else None
        if not isinstance(words, list) or not _are_strings(words):
            raise TaggerError('expected JSON such as {"tokens": ["Time", "flies"]}', path, number)
        tags = record.get("tags") if need_tags else None
        if need_tags and not (
            isinstance(tags, list) and _are_strings(tags) and len(tags) == len(words)
        ):
            raise TaggerError('expected "tags", with one string for each token', path, number)
        if any(map(_UNWRITABLE.search, [*words, *(tags or ())])):
            cause = "a token or a tag is blank, or has a tab or a line end in it; take that out"
            raise TaggerError(cause, path, number)
        yield Sentence(words, tags, number)


def _are_strings(values: list[object]) -> bool:
    """JSON can spell a lone surrogate, which no output could hold."""
    try:
        return all(isinstance(value, str) and value.encode() is not None for value in values)
    except UnicodeError:
        return False
