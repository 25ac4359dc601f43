"""A deterministic transducer that writes one label for each symbol, and may patch earlier ones.

A textbook transducer holds its output back until it is certain. A `Machine` writes a *draft* at
once, and a later arc corrects it with a *patch*. This one turns `a` into `b` before `c`:

    reads    a    a    c
    writes   a    a    c, and patches the label 1 back to b      result: a b c

State 0 is the start. Symbol 0 ends the input, and leads back to state 0.

A state's *row* has an arc for every symbol. Rows are much alike, so a row is cut into chunks of
16 arcs, and each distinct chunk, arc and output need be stored, and worked on, only once.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Words = NDArray[np.uint32]
Indices = NDArray[np.integer]
CHUNK = 16


class Output(NamedTuple):
    draft: int
    patches: tuple[tuple[int, int], ...] = ()  # distance back and label, nearest first


class Machine(NamedTuple):
    rows: Words  # by state: chunk numbers
    chunks: Words  # by chunk: arc numbers
    arcs: Words  # by arc: next state and output number
    output_starts: Words
    outputs: Words  # each is a draft, then patches as distance << 16 | label, nearest first

    @property
    def states(self) -> int:
        return len(self.rows)

    @property
    def deepest_patch(self) -> int:
        return int(self.outputs.max()) >> 16

    @property
    def output_count(self) -> int:
        return len(self.output_starts) - 1

    def arc(self, states: Indices | int, symbols: Indices | int) -> Words:
        """The number of the arc of each state and symbol. Arrays are broadcast."""
        numbers: Words = self.chunks[self.rows[states, symbols // CHUNK], symbols % CHUNK]
        return numbers

    def step(self, state: int, symbol: int) -> tuple[int, int]:
        """The next state and the number of the output."""
        arc = self.chunks.item(self.rows.item(state, symbol // CHUNK), symbol % CHUNK)
        return self.arcs.item(arc, 0), self.arcs.item(arc, 1)

    def output(self, number: int) -> Output:
        start, end = self.output_starts[number : number + 2]
        draft, *patches = self.outputs[start:end].tolist()
        return Output(draft, tuple(divmod(patch, 1 << 16) for patch in patches))


def from_table(table: Indices, arcs: Indices, outputs: Sequence[Output]) -> Machine:
    """`table` has an arc number for each state and symbol. No chunks are shared."""
    chunks = in_chunks(table)
    rows = np.arange(len(chunks), dtype=np.uint32).reshape(len(table), -1)
    words = [[draft, *(d << 16 | label for d, label in patches)] for draft, patches in outputs]
    starts = np.cumsum([0, *map(len, words)]).astype(np.uint32)
    flat = np.array([word for output in words for word in output], np.uint32)
    return Machine(rows, chunks, np.ascontiguousarray(arcs, np.uint32), starts, flat)


def in_chunks(by_symbol: Indices) -> Words:
    """Cuts the last axis. Its last chunk is filled with copies of the last symbol."""
    filler = [(0, 0)] * (by_symbol.ndim - 1) + [(0, -by_symbol.shape[-1] % CHUNK)]
    return np.pad(by_symbol.astype(np.uint32, copy=False), filler, "edge").reshape(-1, CHUNK)


def identity(labels: Indices) -> Machine:
    """The machine of one state, which gives each symbol from 1 on its own label."""
    distinct, arc_of_symbol = np.unique(np.concatenate([[0], labels]), return_inverse=True)
    numbers = np.arange(len(distinct))
    arcs = np.column_stack([np.zeros_like(numbers), numbers])
    return from_table(arc_of_symbol[None, :], arcs, [Output(label) for label in distinct.tolist()])
