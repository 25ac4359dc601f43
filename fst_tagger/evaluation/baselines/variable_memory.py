"""Schütze and Singer's Markov model (1994), which remembers more tags only where that helps.

Its histories form a tree, whose root is the empty one. A child adds one older tag: "RB" may have
the child "BEZ RB", if what follows "is clearly" differs enough from what follows any adverb.
"""

from __future__ import annotations

import numpy as np

from fst_tagger.evaluation.baselines.counts import Counts
from fst_tagger.evaluation.baselines.viterbi import EDGE, Floats, Tags, Transitions

_LONGEST_HISTORY = 3
# The paper's criterion: a history's count times its Kullback-Leibler divergence from its parent.
_LEAST_GAIN = 10
# A history this common stays even if it only repeats its parent, since a child of it may help.
_COMMON = 50
_MOST_OF_A_LENGTH = 2000
# A parent's prediction counts as this many tokens for each different tag that its child has seen.
_BACK_OFF = 5


def variable_memory(counts: Counts) -> Transitions:
    size = len(counts.names)
    following = counts.chain[1:]
    predictions = np.bincount(following, minlength=size)[None] / len(following)
    # For each length, a table from a history and an older tag to the longest history that fits.
    steps: list[Tags] = []
    history = np.zeros(len(following), np.intp)
    growing = np.arange(len(following))  # the tokens whose history has the greatest length so far
    for length in range(_LONGEST_HISTORY):
        older = counts.chain[growing - length]
        keys, child = np.unique(history[growing] * size + older, return_inverse=True)
        cells, times = np.unique(child * size + following[growing], return_counts=True)
        rows, tags = np.divmod(cells, size)
        totals = np.bincount(child)
        surprise = np.log(times / totals[rows] / predictions[keys[rows] // size, tags])
        gains = np.bincount(rows, times * surprise)
        # One tag is always remembered, or a small corpus would give no context at all.
        helps = (gains >= _LEAST_GAIN) | (length == 0)
        kept = np.argsort(-gains, kind="stable")
        kept = kept[(helps | (totals >= _COMMON))[kept]][:_MOST_OF_A_LENGTH]

        number = np.full(len(keys), -1)
        number[kept] = np.arange(len(kept))
        seen, chosen = np.zeros((len(kept), size)), (helps & (number >= 0))[rows]
        seen[number[rows[chosen]], tags[chosen]] = times[chosen]
        doubt = _BACK_OFF * np.maximum(np.count_nonzero(seen, axis=1, keepdims=True), 1)
        seen += doubt * predictions[keys[kept] // size]

        # Each length has its own table, so a history that has stopped growing stays as it is.
        step = np.repeat(np.arange(len(predictions)), size)
        step[keys[kept]] = len(predictions) + np.arange(len(kept))
        steps.append(step.reshape(-1, size))
        predictions = np.vstack([predictions, seen / seen.sum(axis=1, keepdims=True)])
        history[growing] = step[keys[child]]
        growing = growing[(number[child] >= 0) & (older != EDGE)]  # Nothing crosses an edge.
        if not len(growing):
            break
    table = np.log(predictions)

    def scores(*possible: Tags) -> Floats:
        *before, tags = np.ix_(*possible)
        found = np.zeros((), np.intp)
        for step, older in zip(steps, reversed(before), strict=True):
            found = step[found, older]
        result: Floats = table[found, tags]
        return result

    return Transitions(len(steps), scores)
