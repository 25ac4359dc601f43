"""Compose a machine with a marker that rewrites its output. csrc/compose.c does the work.

Requires a marker of at most 512 input classes, and a machine whose patches reach back at most 50
positions. Costs one step for each distinct row, chunk and arc of the machine in each context that
the marker meets it in. This is the product construction (Roche and Schabes 1995), extended to
patches: the machine may change a label that the marker has already read.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from fst_tagger.automata import _kernels
from fst_tagger.automata.determinize import Marker
from fst_tagger.automata.machine import Indices, Machine, from_kernel, in_chunks

# The kernel's own bits. A class's bits lie above the first two.
_IS_OLD, _IS_NEW, _IS_END = 1, 2, 1 << 15
_CLASS_SHIFT = 2


class Rewrite(NamedTuple):
    """How a marker reads a machine's work, and what a mark does: it turns `old` into `new`.

    The marker reads a *class* for each position: the bits of the symbol that the machine read
    there, with those of the label that it wrote. Bit 0 allows a mark. Only a symbol gives it,
    and it counts only where the label is `old`.
    """

    old: int
    new: int
    by_label: Indices
    by_symbol: Indices  # from symbol 1 on

    def classes(self, symbols: Indices, labels: Indices) -> Indices:
        bits: Indices = self.by_symbol[symbols - 1] | self.by_label[labels]
        return np.where(labels == self.old, bits, bits >> 1 << 1)


def compose(machine: Machine, marker: Marker, rewrite: Rewrite, max_states: int) -> Machine | None:
    """The product, not minimized. None if it passes `max_states`, or 2 kB for each of those."""
    roles = np.zeros(len(rewrite.by_label), np.uint32)
    roles[[rewrite.old, rewrite.new]] = _IS_OLD, _IS_NEW
    by_label = roles | (rewrite.by_label << _CLASS_SHIFT).astype(np.uint32)
    by_symbol = in_chunks(np.concatenate([[_IS_END], rewrite.by_symbol << _CLASS_SHIFT]))
    bits = by_label, by_symbol
    buffers = _kernels.compose(machine, marker, bits, rewrite.old, rewrite.new, max_states)
    return None if buffers is None else from_kernel(buffers, machine.rows.shape[1])
