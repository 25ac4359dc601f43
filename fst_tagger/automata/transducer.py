"""A small unweighted transducer, which may be nondeterministic, held in plain Python objects.

Every arc reads one label and writes one, so there is no epsilon, and 0 is an ordinary label.
Building and trimming are both linear in the arcs.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Iterator
from dataclasses import dataclass
from typing import TypeVar

State = TypeVar("State", bound=Hashable)


class TooManyArcs(Exception):
    """A construction passed the limit that its caller gave."""


@dataclass(frozen=True)
class Transducer:
    """State 0 is the start."""

    rows: list[dict[int, list[tuple[int, int]]]]  # by state and label read: see `follow`
    finals: frozenset[int]

    def follow(self, state: int, read: int) -> Iterable[tuple[int, int]]:
        """The label written and the target, for each arc that reads this label."""
        return self.rows[state].get(read, ())

    def arcs(self, state: int) -> Iterator[tuple[int, int, int]]:
        """The label read, the label written and the target."""
        return ((read, *arc) for read, arcs in self.rows[state].items() for arc in arcs)


def explore(
    start: State,
    arcs: Callable[[State], Iterable[tuple[int, int, State]]],
    is_final: Callable[[State], bool],
    max_arcs: int | None = None,
) -> Transducer:
    """Spell out a transducer that is given as functions, as far as `start` reaches."""
    states, numbers = [start], {start: 0}
    rows: list[dict[int, list[tuple[int, int]]]] = []
    count = 0
    for state in states:
        rows.append({})
        for read, written, target in arcs(state):
            if target not in numbers:
                numbers[target] = len(states)
                states.append(target)
            rows[-1].setdefault(read, []).append((written, numbers[target]))
            count += 1
        if max_arcs is not None and count > max_arcs:
            raise TooManyArcs
    return Transducer(rows, frozenset(numbers[state] for state in states if is_final(state)))


def trim(transducer: Transducer) -> Transducer:
    """Drop the states from which no path reaches a final state. The start always stays."""
    sources: list[set[int]] = [set() for _ in transducer.rows]
    for state in range(len(transducer.rows)):
        for _, _, target in transducer.arcs(state):
            sources[target].add(state)
    useful, queue = set(transducer.finals), list(transducer.finals)
    for state in queue:
        queue += sources[state] - useful
        useful |= sources[state]

    def arcs(state: int) -> Iterator[tuple[int, int, int]]:
        return (arc for arc in transducer.arcs(state) if arc[2] in useful)

    return explore(0, arcs, transducer.finals.__contains__)
