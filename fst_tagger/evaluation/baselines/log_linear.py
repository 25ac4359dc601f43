"""Fit the weights of a log-linear model of tags, with SciPy's L-BFGS."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import chain

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import minimize
from scipy.sparse import csr_array

from fst_tagger.evaluation.baselines.viterbi import EDGE, Floats, Tags

_VARIANCE = 2.0
_ITERATIONS = 40
_CELLS_AT_ONCE = 12_000_000


def fit_weights(
    rows: Sequence[Sequence[int]], kept: Sequence[int], gold: Tags, tags: int
) -> NDArray[np.float32]:
    """A weight for each kept predicate and each tag. `rows` has the predicates of each token."""
    columns = np.fromiter(chain.from_iterable(rows), np.int32)
    starts = np.cumsum([0, *map(len, rows)])
    holds = csr_array((np.ones(len(columns), np.float32), columns, starts))[:, kept]
    is_right = csr_array((np.ones(len(gold)), (np.arange(len(gold)), gold)), (len(gold), tags))
    seen = (holds.T @ is_right).tocoo()
    cells, observed = seen.row.astype(np.intp) * tags + seen.col, seen.data
    # The loss curves more sharply along common features. Evening that out saves most iterations.
    scale = 1 / np.sqrt(observed + 10)
    size = _CELLS_AT_ONCE // tags
    batches = [holds[start : start + size] for start in range(0, len(gold), size)]
    table = np.zeros((len(kept), tags), np.float32)

    def loss_and_gradient(scaled: Floats) -> tuple[float, Floats]:
        weights = scaled * scale
        table.put(cells, weights)
        loss = weights @ (weights / (2 * _VARIANCE) - observed)
        gradient = weights / _VARIANCE - observed
        for batch in batches:
            scores = batch @ table
            scores[:, EDGE] = -np.inf
            highest = scores.max(axis=1, keepdims=True)
            scores -= highest
            sums = np.exp(scores, out=scores).sum(axis=1, keepdims=True)
            scores /= sums
            loss += (np.log(sums) + highest).sum(dtype=float)
            gradient += (batch.T @ scores).take(cells)
        return loss, gradient * scale

    options = {"maxiter": _ITERATIONS}
    best = minimize(loss_and_gradient, 0 * scale, jac=True, method="L-BFGS-B", options=options)
    table.put(cells, best.x * scale)
    return table
