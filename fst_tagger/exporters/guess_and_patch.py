"""A stage as it runs: one label in for a token, and one out, which is a draft with its patches.

A state is a pair of the register's state and the machine's. Shared states come after all pairs.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from fst_tagger.artifact.rows import Numbers
from fst_tagger.automata.machine import Machine, Words
from fst_tagger.exporters.arc_list import ArcList, Labels, check_arc_count, check_cell_count
from fst_tagger.exporters.names import EPSILON
from fst_tagger.exporters.register import InputTable, reached_pairs
from fst_tagger.exporters.shared_arcs import NO_PARENT, share_arcs

_CELLS_AT_ONCE = 1 << 25


class _States(NamedTuple):
    """Some states of an `ArcList` in a row, with their arcs."""

    arc_counts: Labels
    reads: Labels
    writes: Labels
    targets: Labels


def guess_and_patch(
    machine: Machine, inputs: InputTable, tags: Sequence[str], most_unshared: int
) -> ArcList:
    """Every state has an arc for every label, unless that makes more than `most_unshared`."""
    reached = reached_pairs(machine, inputs)
    pairs, labels = int(np.count_nonzero(reached)), len(inputs.names)
    check_cell_count(pairs * labels)
    numbers = np.cumsum(reached, dtype=np.int32).reshape(reached.shape) - 1
    outputs = _OutputLabels(machine, inputs, tags)

    def spelled(scanned: int, columns: Numbers, arcs: Words) -> tuple[Labels, Labels, Labels]:
        targets = numbers[inputs.after[scanned][columns], machine.arcs[:, 0][arcs]]
        return columns.astype(np.int32) + 1, outputs.of(columns, machine.arcs[:, 1][arcs]), targets

    own: list[_States] = []
    shared: list[_States] = []
    states, arc_count = pairs, 0
    for scanned, table in _tables(machine, inputs, reached):
        if pairs * labels <= most_unshared:
            arcs = spelled(scanned, np.tile(np.arange(labels), len(table)), table.ravel())
            own.append(_States(np.full(len(table), labels, np.int32), *arcs))
        else:
            owns, row, parent = share_arcs(table)
            sources, columns = np.nonzero(owns)
            arcs = spelled(scanned, columns, table[row[sources], columns])
            block = _with_epsilons(owns.sum(axis=1), arcs, parent, states - len(table))
            first, second = _parted(block, len(table))
            own.append(first)
            shared.append(second)
            states, arcs = states + len(second.arc_counts), block[1:]
        check_arc_count(arc_count := arc_count + len(arcs[0]))
    counts, reads, writes, targets = map(np.concatenate, zip(*own, *shared, strict=True))
    return ArcList([EPSILON, *inputs.names], outputs.names, counts, [0], reads, writes, targets)


def _tables(
    machine: Machine, inputs: InputTable, reached: NDArray[np.bool_]
) -> Iterator[tuple[int, Words]]:
    """A state of the register, and the machine's arc for some of its pairs and for each label."""
    step = _CELLS_AT_ONCE // len(inputs.names) + 1
    for scanned, states in enumerate(map(np.flatnonzero, reached)):
        for first in range(0, len(states), step):
            yield scanned, machine.arc(states[first : first + step, None], inputs.symbols[scanned])


def _with_epsilons(
    counts: Numbers, arcs: tuple[Labels, Labels, Labels], parent: Numbers, shift: int
) -> _States:
    """`shift` turns a parent's number into its state's."""
    has_parent = parent != NO_PARENT
    starts = (np.cumsum(counts) - counts)[has_parent]
    reads, writes = (np.insert(labels, starts, 0) for labels in arcs[:2])
    targets = np.insert(arcs[2], starts, parent[has_parent] + shift)
    return _States((counts + has_parent).astype(np.int32), reads, writes, targets)


def _parted(states: _States, first: int) -> tuple[_States, _States]:
    counts, *arcs = states
    cut = counts[:first].sum()
    return (
        _States(counts[:first], *(each[:cut] for each in arcs)),
        _States(counts[first:], *(each[cut:] for each in arcs)),
    )


class _OutputLabels:
    """Numbered as they are asked for."""

    def __init__(self, machine: Machine, inputs: InputTable, tags: Sequence[str]) -> None:
        self._inputs, self._tags, self._labels = inputs, tags, {EPSILON: 0}
        self._outputs = [machine.output(number) for number in range(machine.output_count)]
        self._keeps_tag = np.array([not output.draft for output in self._outputs])

    @property
    def names(self) -> list[str]:
        return list(self._labels)

    def of(self, columns: Numbers, outputs: Words) -> Labels:
        """For arcs that read these input labels, and have these outputs of the machine."""
        # Tag 0 leaves a token as it came, and its label can say how that was.
        repeats = (columns == 0) | (self._keeps_tag[outputs] & self._inputs.are_tokens)
        by_output = np.zeros(len(self._outputs), np.int32)
        for output in np.flatnonzero(np.bincount(outputs[~repeats])).tolist():
            by_output[output] = self._label(self._tags[self._outputs[output].draft], output)
        labels: Labels = by_output[outputs]
        keys, places = np.unique(columns[repeats] << 32 | outputs[repeats], return_inverse=True)
        pairs = (divmod(key, 1 << 32) for key in keys.tolist())
        named = [self._label(self._inputs.names[column], output) for column, output in pairs]
        labels[repeats] = np.array(named, np.int32)[places]
        return labels

    def _label(self, draft: str, output: int) -> int:
        patches = "".join(f"<-{d}>{self._tags[tag]}" for d, tag in self._outputs[output].patches)
        return self._labels.setdefault(draft + patches, len(self._labels))
