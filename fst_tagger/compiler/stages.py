"""Compile a rule list into one machine, or into as few as the state budget allows."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice

from fst_tagger.automata.folded import Folded, fold, unfold
from fst_tagger.automata.machine import Machine, identity
from fst_tagger.automata.minimize import minimize
from fst_tagger.compiler.alphabet import (
    Alphabet,
    Inputs,
    build_alphabet,
    first_inputs,
    inputs_after,
)
from fst_tagger.compiler.kinds import Kinds
from fst_tagger.compiler.rule_machine import add_rule
from fst_tagger.errors import BudgetError
from fst_tagger.grammar.rules import Rule
from fst_tagger.grammar.syntax import format_rule
from fst_tagger.limits import MAX_STAGES
from fst_tagger.progress import Progress, silent

# A product is about twice its minimal size, and was never seen above eight times.
_PRODUCT_FACTOR = 12
_SMALLEST_PRODUCT_LIMIT = 200_000
# Most late rules add few states, and then minimizing costs more than it saves.
_SLACK = 1.2


@dataclass(frozen=True)
class Stage:
    rules: range
    alphabet: Alphabet
    machine: Machine


def build_stages(
    kinds: Kinds, max_states: int, single: bool = False, progress: Progress = silent
) -> list[Stage]:
    rules = kinds.grammar.rules
    stages: list[Stage] = []
    for stage in _fill(kinds, max_states, progress):
        stages.append(stage)
        stop = stage.rules.stop
        if stop < len(rules) and (single or not stage.rules):
            remedy = "leave out --single to allow stages" if stage.rules else "simplify the rule"
            raise _located(
                f"the budget of {max_states:,} states, or the memory that it allows, ran out at "
                f"rule {stop + 1} of {len(rules)}, `{format_rule(rules[stop])}`; "
                f"raise --max-states, or {remedy}",
                rules[stop],
            )
        if stop < len(rules) and len(stages) == MAX_STAGES:
            cause = f"the rules before this one fill the limit of {MAX_STAGES} stages"
            raise _located(f"{cause}; raise --max-states, or end the list here", rules[stop])
    # Machines grow faster than their lists, so a more even split gives much smaller tables.
    while len(stages) > 1:
        tighter = max(stage.machine.states for stage in stages) // 2
        evener = list(islice(_fill(kinds, tighter, progress), len(stages)))
        if evener[-1].rules.stop < len(rules):
            break
        stages = evener
        if tighter <= 1:
            break
    return stages


def first_stage(kinds: Kinds, max_states: int, progress: Progress = silent) -> Stage:
    """The longest start of the list that is one machine."""
    return next(_fill(kinds, max_states, progress))


def chain(
    kinds: Kinds, alphabet: Alphabet, rules: tuple[Rule, ...], max_states: int
) -> Iterator[Machine]:
    """The minimal machine of no rules, one rule, two rules and so on, while the budget lasts."""
    return map(unfold, _grow(kinds, alphabet, rules, max_states, 0))


def _grow(
    kinds: Kinds, alphabet: Alphabet, rules: tuple[Rule, ...], max_states: int, slack: float
) -> Iterator[Folded]:
    """The same, but a machine is minimized only when it has grown by the factor `slack`."""
    limit = max(_SMALLEST_PRODUCT_LIMIT, _PRODUCT_FACTOR * max_states)
    machine = minimize(fold(identity(alphabet.tag)))
    minimal_size = machine.size
    yield machine
    for rule, changeable in zip(rules, alphabet.changeable, strict=True):
        if changeable.any():
            product = add_rule(machine, rule, kinds, alphabet.kind, changeable, limit)
            if product is None:
                return
            machine = product
            if machine.states > max_states or machine.size > minimal_size * slack:
                machine = minimize(machine)
                minimal_size = machine.size
            if machine.states > max_states:
                return
        yield machine


def _fill(kinds: Kinds, max_states: int, progress: Progress) -> Iterator[Stage]:
    rules = kinds.grammar.rules
    inputs: Inputs = first_inputs(kinds)
    first = 0
    while True:
        offered = rules[first:]
        alphabet = build_alphabet(kinds, inputs, offered)
        for stop, machine in enumerate(_grow(kinds, alphabet, offered, max_states, _SLACK), first):
            progress(f"compiling: rule {stop} of {len(rules)}, {machine.states:,} states")
        yield Stage(range(first, stop), alphabet, unfold(minimize(machine)))
        if stop == len(rules):
            return
        inputs = inputs_after(kinds, inputs, rules[first:stop])
        first = stop


def _located(cause: str, rule: Rule) -> BudgetError:
    return BudgetError(cause, rule.origin.path, rule.origin.line)
