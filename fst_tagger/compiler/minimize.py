"""Step 5: Moore's partition refinement. csrc/minimize.c does the work.

A guess-and-patch machine's outputs depend on its function alone, so no output needs pushing
first, and the result is the one minimal machine.
"""

from __future__ import annotations

from fst_tagger.automata.machine import Machine, from_kernel
from fst_tagger.compiler import _kernels


def minimize(machine: Machine) -> Machine:
    return from_kernel(_kernels.minimize(machine), machine.rows.shape[1])
