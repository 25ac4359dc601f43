"""Pack one machine so that any arc is a few loads away. artifact-format.md describes the arrays.

Symbols are sorted by tag, and a state mostly treats those of one tag as many other states do. So
a row is cut into *columns* at the changes of tag, and each distinct *segment* of arcs is stored
once. `overlay` then stores each row of segments as its differences from similar rows.
"""

from __future__ import annotations

from itertools import pairwise

import numpy as np

from fst_tagger.artifact import image
from fst_tagger.automata.distinct import number_by_first_use
from fst_tagger.automata.machine import CHUNK, Machine, Words
from fst_tagger.automata.overlay import overlay
from fst_tagger.compiler.kinds import Kinds, Numbers
from fst_tagger.compiler.stages import Stage
from fst_tagger.compiler.traffic import busiest_first
from fst_tagger.errors import BudgetError

_WIDEST_COLUMN = 20
_NARROW_COLUMN = 4  # tags with few symbols share a column up to this width
_MOST_SEGMENT_WORDS = 1 << 24


def pack_stage(stage: Stage, kinds: Kinds, groups: list[int], symbols: list[int]) -> image.Stage:
    machine = busiest_first(stage.machine, stage.alphabet, kinds)
    columns = list(pairwise(_column_starts(stage.alphabet.tag)))
    table = np.empty((machine.states, len(columns)), np.uint32)
    segments: list[Words] = []
    size = 0
    for number, (start, end) in enumerate(columns):
        distinct, of_state = _segments(machine, start, end)
        table[:, number] = size + of_state * (end - start)
        segments.append(distinct.ravel() + 1)
        size += distinct.size
    packed = overlay(table) if size < _MOST_SEGMENT_WORDS else None
    if packed is None:
        raise BudgetError("a machine is too large for an artifact; lower --max-states")
    rows, slots, prototypes = packed

    # An arc carries its next state's row, which saves a load. Arc 0 leads to the start state.
    outputs, patches = _outputs(machine)
    targets = rows[np.concatenate([[0], machine.arcs[:, 0]])]
    written = np.vstack([[0, 0], outputs[machine.arcs[:, 1]]])
    arcs = np.column_stack([targets[:, :2], written[:, 0], targets[:, 2] | written[:, 1]])
    return image.Stage(
        [stage.alphabet.size, machine.states, len(columns)],
        groups,
        symbols,
        [n << 16 | i for n, (start, end) in enumerate(columns) for i in range(end - start)],
        np.concatenate(segments).tolist() + [0] * _WIDEST_COLUMN,  # so that one bound fits all
        arcs.ravel().tolist(),
        slots.tolist(),
        prototypes.tolist(),
        patches,
    )


def _column_starts(tags: Numbers) -> list[int]:
    """`tags` has the tag of each symbol from 1 on. The last item is the count of symbols."""
    changes = [1, *(np.flatnonzero(np.diff(tags)) + 2).tolist(), len(tags) + 1]
    starts = [0]
    for start, end in pairwise(changes):
        if end - starts[-1] > _NARROW_COLUMN:
            parts = -((start - end) // _WIDEST_COLUMN)
            starts += (start + (end - start) * part // parts for part in range(parts))
    return [*starts, changes[-1]]


def _segments(machine: Machine, start: int, end: int) -> tuple[Words, Numbers]:
    """The distinct segments of one column, and which of them each state has."""
    first = start // CHUNK
    chunks, by_state = _distinct(machine.rows[:, first : (end - 1) // CHUNK + 1])
    arcs = machine.chunks[chunks].reshape(len(chunks), -1)
    segments, by_chunks = _distinct(arcs[:, start - first * CHUNK : end - first * CHUNK])
    return segments, by_chunks[by_state]


def _distinct(matrix: Words) -> tuple[Words, Numbers]:
    """In order of first use, which keeps those of the busiest states together."""
    firsts, numbers = number_by_first_use(matrix)
    return matrix[firsts], numbers


def _outputs(machine: Machine) -> tuple[Words, list[int]]:
    """Each output's start among the patches and its shifted tag, and the patches."""
    patches = [0]
    starts: dict[tuple[tuple[int, int], ...], int] = {(): 0}
    outputs = np.zeros((machine.output_count, 2), np.uint32)
    for number in np.unique(machine.arcs[:, 1]):
        tag, own = machine.output(number)
        if own not in starts:
            starts[own] = len(patches)
            patches += *(distance << 16 | patched for distance, patched in own), 0
        outputs[number] = starts[own], tag << 16
    return outputs, patches
