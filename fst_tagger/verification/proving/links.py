"""Check a chain of machines against the rules, one link at a time. csrc/link.c does the search.

The first machine must copy its input's tags. Each later one must write what one rule makes of
the tags of the machine before. By induction, the last one is the whole list.
"""

from __future__ import annotations

import numpy as np

from fst_tagger.automata.machine import CHUNK, Machine, Words
from fst_tagger.limits import MAX_OFFSET
from fst_tagger.verification.abstraction.definitions import Definition, Reach
from fst_tagger.verification.abstraction.tables import Flags, Numbers, Test
from fst_tagger.verification.proving import _prover

_BEFORE, _AFTER, _SYMBOL = range(3)
_HOLDS, _BROKEN = range(2)
_NODES_PER_STATE, _SPARE_NODES = 50, 1_000_000


class Unproved(Exception):
    """Why a proof stops, and the symbols that lead to the fault if there are any."""

    def __init__(self, cause: str, path: list[int] | None = None) -> None:
        super().__init__(cause)
        self.path = path or []


def writes(machine: Machine, arc: int) -> dict[int, int]:
    """The tag that an arc writes at each distance, read as link.c reads it."""
    output = int(machine.arcs[arc, 1])
    start, end = machine.output_starts[output : output + 2].tolist()
    return dict(divmod(word, 1 << 16) for word in machine.outputs[start:end].tolist())


class Chain:
    """`machine` is known to equal the rules that have been added."""

    def __init__(
        self, first: Machine, symbols: Numbers, reach: Reach, tags: int, immediate: bool
    ) -> None:
        """`symbols` has the symbol of each of the inputs of `reach`."""
        self.symbols, self.reach, self._tags, self._immediate = symbols, reach, tags, immediate
        self._width = int(symbols.max()) // CHUNK + 1
        self.machine = self._checked(first)
        pairs = np.unique(np.column_stack([symbols, reach.tags]), axis=0)
        edge, *arcs = first.arc(0, np.append(0, pairs[:, 0])).tolist()
        if (
            len(first.rows) != 1
            or symbols.min() < 1
            or any(writes(first, edge))
            or [writes(first, arc) for arc in arcs] != [{0: tag} for tag in pairs[:, 1].tolist()]
        ):
            raise Unproved("the machine of no rules does not copy its input")

    def add(self, rule: Definition, after: Machine) -> list[int] | None:
        """Returns symbols on which the rule fires, or None if it fires on none."""
        before = self.machine
        if not self.reach.candidates(rule).any() and all(map(np.array_equal, before, after)):
            return None
        self.machine = self._checked(after)
        outcome, found = _prover.check_link(
            (*before, *after, *self._tables(rule), self._changes(rule)),
            rule.olds[0],
            self._tags.bit_length() if rule.olds[1:] else 0,
            max(before.deepest_patch, after.deepest_patch),
            _SPARE_NODES + _NODES_PER_STATE * (len(before.rows) + len(after.rows)),
        )
        backwards = np.frombuffer(found, np.uint32).clip(max=self.symbols.max())
        path: list[int] = backwards[::-1].tolist()
        if outcome == _BROKEN:
            raise Unproved("the compiler's machine does not follow the rule", path)
        if outcome != _HOLDS:
            raise Unproved("the rule's machine is too large to check")
        return path or None

    def _changes(self, rule: Definition) -> Words:
        """By tag: its new one, and whether it is itself one that the rule writes."""
        table = np.zeros((self._tags, 2), np.uint32)
        for old, new in rule.changes.items():
            table[old, 0], table[new, 1] = new, True
        return table

    def _tables(self, rule: Definition) -> tuple[Words, ...]:
        reach = self.reach
        tests: list[tuple[int, int, int, bool]] = []
        by_tag = np.zeros(self._tags, np.uint32)
        by_symbol = np.zeros(self._width * CHUNK, np.uint32)
        conditions = (
            Test((0,), False, rule.own, False),
            Test((0,), True, np.isin(np.arange(self._tags), rule.olds), False),
            *rule.tests,
        )
        for number, test in enumerate(conditions):
            for reads, offsets in self._readings(test).items():
                if test.on_tags:
                    by_tag[test.passing] |= 1 << len(tests)
                else:
                    # The token's own tests matter only where its tag can be OLD.
                    relevant = reach.having_any(rule.olds) | (number > 0)
                    flags = self._by_symbol(test.passing[reach.classes], relevant)
                    by_symbol[flags] |= 1 << len(tests)
                mask = sum(1 << offset + MAX_OFFSET for offset in offsets)
                tests.append((number, reads, mask, test.edge))
        by_symbol[self.symbols.max() :] = by_symbol[self.symbols.max()]  # as chunks are filled
        return np.array(tests, np.uint32), by_tag, by_symbol

    def _readings(self, test: Test) -> dict[int, set[int]]:
        """With immediate effect, a rule sees its own changes on its left."""
        readings: dict[int, set[int]] = {}
        for offset in test.offsets:
            side = _AFTER if self._immediate and offset < 0 else _BEFORE
            readings.setdefault(side if test.on_tags else _SYMBOL, set()).add(offset)
        return readings

    def _by_symbol(self, by_input: Flags, relevant: Flags) -> Flags:
        flags = np.zeros(self._width * CHUNK, bool)
        flags[self.symbols[by_input & relevant]] = True
        if flags[self.symbols[~by_input & relevant]].any():
            raise Unproved("the compiler's symbols mix tokens that the rule tells apart")
        return flags

    def _checked(self, machine: Machine) -> Machine:
        """The search in C follows these indices without looking."""
        rows, chunks, arcs, starts, outputs = machine
        if not (
            all(part.dtype == np.uint32 and part.size for part in machine)
            and [part.shape[1:] for part in machine] == [(self._width,), (CHUNK,), (2,), (), ()]
            and rows.max() < len(chunks)
            and chunks.max() < len(arcs)
            and arcs[:, 0].max() < len(rows)
            and arcs[:, 1].max() < len(starts) - 1
            and starts.max() <= len(outputs)
            and (outputs & 0xFFFF).max() < self._tags
        ):
            raise Unproved("the compiler's machine is malformed")
        return machine
