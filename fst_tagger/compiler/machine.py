"""A guess-and-patch machine, as the compiler holds it between steps.

The arc that reads a token writes its best tag so far, and patches the tags of earlier tokens.
State 0 starts a sentence, and symbol 0 ends one. Rows are much alike, so a row is cut into
chunks of 16 arcs, and each distinct chunk, arc and output is stored, and worked on, once.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from fst_tagger.compiler.kinds import Numbers

Words = NDArray[np.uint32]
CHUNK = 16


class Machine(NamedTuple):
    rows: Words  # by state: chunk numbers
    chunks: Words  # by chunk: arc numbers
    arcs: Words  # by arc: next state and output number
    output_starts: Words
    outputs: Words  # each is a tag, then patches as distance << 16 | tag, nearest first

    @property
    def states(self) -> int:
        return len(self.rows)

    @property
    def deepest_patch(self) -> int:
        return int(self.outputs.max()) >> 16

    def output(self, number: int) -> list[int]:
        start, end = self.output_starts[number : number + 2]
        return [int(word) for word in self.outputs[start:end]]


def from_kernel(buffers: tuple[bytes, ...], row_width: int) -> Machine:
    rows, chunks, arcs, starts, outputs = (np.frombuffer(part, np.uint32) for part in buffers)
    shaped = rows.reshape(-1, row_width), chunks.reshape(-1, CHUNK), arcs.reshape(-1, 2)
    return Machine(*shaped, starts, outputs)


def in_chunks(by_symbol: Numbers | Words) -> Words:
    """The last chunk is filled with copies of the last symbol."""
    filler = np.full(-len(by_symbol) % CHUNK, by_symbol[-1])
    return np.concatenate([by_symbol, filler]).astype(np.uint32).reshape(-1, CHUNK)


def identity(tags: Numbers) -> Machine:
    """The machine of no rules, which gives each symbol from 1 on its own tag."""
    distinct, arc_of_symbol = np.unique(np.concatenate([[0], tags]), return_inverse=True)
    chunks = in_chunks(arc_of_symbol)
    numbers = np.arange(len(distinct) + 1, dtype=np.uint32)
    arcs = np.stack([np.zeros_like(numbers[:-1]), numbers[:-1]], axis=1)
    rows = np.arange(len(chunks), dtype=np.uint32)[None, :]
    return Machine(rows, chunks, arcs, numbers, distinct.astype(np.uint32))
