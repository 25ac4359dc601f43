"""The tagged corpora that training and evaluation take: files, or sentences in memory."""

from __future__ import annotations

import os
from collections.abc import Iterable
from typing import Any, TypeAlias

from fst_tagger.errors import TaggerError
from fst_tagger.formats.read import read_corpus
from fst_tagger.formats.sentence import Sentence

Path: TypeAlias = str | os.PathLike[str]
Corpus: TypeAlias = Path | Iterable[Path] | Iterable[Iterable[tuple[str, str]]]


def tagged_sentences(corpus: Corpus, column: str, encoding: str | None) -> list[Sentence]:
    if column not in ("upos", "xpos"):
        raise TaggerError(f"there is no column `{column}`; choose upos or xpos")
    sentences: list[Sentence] = []
    for item in [corpus] if isinstance(corpus, str | os.PathLike) else corpus:
        if isinstance(item, str | os.PathLike):
            sentences += read_corpus(item, column, encoding)
        elif pairs := list(map(_pair, item)):
            sentences.append(Sentence([word for word, _ in pairs], [tag for _, tag in pairs]))
    if not sentences:
        raise TaggerError("the corpus has no sentences")
    return sentences


def _pair(item: Any) -> tuple[str, str]:
    match item:
        case (str(word), str(tag)) if tag:
            return word, tag
    raise TypeError(f"a sentence is a list of (word, tag) pairs, but one has {item!r:.80}")
