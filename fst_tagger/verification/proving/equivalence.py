"""Compare a machine with one of the artifact's, on all inputs, by walking both in step.

A node is a state of each, and the recent tokens on whose tags they disagree. A disagreement may
be patched away later, so it counts only once the sentence ends or no patch can reach it.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Iterator
from typing import NamedTuple, TypeAlias

import numpy as np

from fst_tagger.artifact.rows import MachineTable
from fst_tagger.automata.machine import Machine
from fst_tagger.verification.abstraction.tables import Numbers
from fst_tagger.verification.proving.links import Unproved, writes

NO_TAG = -1  # equals no tag, not even itself
_CELLS_PER_BATCH = 1 << 18
_NODES_PER_STATE, _SPARE_NODES = 10, 100_000

_Disagreements: TypeAlias = tuple[tuple[int, int, int], ...]  # a distance, and each side's tag


class SymbolPairs(NamedTuple):
    """The pairs of symbols that a token can be. The first, where `ours` is 0, end a sentence."""

    ours: Numbers
    theirs: Numbers
    kept: Numbers  # what the artifact's tag 0 means here


def differences(
    machine: Machine, table: MachineTable, pairs: SymbolPairs, translation: list[int]
) -> Iterator[list[int]]:
    """Yields paths of pairs on which the tags may differ, shortest first. None means equal.

    `translation` has the machine's number for each of the artifact's tags.
    """
    deepest = max(machine.deepest_patch, table.deepest_patch)
    limit = _SPARE_NODES + _NODES_PER_STATE * (len(machine.rows) + table.states)
    nodes = [(0, table.start, 0)]
    arrivals = {nodes[0]: (0, 0)}
    depths = [0]
    pending: list[_Disagreements] = [()]
    pending_numbers = {pending[0]: 0}
    # Paths to disagreements that no patch can reach. They wait for the shorter sentences.
    beyond_repair: deque[list[int]] = deque()

    def path_to(node: int, pair: int) -> list[int]:
        path = [pair]
        while node:
            node, pair = arrivals[nodes[node]]
            path.append(pair)
        return path[::-1]

    for node, pair, arc, their_arc in _distinct_steps(machine, table, pairs, nodes):
        while beyond_repair and len(beyond_repair[0]) <= depths[node]:
            yield beyond_repair.popleft()
        draft = int(table.draft[their_arc])
        theirs = {0: translation[draft] if draft else int(pairs.kept[pair])}
        theirs.update((distance, translation[tag]) for distance, tag in table.patches(their_arc))
        ours, earlier = writes(machine, arc), pending[nodes[node][2]]
        targets = int(machine.arcs[arc, 0]), int(table.target[their_arc])
        if not pairs.ours[pair]:
            if _disagreements(earlier, ours | {0: 0}, theirs | {0: 0}) or targets != nodes[0][:2]:
                yield path_to(node, pair)
            continue
        left = _disagreements(earlier, ours, theirs)
        if left and left[-1][0] >= deepest:
            beyond_repair.append(path_to(node, pair))
            left = tuple(each for each in left if each[0] < deepest)
        if pending_numbers.setdefault(left, len(pending)) == len(pending):
            pending.append(left)
        if (target := (*targets, pending_numbers[left])) not in arrivals:
            arrivals[target] = node, pair
            nodes.append(target)
            depths.append(depths[node] + 1)
            if len(nodes) > limit:
                raise Unproved("the artifact's machine is too unlike the grammar's to compare")
    yield from beyond_repair


def _disagreements(
    earlier: _Disagreements, ours: dict[int, int], theirs: dict[int, int]
) -> _Disagreements:
    if not earlier and ours == theirs:
        return ()
    moved = {distance + 1: (mine, other) for distance, mine, other in earlier}
    left = []
    for distance in sorted({*moved, *ours, *theirs}):
        # A tag that both sides had agreed on is forgotten, so a patch by one side alone counts.
        mine, other = moved.get(distance, (NO_TAG, NO_TAG))
        mine, other = ours.get(distance, mine), theirs.get(distance, other)
        if mine != other or mine == NO_TAG:
            left.append((distance, mine, other))
    return tuple(left)


def _distinct_steps(
    machine: Machine, table: MachineTable, pairs: SymbolPairs, nodes: list[tuple[int, int, int]]
) -> Iterator[tuple[int, int, int, int]]:
    """A node, a pair and both arcs, for each step unlike any before. `nodes` grows meanwhile."""
    meanings = np.where(pairs.ours == 0, NO_TAG - 1, pairs.kept)
    distinct, meanings = np.unique(meanings, return_inverse=True)
    seen: set[tuple[int, int]] = set()
    # Nearly every step repeats the one that last took the same arc of the artifact.
    latest = np.full(len(table.target), -1)
    done = 0
    while done < len(nodes):
        batch = np.array(nodes[done : done + _CELLS_PER_BATCH // len(meanings) + 1])
        arcs = machine.arc(batch[:, :1], pairs.ours).astype(np.int64)
        their_arcs = table.arcs(batch[:, 1:2], pairs.theirs).ravel()
        keys = ((batch[:, 2:] * len(distinct) + meanings) * len(machine.arcs) + arcs).ravel()
        cells = np.flatnonzero(latest[their_arcs] != keys)
        latest[their_arcs[cells]] = keys[cells]
        cells = cells[np.lexsort((keys[cells], their_arcs[cells]))]
        changes = np.diff(keys[cells], prepend=-1) | np.diff(their_arcs[cells], prepend=-1)
        # Each node that disagrees gets its own end, since only some paths may have words.
        ends = np.flatnonzero(batch[:, 2]) * len(meanings)
        cells = np.union1d(cells[changes != 0], ends)
        for cell, key, arc, their_arc in np.column_stack(
            [cells, keys[cells], arcs.ravel()[cells], their_arcs[cells]]
        ).tolist():
            row, pair = divmod(cell, len(meanings))
            if not pair or (key, their_arc) not in seen:
                seen.add((key, their_arc))
                yield done + row, pair, arc, their_arc
        done += len(batch)
