"""Prove that an artifact's machines and k-best rules equal a grammar's rules on all sentences.

register.py and readings.py reduce each token, with all that the scans have seen, to a reading.
For each stage, links.py shows that a machine equals the stage's rules, and equivalence.py that
the packed tables equal that machine. A failure proves nothing by itself. It gives sentences to
try, and only the reference can confirm that one of them is a counterexample.
"""

from __future__ import annotations

from collections.abc import Generator, Iterator, Sequence
from itertools import islice, tee
from operator import ne

import numpy as np

from fst_tagger.artifact.rows import MachineTable
from fst_tagger.automata.machine import Machine
from fst_tagger.errors import BudgetError
from fst_tagger.grammar.checks import tag_set
from fst_tagger.grammar.syntax import format_rule
from fst_tagger.limits import DEFAULT_STATES
from fst_tagger.progress import Progress
from fst_tagger.verification.abstraction.batches import variants_of
from fst_tagger.verification.abstraction.classes import TokenClasses
from fst_tagger.verification.abstraction.definitions import Reach
from fst_tagger.verification.abstraction.k_best import doubtful_rules
from fst_tagger.verification.abstraction.readings import Readings
from fst_tagger.verification.abstraction.tables import END, Flags, Numbers
from fst_tagger.verification.abstraction.witnesses import Wanted, WitnessMaker
from fst_tagger.verification.proving.equivalence import NO_TAG, SymbolPairs, differences
from fst_tagger.verification.proving.links import Chain, Unproved
from fst_tagger.verification.proving.prefix_machines import prefix_machines

_PATHS_TO_TRY, _SPELLINGS_TO_TRY = 300, 8
_MARGINS = (0, 2)
_WITHOUT_LETTERS = ("symbol", "number", "currency", "emoji")
_K_BEST_RULES_TO_TRY, _K_BEST_ATTEMPTS = 2000, 40
# On the way to a stage's machine, some may be larger.
_BUDGET_FACTOR = 4


