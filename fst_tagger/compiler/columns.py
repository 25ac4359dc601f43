"""Choose which symbols share a column of a packed machine.

A row is stored as the columns in which it differs from a similar row, and each such difference
may need a new segment. So symbols belong together if similar states differ on all of them or on
none. Here three pairs of states differ on the symbols that are marked:

              a  b  c  d
    pair 1    x  .  x  .
    pair 2    x  .  x  .        columns (a b) (c d) hold six differences,
    pair 3    .  x  .  x        and columns (a c) (b d) hold three

A sample of pairs stands for all, and each symbol is compared with a bounded number of others, so
the cost is linear in the symbols. All the arithmetic is exact, to be the same on every machine.
"""

from __future__ import annotations

from itertools import pairwise

import numpy as np

from fst_tagger.automata.machine import Machine
from fst_tagger.compiler.kinds import Flags, Numbers

_PAIRS, _PARTNERS = 1024, 2048
_LONGEST_RUN = 1024
_WIDEST = 40
# A column costs this much, and each difference in it the *slot cost* plus the column's width.
_COLUMN_COST = 64
# The usual slot cost comes first. Which of them packs a machine smallest is known only by trying.
SLOT_COSTS = (40, 5, 10, 20, 80, 160)


def choose_columns(machine: Machine, tags: Numbers, slot_cost: int) -> list[Numbers]:
    """The symbols of each column. `tags` has the tag of each symbol from 1 on, in order."""
    marks = _differences(machine, len(tags) + 1)
    changes = (np.flatnonzero(np.diff(tags)) + 2).tolist()
    starts = sorted({*changes, *range(0, len(marks), _LONGEST_RUN), len(marks)})
    order = np.concatenate([start + _chain(marks[start:end]) for start, end in pairwise(starts)])
    cuts = _cheapest_cuts(marks[order], slot_cost)
    return [order[start:end] for start, end in pairwise(cuts)]


def _differences(machine: Machine, symbols: int) -> Flags:
    """By symbol and pair: whether a state differs there from the likest of some busier states."""
    sample = np.arange(0, machine.states, machine.states // _PAIRS + 1)
    marks = np.zeros((len(sample), symbols), bool)
    for row, state in zip(marks[1:], sample[1:].tolist(), strict=True):
        partners = machine.rows[: state : state // _PARTNERS + 1]
        likest = partners[(partners != machine.rows[state]).sum(axis=1, dtype=np.int32).argmin()]
        row[:] = (machine.chunks[likest] != machine.chunks[machine.rows[state]]).ravel()[:symbols]
    return np.ascontiguousarray(marks.T)


def _chain(marks: Flags) -> Numbers:
    """An order of the rows, in which each is followed by the likest of those that are left."""
    signs = np.where(marks, np.float32(1), np.float32(-1))
    likeness = signs @ signs.T
    order = [int(marks.sum(axis=1).argmin())]
    for _ in range(len(marks) - 1):
        likeness[:, order[-1]] = -np.inf
        order.append(int(likeness[order[-1]].argmax()))
    return np.array(order)


def _cheapest_cuts(marks: Flags, slot_cost: int) -> list[int]:
    """Where each column starts, and the last one ends, by dynamic programming."""
    count = len(marks)
    costs = np.zeros((count + 1, _WIDEST + 1), np.int64)  # of a column, by its end and its width
    united = marks
    for width in range(1, min(_WIDEST, count) + 1):
        differences = np.count_nonzero(united, axis=1)
        costs[width:, width] = differences * (slot_cost + width) + _COLUMN_COST
        united = united[:-1] | marks[width:]
    least, widths = np.zeros(count + 1, np.int64), [0]
    for end in range(1, count + 1):
        totals = least[max(0, end - _WIDEST) : end][::-1] + costs[end, 1 : end + 1]
        widths.append(int(totals.argmin()) + 1)
        least[end] = totals.min()
    cuts = [count]
    while cuts[-1]:
        cuts.append(cuts[-1] - widths[cuts[-1]])
    return cuts[::-1]
