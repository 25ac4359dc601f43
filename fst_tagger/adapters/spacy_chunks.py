"""Make `doc.noun_chunks` give the chunker's phrases, where no parser has run.

A phrase's length in characters is kept in `doc.user_data`, as spaCy keeps a token's custom
attribute. So it is saved with the Doc, and unlike `doc.spans` it outlasts the merging of tokens.
The function that reads it goes in the vocabulary, from which each new Doc takes it.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any

from spacy.tokens import Doc, Span

_NAME = "._.", "fst_tagger_noun_chunk"
_Bounds = Iterable[tuple[int, int, int]]


@dataclass(frozen=True)
class NounChunks:
    """Pickles of a Doc name this class."""

    from_parse: Callable[[Doc | Span], _Bounds] | None

    def __call__(self, part: Doc | Span) -> _Bounds:
        doc = part.doc
        lengths = {key[2]: doc.user_data[key] for key in _keys(doc)}
        if self.from_parse and (not lengths or doc.has_annotation("DEP")):
            yield from self.from_parse(part)
            return
        if not lengths:
            raise NotImplementedError("this Doc has no noun chunks; run fst_tagger on it")
        first, stop = (part.start, part.end) if isinstance(part, Span) else (0, len(doc))
        for start, length in sorted(lengths.items()):
            span = length and doc.char_span(start, start + length, alignment_mode="expand")
            if span and first <= span.start and span.end <= stop:
                first = span.end
                yield span.start, span.end, doc.vocab.strings.add("NP")


def offer_noun_chunks(vocab: Any) -> None:
    if not isinstance(vocab.get_noun_chunks, NounChunks):
        vocab.get_noun_chunks = NounChunks(vocab.get_noun_chunks)


def set_noun_chunks(doc: Doc, phrases: Iterable[Span]) -> None:
    offer_noun_chunks(doc.vocab)
    doc.noun_chunks_iterator = doc.vocab.get_noun_chunks  # type: ignore[attr-defined]
    data: dict[Any, int] = doc.user_data
    for key in _keys(doc):
        del data[key]
    data[*_NAME, 0, None] = 0  # even a Doc with no phrase shows that it has been chunked
    for span in phrases:
        data[*_NAME, span.start_char, None] = span.end_char - span.start_char


def _keys(doc: Doc) -> list[Any]:
    keys: Iterable[object] = doc.user_data
    return [key for key in keys if isinstance(key, tuple) and key[:2] == _NAME]
