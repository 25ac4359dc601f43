"""Step 3: the subset construction with pending outputs, in guess-and-patch form.

A state is a set of pairs: a state of the local extension, and the firings written on the way to
it that not all paths agree on yet. Instead of holding those back, the machine drafts tags as if the
sentence stopped here, and each arc says which drafts flip. Firings are bit masks, in which bit
`d` is the token `d` places back. pynini's own `determinize` has no budget and cannot be stopped.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
import pynini
from numpy.typing import NDArray

from fst_tagger.compiler.fsts import arcs_by_label, check_size, final_states
from fst_tagger.compiler.local_extension import local_extension
from fst_tagger.compiler.rule_transducer import FIRE, Outline, rule_transducer

_Subset = frozenset[tuple[int, int]]


@dataclass(frozen=True)
class RuleMachine:
    """One rule, deterministic. State 0 starts a sentence."""

    next: NDArray[np.uint32]  # by state and class
    flips: NDArray[np.uint32]  # by state and class
    draft: NDArray[np.uint32]  # the firings that a state still has in doubt
    last_flips: NDArray[np.uint32]  # when the sentence ends; bit 1 is its last token


@lru_cache(maxsize=1024)
def rule_machine(outline: Outline) -> RuleMachine:
    """Steps 1 to 3 for one rule."""
    return determinize(local_extension(rule_transducer(outline), outline), outline)


def determinize(extension: pynini.Fst, outline: Outline) -> RuleMachine:
    table = arcs_by_label(extension)
    finals = final_states(extension)

    def draft(subset: _Subset) -> int:
        (firings,) = {firings for state, firings in subset if state in finals}
        return firings

    def step(subset: _Subset, token: int) -> tuple[_Subset, int]:
        paths = frozenset(
            (target, firings << 1 | (written == FIRE))
            for state, firings in subset
            for written, target in table[state].get(token + 1, ())
        )
        best = draft(paths)
        in_doubt = 0
        for _, firings in paths:
            in_doubt |= firings ^ best
        pending = frozenset((state, firings & in_doubt) for state, firings in paths)
        return pending, best ^ draft(subset) << 1

    def past_edge(subset: _Subset, count: int) -> tuple[_Subset, int]:
        total = 0
        for distance in range(count):
            subset, flips = step(subset, outline.edge_class)
            total ^= flips >> distance
        return subset, total

    subsets = [past_edge(frozenset({(extension.start(), 0)}), outline.left)[0]]
    numbers = {subsets[0]: 0}
    arcs = []
    for subset in subsets:
        for token in outline.classes:
            target, flips = step(subset, token)
            if target not in numbers:
                numbers[target] = len(subsets)
                subsets.append(target)
            arcs.append((numbers[target], flips))
        check_size(len(arcs))
    columns = np.array(arcs, np.uint32).reshape(len(subsets), -1, 2)
    return RuleMachine(
        next=columns[:, :, 0].copy(),
        flips=columns[:, :, 1].copy(),
        draft=np.array([draft(subset) for subset in subsets], np.uint32),
        last_flips=np.array([past_edge(s, outline.right)[1] for s in subsets], np.uint32),
    )
