"""Run a grammar's rules over all of the learner's text, so that learning can go on from there.

Each rule is a few operations on arrays: the places of its old tag, narrowed by each test in turn.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Sequence
from functools import cache, reduce
from operator import or_

import numpy as np

from fst_tagger.compiler.kinds import Flags, Numbers
from fst_tagger.errors import GrammarError
from fst_tagger.grammar.attributes import TokenFacts, attribute_of
from fst_tagger.grammar.model import Grammar
from fst_tagger.grammar.rules import EDGE, Condition, Rule, Value
from fst_tagger.learn.engine import Problem

Index = Callable[[str], dict[Value, list[int]]]


def index_of(tokens: Sequence[TokenFacts]) -> Index:
    """For an attribute, the types that have each value."""

    @cache
    def types_by_value(attribute: str) -> dict[Value, list[int]]:
        types, values_of = defaultdict(list), attribute_of(attribute).values
        for number, token in enumerate(tokens, 1):
            for value in values_of(token):
                types[value].append(number)
        return types

    return types_by_value


def apply_rules(
    grammar: Grammar, problem: Problem, tokens: Sequence[TokenFacts], index: Index | None = None
) -> list[int]:
    """Changes the problem's tags. `tokens` has one of each of its types, from 1 on.

    Returns how many tokens each rule matched, with the k-best rules last.
    """
    tags, settings = problem.tags, grammar.settings
    types_by_value = index or index_of(tokens)
    numbers = {name: number for number, name in enumerate(problem.tag_names)}
    is_free = np.array([False, *(token.open or not settings.restricted for token in tokens)])

    def passes(test: Condition, places: Numbers) -> Flags:
        if test.attribute in problem.scans:
            names, seen = problem.scans[test.attribute]
            passing = np.array([name in test.values for name in names])
            return passing[seen[places]]
        if test.attribute == "tag":
            seen, passing = tags, np.array([name in test.values for name in problem.tag_names])
        else:
            seen, passing = problem.types, np.zeros(len(tokens) + 1, bool)
            for value in test.values:
                passing[types_by_value(test.attribute).get(value, [])] = True
        passing[0] = settings.visible_edge and EDGE in test.values
        return reduce(or_, (passing[seen[places + offset]] for offset in test.offsets))

    def matches(tests: Sequence[Condition], places: Numbers) -> Numbers:
        for test in tests:
            places = places[passes(test, places)]
        return places

    def candidates(rule: Rule, tests: Sequence[Condition]) -> Numbers:
        places = np.flatnonzero(problem.types if rule.old is None else tags == numbers[rule.old])
        places = matches(sorted(tests, key=lambda test: test.attribute != "caseless"), places)
        can = Condition("can", (0,), (rule.new,))
        return np.extract(is_free[problem.types[places]] | passes(can, places), places)

    counts = []
    for rule in grammar.rules:
        if rule.more:
            cause = "learning cannot go on from a rule with several changes; write a rule for each"
            raise GrammarError(cause, rule.origin.path, rule.origin.line)
        fed = [test for test in rule.conditions if settings.immediate and _feeds(rule, test)]
        places = candidates(rule, [test for test in rule.conditions if test not in fed])
        counts.append(0)
        for some in places[:, None] if fed else [places]:
            tags[changed := matches(fed, some)] = numbers[rule.new]
            counts[-1] += len(changed)
    return counts + [len(candidates(rule, rule.conditions)) for rule in grammar.k_best]


def _feeds(rule: Rule, test: Condition) -> bool:
    """Whether the rule's own changes, from the left, can change what the test finds."""
    on_the_left = test.attribute == "tag" and min(test.offsets) < 0
    return on_the_left and (rule.old in test.values or rule.new in test.values)
