"""Move between pynini's `Fst` and machines given as Python functions."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable
from typing import TypeVar

import pynini

from fst_tagger.errors import BudgetError
from fst_tagger.limits import MAX_RULE_ARCS

State = TypeVar("State", bound=Hashable)


def check_size(arc_count: int) -> None:
    if arc_count > MAX_RULE_ARCS:
        raise BudgetError(
            f"this rule's own machine passes the limit of {MAX_RULE_ARCS:,} arcs; "
            "give it fewer tests or nearer offsets"
        )


def build_fst(
    start: State,
    arcs: Callable[[State], Iterable[tuple[int, int, State]]],
    is_final: Callable[[State], bool],
) -> pynini.Fst:
    """The part that `start` reaches. An arc is an input label, an output label and a target."""
    fst = pynini.Fst()
    one = pynini.Weight.one(fst.weight_type())
    numbers = {start: fst.add_state()}
    fst.set_start(0)
    queue = [start]
    arc_count = 0
    for state in queue:
        if is_final(state):
            fst.set_final(numbers[state])
        for read, written, target in arcs(state):
            if target not in numbers:
                numbers[target] = fst.add_state()
                queue.append(target)
            fst.add_arc(numbers[state], pynini.Arc(read, written, one, numbers[target]))
            arc_count += 1
        check_size(arc_count)
    return fst


def arcs_by_label(fst: pynini.Fst) -> list[dict[int, list[tuple[int, int]]]]:
    """For each state and input label, the output labels and targets."""
    table: list[dict[int, list[tuple[int, int]]]] = [{} for _ in fst.states()]
    for state in fst.states():
        for arc in fst.arcs(state):
            table[state].setdefault(arc.ilabel, []).append((arc.olabel, arc.nextstate))
    return table


def final_states(fst: pynini.Fst) -> set[int]:
    zero = pynini.Weight.zero(fst.weight_type())
    return {state for state in fst.states() if fst.final(state) != zero}
