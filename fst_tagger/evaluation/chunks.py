"""Score whole chunks as CoNLL-2000 does: one is right if its type and both its ends are."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection

from fst_tagger.formats.iob import Chunk


class ChunkCounts:
    """By type: the chunks of the corpus, those that the chunker found, and the right ones."""

    def __init__(self) -> None:
        self.wanted: Counter[str] = Counter()
        self._found: Counter[str] = Counter()
        self._right: Counter[str] = Counter()

    def add(self, wanted: Collection[Chunk], found: Collection[Chunk]) -> None:
        """The chunks of one sentence."""
        self.wanted.update(chunk.type for chunk in wanted)
        self._found.update(chunk.type for chunk in found)
        self._right.update(chunk.type for chunk in set(wanted).intersection(found))

    def types(self) -> list[str]:
        """Commonest first."""
        return sorted(self.wanted | self._found, key=lambda type: (-self.wanted[type], type))

    def scores(self, type: str | None = None) -> dict[str, float]:
        """Of one type, or of all. A share of no chunks is 0."""
        wanted, found, right = (
            counts.total() if type is None else counts[type]
            for counts in (self.wanted, self._found, self._right)
        )
        return {
            "precision": right / max(1, found),
            "recall": right / max(1, wanted),
            "f1": 2 * right / max(1, wanted + found),
        }
