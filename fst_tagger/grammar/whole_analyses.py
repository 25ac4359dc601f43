"""Rewrite feature rules that test and set single features as rules over whole analyses.

    set Gender=Fem if has[0] = ADJ and has[-1] = Gender=Fem

becomes one rule with several changes, one for each analysis of ADJ that can occur by then, whose
`tag[-1]` lists the feminine ones. The compiler, the prover and the runtimes need know no more.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace

from fst_tagger.errors import GrammarError
from fst_tagger.formats.analyses import (
    NO_FEATURES,
    analysis_of,
    is_absence,
    items_of,
    name_of,
    tag_of,
    with_features,
)
from fst_tagger.grammar.attributes import FEATURE_TESTS, names_features
from fst_tagger.grammar.checks import tag_set
from fst_tagger.grammar.model import Grammar
from fst_tagger.grammar.morphology import Table, start_analyses
from fst_tagger.grammar.rules import EDGE, Condition, Rule, Value
from fst_tagger.limits import MAX_ANALYSIS_TESTS, MAX_TAGS


def whole_feature_rules(grammar: Grammar) -> Grammar | None:
    """The grammar's feature rules as an ordinary bare list, without those that can never fire."""
    bare = grammar.feature_rules
    if bare is None or not any(map(names_features, bare.rules)):
        return bare
    analyses = Analyses(every_start(grammar))
    return replace(bare, rules=tuple(filter(None, map(analyses.whole_rule, bare.rules))))


def every_start(grammar: Grammar) -> set[str]:
    """The analyses that the table can give a word."""
    table = grammar.features or Table()
    unlisted = (tag for tag in tag_set(grammar) if ("", tag) not in table.endings)
    return start_analyses(table) | {analysis_of(tag, NO_FEATURES) for tag in unlisted}


class Analyses:
    """Those that a token may have after the rules so far."""

    def __init__(self, starts: Iterable[str]) -> None:
        self._starts, self._work = frozenset(starts), 0
        self.reached: set[str] = set()
        self._by_part: dict[str, set[str]] = defaultdict(set)  # a tag or an item
        self._by_name: dict[str, set[str]] = defaultdict(set)
        self._add(self._starts)

    def whole_rule(self, rule: Rule) -> Rule | None:
        """Takes the next rule of the list. None if it can never fire."""
        if not names_features(rule):
            self._add([rule.new])
            return rule
        self._charge(rule)
        olds = self.reached if rule.sets else {str(rule.old)}
        others = []
        for test in rule.conditions:
            if rule.sets and test.attribute in ("has", "tag") and test.offsets == (0,):
                olds = olds & set(self._whole_test(test).values)
            else:
                others.append(test)
        news = ((x, with_features(x, rule.sets) if rule.sets else rule.new) for x in sorted(olds))
        changes = [(old, new) for old, new in news if old != new]
        if not changes or not all(self._whole_test(test).values for test in others):
            return None
        self._add(new for _, new in changes)
        if len(self.reached) > MAX_TAGS:
            raise _refusal(f"make more than the limit of {MAX_TAGS:,} analyses", rule)
        # With immediate effect, the rule's tests meet the analyses that it has just made.
        return Rule(
            *changes[0], tuple(map(self._whole_test, others)), rule.origin, tuple(changes[1:])
        )

    def _whole_test(self, test: Condition) -> Condition:
        if (attribute := FEATURE_TESTS.get(test.attribute)) is None:
            return test
        passing = set[str]().union(*(self._having(x) for x in test.values if x is not EDGE))
        values: list[Value] = [*sorted(passing & self._starts if attribute == "start" else passing)]
        return Condition(attribute, test.offsets, (*values, *[EDGE] * (EDGE in test.values)))

    def _having(self, parts: Iterable[str]) -> set[str]:
        found = self.reached
        for part in parts:
            if is_absence(part):
                found = found - self._by_name[name_of(part)]
            else:
                found = found & self._by_part.get(part, set())
        return found

    def _add(self, analyses: Iterable[str]) -> None:
        for each in set(analyses) - self.reached:
            self.reached.add(each)
            self._by_part[tag_of(each)].add(each)
            for item in items_of(each):
                self._by_part[item].add(each)
                self._by_name[name_of(item)].add(each)

    def _charge(self, rule: Rule) -> None:
        values = (x for test in rule.conditions for x in test.values if isinstance(x, frozenset))
        self._work += len(self.reached) * (len(rule.sets) + sum(map(len, values)))
        if self._work > MAX_ANALYSIS_TESTS:
            limit = f"{MAX_ANALYSIS_TESTS:,} pairs of an analysis and a feature"
            raise _refusal(f"need more than the limit of {limit}", rule)


def _refusal(cause: str, rule: Rule) -> GrammarError:
    remedy = "narrow each `set` with `has[0]`, or end the list here"
    where = rule.origin.path, rule.origin.line
    return GrammarError(f"the rules up to this one {cause}; {remedy}", *where)
