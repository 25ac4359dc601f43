"""Turn an artifact's stage back into the machine that the compiler packed."""

from __future__ import annotations

import numpy as np

from fst_tagger.artifact.image import Stage
from fst_tagger.artifact.rows import MachineTable, Numbers
from fst_tagger.automata.machine import CHUNK, Machine, Output, from_table
from fst_tagger.exporters.arc_list import check_arc_count

_ARCS_AT_ONCE = 1 << 18


def unpack(stage: Stage, needed: Numbers | None = None) -> Machine:
    """With `needed`, only those symbols and the edge are sure to have their own arcs."""
    table, symbols = MachineTable(stage, None), np.arange(stage.counts[0])
    is_kept = np.ones((len(symbols) + CHUNK - 1) // CHUNK, bool)
    if needed is not None:
        is_kept[1:] = False
        is_kept[needed // CHUNK] = True
    symbols = symbols[is_kept[symbols // CHUNK]]
    check_arc_count(table.states * len(symbols))
    # Numbering states as the arcs first name them makes the start state 0.
    states = np.argsort(np.unique(table.target, return_index=True)[1])
    arc_numbers = np.empty((table.states, len(symbols)), np.uint32)
    step = _ARCS_AT_ONCE // len(symbols) + 1
    for first in range(0, table.states, step):
        arc_numbers[first : first + step] = table.arcs(states[first : first + step, None], symbols)

    outputs: dict[Output, int] = {}
    output_of_arc = [
        outputs.setdefault(Output(draft, tuple(table.patches(arc))), len(outputs))
        for arc, draft in enumerate(table.draft.tolist())
    ]
    arcs = np.column_stack([np.argsort(states)[table.target], output_of_arc])
    machine = from_table(arc_numbers, arcs, list(outputs))
    return machine._replace(rows=machine.rows.take(np.cumsum(is_kept) - 1, axis=1))
