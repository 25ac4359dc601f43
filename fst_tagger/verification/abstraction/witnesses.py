"""Build sentences that are likely to make a given rule fire, or to hold given tags."""

from __future__ import annotations

import random
from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import reduce
from operator import or_
from typing import NamedTuple

import numpy as np

from fst_tagger.verification.abstraction.classes import TokenClasses
from fst_tagger.verification.abstraction.definitions import Definition, Reach, define
from fst_tagger.verification.abstraction.tables import Flags

_LONGEST_FEEDING = 6
# The chances that a tag which a word could start with is left for an earlier rule to make.
_DARING = (0.0, 0.1, 0.3, 0.6)


class _Impossible(Exception):
    """The random choices so far contradict each other."""


class Wanted(NamedTuple):
    """A token with a tag, and one of some sets of classes, in a state that goes with that set."""

    pairs: list[tuple[Flags, Flags]]
    tag: int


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
                for part in rule.parts():
                    maker = part._replace(own=self.reach.candidates(part))
                    self._makers[part.new].append((index, maker))
                self.reach.add(rule)
            else:
                self.dead.add(index)
        self._places: dict[int, Flags] = {}
        self._edges: list[int] = []
        self._pairs: dict[int, list[tuple[Flags, Flags]]] = {}  # where the scans matter
        self._prefixes = classes.register.prefixes(classes.real)
        self._anything = [(classes.real, np.ones(len(classes.register), bool))]

    def firing(self, rule: Definition, earlier: int, attempts: int) -> Iterator[list[int]]:
        """Sentences in which a rule may fire, if it comes after `earlier` of the rules."""
        for attempt in range(attempts):
            self._places, self._edges, self._pairs = {}, [], {}
            with suppress(_Impossible):
                self._place(rule, 0, earlier, _DARING[attempt % len(_DARING)], 0)
                yield self._sentence(self._chance.randrange(3) if attempt else 0)

    def spelling(
        self, tokens: Sequence[Wanted], earlier: int, attempts: int, margin: int
    ) -> Iterator[list[int]]:
        """Sentences whose tokens may have these classes, and these tags after `earlier` rules.

        Up to `margin` other tokens stand on either side.
        """
        for attempt in range(attempts):
            self._places, self._edges, self._pairs = {}, [], {}
            with suppress(_Impossible):
                for place, (pairs, _) in enumerate(tokens):
                    self._need(reduce(or_, (classes for classes, _ in pairs)), place)
                    if not all(states.all() for _, states in pairs):
                        self._pairs[place] = pairs
                for place, (_, tag) in enumerate(tokens):
                    self._need_tag(tag, place, earlier, 0.1 * (attempt % 2), 0)
                yield self._sentence(margin)

    def _sentence(self, margin: int) -> list[int]:
        needed = range(min(self._places), max(self._places) + 1)
        first = needed.start - self._chance.randint(0, margin)
        stop = needed.stop + self._chance.randint(0, margin)
        left = [edge + 1 for edge in self._edges if edge < needed.start]
        first = max([first, *left])
        stop = min([stop, *(edge for edge in self._edges if edge >= needed.stop)])
        if any(edge in needed for edge in self._edges):
            raise _Impossible
        sentence = []
        if self._pairs:
            scanned = range(max(left, default=first), max(self._pairs) + 1)
            sentence, first = self._scanned(scanned, bool(left)), scanned.stop
        return sentence + [self._one_of(self._fitting(place)) for place in range(first, stop)]

    def _scanned(self, places: range, at_start: bool) -> list[int]:
        """Tokens for these places, after any that must come first to set the scans."""
        register = self._classes.register
        moves = register.moves[:-1]
        # From the right: the states from which the remaining places can be filled.
        viable, choices = [np.ones(len(register), bool)], []
        for place in reversed(places):
            pairs = self._pairs.get(place, self._anything)
            choices.append([(classes & self._fitting(place), states) for classes, states in pairs])
            onward, here = viable[-1][register.next], np.zeros(len(register), bool)
            for classes, states in choices[-1]:
                here |= states & onward[:, np.flatnonzero(np.bincount(moves[classes]))].any(axis=1)
            viable.append(here)
        here = viable.pop()
        starts = [each for each in ([0] if at_start else self._prefixes) if here[each]]
        if not starts:
            raise _Impossible
        # The states come nearest first, and a longer prefix is more likely to get in the way.
        state = 0 if starts[0] == 0 else starts[int(len(starts) * self._chance.random() ** 4)]
        sentence = list(self._prefixes[state])
        for pairs in reversed(choices):
            fitting = reduce(or_, (classes for classes, states in pairs if states[state]))
            sentence.append(self._one_of(fitting & viable.pop()[register.next[state]][moves]))
            state = register.next[state, moves[sentence[-1]]]
        return sentence

    def _one_of(self, classes: Flags) -> int:
        plain = classes & ~self._classes.fixed
        numbers = np.flatnonzero(plain if plain.any() else classes)
        return int(numbers[self._chance.randrange(len(numbers))])

    def _fitting(self, place: int) -> Flags:
        return self._places.get(place, self._classes.real)

    def _need(self, classes: Flags, place: int) -> None:
        self._places[place] = self._fitting(place) & classes
        if not self._places[place].any():
            raise _Impossible

    def _place(self, rule: Definition, at: int, earlier: int, daring: float, depth: int) -> None:
        self._need(rule.own, at)
        if rule.states is not None:
            pairs = self._pairs.get(at, self._anything)
            self._pairs[at] = [(classes, states & rule.states) for classes, states in pairs]
        tags = [(self._chance.choice(rule.olds) if rule.olds[1:] else rule.olds[0], at)]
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
            self._chance.random() < daring or not (starting & fitting & ~self._classes.fixed).any()
        ):
            makers = [each for each in self._makers[tag] if each[0] < earlier]
            self._chance.shuffle(makers)
            for index, maker in makers:
                if (maker.own & fitting).any():
                    return self._place(maker, at, index, daring / 2, depth + 1)
        self._need(starting, at)
