"""A value's regular expression as a deterministic automaton, which reads each character once."""

from __future__ import annotations

import re
import warnings
from bisect import bisect_right

from fst_tagger.errors import GrammarError
from fst_tagger.grammar.character_automata import CharacterClasses, explore
from fst_tagger.grammar.pattern_threads import Pattern, State
from fst_tagger.limits import MAX_SEARCH_STEPS

# Finding the characters of a set, or a letter's other cases, takes as long as this many steps.
_STEPS_FOR_SET, _STEPS_FOR_CASE = 5000, 500
_VISITS_IN_STEP = 4


class Budget:
    """What all the values of one pattern may take to compile."""

    def __init__(self) -> None:
        self._left, self._sets, self._letters = MAX_SEARCH_STEPS, set[str](), set[str]()

    def spend_on_characters(self, source: str) -> None:
        sets = set(re.findall(r"\[\^?.[^]]*", source, re.DOTALL)) - self._sets
        letters = set(source) - self._letters if "(?" in source else set()
        self._sets |= sets
        self._letters |= letters
        self.spend(_STEPS_FOR_SET * len(sets) + _STEPS_FOR_CASE * len(letters))

    def spend(self, steps: int) -> None:
        self._left -= steps
        if self._left < 0:
            cause = f"the values up to here pass the limit of {MAX_SEARCH_STEPS:,} steps to compile"
            raise GrammarError(f"{cause}; use fewer, or shorter counted repeats")


class Value:
    """`table` has a row for each state: whether it accepts, and then its next state by class.

    A next state of 0 means that the rest of the text can change nothing.
    """

    def __init__(self, source: str, ignores_case: bool, budget: Budget) -> None:
        source = "(?i)" * ignores_case + source
        budget.spend_on_characters(source)
        with warnings.catch_warnings():
            warnings.simplefilter("error", FutureWarning)  # as for [[:alpha:]]
            pattern = Pattern(source, is_whole=True)

        def step(state: State, code: int) -> State:
            budget.spend(1 + len(state.threads) + pattern.visits // _VISITS_IN_STEP)
            pattern.visits %= _VISITS_IN_STEP
            return pattern.step(state, code)

        self.classes = CharacterClasses(pattern.character_sets)
        self.width = len(self.classes.examples)
        states, self.table = explore(pattern.start, step, self.classes)
        self.table[:: self.width] = map(pattern.accepts, states)

    def matches(self, text: str) -> bool:
        row, starts, of_range = 0, self.classes.starts, self.classes.of_range
        for character in text:
            if not (state := self.table[row + of_range[bisect_right(starts, ord(character)) - 1]]):
                break
            row = state * self.width
        return bool(self.table[row])
