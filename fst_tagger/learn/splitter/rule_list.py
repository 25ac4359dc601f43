"""Grow one of a splitter's bare lists: rules of common sense first, then learned corrections."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from functools import cache
from itertools import chain
from typing import Any

import numpy as np

from fst_tagger.grammar.model import Grammar, Settings, unlisted_token
from fst_tagger.grammar.rules import EDGE, Condition, Origin, Rule
from fst_tagger.learn.applying import apply_rules, index_of
from fst_tagger.learn.characters import CHARACTERS
from fst_tagger.learn.engine import Found, Problem, Words, search
from fst_tagger.learn.templates import Slot, read_built_in
from fst_tagger.limits import MAX_OFFSET

Item = tuple[str, str]  # the word that rules see, and its given tag
Group = tuple[str, ...]
SETTINGS = Settings(unicode=CHARACTERS.version)
_LONGEST_SUFFIX = 3
_MOST_RULES = 100  # for each set of templates


class RuleList:
    """A list, and the tags that it gives to some sequences so far."""

    def __init__(self, sequences: Sequence[Sequence[Item]], decisions: Iterable[str]) -> None:
        self.rules: list[Rule] = []
        items = list(chain.from_iterable(sequences))
        numbers = {item: number for number, item in enumerate(dict.fromkeys(items), 1)}
        self._types = [unlisted_token(*item, "input", SETTINGS) for item in numbers]
        self._index = index_of(self._types)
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
        apply_rules(Grammar(SETTINGS, tuple(rules)), self._problem, self._types, self._index)
        self.rules += rules

    def add_unless_harmful(self, rules: Iterable[Rule], least_gain: int = 0) -> None:
        """Common sense stands until the corpus speaks against it, rule by rule."""
        for rule in rules:
            tags, errors = self._problem.tags.copy(), self._errors()
            self.add([rule])
            if errors - self._errors() < least_gain:
                self._problem.tags[:] = tags
                self.rules.pop()

    def _errors(self) -> int:
        problem = self._problem
        return int(problem.weights[problem.tags != problem.gold].sum())

    def learn(self, templates: str, groups: Mapping[str, Iterable[Group]], min_score: int) -> None:
        """A test of `start` or `word` may name all of one of its `groups`, and `start` a shape."""

        @cache
        def feature(name: str) -> list[list[tuple[str, Group]]]:
            if name == "suffix":
                ends = range(1, _LONGEST_SUFFIX + 1)
                words = (each.word for each in self._types)
                return [[(name, (x[-n:],)) for n in ends if n < len(x)] for x in words]
            member_of = defaultdict(list)
            for group in dict.fromkeys(groups.get(name, ())):
                for value in group if group[1:] else ():
                    member_of[value].append((name, group))
            return [
                [
                    *[("shape", (each.shape,))] * (name == "start"),
                    *member_of.get(getattr(each, name), ()),
                    (name, (getattr(each, name),)),
                ]
                for each in self._types
            ]

        def test(slot: Slot, value: Any) -> Condition:
            if value is EDGE or slot.feature == "tag":
                return Condition(*slot, (value,))
            return Condition(value[0], slot.offsets, value[1])

        def accept(found: Found) -> bool:
            tests = tuple(map(test, found.template.slots, found.values))
            self.rules.append(Rule(found.old, found.new, tests, Origin(comment=found.comment)))
            return True

        problem, chosen = replace(self._problem, feature=feature), read_built_in(templates)
        search(problem, chosen.templates, accept, _MOST_RULES, min_score)
