"""The corpora that a chunker learns from and is scored on: words, their tags, and chunk labels."""

from __future__ import annotations

import os
from collections.abc import Iterator
from typing import Any, NamedTuple

from fst_tagger.errors import TaggerError
from fst_tagger.formats.files.decoding import display_name, files_in
from fst_tagger.formats.iob import Chunk, chunks_of, labels_of
from fst_tagger.formats.readers.conllu import column_of
from fst_tagger.formats.readers.corpus import stream_corpus
from fst_tagger.formats.readers.headings import is_label, tag_headings
from fst_tagger.formats.readers.tagged import Corpus
from fst_tagger.formats.sentence import Sentence

_MISC_KEY = "Chunk="


class Chunked(NamedTuple):
    words: list[str]
    tags: list[str]
    chunks: list[Chunk]

    def labels(self, iob1: bool = False) -> list[str]:
        return labels_of(self.chunks, len(self.words), iob1)

    def triples(self) -> list[tuple[str, str, str]]:
        return list(zip(self.words, self.tags, self.labels(), strict=True))


def stream_chunked(
    corpus: Corpus, encoding: str | None = None, format: str | None = None
) -> Iterator[Chunked]:
    """From tables and CoNLL-U, or from sentences of (word, tag, label) triples."""
    is_empty = True
    for item in [corpus] if isinstance(corpus, str | os.PathLike) else corpus:
        is_path = isinstance(item, str | os.PathLike)
        for sentence in _from_files(item, encoding, format) if is_path else _from_triples(item):
            is_empty = False
            yield sentence
    if is_empty:
        raise TaggerError("the corpus has no sentences")


def _from_files(path: Any, encoding: str | None, format: str | None) -> Iterator[Chunked]:
    for file in files_in(path):
        for sentence in stream_corpus(file, "xpos", encoding, format):
            labels, tags = _labels(sentence), sentence.tags or []
            if labels is None or (labels == tags and any(len(x) > 1 for x in labels)):
                cause = "a chunker needs a tag and a chunk label for each word"
                remedy = "write each line as in `dogs NNS B-NP`, with B-, I- or O in the last place"
                raise TaggerError(f"{cause}; {remedy}", display_name(file), sentence.line)
            yield _checked(sentence.words, tags, labels, display_name(file), sentence.line)


def _labels(sentence: Sentence) -> list[str] | None:
    if sentence.rows is None:
        columns = sentence.columns or {}
        return next((columns[name] for name in tag_headings(columns, "chunk")), None)
    # CoNLL-U Plus puts a column of one's own in a namespace, as in FST:CHUNK.
    if named := [name for name in sentence.fields if name.rpartition(":")[2] == "CHUNK"]:
        return column_of(sentence, named[0])
    items = (item for misc in column_of(sentence, "MISC") for item in misc.split("|"))
    notes = (item for item in items if item.startswith(_MISC_KEY))
    labels = [note.removeprefix(_MISC_KEY) for note in notes]
    return labels if len(labels) == len(sentence.words) else None


def _from_triples(sentence: Any) -> Iterator[Chunked]:
    if triples := list(map(_triple, sentence)):
        words, tags, labels = map(list, zip(*triples, strict=True))
        yield _checked(words, tags, labels, None, None)


def _triple(item: Any) -> tuple[str, str, str]:
    match item:
        case (str(word), str(tag), str(label)):
            return word, tag, label
    raise TypeError(f"a chunker needs (word, tag, label) triples, but a sentence has {item!r:.80}")


def _checked(
    words: list[str], tags: list[str], labels: list[str], name: str | None, line: int | None
) -> Chunked:
    for word, label in zip(words, labels, strict=True):
        if not is_label(label):
            cause = f"in this sentence, `{word[:80]}` has `{label[:80]}`, which is no chunk label"
            raise TaggerError(f"{cause}; write B-TYPE, I-TYPE or O", name, line)
    return Chunked(words, [tag or "_" for tag in tags], chunks_of(labels))
