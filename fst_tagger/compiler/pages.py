"""Number a machine's arcs so that 16 bits tell apart those of any one column.

Most arcs are read in only a few columns. So neighbouring columns share a *page* of arcs, and
their segments count from its start. An arc that two pages need is stored in both.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from fst_tagger.artifact.image import PAGE_ARCS, PAGES
from fst_tagger.automata.machine import Words
from fst_tagger.compiler.kinds import Numbers

_REACH = 1 << 16  # of a 16-bit number, and a multiple of PAGE_ARCS


class Paged(NamedTuple):
    order: Numbers  # the old number of each arc; the first is still 0
    pages: Numbers  # by column: where its page starts, in units of PAGE_ARCS
    segments: list[Words]


def number_arcs(segments: list[Words], count: int) -> Paged:
    """`segments` has each column's arcs, of `count` in all. Too many are left as they are."""
    unchanged = Paged(np.arange(count), np.zeros(len(segments), np.int64), segments)
    if count <= _REACH:
        return unchanged
    members, page_of = [np.zeros(1, np.uint32)], []
    for arcs in map(np.unique, segments):
        if len(united := np.union1d(members[-1], arcs)) <= _REACH:
            members[-1] = united
        else:
            members.append(arcs)
        page_of.append(len(members) - 1)
    padded = [np.pad(arcs, (0, -len(arcs) % PAGE_ARCS)) for arcs in members]
    firsts = np.cumsum([0, *map(len, padded)])
    # One bound checks all segments, so every page must have a whole reach of arcs after its start.
    starts = np.minimum(firsts[:-1], firsts[-1] - _REACH)
    if max(map(len, members)) > _REACH or starts[-1] >= PAGES * PAGE_ARCS:
        return unchanged
    renumbered = [
        (np.searchsorted(members[page], arcs) + firsts[page] - starts[page]).astype(np.uint32)
        for page, arcs in zip(page_of, segments, strict=True)
    ]
    return Paged(np.concatenate(padded).astype(np.int64), starts[page_of] // PAGE_ARCS, renumbered)
