"""Choose the batches that test an artifact's machines, and count the states and arcs they take.

The first machine reads the tokens themselves, so every_arc.py can test it whole, if the budget
allows. A larger one is sampled. A later machine reads what those before it wrote, which cannot be
chosen freely. Its sentences are bred from earlier ones, and run to see where they really go.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cached_property

import numpy as np

from fst_tagger.artifact.rows import MachineTable
from fst_tagger.verification.abstraction.batches import joined, padded, variants_of
from fst_tagger.verification.abstraction.classes import TokenClasses
from fst_tagger.verification.abstraction.definitions import Definition
from fst_tagger.verification.abstraction.readings import machines_view, rules_view
from fst_tagger.verification.abstraction.tables import END, GAP, Flags, Numbers, distinct_rows
from fst_tagger.verification.testing.every_arc import EveryArc, product_of
from fst_tagger.verification.testing.shortest_sentences import Routes, search

# A unit of work is one rule on one token. Running a machine on a token costs as much as 200.
_WORK_PER_MACHINE = 200
_WORK_FOR_EVERY_ARC, _WORK_FOR_SAMPLES = 6_000_000_000, 1_000_000_000
_MOST_STATES, _MOST_ARCS = 3_000, 100_000  # for a test of every arc
_SENTENCES_PER_BATCH = 1 << 14
_LONGEST_PREFIX, _RANDOM_TOKENS, _RIGHT_CONTEXT = 24, 3, 3
_SAMPLES_PER_ARC, _LEAST_ROUNDS = 8, 4


class Coverage:
    """The states and arcs of one machine that sentences of real words have taken."""

    def __init__(self, table: MachineTable) -> None:
        self.table, self.arcs = table, table.states * table.symbols
        self.reached: Flags = np.arange(table.states) == table.start
        self._taken = [np.zeros(0, np.int64)]

    def note(self, states: Numbers, symbols: Numbers, present: Flags) -> None:
        before = np.column_stack([np.full(len(states), self.table.start), states[:, :-1]])
        self._taken.append((before * self.table.symbols + symbols)[present])
        self.reached[states[present]] = True

    def taken(self) -> int:
        arcs = np.sort(np.concatenate(self._taken))
        self._taken = [arcs[np.diff(arcs, prepend=-1) != 0]]
        return len(self._taken[0])


class CoveringBatches:
    """`exhaustive` says, once `batches` is used up, that the first machine had the whole test."""

    def __init__(self, classes: TokenClasses, rules: Sequence[Definition]) -> None:
        """`rules` are those that may fire, each on no more classes than can have its old tag."""
        self._classes, self._tables = classes, classes.artifact.tables
        self._chance = np.random.default_rng(0)
        self._work_per_token = len(rules) + _WORK_PER_MACHINE * len(self._tables)
        self._budget = _WORK_FOR_SAMPLES // self._work_per_token
        self._members, self._suspects = _representatives(classes, rules)
        self._real = self._members[classes.real[self._members]]
        self.coverage = [Coverage(table) for table in self._tables]
        self.exhaustive, self.reached_by_stand_ins, self.unreachable = False, 0, 0
        self.moves_taken = 0  # pairs of a state of the register and a move
        # For each later machine: a prefix that reaches each state, and a run that starts with
        # each symbol.
        self._arrivals = {t: np.full((t.states, _LONGEST_PREFIX), GAP) for t in self._tables[1:]}
        self._readings = {t: np.full((t.symbols, _RIGHT_CONTEXT + 1), GAP) for t in self._arrivals}

    def batches(self, witnesses: Numbers, probes: Numbers) -> Iterator[Numbers]:
        """`witnesses` is a batch of real words that is built to make the rules fire.

        `probes` has runs of them on which a rule fires if the scans before it let it.
        """
        yield self._noted(witnesses)
        yield from self._within(self._budget // 6, self._with_suspects(witnesses))
        if len(self._classes.register) > 1:
            yield from self._register(probes if len(probes) else self._random(1))
        yield from self._first_machine()
        yield from self._within(self._budget // 12, self._with_stand_ins())
        for coverage in self.coverage[1:]:
            yield from self._within(self._budget // len(self._arrivals), self._bred(coverage))

    def _within(self, tokens: int, batches: Iterator[Numbers]) -> Iterator[Numbers]:
        for batch in batches:
            spent = np.cumsum((batch != GAP).sum(axis=1))
            if spent[0] <= tokens:
                yield self._noted(batch[spent <= tokens])
            if (tokens := tokens - int(spent[-1])) <= 0:
                return

    def _with_suspects(self, witnesses: Numbers) -> Iterator[Numbers]:
        """Put each suspect in the place of every token that has its start tag."""
        starts, waiting = np.append(self._classes.start, [-1, -1])[witnesses], []
        for suspect in self._suspects.tolist():
            lines, places = np.nonzero(starts == self._classes.start[suspect])
            waiting.append(witnesses[lines])
            waiting[-1][np.arange(len(lines)), places] = suspect
            count = sum(map(len, waiting))
            if count > _SENTENCES_PER_BATCH or (count and suspect == self._suspects[-1]):
                yield np.vstack(waiting)
                waiting = []

    def _register(self, probes: Numbers) -> Iterator[Numbers]:
        """Every move in every state. Then the probes in every state, the doubtful ones first."""
        register, chance = self._classes.register, self._chance
        found = register.prefixes(self._classes.real)
        prefixes = padded(list(found.values()))
        movers = register.movers[np.append(self._classes.real, True)[register.movers]]
        self.moves_taken = len(prefixes) * len(movers)
        for part in _in_parts(np.arange(self.moves_taken)):
            state, move = np.divmod(part, len(movers))
            probe = chance.choice(probes, len(part))
            yield self._noted(joined(prefixes[state], movers[move], probe))

        doubtful = register.doubtful()[list(found)]
        for some in prefixes[doubtful], prefixes[~doubtful]:
            tries = chance.permutation(len(some) * len(probes))
            parts = (np.divmod(part, len(probes)) for part in _in_parts(tries))
            batches = (joined(some[state], probes[probe]) for state, probe in parts)
            yield from self._within(self._budget // 6, batches)

    def _first_machine(self) -> Iterator[Numbers]:
        most_states = min(_MOST_STATES, _MOST_ARCS // len(self._real))
        if product := product_of(self._classes, self._real, most_states):
            tests = EveryArc(self._tables[0], self._real, *product)
            if tests.tokens() * self._work_per_token <= _WORK_FOR_EVERY_ARC:
                yield from _merged(self._noted(b) if new else b for b, new in tests.batches())
                self.exhaustive = True
                return
        yield from self._within(self._budget, self._samples(*self._by_words))

    @cached_property
    def _by_words(self) -> Routes:
        return search(self._classes, self._chance.permutation(self._real))

    def _samples(self, prefixes: Numbers, states: Numbers, steps: Numbers) -> Iterator[Numbers]:
        """Every state and every stored arc first, then arcs at random."""
        for part in _in_parts(self._chance.permutation(len(prefixes))):
            yield joined(prefixes[part], self._random(len(part)))
        yield from self._taking(prefixes, steps)
        for _ in range(
            _SAMPLES_PER_ARC * len(states) * len(self._real) // _SENTENCES_PER_BATCH + 1
        ):
            some = self._chance.choice(prefixes, _SENTENCES_PER_BATCH)
            yield joined(some, self._random(len(some)), self._random(len(some)))

    def _taking(self, prefixes: Numbers, steps: Numbers) -> Iterator[Numbers]:
        for part in _in_parts(self._chance.permutation(steps)):
            yield joined(prefixes[part[:, 0]], part[:, 1], self._random(len(part)))

    def _with_stand_ins(self) -> Iterator[Numbers]:
        by_words = self._by_words
        if len(self._classes.register) > 1:
            # A second search would settle nothing, since it misses states too.
            stand_ins = self._members[~self._classes.real[self._members]].repeat(_SAMPLES_PER_ARC)
            before = self._chance.integers(len(by_words.prefixes), size=len(stand_ins))
            yield from self._taking(by_words.prefixes, np.column_stack([before, stand_ins]))
            return
        prefixes, states, steps = search(self._classes, self._chance.permutation(self._members))
        further = ~np.isin(states, by_words.states)
        self.unreachable = self._tables[0].states - len(states)
        self.reached_by_stand_ins = int(np.count_nonzero(further))
        needing = further[steps[:, 0]] | ~np.append(self._classes.real, True)[steps[:, 1]]
        yield from self._taking(prefixes, steps[needing])

    def _random(self, count: int) -> Numbers:
        """Runs of up to _RANDOM_TOKENS classes."""
        runs = self._chance.choice(self._real, (count, _RANDOM_TOKENS))
        return np.where(self._chance.random(runs.shape) < 1 / (_RANDOM_TOKENS + 1), GAP, runs)

    def _bred(self, coverage: Coverage) -> Iterator[Numbers]:
        """Join a prefix that reached some state to a run that began with some symbol."""
        table, chance, idle = coverage.table, self._chance, 0
        count = min(_SENTENCES_PER_BATCH // 4, _SAMPLES_PER_ARC * coverage.arcs)
        while idle < _LEAST_ROUNDS:
            taken, read = coverage.taken(), np.flatnonzero(self._readings[table][:, 0] != GAP)
            states = chance.choice(np.flatnonzero(coverage.reached), 50 * count)
            symbols = chance.choice(read, len(states))
            # Up to half of the tries aim at states that no sentence has reached.
            aimed = np.flatnonzero(~coverage.reached[table.target[table.arcs(states, symbols)]])
            tries = np.append(aimed[:count], np.arange(count))
            runs = self._readings[table][symbols[tries]]
            runs[np.arange(runs.shape[1]) > chance.integers(0, runs.shape[1], (len(runs), 1))] = GAP
            yield joined(self._arrivals[table][states[tries]], runs, self._random(len(runs)))
            idle = idle + 1 if coverage.taken() == taken else 0

    def _noted(self, whole: Numbers) -> Numbers:
        """Run a batch through the machines, to see what its sentences of real words take."""
        batch = whole[np.append(self._classes.real, [True, True])[whole].all(axis=1)]
        tags, scanned = np.zeros_like(batch), np.zeros_like(batch)
        scanned[batch != GAP] = self._classes.register.states_in(batch[batch != GAP])
        variants = variants_of(self._classes, batch, scanned)
        for coverage in self.coverage:
            table = coverage.table
            symbols = np.where(batch < 0, 0, table.symbols_of(variants, tags))
            states, tags = table.run(symbols)
            coverage.note(states, symbols, batch != GAP)
            if table in self._arrivals:
                margins = (0, 0), (_LONGEST_PREFIX, _RIGHT_CONTEXT)
                wide = np.pad(batch, margins, constant_values=GAP)
                places = self._chance.permutation(np.argwhere(batch >= 0))[
                    : _SENTENCES_PER_BATCH * 4
                ]
                lines, at = places[:, :1], places[:, 1:] + _LONGEST_PREFIX
                prefixes = wide[lines, at + np.arange(1 - _LONGEST_PREFIX, 1)]
                self._arrivals[table][states[*places.T]] = prefixes
                runs = wide[lines, at + np.arange(_RIGHT_CONTEXT + 1)]
                self._readings[table][symbols[*places.T]] = np.where(runs == END, GAP, runs)
        return whole


def _in_parts(lines: Numbers) -> Iterator[Numbers]:
    for start in range(0, len(lines), _SENTENCES_PER_BATCH):
        yield lines[start : start + _SENTENCES_PER_BATCH]


def _merged(batches: Iterator[Numbers]) -> Iterator[Numbers]:
    """Small batches as fewer and larger ones, since each rule costs something for each batch."""
    waiting: list[Numbers] = []
    for batch in batches:
        waiting.append(batch)
        if sum(map(len, waiting)) >= _SENTENCES_PER_BATCH:
            yield _stacked(waiting)
            waiting = []
    if waiting:
        yield _stacked(waiting)


def _stacked(batches: list[Numbers]) -> Numbers:
    width = max(batch.shape[1] for batch in batches)
    return np.vstack(
        [np.pad(b, ((0, 0), (0, width - b.shape[1])), constant_values=GAP) for b in batches]
    )


def _representatives(classes: TokenClasses, rules: Sequence[Definition]) -> tuple[Numbers, Numbers]:
    """One class for each move, and what the rules and the machines see; and the suspects.

    A suspect is one that the rules see as they see another class while the machines do not, or
    the other way round. A word with a wrong kind is mostly both, and those come first.
    """
    ours, theirs = rules_view(classes, rules), machines_view(classes)[0]
    views = np.column_stack([ours, theirs, classes.register.moves[:-1]])
    members = np.sort(distinct_rows(views)[0])
    real = members[classes.real[members]]
    views_of_words = real[distinct_rows(views[real, :2])[0]]
    doubt = np.zeros(len(real), np.int64)
    for weight, side in (2, ours), (1, theirs):
        doubt += weight * (np.bincount(side[views_of_words])[side[real]] > 1)
    return members, real[np.argsort(-doubt, kind="stable")[: np.count_nonzero(doubt)]]
