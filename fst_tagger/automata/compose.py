"""Compose a machine with a marker that rewrites its output. csrc/compose.c does the work.

Requires a marker of at most 512 input classes, and a machine whose patches reach back at most 50
positions. Costs one step for each distinct row, node and arc of the machine in each context that
the marker meets it in. This is the product construction (Roche and Schabes 1995), extended to
patches: the machine may change a label that the marker has already read.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from fst_tagger.automata import _kernels
from fst_tagger.automata.determinize import Marker
from fst_tagger.automata.folded import Folded
from fst_tagger.automata.machine import Indices

# The kernel's own bit. A class's bits lie above the first two.
_IS_END = 1 << 15
_CLASS_SHIFT = 2


class Rewrite(NamedTuple):
    """How a marker reads a machine's work, and what a mark does.

    The marker reads a *class* for each position: the bits of the symbol that the machine read
    there, with those of the label that it wrote. Bit 0 allows a mark. Only a symbol gives it,
    and it counts only where a mark would change the label.
    """

    marked: Indices  # what a mark turns each label into
    by_label: Indices
    by_symbol: Indices  # from symbol 1 on

    def classes(self, symbols: Indices, labels: Indices) -> Indices:
        bits: Indices = self.by_symbol[symbols - 1] | self.by_label[labels]
        return np.where(self.marked[labels] != labels, bits, bits >> 1 << 1)


def compose(machine: Folded, marker: Marker, rewrite: Rewrite, max_states: int) -> Folded | None:
    """The product, not minimized. None if it passes `max_states`, or 2 kB for each of those."""
    by_label = rewrite.by_label.astype(np.uint32) << _CLASS_SHIFT
    by_symbol = machine.padded(np.append(0, rewrite.by_symbol)) << _CLASS_SHIFT
    by_symbol[0] = _IS_END
    tables = by_label, by_symbol, rewrite.marked.astype(np.uint32)
    buffers = _kernels.compose(machine.arrays, marker, tables, max_states)
    return None if buffers is None else machine.with_arrays(buffers)
