"""Build sentences that are likely to make a given rule fire."""

from __future__ import annotations

import random
from collections import defaultdict
from collections.abc import Mapping

from fst_tagger import reference
from fst_tagger.check.comparison import Sample
from fst_tagger.grammar.model import Grammar, Token
from fst_tagger.grammar.rules import EDGE, Condition, Rule

_Draft = dict[int, list[Condition]]


class WitnessMaker:
    def __init__(self, grammar: Grammar, tokens: Mapping[Sample, Token]) -> None:
        """`tokens` has one sample of each class of tokens."""
        self._grammar, self._tokens = grammar, tokens
        self._samples = list(tokens)
        self._chance = random.Random(0)
        self._passing: dict[tuple[str, object], frozenset[int]] = {}
        self._makers: dict[str, list[Rule]] = defaultdict(list)
        for rule in grammar.rules:
            self._makers[rule.new].append(rule)

    def witness(self, rule: Rule, daring: float) -> tuple[list[Sample], int] | None:
        """A sentence and the place where the rule may fire.

        `daring` is the chance that a needed tag is left for an earlier rule to make.
        """
        draft: _Draft = defaultdict(list)
        edges: list[int] = []
        self._place(rule, 0, draft, edges, daring)
        first, last = min(draft) - self._chance.randrange(2), max(draft) + self._chance.randrange(2)
        first = max((edge + 1 for edge in edges if edge < 0), default=first)
        last = min((edge - 1 for edge in edges if edge > 0), default=last)
        sentence = []
        for place in range(first, last + 1):
            sets = sorted(map(self.passing, draft[place]), key=len)
            fitting = sorted(sets[0].intersection(*sets[1:])) if sets else range(len(self._samples))
            if not fitting:
                return None
            sentence.append(self._samples[self._chance.choice(fitting)])
        return sentence, -first

    def _place(self, rule: Rule, at: int, draft: _Draft, edges: list[int], daring: float) -> None:
        self._need_tag(rule.old, at, draft, edges, daring)
        if self._grammar.settings.restricted:
            draft[at].append(Condition("may-take", (0,), (rule.new,)))
        for condition in rule.conditions:
            place = at + self._chance.choice(condition.offsets)
            value = self._chance.choice(condition.values)
            if value is EDGE:
                edges.append(place)
            elif condition.attribute == "tag":
                self._need_tag(str(value), place, draft, edges, daring)
            else:
                draft[place].append(Condition(condition.attribute, (0,), (value,)))

    def _need_tag(self, tag: str, at: int, draft: _Draft, edges: list[int], daring: float) -> None:
        if self._makers[tag] and self._chance.random() < daring:
            self._place(self._chance.choice(self._makers[tag]), at, draft, edges, daring / 2)
        else:
            draft[at].append(Condition("start", (0,), (tag,)))

    def passing(self, condition: Condition) -> frozenset[int]:
        key = condition.attribute, condition.values
        if key not in self._passing:
            self._passing[key] = frozenset(
                number
                for number, token in enumerate(self._tokens.values())
                if (
                    token.open or condition.values[0] in token.allowed
                    if condition.attribute == "may-take"
                    else reference.holds(condition, token, token.start)
                )
            )
        return self._passing[key]
