"""Run a grammar's scans together, as one small automaton beside the rules.

These two scans have three values and two. So the *register*, which holds both, has six states:

    scan verb: * -> modal if start[0] = MD          scan quote: none -> open if word[0] = "\\""
    scan verb: * -> other if start[0] = VB or VBZ   scan quote: open -> none if word[0] = "\\""

A token moves the register only by which of those lines it passes, which is called its *move*.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Sequence

from fst_tagger.errors import BudgetError
from fst_tagger.grammar.attributes import Last, Tested, TokenFacts
from fst_tagger.grammar.rules import NOT_YET, ScanRule
from fst_tagger.limits import MAX_REGISTER_CELLS, MAX_REGISTER_STATES


class Register:
    """State 0 starts a sentence. `next[state][moves[i]]` is the state after `tokens[i]`."""

    def __init__(self, scans: Sequence[ScanRule], tokens: Iterable[TokenFacts]) -> None:
        tested = Tested(condition for rule in scans for condition in rule.conditions)
        numbers: dict[tuple[ScanRule, ...], int] = {}
        known: dict[Hashable, int] = {}
        self.moves: list[int] = []
        for token in tokens:
            if (key := tested.of_token(token)) not in known:
                passed = tuple(r for r in scans if tested.passes(token, r.conditions))
                known[key] = numbers.setdefault(passed, len(numbers))
            self.moves.append(known[key])

        self.states: list[Last] = [tuple(dict.fromkeys((rule.scan, NOT_YET) for rule in scans))]
        self.next: list[list[int]] = []
        places = {self.states[0]: 0}
        for state in self.states:
            targets = [_after(state, passed) for passed in numbers]
            for target in targets:
                if places.setdefault(target, len(places)) == len(self.states):
                    self.states.append(target)
            self.next.append([places[target] for target in targets])
            _check_size(len(self.states), len(numbers), scans)


def _after(state: Last, passed: Sequence[ScanRule]) -> Last:
    return tuple(
        (scan, next((r.new for r in passed if r.scan == scan and r.old in (None, value)), value))
        for scan, value in state
    )


def _check_size(states: int, moves: int, scans: Sequence[ScanRule]) -> None:
    for count, limit, what in (
        (states, MAX_REGISTER_STATES, "combinations of values"),
        (states * moves, MAX_REGISTER_CELLS, "steps between their values"),
    ):
        if count > limit:
            cause = f"the scans have more than the limit of {limit:,} {what}"
            raise BudgetError(f"{cause}; use fewer scans or values", scans[0].origin.path)
