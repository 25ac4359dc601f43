"""Compare the grammar's k-best rules with the artifact's.

They read best tags only and never feed each other. So two lists are equal if they have the same
rules, leaving out those that can add nothing, in the same order wherever order can matter.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Iterator
from itertools import combinations, product

import numpy as np

from fst_tagger.verification.abstraction.classes import TokenClasses
from fst_tagger.verification.abstraction.definitions import Definition, Reach, define, from_tests
from fst_tagger.verification.abstraction.tables import Test


def artifact_rules(classes: TokenClasses) -> Iterator[Definition]:
    artifact = classes.artifact
    for old, best in enumerate(classes.artifact_tags.tolist()):
        for new, packed in artifact.k_best_rules(best):
            theirs = classes.kinds, classes.artifact_tags
            tests = [test._replace(passing=test.passing[theirs[test.on_tags]]) for test in packed]
            added = classes.tag_numbers.get(artifact.tags[new], len(classes.tags))
            yield from_tests([old], added, tests, classes)


def doubtful_rules(classes: TokenClasses, reach: Reach) -> list[Definition]:
    """Rules that fire where the two lists may differ. There are none if the lists are equal.

    `reach` starts from the start tags, and allows for all the contextual rules.
    """
    ours = _live([define(rule, classes) for rule in classes.grammar.k_best], classes, reach)
    theirs = _live(list(artifact_rules(classes)), classes, reach)
    unmatched = []
    for key, rule in ours.items():
        ahead = list(theirs)[: list(theirs).index(key)] if key in theirs else None
        if ahead is not None and all(_commute(rule, theirs[other]) for other in ahead):
            del theirs[key]
        else:
            unmatched.append(rule)
    unmatched += theirs.values()
    pairs = [(a, b) for a, b in combinations(unmatched, 2) if a.olds == b.olds]
    doubtful = [near for a, b in pairs if a.new == b.new for near in _only_one(a, b)]
    doubtful += unmatched
    return doubtful + [a._replace(own=a.own & b.own, tests=a.tests + b.tests) for a, b in pairs]


def _live(
    rules: list[Definition], classes: TokenClasses, reach: Reach
) -> dict[Hashable, Definition]:
    """The rules that may add a tag, cut down to what can occur, and keyed by all that they do."""
    present = np.isin(np.arange(len(classes.tags)), reach.present())
    live: dict[Hashable, Definition] = {}
    by_tags: dict[tuple[tuple[int, ...], int], list[Definition]] = defaultdict(list)
    for whole in filter(reach.may_fire, rules):
        tests = [t._replace(passing=t.passing & present) if t.on_tags else t for t in whole.tests]
        rule = whole._replace(own=reach.candidates(whole), tests=tuple(tests))
        if not any(_implies(rule, earlier) for earlier in by_tags[rule.olds, rule.new]):
            by_tags[rule.olds, rule.new].append(rule)
            contents = frozenset((t.offsets, t.on_tags, t.passing.tobytes(), t.edge) for t in tests)
            live[rule.olds, rule.new, rule.own.tobytes(), contents] = rule
    return live


def _implies(a: Definition, b: Definition) -> bool:
    """Whether the second rule holds wherever the first does."""

    def narrower(x: Test, y: Test) -> bool:
        alike = x.on_tags == y.on_tags and set(x.offsets) <= set(y.offsets) and x.edge <= y.edge
        return alike and not (x.passing & ~y.passing).any()

    return not (a.own & ~b.own).any() and all(any(narrower(x, y) for x in a.tests) for y in b.tests)


def _commute(a: Definition, b: Definition) -> bool:
    """Whether two rules add the same tag, or can never hold together."""
    if a.olds != b.olds or a.new == b.new or not (a.own & b.own).any():
        return True
    return any(
        len(x.offsets) == 1 and not (x.passing & y.passing).any() and not (x.edge and y.edge)
        for x, y in product(a.tests, b.tests)
        if (x.offsets, x.on_tags) == (y.offsets, y.on_tags)
    )


def _only_one(a: Definition, b: Definition) -> Iterator[Definition]:
    """Each of two like rules, narrowed to the tokens that one test of the other refuses."""
    for rule, other in (a, b), (b, a):
        yield rule._replace(own=rule.own & ~other.own)
        for x, y in product(rule.tests, other.tests):
            if (x.offsets, x.on_tags) == (y.offsets, y.on_tags):
                only = x._replace(passing=x.passing & ~y.passing, edge=x.edge and not y.edge)
                yield rule._replace(tests=(only, *(t for t in rule.tests if t is not x)))
