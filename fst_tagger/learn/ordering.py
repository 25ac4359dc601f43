"""Put learned rules in an order that compiles to a smaller machine, and reads better too.

A rule that tests `tag[-1]` sees that tag as it is at the rule's own turn. So the machine must
remember not only that the last token went from NN to VB, but between which rules it did. If all
the `NN -> VB` rules stand together, that is one state and not a hundred. And while no rule has
looked right yet, a state need not allow for what the next token may change.

Most rules are indifferent to their order. Those that are not are known from the training text.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import count

import numpy as np
from numpy.typing import NDArray

from fst_tagger.grammar.rules import Rule

# A rule needs an earlier one that prepared this share of its changes.
_NEEDED_SHARE = 0.1
# The first rules change so many tags that nearly all the others depend on them.
_FIXED = 100


class Needs:
    """`earlier[n]` has the rules whose work rule `n` went on from, at its token or beside it."""

    def __init__(self, places: int) -> None:
        self._changer = np.full(places, -1, np.int32)
        self.earlier: list[set[int]] = []

    def add(self, rule: Rule, changed: NDArray[np.uint32]) -> None:
        offsets = np.array([0, *_tag_offsets(rule) - {0}], np.int64)
        seen = self._changer[changed[:, None] + offsets]
        rules, times = np.unique(seen[seen >= 0], return_counts=True)
        self._changer[changed] = len(self.earlier)
        self.earlier.append(set(rules[times >= _NEEDED_SHARE * len(changed)].tolist()))


def regroup(rules: Sequence[Rule], needs: Needs, is_strong: Sequence[bool]) -> tuple[Rule, ...]:
    """Take waves in turn: the rules that are ready and do not look right, then those that do.

    After the first two waves, a test on a current tag is very costly, so only strong rules stay.
    """
    order = list(range(min(_FIXED, len(rules))))
    placed, waiting = set(order), list(range(len(order), len(rules)))
    for wave in count():
        members = [n for n in waiting if _looks_right(rules[n]) == wave % 2]
        while ready := [n for n in members if n not in placed and placed >= needs.earlier[n]]:
            change = rules[ready[0]].old, rules[ready[0]].new
            alike = [n for n in ready if (rules[n].old, rules[n].new) == change]
            order += (n for n in alike if wave < 2 or is_strong[n] or not _tag_offsets(rules[n]))
            placed.update(alike)
        if not (waiting := [n for n in waiting if n not in placed]):
            break
    return tuple(rules[n] for n in order)


def _tag_offsets(rule: Rule) -> set[int]:
    return {
        offset for test in rule.conditions if test.attribute == "tag" for offset in test.offsets
    }


def _looks_right(rule: Rule) -> bool:
    return any(offset > 0 for condition in rule.conditions for offset in condition.offsets)
