"""The subset construction for transducers (Roche and Schabes 1995), with drafts and patches.

Requires a transducer that writes 1 to *mark* a position and 0 to leave it, and that has exactly
one successful path for each input. Each mark must be settled within 31 further labels.
Costs one step for each subset and label. There can be exponentially many subsets.

A state is a set of pairs: a state of the transducer, and the marks on the way to it that not all
paths agree on yet. The paper holds those back. Here the result drafts them as if the input
stopped now, and each arc says which drafts *flip*. Marks are bit masks, in which bit `d` is the
position `d` places back. To mark `a` before `b`:

    after    paths                            draft    flips
    a        {(b must follow, 1), (not, 0)}   0        0
    a b      {(start, 10)}                    10       10: the position 1 back is marked after all
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from fst_tagger.automata.machine import Words
from fst_tagger.automata.transducer import TooManyArcs, Transducer

_Subset = frozenset[tuple[int, int]]


class Padding(NamedTuple):
    """The label that the transducer reads around every input, and how often. It is never marked."""

    label: int = 0
    before: int = 0
    after: int = 0


class Marker(NamedTuple):
    """A deterministic transducer that marks positions. State 0 is the start."""

    next: Words  # by state and label
    flips: Words  # by state and label
    draft: Words  # by state: the drafted marks that are still in doubt
    last_flips: Words  # by state, when the input ends; bit 1 is its last position


def determinize(transducer: Transducer, labels: int, padding: Padding, max_arcs: int) -> Marker:
    """The result reads the labels below `labels`, and no padding."""

    def draft(subset: _Subset) -> int:
        (marks,) = {marks for state, marks in subset if state in transducer.finals}
        return marks

    def step(subset: _Subset, label: int) -> tuple[_Subset, int]:
        paths = frozenset(
            (target, marks << 1 | written)
            for state, marks in subset
            for written, target in transducer.follow(state, label)
        )
        best = draft(paths)
        in_doubt = 0
        for _, marks in paths:
            in_doubt |= marks ^ best
        pending = frozenset((state, marks & in_doubt) for state, marks in paths)
        return pending, best ^ draft(subset) << 1

    def pad(subset: _Subset, count: int) -> tuple[_Subset, int]:
        total = 0
        for distance in range(count):
            subset, flips = step(subset, padding.label)
            total ^= flips >> distance
        return subset, total

    subsets = [pad(frozenset({(0, 0)}), padding.before)[0]]
    numbers = {subsets[0]: 0}
    arcs = []
    for subset in subsets:
        for label in range(labels):
            target, flips = step(subset, label)
            if target not in numbers:
                numbers[target] = len(subsets)
                subsets.append(target)
            arcs.append((numbers[target], flips))
        if len(arcs) > max_arcs:
            raise TooManyArcs
    columns = np.array(arcs, np.uint32).reshape(len(subsets), -1, 2)
    return Marker(
        next=columns[:, :, 0].copy(),
        flips=columns[:, :, 1].copy(),
        draft=np.array([draft(subset) for subset in subsets], np.uint32),
        last_flips=np.array([pad(subset, padding.after)[1] for subset in subsets], np.uint32),
    )
