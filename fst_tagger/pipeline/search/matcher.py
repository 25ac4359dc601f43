"""Find the leftmost and longest matches in two passes over a sentence. csrc/matcher.c is the twin.

Trying each start in turn takes quadratic time: with `NN | []* VB` and no verb, every noun would
send the search to the sentence's end. So the first pass goes backwards, and notes for each word
its *live* positions: those that can read it, and from which a match can still be finished. The
second pass follows live positions alone. It therefore never reads past the longest match's end,
and the next match starts from there.
"""

from __future__ import annotations

import sys
from array import array
from functools import lru_cache, partial

from fst_tagger.errors import TaggerError
from fst_tagger.pipeline.search.attributes import Attributes
from fst_tagger.pipeline.search.positions import Positions, members
from fst_tagger.pipeline.search.syntax import parse

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

    from fst_tagger.formats.batch import Columns
    from fst_tagger.runtime.core import Core

# As csrc/batch.h numbers them.
_COLUMNS = {"word": 0, "tag": 1, "lemma": 2, "upos": 3, "xpos": 3, "feats": 4, "chunk": 5}
_REMEMBERED = 1 << 14


class Matcher:
    """A pattern, compiled for one model. It needs the `steps`, and C runs its `program`."""

    def __init__(self, source: str, core: Core) -> None:
        attributes = Attributes(core)
        self._positions = positions = Positions(parse(source, attributes))
        if not positions.first:
            raise TaggerError("the pattern asks for no word at all; raise a count of {0}")
        self._tests, self.steps, self.has = attributes.tests, attributes.steps, attributes.has
        self._all = (1 << len(positions.terms)) - 1
        # For each test, the positions that it rules out if it fails, and if it holds.
        self._barred = [[0, 0] for _ in self._tests]
        for position, term in enumerate(positions.terms):
            for test, answer in term:
                self._barred[test][not answer] |= 1 << position
        remembering = lru_cache(_REMEMBERED)
        self._allowed = {x: remembering(partial(self._allowed_by, x)) for x, _ in self._tests}
        self._before = remembering(partial(_union, positions.precede))
        self._after = remembering(partial(_union, positions.follow))
        self.program = self._program()

    def matches(self, words: list[str], columns: Columns) -> Iterator[tuple[int, int]]:
        """Each match's first word, and the word after its last."""
        live = [self._all] * len(words) + [0]
        for name, allowed in self._allowed.items():
            for i, value in enumerate(words if name == "word" else columns[name]):
                live[i] &= allowed(value or "_")
        for i in reversed(range(len(words))):
            live[i] &= self._positions.last | self._before(live[i + 1])
        start = 0
        while start < len(words):
            stop, reached = start, self._positions.first & live[start]
            while reached:
                stop += 1
                reached = self._after(reached) & live[stop]
            if stop > start:
                yield start, stop
            start = max(stop, start + 1)

    def _allowed_by(self, name: str, text: str) -> int:
        allowed = self._all
        for (column, value), barred in zip(self._tests, self._barred, strict=True):
            if column == name:
                allowed &= ~barred[value.matches(text)]
        return allowed

    def _program(self) -> bytes:
        """csrc/matcher.c describes it."""
        positions, tested = self._positions, [0] * (1 + max(_COLUMNS.values()))
        heads, tables = array("I"), array("I")
        for (column, value), (if_fails, if_holds) in zip(self._tests, self._barred, strict=True):
            tested[_COLUMNS[column]] |= if_fails | if_holds
            heads.extend((_COLUMNS[column], len(value.classes.starts), value.width, len(tables)))
            tables.extend(value.classes.starts + value.classes.of_range + value.table)
        width = (len(positions.terms) + 63) // 64
        sets = [positions.first, positions.last, *tested, *positions.follow, *positions.precede]
        sets += (each for pair in self._barred for each in pair)
        counts = array("Q", (width, len(positions.terms), len(self._tests)))
        parts = (each.to_bytes(8 * width, sys.byteorder) for each in sets)
        return b"".join((counts, *parts, heads, tables))


def _union(sets: list[int], chosen: int) -> int:
    found = 0
    for position in members(chosen):
        found |= sets[position]
    return found
