"""Decode a stage's packed rows with numpy, for the tools that look at many arcs at once.

Tagging never imports this. The runtimes take one arc at a time, in pure.py and walk.c.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import takewhile

import numpy as np
from numpy.typing import NDArray

from fst_tagger.artifact import image

Numbers = NDArray[np.int64]
UNWRITTEN = -1


def _numbers(values: Sequence[int]) -> Numbers:
    return np.asarray(values).astype(np.int64)


class Table:
    """One machine. An arc has a `target`, a `draft` of its token's tag, and patches."""

    def __init__(self, stage: image.Stage, tags: int | None) -> None:
        """`tags` is the count of tags, or None for a first stage, which reads none."""
        arcs = _numbers(stage.arcs[: len(stage.arcs) // 4 * 4]).reshape(-1, 4)
        rows = np.column_stack([arcs[:, :2], (arcs[:, 3] & 0xFFFF) * stage.counts[2]])
        self._rows, target = np.unique(rows, axis=0, return_inverse=True)
        self.states, self.symbols = len(self._rows), len(stage.places)
        self.target: Numbers = target.ravel()
        self.start = int(self.target[0])
        self.draft: Numbers = arcs[:, 3] >> 16
        self._patch_starts, self._patches = arcs[:, 2], _numbers(stage.patches)
        self.deepest_patch = int(self._patches.max()) >> 16
        self._slots, self._prototypes = np.asarray(stage.slots), np.asarray(stage.prototypes)
        self._places, self._segments = _numbers(stage.places), np.asarray(stage.segments)
        self.groups, self._by_tag = _numbers(stage.groups), _numbers(stage.symbols)
        self._tags = tags

    def symbols_of(self, kinds: Numbers, tags: Numbers) -> Numbers:
        """What the machine reads for tokens that earlier stages gave these tags."""
        found: Numbers = self.groups[kinds]
        if self._tags is not None:
            found = self._by_tag[found * self._tags + tags]
        return found

    def arcs(self, states: Numbers, symbols: Numbers) -> Numbers:
        """The arc of each state and symbol. The two arrays are broadcast."""
        column, within = np.divmod(self._places[symbols], 1 << 16)
        arcs: Numbers = self._segments[self._segment(states, column) + within].astype(np.int64)
        return arcs

    def _segment(self, states: Numbers, columns: Numbers) -> Numbers:
        own, leader, prototype = np.moveaxis(self._rows[states], -1, 0)
        found: Numbers = self._prototypes[prototype + columns]
        for offset in (leader, own):
            slot = self._slots[offset + columns]
            found = np.where(slot.astype(np.uint8) == offset.astype(np.uint8), slot, found)
        return found >> 8

    def search(self, symbols: Numbers) -> Iterator[tuple[Numbers, Numbers, Numbers]]:
        """Breadth first from the start: states, places in `symbols`, and the arcs that they take.

        Every arc that the symbols can lead to comes at least once. A segment that many states
        share is read only once, so the time goes with the artifact's size.
        """
        column, within = np.divmod(self._places[symbols], 1 << 16)
        columns = np.unique(column)
        places = [np.flatnonzero(column == each) for each in columns]
        read: list[set[int]] = [set() for _ in columns]
        reached = np.arange(self.states) == self.start
        states = np.array([self.start])
        while len(states):
            earlier = reached.copy()
            for each, own, seen in zip(columns, places, read, strict=True):
                segments, firsts = np.unique(self._segment(states, each), return_index=True)
                new = np.array([segment not in seen for segment in segments.tolist()])
                seen.update(segments.tolist())
                arcs = self._segments[segments[new, None] + within[own]].ravel().astype(np.int64)
                reached[self.target[arcs]] = True
                yield states[firsts[new]].repeat(len(own)), np.tile(own, new.sum()), arcs
            states = np.flatnonzero(reached & ~earlier)

    @cached_property
    def writes(self) -> Numbers:
        """By arc and distance back, the tag that is written there, or UNWRITTEN."""
        writes = np.full((len(self.draft), self.deepest_patch + 1), UNWRITTEN)
        arcs, at = np.arange(len(writes)), self._patch_starts
        while (more := self._patches[at] != 0).any():
            arcs, at = arcs[more], at[more] + 1
            distance, tag = np.divmod(self._patches[at - 1], 1 << 16)
            writes[arcs, distance] = tag
        writes[:, 0] = self.draft
        return writes

    def patches(self, arc: int) -> list[tuple[int, int]]:
        """Pairs of a distance and a tag, in the order of writing."""
        words = takewhile(bool, self._patches[self._patch_starts[arc] :])
        return [divmod(int(word), 1 << 16) for word in words]

    def run(self, symbols: Numbers) -> tuple[Numbers, Numbers]:
        """The state after each token and its final tag. Each row is a sentence, ended by 0s."""
        states, tags = np.zeros_like(symbols), np.zeros_like(symbols)
        current = np.full(len(symbols), self.start)
        for position in range(symbols.shape[1]):
            arcs = self.arcs(current, symbols[:, position])
            current = states[:, position] = self.target[arcs]
            written = self.writes[arcs, : position + 1][:, ::-1]
            recent = tags[:, position + 1 - written.shape[1] : position + 1]
            np.copyto(recent, written, where=written != UNWRITTEN)
        return states, tags
