"""Store a table of similar rows by their differences (Tarjan and Yao 1979), in csrc/overlay.c.

Requires values below 2**24, and the most used rows first. Each row is compared with a bounded
number of others, so the cost is linear in the table, plus the search for free slots.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from fst_tagger.automata import _kernels
from fst_tagger.automata.machine import Words


class Overlay(NamedTuple):
    rows: Words  # by row: its own offset in `slots`, its leader's, and its prototype's number
    slots: Words
    prototypes: Words


def overlay(table: Words) -> Overlay | None:
    """None if the table is too large."""
    if (buffers := _kernels.overlay(table)) is None:
        return None
    rows, slots, prototypes = (np.frombuffer(part, np.uint32) for part in buffers)
    return Overlay(rows.reshape(-1, 3), slots, prototypes)
