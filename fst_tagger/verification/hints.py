"""Ask the compiler for the machine after each rule. A proof trusts nothing that comes from here."""

from __future__ import annotations

from collections.abc import Iterator

from fst_tagger.automata.machine import Machine
from fst_tagger.compiler.alphabet import Inputs, build_alphabet
from fst_tagger.compiler.kinds import Kinds
from fst_tagger.compiler.stages import chain
from fst_tagger.grammar.rules import Condition, Rule
from fst_tagger.verification.classes import TokenClasses
from fst_tagger.verification.definitions import Reach, define
from fst_tagger.verification.tables import Flags, Numbers


class _ClassesAsKinds(Kinds):
    """Makes the compiler work with the proof's classes and tag numbers."""

    def __init__(self, classes: TokenClasses) -> None:
        self._classes = classes
        self.grammar = classes.grammar
        self.tags = {tag: number for number, tag in enumerate(classes.tags)}

    def check_size(self, classes: int) -> None:
        """The proof's classes are finer than the compiler's, and it holds them all already."""

    def passing(self, condition: Condition) -> Flags:
        return self._classes.passing(condition)

    def may_fire(self, rule: Rule) -> Flags:
        return define(rule, self._classes).own


def hints(
    classes: TokenClasses, inputs: Reach, rules: tuple[Rule, ...], max_states: int
) -> tuple[Numbers, Iterator[Machine]]:
    """Each input's symbol, and the machines of no rules, one rule, and so on within the budget."""
    kinds = _ClassesAsKinds(classes)
    alphabet = build_alphabet(kinds, Inputs(inputs.classes, inputs.tags), rules)
    return alphabet.symbol_of_input, chain(kinds, alphabet, rules, max_states)
