"""Chunks, and the labels that mark them word by word.

             He    gave  the   dog   a     bone
    IOB2     B-NP  O     B-NP  I-NP  B-NP  I-NP
    IOB1     I-NP  O     I-NP  I-NP  B-NP  I-NP

IOB2 begins every chunk with B. IOB1 does so only where two chunks of one type touch.
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

from fst_tagger.formats.readers.headings import is_label

OUTSIDE = "O"


class Chunk(NamedTuple):
    """The words `start` to `stop - 1` of a sentence."""

    type: str
    start: int
    stop: int


def chunks_of(labels: Iterable[str]) -> list[Chunk]:
    """As CoNLL-2000's scorer reads them: an I that cannot go on with a chunk begins one."""
    chunks: list[Chunk] = []
    open_type = None
    for place, label in enumerate(labels):
        if label == OUTSIDE or not is_label(label):
            open_type = None
            continue
        position, type = label[0], label[2:]
        start = chunks.pop().start if type == open_type and position in "IEL" else place
        chunks.append(Chunk(type, start, place + 1))
        open_type = type if position in "BI" else None
    return chunks


def labels_of(chunks: Iterable[Chunk], length: int, iob1: bool = False) -> list[str]:
    """The chunks are in order, and do not overlap."""
    labels = [OUTSIDE] * length
    for type, start, stop in chunks:
        labels[start:stop] = [f"I-{type}"] * (stop - start)
        if not iob1 or (start and labels[start - 1][2:] == type):
            labels[start] = f"B-{type}"
    return labels
