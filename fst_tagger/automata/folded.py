"""A machine whose rows are folded into trees, the form that composing and minimizing work on.

A `Machine` shares chunks of 16 arcs, but its rows still grow with the alphabet: 40,000 symbols
take 2,500 chunk numbers for each state. Runs of those repeat too, so they are cut into *nodes* of
16 in turn, and so on until a row is short. Each distinct node is stored, and worked on, once.
With 2 in place of 16:

    rows of arcs         level 0      level 1      rows
    a b a b a b c d      0: a b       0: 0 0       0 1
    a b a b e f c d      1: c d       1: 0 1       0 2
                         2: e f       2: 2 1

This is a decision diagram over the digits of the symbol (Bryant 1986).
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from fst_tagger.automata.machine import CHUNK, Indices, Machine, Words

_WIDEST_ROW = 24


class Folded(NamedTuple):
    arcs: Words
    output_starts: Words
    outputs: Words
    rows: Words  # by state: nodes of the last level
    levels: tuple[Words, ...]  # by level and node: arcs at level 0, else nodes of the level below
    chunks_in_row: int  # when unfolded

    @property
    def states(self) -> int:
        return len(self.rows)

    @property
    def deepest_patch(self) -> int:
        return int(self.outputs.max()) >> 16

    @property
    def arrays(self) -> tuple[Words, ...]:
        """As the C kernels take them."""
        return self.arcs, self.output_starts, self.outputs, self.rows, *self.levels

    @property
    def size(self) -> int:
        """In numbers stored."""
        return sum(array.size for array in self.arrays)

    def with_arrays(self, buffers: tuple[bytes, ...]) -> Folded:
        """A machine over the same symbols, from what a kernel returned."""
        arcs, starts, outputs, rows, *levels = (np.frombuffer(part, np.uint32) for part in buffers)
        nodes = tuple(level.reshape(-1, CHUNK) for level in levels)
        rows = rows.reshape(-1, self.rows.shape[1])
        return Folded(arcs.reshape(-1, 2), starts, outputs, rows, nodes, self.chunks_in_row)

    def padded(self, by_symbol: Indices) -> Words:
        """With copies of the last symbol in the places of a row that have none."""
        places = self.rows.shape[1] * CHUNK ** len(self.levels)
        result = np.full(places, by_symbol[-1], np.uint32)
        result[: len(by_symbol)] = by_symbol
        return result


def fold(machine: Machine) -> Folded:
    """No new nodes are shared until the result is minimized."""
    rows, levels = machine.rows, [machine.chunks]
    # For each state, a node of the last level that has the last symbol's arc in every place.
    filler = machine.chunks[rows[:, -1], -1]
    while rows.shape[1] > _WIDEST_ROW:
        known = len(levels[-1])
        levels[-1] = np.vstack([levels[-1], np.repeat(filler[:, None], CHUNK, axis=1)])
        filler = np.arange(known, len(levels[-1]), dtype=np.uint32)
        padding = np.repeat(filler[:, None], -rows.shape[1] % CHUNK, axis=1)
        levels.append(np.hstack([rows, padding]).reshape(-1, CHUNK))
        rows = np.arange(len(levels[-1]), dtype=np.uint32).reshape(len(rows), -1)
    unchanged = machine.arcs, machine.output_starts, machine.outputs
    return Folded(*unchanged, rows, tuple(levels), machine.rows.shape[1])


def unfold(machine: Folded) -> Machine:
    rows = machine.rows
    for level in range(len(machine.levels) - 1, 0, -1):
        needed = -(-machine.chunks_in_row // CHUNK ** (level - 1))
        rows = machine.levels[level].take(rows, axis=0).reshape(len(rows), -1)[:, :needed]
    unchanged = machine.arcs, machine.output_starts, machine.outputs
    return Machine(np.ascontiguousarray(rows), machine.levels[0], *unchanged)
