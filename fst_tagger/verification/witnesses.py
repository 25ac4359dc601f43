"""Build sentences that are likely to make a given rule fire, or to hold given tags."""

from __future__ import annotations

import random
from collections import defaultdict
from collections.abc import Iterator, Sequence

import numpy as np

from fst_tagger.verification.classes import TokenClasses
from fst_tagger.verification.definitions import Definition, Reach, define
from fst_tagger.verification.tables import Flags

_LONGEST_FEEDING = 6
# The chances that a tag which a word could start with is left for an earlier rule to make.
_DARING = (0.0, 0.1, 0.3, 0.6)


class _Impossible(Exception):
    """The random choices so far contradict each other."""


class WitnessMaker:
    """A sentence is a list of classes here. Only classes that have a word are used."""

    def __init__(self, classes: TokenClasses) -> None:
        self._classes = classes
        self._chance = random.Random(0)
        self.rules = [define(rule, classes) for rule in classes.grammar.rules]
        self.reach = Reach.at_start(classes)
        self.dead: set[int] = set()
        self.live: list[Definition] = []  # each narrowed to the classes that can have its old tag
        self._makers: dict[int, list[tuple[int, Definition]]] = defaultdict(list)
        for index, rule in enumerate(self.rules):
            if self.reach.may_fire(rule):
                self.live.append(rule._replace(own=self.reach.candidates(rule)))
                self._makers[rule.new].append((index, self.live[-1]))
                self.reach.add(rule)
            else:
                self.dead.add(index)
        self._places: dict[int, Flags] = {}
        self._edges: list[int] = []

    def firing(self, rule: Definition, earlier: int, attempts: int) -> Iterator[list[int]]:
        """Sentences in which a rule may fire, if it comes after `earlier` of the rules."""
        for attempt in range(attempts):
            self._places, self._edges = {}, []
            try:
                self._place(rule, 0, earlier, _DARING[attempt % len(_DARING)], 0)
                yield self._sentence(self._chance.randrange(3) if attempt else 0)
            except _Impossible:
                continue

    def spelling(
        self, tokens: Sequence[tuple[Flags, int]], earlier: int, attempts: int, margin: int
    ) -> Iterator[list[int]]:
        """Sentences whose tokens may have these classes, and these tags after `earlier` rules.

        Up to `margin` other tokens stand on either side.
        """
        for attempt in range(attempts):
            self._places, self._edges = {}, []
            try:
                for place, (classes, _) in enumerate(tokens):
                    self._need(classes, place)
                for place, (_, tag) in enumerate(tokens):
                    self._need_tag(tag, place, earlier, 0.1 * (attempt % 2), 0)
                yield self._sentence(margin)
            except _Impossible:
                continue

    def _sentence(self, margin: int) -> list[int]:
        needed = range(min(self._places), max(self._places) + 1)
        first = needed.start - self._chance.randint(0, margin)
        stop = needed.stop + self._chance.randint(0, margin)
        first = max([first, *(edge + 1 for edge in self._edges if edge < needed.start)])
        stop = min([stop, *(edge for edge in self._edges if edge >= needed.stop)])
        if any(edge in needed for edge in self._edges):
            raise _Impossible
        fitting = (np.flatnonzero(self._fitting(place)) for place in range(first, stop))
        return [int(each[self._chance.randrange(len(each))]) for each in fitting]

    def _fitting(self, place: int) -> Flags:
        return self._places.get(place, self._classes.real)

    def _need(self, classes: Flags, place: int) -> None:
        self._places[place] = self._fitting(place) & classes
        if not self._places[place].any():
            raise _Impossible

    def _place(self, rule: Definition, at: int, earlier: int, daring: float, depth: int) -> None:
        self._need(rule.own, at)
        tags = [(rule.old, at)]
        for test in rule.tests:
            if not test.offsets:
                raise _Impossible
            place = at + self._chance.choice(test.offsets)
            if test.edge and (not test.passing.any() or self._chance.random() < 0.5):
                self._edges.append(place)
            elif not test.on_tags:
                self._need(test.passing, place)
            elif test.passing.any():
                tags.append((self._chance.choice(np.flatnonzero(test.passing).tolist()), place))
        for tag, place in tags:
            self._need_tag(tag, place, earlier, daring, depth)

    def _need_tag(self, tag: int, at: int, earlier: int, daring: float, depth: int) -> None:
        starting = self._classes.start == tag
        fitting = self._fitting(at)
        if depth < _LONGEST_FEEDING and (
            self._chance.random() < daring or not (starting & fitting).any()
        ):
            makers = [each for each in self._makers[tag] if each[0] < earlier]
            self._chance.shuffle(makers)
            for index, maker in makers:
                if (maker.own & fitting).any():
                    return self._place(maker, at, index, daring / 2, depth + 1)
        self._need(starting, at)
