"""Pack one machine so that any arc is a few loads away. artifact-format.md describes the arrays.

A state mostly treats a group of like symbols as many other states do. So a row is cut into
*columns*, and each distinct *segment* of arcs is stored once. `overlay` then stores each row of
segments as its differences from similar rows.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from fst_tagger.artifact import image
from fst_tagger.artifact.parts import parts_of
from fst_tagger.automata.distinct import number_by_first_use
from fst_tagger.automata.machine import CHUNK, Machine, Words
from fst_tagger.automata.overlay import overlay
from fst_tagger.compiler.columns import SLOT_COSTS, choose_columns
from fst_tagger.compiler.kinds import Kinds, Numbers
from fst_tagger.compiler.pages import number_arcs
from fst_tagger.compiler.stages import CompiledStage
from fst_tagger.compiler.traffic import busiest_first
from fst_tagger.errors import BudgetError

_MOST_SEGMENT_WORDS = 1 << 24


class _Column(NamedTuple):
    segments: Words  # the distinct ones
    of_state: Numbers
    places: Numbers  # of its symbols; those that every state treats alike have one


def pack_stage(
    stage: CompiledStage, kinds: Kinds, groups: list[int], symbols: list[int], smallest: bool
) -> image.Stage:
    machine = busiest_first(stage.machine, stage.alphabet, kinds)
    costs = SLOT_COSTS if smallest else SLOT_COSTS[:1]
    packings = (pack_machine(machine, stage.alphabet.tag, cost) for cost in costs)
    return min(packings, key=_bytes)._replace(groups=groups, symbols=symbols)


def _bytes(stage: image.Stage) -> int:
    sections = parts_of(image.Image)["stages"].sections
    arrays = (section.array_of(items) for section, items in zip(sections, stage, strict=True))
    return sum(len(each) * each.itemsize for each in arrays)


def pack_machine(machine: Machine, tags: Numbers, slot_cost: int = SLOT_COSTS[0]) -> image.Stage:
    """`tags` has the tag of each symbol from 1 on."""
    columns = choose_columns(machine, tags, slot_cost)
    table = np.empty((machine.states, len(columns)), np.uint32)
    places = np.empty(len(tags) + 1, np.int64)
    segments: list[Words] = []
    size = 0
    for number, symbols in enumerate(columns):
        column = _column(machine, symbols)
        table[:, number] = size + column.of_state * column.segments.shape[1]
        places[symbols] = number << 16 | column.places
        segments.append(column.segments.ravel() + 1)
        size += column.segments.size
    if size >= _MOST_SEGMENT_WORDS or (packed := overlay(table)) is None:
        raise BudgetError("a machine is too large for an artifact; lower --max-states")
    rows, slots, prototypes = packed
    order, pages, segments = number_arcs(segments, len(machine.arcs) + 1)

    # An arc carries its next state's row, which saves a load. Arc 0 leads to the start state.
    outputs, patches = _outputs(machine)
    targets = rows[np.concatenate([[0], machine.arcs[:, 0]])]
    written = np.vstack([[0, 0], outputs[machine.arcs[:, 1]]])
    arcs = np.column_stack([targets[:, :2], written[:, 0], targets[:, 2] | written[:, 1]])
    return image.Stage(
        [len(places), machine.states, len(columns)],
        [],
        [],
        (places + pages[places >> 16] * image.COLUMN_PLACES).tolist(),
        np.concatenate(segments).tolist() + [0] * max(map(len, columns)),  # so one bound fits all
        arcs[order].ravel().tolist(),
        slots.tolist(),
        prototypes.tolist(),
        patches,
    )


def _column(machine: Machine, symbols: Numbers) -> _Column:
    spanned, chunk = np.unique(symbols // CHUNK, return_inverse=True)
    chunks, by_state = _distinct(machine.rows[:, spanned])
    segments, by_chunks = _distinct(machine.chunks[chunks[:, chunk], symbols % CHUNK])
    by_place, places = _distinct(segments.T)
    return _Column(by_place.T, by_chunks[by_state], places)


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
