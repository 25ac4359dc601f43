"""Number the distinct rows of a matrix, in the time that sorting them takes."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray


def number_by_first_use(rows: NDArray[Any]) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
    """The index of the first of each distinct row, and each row's place among those."""
    keys = np.ascontiguousarray(rows).view(f"V{rows.itemsize * rows.shape[1]}").ravel()
    _, firsts, numbers = np.unique(keys, return_index=True, return_inverse=True)
    order = np.argsort(firsts)
    return firsts[order], np.argsort(order)[numbers]
