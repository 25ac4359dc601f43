"""The Viterbi algorithm for a Markov model of any order (Manning and Schütze, figure 10.2).

It visits only each word's possible tags: with k of them, a word costs k ** (order + 1) steps.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

Tags: TypeAlias = NDArray[np.intp]
Floats: TypeAlias = NDArray[np.float64]

# The tag of every position before and after a sentence.
EDGE = 0


class Choices(NamedTuple):
    """A word's possible tags, and the logarithm of the word's factor for each."""

    tags: Tags
    scores: Floats


class Transitions(NamedTuple):
    order: int
    # Takes the possible tags of order + 1 neighbours. Gives log P(last | others), an axis for each.
    scores: Callable[..., Floats]


_AT_EDGE = Choices(np.array([EDGE]), np.zeros(1))


def viterbi(words: Iterable[Choices], transitions: Transitions) -> list[int]:
    """The tags with the highest total score, which includes the step to the closing edge."""
    order = transitions.order
    possible = [_AT_EDGE.tags] * order
    best = np.zeros((1,) * order)  # One axis for each of the last `order` positions.
    back = []
    for tags, scores in (*words, _AT_EDGE):
        possible.append(tags)
        paths = best[..., None] + transitions.scores(*possible[-order - 1 :])
        back.append(paths.argmax(axis=0))
        best = paths.max(axis=0) + scores

    state = np.unravel_index(best.argmax(), best.shape)
    path = []
    for tags, pointers in zip(reversed(possible), reversed(back), strict=False):
        path.append(int(tags[state[-1]]))
        state = (pointers[state], *state[:-1])
    return path[:0:-1]
