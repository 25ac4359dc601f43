"""The tagged corpora that training and evaluation take: files, or sentences in memory."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator
from itertools import chain, groupby
from typing import Any, TypeAlias

from fst_tagger.errors import TaggerError
from fst_tagger.formats.readers.corpus import stream_corpus
from fst_tagger.formats.readers.tag_checks import checked
from fst_tagger.formats.sentence import Sentence

COLUMNS = "upos", "xpos"
Path: TypeAlias = str | os.PathLike[str]
Corpus: TypeAlias = Path | Iterable[Path] | Iterable[Iterable[tuple[str, ...]]]


def tagged_sentences(
    corpus: Corpus, column: str, encoding: str | None, format: str | None = None
) -> list[Sentence]:
    return list(stream_tagged(corpus, column, encoding, format))


def stream_tagged(
    corpus: Corpus, column: str, encoding: str | None, format: str | None = None
) -> Iterator[Sentence]:
    """One sentence at a time. A word whose tag is `_` stays as context, with an empty tag."""
    check_column(column)
    is_empty = True
    items: Iterable[Any] = [corpus] if isinstance(corpus, str | os.PathLike) else corpus
    for are_paths, run in groupby(items, lambda item: isinstance(item, str | os.PathLike)):
        if are_paths:
            found = chain.from_iterable(stream_corpus(x, column, encoding, format) for x in run)
        else:
            found = chain(checked(_from_pairs(run), None, column))
        for sentence in found:
            is_empty = False
            yield sentence
    if is_empty:
        raise TaggerError("the corpus has no sentences")


def check_column(column: str) -> None:
    if column == "chunk":
        cause = "only a chunker has chunk labels, and it is learned afresh, by transformations"
        raise TaggerError(f"{cause}; use `train FILE --column chunk`, and name the result with -m")
    if column not in COLUMNS:
        raise TaggerError(f"there is no column `{column}`; choose {' or '.join(COLUMNS)}")


def _from_pairs(sentences: Iterable[Iterable[Any]]) -> Iterator[Sentence]:
    for sentence in sentences:
        if pairs := list(map(_pair, sentence)):
            yield Sentence([word for word, _ in pairs], [tag for _, tag in pairs])


def _pair(item: Any) -> tuple[str, str]:
    match item:
        case (str(word), str(tag)) if tag:
            return word, tag
    raise TypeError(f"a sentence is a list of (word, tag) pairs, but one has {item!r:.80}")