class Proof:
    """Once `sentences` is used up, the proof holds if there are no `obstacles`.

    Without `check_links` it trusts the compiler, and is only a quick search for differences.
    """

    def __init__(
        self, classes: TokenClasses, maker: WitnessMaker, check_links: bool, progress: Progress
    ) -> None:
        self._classes, self._artifact, self._maker = classes, classes.artifact, maker
        self._check_links, self._progress = check_links, progress
        self._readings = Readings(classes, maker.live)
        self._start = classes.start[self._readings.classes]
        self._translation = [NO_TAG] * len(self._artifact.tags)
        for tag, theirs in enumerate(classes.artifact_tags.tolist()):
            if theirs:
                self._translation[theirs] = tag
        if self._artifact.bare:
            # A patch to tag 0 gives a token its own tag back. No rule writes a tag that the grammar
            # does not mention, so a token that ends with one was given it.
            mentioned = tag_set(classes.grammar)
            unmentioned = (tag for tag, name in enumerate(classes.tags) if name not in mentioned)
            self._translation[0] = next(
                (t for t in unmentioned if not classes.artifact_tags[t]), NO_TAG
            )
        self._firings: list[list[int]] = []
        self.obstacles: list[str] = []
        self.dead = set(maker.dead)  # the rules that are shown to fire on no sentence

    def sentences(self) -> Iterator[list[int]]:
        """Sentences that may be counterexamples, and one for each rule that may fire."""
        self._check_look_up()
        reach, first = Reach(np.arange(len(self._readings)), self._start), 0
        try:
            for number in range(len(self._artifact.tables)):
                first, reach = yield from self._stage(number, first, reach)
        except (Unproved, BudgetError) as error:
            self.obstacles.append(str(error))

        reach = Reach.at_start(self._classes)
        for index, rule in enumerate(self._maker.rules):
            if index not in self.dead:
                reach.add(rule)
        if doubtful := doubtful_rules(self._classes, reach):
            self.obstacles.append("the k-best rules are not the same as the artifact's")
        for rule in doubtful[:_K_BEST_RULES_TO_TRY]:
            yield from self._maker.firing(rule, len(self._maker.rules), _K_BEST_ATTEMPTS)
        yield from self._firings

    def _check_look_up(self) -> None:
        """The classes have every token only if both sides sort words in the same way."""
        grammar, artifact = self._classes.grammar, self._artifact
        if grammar.settings.normalized != artifact.normalized:
            self.obstacles.append("only one of the grammar and the artifact normalizes words")
        for word in self._classes.strays[:1]:
            self.obstacles.append(f"the artifact looks up unknown words such as {word!r} otherwise")
        ours, theirs = grammar.headwords.keys(), set() if artifact.bare else artifact.bases.keys()
        characters = grammar.settings.characters
        if theirs - ours or any(characters.shape(w) not in _WITHOUT_LETTERS for w in ours - theirs):
            self.obstacles.append("case fallback finds other words in the artifact")
        tables = (list(map(list, each.tables)) for each in (characters, artifact.characters))
        if characters.shapes != artifact.characters.shapes or ne(*tables):
            self.obstacles.append("the artifact follows another version of Unicode")
        if not self._classes.register.complete:
            self.obstacles.append("the artifact's register is too unlike the grammar's scans")

    def _stage(
        self, number: int, first: int, reach: Reach
    ) -> Generator[list[int], None, tuple[int, Reach]]:
        """Returns the next stage's first rule and inputs."""
        classes, grammar = self._classes, self._classes.grammar
        table, stops = self._artifact.tables[number], self._stops(number, first)
        budget = max(DEFAULT_STATES, _BUDGET_FACTOR * table.states)
        rules = grammar.rules[first : stops[-1]]
        symbols, machines = prefix_machines(classes, self._readings, reach, rules, budget)
        machine = next(machines)
        chain = Chain(machine, symbols, reach, len(classes.tags), grammar.settings.immediate)
        unequal = []
        for stop in range(first, stops.stop):
            if stop > first:
                machine = yield from self._link(stop - 1, first, chain, next(machines, None))
            if stop in stops:
                self._progress(f"comparing: machine {number + 1} of the artifact")
                _, paths = self._paths(machine, table, chain, np.ones(len(symbols), bool))
                if next(paths, None) is None:
                    return stop, reach.as_inputs()
                unequal.append(machine)

        self.obstacles.append(f"machine {number + 1} is not that of rules {first + 1} to {stop}")
        real = classes.real[self._readings.classes[reach.classes]]
        unchanged = reach.tags == self._start[reach.classes]
        for usable in (real & unchanged, real) if first else (real,):
            for machine in unequal:
                pair_of_input, paths = self._paths(machine, table, chain, usable)
                # A fault may show only with more context than the shortest path to it has.
                for margin, again in zip(_MARGINS, tee(islice(paths, _PATHS_TO_TRY)), strict=True):
                    for path in again:
                        yield from self._spelt(path, pair_of_input, reach, first, margin)
        return stop, reach.as_inputs()

    def _link(
        self, index: int, first: int, chain: Chain, machine: Machine | None
    ) -> Generator[list[int], None, Machine]:
        rules = self._classes.grammar.rules
        definition = self._readings.restated(self._maker.rules[index])
        activity = "proving" if self._check_links else "searching"
        self._progress(f"{activity}: rule {index + 1} of {len(rules)}")
        try:
            if machine is None:
                raise Unproved("the machine grows much larger than the artifact's")
            if self._check_links:
                if firing := chain.add(definition, machine):
                    self._firings += self._spelt(firing, chain.symbols, chain.reach, first)
                else:
                    self.dead.add(index)
        except Unproved as error:
            yield from self._spelt(error.path, chain.symbols, chain.reach, first)
            raise Unproved(f"at rule {index + 1}, `{format_rule(rules[index])}`, {error}") from None
        if index not in self.dead:
            chain.reach.add(definition)
        return machine

    def _stops(self, number: int, first: int) -> range:
        """Where a stage may end, given that the grammar may have gained or lost rules."""
        counts, total = self._artifact.stage_rules[number:], len(self._maker.rules)
        claimed = first + counts[0]
        ends = (claimed, total - sum(counts[1:])) if counts[1:] else (total,)
        low, high = (min(max(end, first), total) for end in (min(ends), max(ends)))
        return range(low, high + 1)

    def _paths(
        self, machine: Machine, table: MachineTable, chain: Chain, usable: Flags
    ) -> tuple[Numbers, Iterator[list[int]]]:
        """Each usable input's pair of symbols, and the paths on which the two may differ."""
        classes, artifact, symbols, inputs = (
            self._classes,
            self._artifact,
            chain.symbols,
            chain.reach,
        )
        tags = classes.artifact_tags[inputs.tags]
        variants = variants_of(classes, self._readings.classes, self._readings.states)
        theirs = table.symbols_of(variants[inputs.classes], tags)
        as_given = artifact.bare & (tags == 0) & (inputs.tags == self._start[inputs.classes])
        rows = np.column_stack([symbols, theirs, np.where(as_given, inputs.tags, NO_TAG)])
        ends = variants_of(classes, np.array([[END]]), np.arange(len(classes.register))[:, None])
        edges = np.unique(np.append(table.symbols_of(ends, np.arange(len(artifact.tags))), 0))
        edge_rows = np.column_stack([0 * edges, edges, 0 * edges])
        distinct, places = np.unique(
            np.vstack([edge_rows, rows[usable]]), axis=0, return_inverse=True
        )
        pair_of_input = np.full(len(symbols), -1)
        pair_of_input[usable] = places.ravel()[len(edges) :]
        return pair_of_input, differences(
            machine, table, SymbolPairs(*distinct.T), self._translation
        )

    def _spelt(
        self, path: Sequence[int], of_input: Numbers, inputs: Reach, earlier: int, margin: int = 0
    ) -> Iterator[list[int]]:
        """Sentences that a stage may read as this path. No input stands for the edge."""
        tokens = []
        for step in path:
            if (members := of_input == step).any():
                pairs = self._readings.pairs(inputs.classes[members])
                tokens.append(Wanted(pairs, int(inputs.tags[members][0])))
        if tokens:
            attempts = _SPELLINGS_TO_TRY if earlier or margin else 1
            yield from self._maker.spelling(tokens, earlier, attempts, margin)
