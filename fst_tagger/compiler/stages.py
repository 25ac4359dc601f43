"""Compile a rule list into one machine if that fits the state budget, or else into stages.

Machines grow much faster than their lists, so many short stages are far smaller than a few long
ones, and far quicker to build. But each costs a step for every token. So a list gets about the
fewest stages that are together no larger than its *allowance*.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice
from typing import NamedTuple

from fst_tagger.automata.folded import Folded, fold, unfold
from fst_tagger.automata.machine import Machine, identity
from fst_tagger.automata.minimize import minimize
from fst_tagger.compiler.alphabet import (
    Alphabet,
    Inputs,
    TooManySymbols,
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
_SLACK = 1.1
# In the numbers that folded machines hold. Each takes about three bytes of an artifact.
_SMALLEST_ALLOWANCE, _ALLOWANCE_PER_RULE = 5_000_000, 4000
_FIRST_OFFER, _FEW_STAGES = 64, 4


@dataclass(frozen=True)
class CompiledStage:
    """Before it is packed into the tables of an artifact's `Stage`."""

    rules: range
    alphabet: Alphabet
    machine: Machine


class _Budget(NamedTuple):
    states: int
    cells: float = math.inf  # states times symbols, which an export has to go through
    size: float = math.inf  # which a stage's first rule may pass


class _Draft(NamedTuple):
    """A stage whose alphabet may also be that of some rules that did not fit any more."""

    rules: range
    alphabet: Alphabet
    machine: Folded


def build_stages(
    kinds: Kinds,
    max_states: int,
    single: bool = False,
    progress: Progress = silent,
    max_cells: float = math.inf,
) -> list[CompiledStage]:
    budget = _Budget(max_states, max_cells)
    drafts = [_longest_start(kinds, budget, progress)]
    if drafts[0].rules.stop < len(kinds.grammar.rules):
        if single or not drafts[0].rules:
            raise _over_budget(kinds, drafts[0], max_states)
        drafts = _split(kinds, budget, len(drafts.pop().rules), progress)
    return [_finished(kinds, draft, max_states, progress) for draft in drafts]


def rules_that_fit(kinds: Kinds, max_states: int, progress: Progress = silent) -> int:
    """The length of the longest start of the list that is one machine."""
    return len(_longest_start(kinds, _Budget(max_states), progress).rules)


def chain(
    kinds: Kinds, alphabet: Alphabet, rules: tuple[Rule, ...], max_states: int
) -> Iterator[Machine]:
    """The minimal machine of no rules, one rule, two rules and so on, while the budget lasts."""
    return map(unfold, _grow(kinds, alphabet, rules, _Budget(max_states), 0))


def _longest_start(kinds: Kinds, budget: _Budget, progress: Progress) -> _Draft:
    # A lexicon keeps the alphabet small, but that of a bare list is its words times its tags.
    offer = _FIRST_OFFER if kinds.grammar.lexicon is None else len(kinds.grammar.rules)
    return _fill_one(kinds, first_inputs(kinds), 0, offer, budget, progress)


