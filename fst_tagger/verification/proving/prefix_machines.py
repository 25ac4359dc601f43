"""Ask the compiler for the machine after each rule. A proof trusts nothing that comes from here."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from fst_tagger.automata.machine import Machine
from fst_tagger.compiler.alphabet import build_alphabet
from fst_tagger.compiler.kinds import Kinds
from fst_tagger.compiler.stages import chain
from fst_tagger.grammar.rules import Condition, Rule
from fst_tagger.verification.abstraction.classes import TokenClasses
from fst_tagger.verification.abstraction.definitions import Reach, define
from fst_tagger.verification.abstraction.readings import Readings
from fst_tagger.verification.abstraction.tables import Flags, Numbers


class _ReadingsAsKinds(Kinds):
    """Makes the compiler work with the proof's readings and tag numbers."""

    def __init__(self, classes: TokenClasses, readings: Readings) -> None:
        self._classes, self._readings = classes, readings
        self.grammar = classes.grammar
        self.tags = {tag: number for number, tag in enumerate(classes.tags)}

    def check_size(self, classes: int) -> None:
        """The compiler has already allowed for as many classes of its own."""

    def passing(self, condition: Condition) -> Flags:
        return self._classes.passing(condition)[self._readings.classes]

    def may_fire(self, rule: Rule) -> Flags:
        return self._readings.restated(define(rule, self._classes)).own


def prefix_machines(
    classes: TokenClasses,
    readings: Readings,
    inputs: Reach,
    rules: tuple[Rule, ...],
    max_states: int,
) -> tuple[Numbers, Iterator[Machine]]:
    """Each input's symbol, and the machines of no rules, one rule, and so on within the budget."""
    kinds = _ReadingsAsKinds(classes, readings)
    given = np.zeros((len(classes.tags), len(readings.classes)), bool)
    given[inputs.tags, inputs.classes] = True
    alphabet = build_alphabet(kinds, given, rules)
    return alphabet.symbols_of(inputs.classes, inputs.tags), chain(
        kinds, alphabet, rules, max_states
    )
