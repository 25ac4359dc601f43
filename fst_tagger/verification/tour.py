"""Sentences that reach the states of an artifact's machines.

The first machine reads the tokens themselves, so a breadth-first search settles which states a
sentence can reach. A later one reads what the machines before it wrote, which cannot be chosen
freely. Its sentences are bred from those that got close, and run to see where they really go.
"""

from __future__ import annotations

import random
from collections.abc import Iterator, Sequence
from typing import TypeAlias

import numpy as np

from fst_tagger.verification.classes import TokenClasses
from fst_tagger.verification.tables import Flags, Numbers

_CELLS_PER_BATCH = 1 << 18
_SENTENCE_LENGTH = 40
_ROUNDS, _IDLE_ROUNDS = 60, 6
_TRIES_PER_ROUND, _CELLS_PER_ROUND = 20_000, 1 << 22
_RIGHT_CONTEXT = 3

_Place: TypeAlias = tuple[list[int], int]  # a sentence, and a position in it


class Tour:
    """A sentence is a list of classes here. `reached` marks the states that words have led to."""

    def __init__(self, classes: TokenClasses) -> None:
        self._classes, self._tables = classes, classes.artifact.tables
        self._chance = random.Random(0)
        self.reached = [np.arange(table.states) == table.start for table in self._tables]
        self.reached_by_stand_ins = 0
        # For each later machine: somewhere that each state is reached, and each symbol is read.
        self._arrivals: list[dict[int, _Place]] = [{t.start: ([], -1)} for t in self._tables]
        self._readings: list[dict[int, _Place]] = [{} for _ in self._tables]

    def sentences(self, earlier: Sequence[list[int]]) -> Iterator[list[int]]:
        """`earlier` are sentences of real words that are tested already."""
        self._note(earlier)
        first = list(self._walk(self._classes.real, self.reached[0].copy()))
        self._note(first)
        yield from first
        visited = self.reached[0].copy()
        yield from self._walk(np.ones(len(self._classes), bool), visited)
        self.reached_by_stand_ins = int(np.count_nonzero(visited & ~self.reached[0]))
        for number in range(1, len(self._tables)):
            idle = 0
            for _ in range(_ROUNDS):
                if self.reached[number].all() or idle == _IDLE_ROUNDS:
                    break
                useful = self._note(list(self._bred(number)))
                idle = 0 if useful else idle + 1
                yield from useful

    def _walk(self, usable: Flags, visited: Flags) -> Iterator[list[int]]:
        """Visit every state of the first machine that the usable classes lead to."""
        if visited.all():
            return
        table, kinds = self._tables[0], self._classes.kinds
        members: dict[int, list[int]] = {}
        for each in np.flatnonzero(usable).tolist():
            members.setdefault(int(table.symbols_of(kinds[each], kinds[each])), []).append(each)
        symbols, choices = np.array(list(members)), list(members.values())
        arrivals = self._shortest_paths(symbols)
        for goal in reversed(arrivals):
            if visited[goal]:
                continue
            columns, state = [], goal
            while state != table.start:
                visited[state] = True
                state, column = arrivals[state]
                columns.append(column)
            columns.reverse()
            state = goal
            # Going on from here costs one token a state, where starting again costs a path.
            while len(columns) < _SENTENCE_LENGTH:
                targets = table.target[table.arcs(np.array(state), symbols)]
                fresh = np.flatnonzero(~visited[targets])
                if not len(fresh):
                    break
                columns.append(int(fresh[self._chance.randrange(len(fresh))]))
                state = int(targets[columns[-1]])
                visited[state] = True
            yield [self._chance.choice(choices[column]) for column in columns]

    def _shortest_paths(self, symbols: Numbers) -> dict[int, tuple[int, int]]:
        """For each state that can be reached, nearest first: the state and the column before."""
        table = self._tables[0]
        arrivals: dict[int, tuple[int, int]] = {}
        found = np.arange(table.states) == table.start
        queue, done = [table.start], 0
        while done < len(queue) < table.states:
            batch = queue[done : done + _CELLS_PER_BATCH // len(symbols) + 1]
            targets = table.target[table.arcs(np.array(batch)[:, None], symbols)].ravel()
            cells = np.flatnonzero(~found[targets])
            for cell in np.sort(cells[np.unique(targets[cells], return_index=True)[1]]).tolist():
                row, column = divmod(cell, len(symbols))
                queue.append(int(targets[cell]))
                arrivals[queue[-1]] = batch[row], column
            found[targets[cells]] = True
            done += len(batch)
        return arrivals

    def _bred(self, number: int) -> Iterator[list[int]]:
        """Join a start that reaches some state to an end that began with a symbol leading on."""
        table, arrivals, readings = (
            self._tables[number],
            self._arrivals[number],
            self._readings[number],
        )
        count = min(len(arrivals), _CELLS_PER_ROUND // len(readings) + 1)
        states, symbols = self._chance.sample(list(arrivals), count), list(readings)
        targets = table.target[table.arcs(np.array(states)[:, None], np.array(symbols))].ravel()
        cells = np.flatnonzero(~self.reached[number][targets])
        if not len(cells):
            return
        # Every missing state gets the same share of tries, however many arcs lead to it.
        cells = cells[np.argsort(targets[cells], kind="stable")]
        _, starts, sizes = np.unique(targets[cells], return_index=True, return_counts=True)
        for attempt in range(min(_TRIES_PER_ROUND, 50 * len(starts))):
            goal = attempt % len(starts)
            cell = int(cells[starts[goal] + self._chance.randrange(sizes[goal])])
            row, column = divmod(cell, len(symbols))
            (left, end), (right, start) = arrivals[states[row]], readings[symbols[column]]
            stop = start + 1 + self._chance.randint(0, _RIGHT_CONTEXT)
            yield (left[: end + 1] + right[start:stop])[-_SENTENCE_LENGTH:]

    def _note(self, sentences: Sequence[list[int]]) -> list[list[int]]:
        """Run sentences through all machines. Returns enough of them to reach all that is new."""
        useful: set[int] = set()
        if not sentences:
            return []
        lengths = np.array([len(sentence) for sentence in sentences])
        inside = np.arange(lengths.max() + 1) < lengths[:, None]
        rows, positions = np.nonzero(inside)
        kinds = np.zeros(inside.shape, np.int64)
        kinds[inside] = self._classes.kinds[np.concatenate(sentences)]
        order = np.random.default_rng(self._chance.getrandbits(32)).permutation(len(rows))
        tags = np.zeros_like(kinds)
        for number, table in enumerate(self._tables):
            symbols = table.symbols_of(kinds, tags)
            states, tags = table.run(symbols)
            distinct, cells = np.unique(states[inside], return_index=True)
            useful.update(rows[cells[~self.reached[number][distinct]]].tolist())
            self.reached[number][distinct] = True
            records = (self._arrivals[number], states), (self._readings[number], symbols)
            for places, values in records if number else ():
                distinct, cells = np.unique(values[inside][order], return_index=True)
                found = np.column_stack([distinct, rows[order[cells]], positions[order[cells]]])
                places.update((v, (sentences[row], at)) for v, row, at in found.tolist())
        return [sentences[row] for row in sorted(useful)]