def _split(kinds: Kinds, budget: _Budget, fitting: int, progress: Progress) -> list[_Draft]:
    """`fitting` is the number of rules that were one machine, which gives a first guess."""
    rules = kinds.grammar.rules
    allowance: float = max(_SMALLEST_ALLOWANCE, _ALLOWANCE_PER_RULE * len(rules))
    share = allowance / max(2, len(rules) // fitting)
    reached = 0
    while True:
        drafts = _fill_up_to(allowance, kinds, budget._replace(size=share), progress)
        if (stop := drafts[-1].rules.stop) == len(rules):
            break
        if not drafts[-1].rules:
            raise _over_budget(kinds, drafts[-1], budget.states)
        if len(drafts) < MAX_STAGES and stop <= reached:  # smaller stages no longer help
            allowance *= 2
        elif len(drafts) < MAX_STAGES:
            reached, share = stop, share * min(0.75, (stop / len(rules)) ** 2)
        elif share < math.inf:  # no allowance is worth a refusal
            allowance = share = math.inf
        else:
            cause = f"the rules before this one fill the limit of {MAX_STAGES} stages"
            raise _located(f"{cause}; raise --max-states, or end the list here", rules[stop])
    # The last of a few stages may be nearly empty, and an even split gives much smaller tables.
    while len(drafts) <= _FEW_STAGES:
        if (tighter := max(draft.machine.size for draft in drafts) / 2) >= share:
            break
        evener = list(islice(_fill(kinds, budget._replace(size=tighter), progress), len(drafts)))
        if evener[-1].rules.stop < len(rules):
            break
        drafts, share = evener, tighter
    return drafts


def _fill_up_to(
    allowance: float, kinds: Kinds, budget: _Budget, progress: Progress
) -> list[_Draft]:
    drafts = []
    for draft in islice(_fill(kinds, budget, progress), MAX_STAGES):
        drafts.append(draft)
        if (allowance := allowance - draft.machine.size) < 0:
            break
    return drafts


def _fill(kinds: Kinds, budget: _Budget, progress: Progress) -> Iterator[_Draft]:
    """Ends with the list, or with a stage that takes no rule."""
    rules = kinds.grammar.rules
    inputs, first, offer = first_inputs(kinds), 0, _FIRST_OFFER
    while True:
        yield (draft := _fill_one(kinds, inputs, first, offer, budget, progress))
        if draft.rules.stop == len(rules) or not draft.rules:
            return
        inputs = inputs_after(kinds, inputs, rules[first : draft.rules.stop])
        first, offer = draft.rules.stop, len(draft.rules) * 5 // 4 + 4


def _fill_one(
    kinds: Kinds, inputs: Inputs, first: int, offer: int, budget: _Budget, progress: Progress
) -> _Draft:
    """The alphabet is that of the rules on offer. If all of those fit, more are offered."""
    rules, draft, fewest_too_many = kinds.grammar.rules, None, math.inf
    while True:
        end = len(rules) if first + offer * 5 // 4 >= len(rules) else first + offer
        if draft is not None and end >= fewest_too_many:
            return draft
        try:
            draft = _draft(kinds, inputs, range(first, end), budget, progress)
        except TooManySymbols:
            # With a lexicon, no split would help: the artifact must tell all those kinds apart.
            if end <= first + 1 or kinds.grammar.lexicon is not None:
                raise
            fewest_too_many, offer = end, (end - first) // 2
            if draft is not None:
                return draft
            continue
        if draft.rules.stop < end or end == len(rules):
            return draft
        offer += offer // 2 + 1


def _draft(
    kinds: Kinds, inputs: Inputs, offered: range, budget: _Budget, progress: Progress
) -> _Draft:
    total, rules = len(kinds.grammar.rules), kinds.grammar.rules[offered.start : offered.stop]
    alphabet = build_alphabet(kinds, inputs, rules)
    for stop, machine in enumerate(_grow(kinds, alphabet, rules, budget, _SLACK), offered.start):
        progress(f"compiling: rule {stop} of {total}, {machine.states:,} states")
    return _Draft(range(offered.start, stop), alphabet, minimize(machine))


def _finished(kinds: Kinds, draft: _Draft, max_states: int, progress: Progress) -> CompiledStage:
    """With only the symbols that its own rules tell apart."""
    if len(draft.alphabet.changeable) > len(draft.rules):
        narrow = _draft(kinds, draft.alphabet.inputs, draft.rules, _Budget(max_states), progress)
        # Products are minimized at other times now, so one of them may pass its limit.
        draft = narrow if narrow.rules == draft.rules else draft
    return CompiledStage(draft.rules, draft.alphabet, unfold(draft.machine))


def _grow(
    kinds: Kinds, alphabet: Alphabet, rules: tuple[Rule, ...], budget: _Budget, slack: float
) -> Iterator[Folded]:
    """As `chain`, but a machine is minimized only when it has grown by the factor `slack`."""
    budget = budget._replace(states=int(min(budget.states, budget.cells / alphabet.size)))
    limit = max(_SMALLEST_PRODUCT_LIMIT, _PRODUCT_FACTOR * budget.states)
    machine = minimize(fold(identity(alphabet.tag)))
    minimal_size = machine.size
    yield machine
    for number, (rule, changeable) in enumerate(zip(rules, alphabet.changeable, strict=True)):
        if changeable.any():
            product = add_rule(machine, rule, kinds, alphabet.kind, changeable, limit)
            if product is None:
                return
            machine = product
            if machine.states > budget.states or machine.size > min(
                budget.size, minimal_size * slack
            ):
                machine = minimize(machine)
                minimal_size = machine.size
            if machine.states > budget.states or (number and machine.size > budget.size):
                return
        yield machine


def _over_budget(kinds: Kinds, draft: _Draft, max_states: int) -> BudgetError:
    rules, stop = kinds.grammar.rules, draft.rules.stop
    remedy = "leave out --single to allow stages" if draft.rules else "simplify the rule"
    return _located(
        f"the budget of {max_states:,} states, or the memory that it allows, ran out at "
        f"rule {stop + 1} of {len(rules)}, `{format_rule(rules[stop])}`; "
        f"raise --max-states, or {remedy}",
        rules[stop],
    )


def _located(cause: str, rule: Rule) -> BudgetError:
    return BudgetError(cause, rule.origin.path, rule.origin.line)
