"""An artifact's stage as a plain table of states by symbols.

No other module of the exports knows how rows are packed.
"""

from __future__ import annotations

from dataclasses import dataclass
from itertools import takewhile
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from fst_tagger.artifact.image import Stage
from fst_tagger.errors import BudgetError
from fst_tagger.limits import MAX_EXPORT_ARCS

Labels: TypeAlias = NDArray[np.int32]
Patches: TypeAlias = tuple[tuple[int, int], ...]  # distance back and tag, nearest first


@dataclass(frozen=True)
class Table:
    """State 0 starts a sentence, and symbol 0 ends one."""

    next: Labels  # by state and symbol
    output: Labels  # by state and symbol
    outputs: list[tuple[int, Patches]]


def check_arc_count(count: int) -> None:
    if count > MAX_EXPORT_ARCS:
        raise BudgetError(
            f"the transducer would have {count:,} arcs, more than the limit of "
            f"{MAX_EXPORT_ARCS:,}; export the grammar with a lower --max-states"
        )


def unpack(stage: Stage) -> Table:
    """`next_arc` of runtime/pure.py, for every state and symbol at once."""
    arcs = np.array(stage.arcs, np.int64).reshape(-1, 4)
    slots, (symbol_count, _, columns) = np.array(stage.slots, np.uint32), stage.counts
    prototypes = np.array(stage.prototypes, np.uint32).reshape(-1, columns)

    # The artifact has no state numbers: a state is known by where its row is stored.
    places = np.column_stack([arcs[:, :2], arcs[:, 3] & 0xFFFF])
    _, first, state_of_arc = np.unique(places, axis=0, return_index=True, return_inverse=True)
    order = np.argsort(first)  # arc 0 leads to the start state
    state_of_arc = np.argsort(order)[state_of_arc.ravel()].astype(np.int32)
    own, leader, prototype = places[first[order]].T
    check_arc_count(len(order) * symbol_count)

    found = prototypes[prototype]
    rows = np.lib.stride_tricks.sliding_window_view(slots, columns)
    for offsets in (leader, own):
        stored = rows[offsets]
        np.copyto(found, stored, where=stored.astype(np.uint8) == offsets.astype(np.uint8)[:, None])
    column, within = np.divmod(np.array(stage.places, np.uint32), 1 << 16)
    found = np.array(stage.segments, np.uint32)[(found >> 8)[:, column] + within]

    distinct, output_of_arc = np.unique(arcs[:, 2] << 16 | arcs[:, 3] >> 16, return_inverse=True)
    outputs = [(key & 0xFFFF, _patches(stage, key >> 16)) for key in distinct.tolist()]
    return Table(state_of_arc[found], output_of_arc.astype(np.int32)[found], outputs)


def _patches(stage: Stage, start: int) -> Patches:
    words = takewhile(bool, (stage.patches[at] for at in range(start, len(stage.patches))))
    return tuple((word >> 16, word & 0xFFFF) for word in words)
