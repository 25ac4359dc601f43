"""Small deterministic automata over the characters of a word, for the guesser and for `find`.

Characters that no test tells apart form one class. A next state of 0 stops the automaton where
it is, so most words are read only in part.
"""

from __future__ import annotations

import sys
from bisect import bisect_left
from collections.abc import Callable, Hashable, Iterable
from typing import TypeVar

from fst_tagger.errors import GrammarError
from fst_tagger.grammar.pattern_threads import CharacterSet
from fst_tagger.limits import MAX_GUESSER_STATES, MAX_TABLE_CELLS

State = TypeVar("State", bound=Hashable)


class CharacterClasses:
    """Ranges of code points, each with a class. Class 0 is empty, and passes no test."""

    def __init__(self, sets: Iterable[CharacterSet]) -> None:
        ordered = sorted(set(sets))
        ends = {end for ranges in ordered for span in ranges for end in span}
        self.starts = sorted({0, *ends} - {sys.maxunicode + 1})
        members: list[list[int]] = [[] for _ in self.starts]
        for number, ranges in enumerate(ordered):
            for low, high in ranges:
                for i in range(bisect_left(self.starts, low), bisect_left(self.starts, high)):
                    members[i].append(number)
        numbers: dict[tuple[int, ...] | None, int] = {None: 0}
        self.of_range = [numbers.setdefault(tuple(sets), len(numbers)) for sets in members]
        examples = dict(zip(reversed(self.of_range), reversed(self.starts), strict=True))
        self.examples = [examples.get(number, -1) for number in range(len(numbers))]


def singletons(text: str) -> set[CharacterSet]:
    return {((ord(character), ord(character) + 1),) for character in text}


def explore(
    start: State, step: Callable[[State, int], State | None], classes: CharacterClasses
) -> tuple[list[State], list[int]]:
    """The states that `start` reaches, and the table of next states. `step` gives None to stop."""
    states = [start]
    numbers: dict[State, int] = {}  # lacks the start, since 0 means stop
    table: list[int] = []
    for state in states:
        targets = [step(state, code) for code in classes.examples[1:]]
        settled = all(target == state for target in targets)
        table.append(0)
        for target in targets:
            if target is None or settled:
                table.append(0)
                continue
            if target not in numbers:
                numbers[target] = len(states)
                states.append(target)
            table.append(numbers[target])
        _check_size(len(states), classes)
    return states, table


def _check_size(states: int, classes: CharacterClasses) -> None:
    for count, limit, what in (
        (states, MAX_GUESSER_STATES, "states"),
        (states * len(classes.examples), MAX_TABLE_CELLS, "cells"),
    ):
        if count > limit:
            cause = f"the tests on spelling need more than the limit of {limit:,} {what}"
            raise GrammarError(f"{cause}; use fewer affixes or simpler patterns")


def trie(strings: Iterable[str], classes: CharacterClasses) -> tuple[list[str], list[int]]:
    """Each state is the longest start of the input that also starts one of the strings."""
    starts: set[str] = set()
    for string in strings:
        starts.update(string[:end] for end in range(len(string) + 1))
        _check_size(len(starts), classes)

    def step(read: str, code: int) -> str | None:
        return read + chr(code) if read + chr(code) in starts else None

    return explore("", step, classes)
