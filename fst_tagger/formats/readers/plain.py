"""Read the `tokens`, `tagged` and `vertical` formats."""

from __future__ import annotations

from collections.abc import Iterator

from fst_tagger.errors import TaggerError
from fst_tagger.formats.files.decoding import WHITE_SPACE, split_fields
from fst_tagger.formats.readers.blocks import HeldSize
from fst_tagger.formats.sentence import Lines, Sentence


def read_tokens(lines: Lines) -> Iterator[Sentence]:
    for number, text in lines:
        if words := split_fields(text):
            yield Sentence(words, line=number)


def read_tagged(lines: Lines, path: str, mark: str = "/") -> Iterator[Sentence]:
    """The last `mark` of a token stands between its word and its tag."""
    for sentence in read_tokens(lines):
        words, tags = [], []
        for token in sentence.words:
            word, _, tag = token.rpartition(mark)
            if not word or not tag:
                word, tag = word_and_tag(token, mark, path, sentence.line)
            words.append(word)
            tags.append(tag)
        yield Sentence(words, tags, sentence.line)


def word_and_tag(token: str, mark: str, path: str, line: int) -> tuple[str, str]:
    word, _, tag = token.rpartition(mark)
    if mark == "_" and token.endswith("__"):
        word, tag = token[:-2], "_"
    if not word or not tag:
        cause = f"`{token[:80]}` has no {'word' if tag != token and tag else 'tag'}"
        remedy = f"write each token as word{mark}TAG, or name another format with --input"
        raise TaggerError(f"{cause}; {remedy}", path, line)
    return word, tag


def read_vertical(lines: Lines, path: str, need_tags: bool) -> Iterator[Sentence]:
    """A tab ends the word. Where a tag is needed and there is no tab, the last space does."""
    words: list[str] = []
    tags: list[str] = []
    first, size = 0, HeldSize(path)
    for number, text in lines:
        if text := text.strip(WHITE_SPACE):
            word, tab, rest = text.partition("\t")
            if need_tags and not tab:
                word, _, rest = text.rpartition(" ")
            if not word:
                cause = f"`{text[:80]}` has no tag; write each line as a word, a tab and a tag"
                raise TaggerError(cause, path, number)
            size.add(2, len(text), number)
            first = first if words else number
            words.append(word.rstrip(WHITE_SPACE))
            tags.append(rest.lstrip(WHITE_SPACE).partition("\t")[0].rstrip(WHITE_SPACE))
        elif words:
            yield Sentence(words, tags if need_tags else None, first)
            words, tags = [], []
            size.clear()
    if words:
        yield Sentence(words, tags if need_tags else None, first)
