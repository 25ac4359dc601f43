"""Grow one of a splitter's bare lists: rules of common sense first, then learned corrections."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from functools import cache, lru_cache
from itertools import chain

import numpy as np

from fst_tagger.grammar.attributes import TokenFacts
from fst_tagger.grammar.fields import Line, quote
from fst_tagger.grammar.model import Grammar, Settings
from fst_tagger.grammar.rules import EDGE, Condition, Origin, Rule
from fst_tagger.grammar.syntax import parse_rule
from fst_tagger.learn.applying import apply_rules
from fst_tagger.learn.characters import CHARACTERS
from fst_tagger.learn.engine import Found, Problem, Words, search
from fst_tagger.learn.templates import Template
from fst_tagger.limits import MAX_OFFSET

Item = tuple[str, str]  # the word that rules see, and its given tag
Group = tuple[str, ...]
SETTINGS = Settings(unicode=CHARACTERS.version)
_LONGEST_SUFFIX = 3


@lru_cache(maxsize=1 << 16)
def seen(text: str) -> str:
    """A piece or a token as rules see it."""
    return CHARACTERS.lowercase(CHARACTERS.normalize(text))


def either(values: Iterable[str]) -> str:
    return " or ".join(map(quote, values))


def rules_of(text: str) -> list[Rule]:
    lines = (Line(each, None, 0) for each in text.splitlines())
    return [parse_rule(line)[0] for line in lines if line.fields]


class RuleList:
    """A list, and the tags that it gives to some sequences so far."""

    def __init__(self, sequences: Sequence[Sequence[Item]], decisions: Iterable[str]) -> None:
        self.rules: list[Rule] = []
        items = list(chain.from_iterable(sequences))
        numbers = {item: number for number, item in enumerate(dict.fromkeys(items), 1)}
        self._types = [TokenFacts(*item, frozenset(), True, "input", "") for item in numbers]
        self._names = ["", *dict.fromkeys([*decisions, *(given for _, given in numbers)])]
        self._numbers = {name: number for number, name in enumerate(self._names)}
        sequence = np.repeat(np.arange(len(sequences)), [len(each) for each in sequences])
        self._places = np.arange(len(items)) + MAX_OFFSET * (sequence + 1)
        nothing = self._padded([0] * len(items))
        self._problem = Problem(
            self._names,
            self._padded([self._numbers[given] for _, given in items]),
            nothing,
            self._padded([numbers[item] for item in items]),
            lambda _: (),
            [None] * len(numbers),
            nothing,
        )

    def _padded(self, values: Sequence[int]) -> Words:
        array = np.zeros(self._places.max(initial=0) + 1 + MAX_OFFSET, np.uint32)
        array[self._places] = values
        return array

    @property
    def grammar(self) -> Grammar:
        return Grammar(SETTINGS, tuple(self.rules))

    @property
    def tags(self) -> list[str]:
        return [self._names[tag] for tag in self._problem.tags[self._places].tolist()]

    def aim_at(self, right: Sequence[str], weights: Sequence[int]) -> None:
        """An item of weight 0 is only context."""
        gold = self._padded([self._numbers[tag] for tag in right])
        self._problem = replace(self._problem, gold=gold, weights=self._padded(weights))

    def add(self, rules: Sequence[Rule]) -> None:
        apply_rules(Grammar(SETTINGS, tuple(rules)), self._problem, self._types)
        self.rules += rules

    def add_unless_harmful(self, rules: Iterable[Rule]) -> None:
        """Common sense stands until the corpus speaks against it, rule by rule."""
        for rule in rules:
            tags, errors = self._problem.tags.copy(), self._errors()
            self.add([rule])
            if self._errors() > errors:
                self._problem.tags[:] = tags
                self.rules.pop()

    def _errors(self) -> int:
        problem = self._problem
        return int(problem.weights[problem.tags != problem.gold].sum())

    def learn(
        self,
        templates: Sequence[Template],
        groups: Mapping[str, Iterable[Group]],
        most: int,
        min_score: int,
    ) -> None:
        """A test of `start` or `word` may also name all of one of the attribute's `groups`."""

        @cache
        def feature(name: str) -> list[list[Group]]:
            if name == "suffix":
                ends = range(1, _LONGEST_SUFFIX + 1)
                return [[(x.word[-n:],) for n in ends if n < len(x.word)] for x in self._types]
            member_of = defaultdict(list)
            for group in dict.fromkeys(groups.get(name, ())):
                for value in group if group[1:] else ():
                    member_of[value].append(group)
            values = (getattr(each, name) for each in self._types)
            return [[*member_of.get(value, ()), (value,)] for value in values]

        def accept(found: Found) -> bool:
            tests = (
                Condition(*slot, (value,) if value is EDGE or slot.feature == "tag" else value)
                for slot, value in zip(found.template.slots, found.values, strict=True)
            )
            origin = Origin(comment=found.comment)
            self.rules.append(Rule(found.old, found.new, tuple(tests), origin))
            return True

        search(replace(self._problem, feature=feature), templates, accept, most, min_score)
