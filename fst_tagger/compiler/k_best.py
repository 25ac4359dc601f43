"""Compile k-best rules into tables of bit sets, indexed by the best tag.

They see best tags only and never feed each other, so there is nothing to compose. A machine for
them would have to remember every tag in a window of seven.
"""

from __future__ import annotations

from itertools import accumulate

import numpy as np

from fst_tagger.artifact.image import MATCHES_EDGE, ON_TAGS, KBest
from fst_tagger.compiler.kinds import Flags, Kinds, Numbers
from fst_tagger.grammar.rules import EDGE, Rule
from fst_tagger.limits import MAX_OFFSET


def static_tests(kinds: Kinds) -> list[Flags]:
    """Every distinction between kinds that the k-best rules need."""
    tests = (test for rule in kinds.grammar.k_best for test in _tests(kinds, rule))
    return [members for _, flags, members in tests if not flags & ON_TAGS]


def pack_k_best(kinds: Kinds, representatives: Numbers) -> KBest:
    """`representatives` has one of `kinds` for each kind of the artifact, from 1 on."""
    by_tag: list[list[int]] = [[] for _ in kinds.tags]
    conditions: list[int] = []
    starts: dict[bytes, int] = {}
    sets = bytearray()
    for rule in kinds.grammar.k_best:
        first = len(conditions) // 3
        for offsets, flags, members in _tests(kinds, rule):
            if not flags & ON_TAGS:
                members = np.concatenate([[False], members[representatives]])
            bits = np.packbits(np.append(members, False), bitorder="little").tobytes()
            if bits not in starts:
                starts[bits] = len(sets)
                sets += bits
            conditions += sum(1 << offset + MAX_OFFSET for offset in offsets), flags, starts[bits]
        by_tag[kinds.tags[rule.old]] += kinds.tags[rule.new], first, len(conditions) // 3
    rule_starts = [0, *accumulate(len(words) // 3 for words in by_tag)]
    return KBest(rule_starts, [word for words in by_tag for word in words], conditions, sets)


def _tests(kinds: Kinds, rule: Rule) -> list[tuple[tuple[int, ...], int, Flags]]:
    """Tests stay apart, so that rules share sets. The restriction seldom fails, so it is last."""
    tests: list[tuple[tuple[int, ...], int, Flags]] = []
    for condition in rule.conditions:
        edge = MATCHES_EDGE * (kinds.grammar.settings.visible_edge and EDGE in condition.values)
        if condition.attribute == "tag":
            members = np.array([tag is not None and tag in condition.values for tag in kinds.tags])
            tests.append((condition.offsets, ON_TAGS | edge, members))
        else:
            tests.append((condition.offsets, edge, kinds.passing(condition)))
    return [*tests, ((0,), 0, kinds.may_fire(Rule(rule.old, rule.new)))]
