"""Merge a machine's equal states by partition refinement (Moore 1956), in csrc/minimize.c.

Requires that equal outputs have one number, and that no patch repeats the label that it replaces.
A machine's outputs then depend on its function alone, so none needs pushing first, and the result
is the one minimal machine. Costs a pass over the rows and the distinct nodes and arcs, for each
symbol of the longest input that is needed to tell two states apart.
"""

from __future__ import annotations

from fst_tagger.automata import _kernels
from fst_tagger.automata.folded import Folded


def minimize(machine: Folded) -> Folded:
    return machine.with_arrays(_kernels.minimize(machine.arrays))
