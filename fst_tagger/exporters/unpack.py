"""Turn an artifact's stage back into the machine that the compiler packed."""

from __future__ import annotations

import numpy as np

from fst_tagger.artifact.image import Stage
from fst_tagger.artifact.rows import MachineTable, Numbers
from fst_tagger.automata.distinct import number_by_first_use
from fst_tagger.automata.machine import CHUNK, Machine, Output, from_table, in_chunks
from fst_tagger.exporters.arc_list import check_cell_count


def unpack(stage: Stage, needed: Numbers | None = None) -> Machine:
    """With `needed`, only those symbols and the edge are sure to have their own arcs."""
    table = MachineTable(stage, None)
    columns = in_chunks(np.arange(stage.counts[0]))
    is_kept = np.ones(len(columns), bool)
    if needed is not None:
        is_kept[1:] = False
        is_kept[needed // CHUNK] = True
    check_cell_count(table.states * min(stage.counts[0], columns[is_kept].size))
    # Numbering states as the arcs first name them makes the start state 0.
    states = np.argsort(np.unique(table.target, return_index=True)[1])
    rows, chunks, count = np.zeros((table.states, len(columns)), np.uint32), [], 0
    for column in np.flatnonzero(is_kept):
        by_state = table.arcs(states[:, None], columns[column]).astype(np.uint32)
        firsts, numbers = number_by_first_use(by_state)
        rows[:, column], count = count + numbers, count + len(firsts)
        chunks.append(by_state[firsts])

    outputs: dict[Output, int] = {}
    output_of_arc = [
        outputs.setdefault(Output(draft, tuple(table.patches(arc))), len(outputs))
        for arc, draft in enumerate(table.draft.tolist())
    ]
    arcs = np.column_stack([np.argsort(states)[table.target], output_of_arc])
    return from_table(np.vstack(chunks), arcs, list(outputs))._replace(rows=rows)
