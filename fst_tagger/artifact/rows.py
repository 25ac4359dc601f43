"""Decode a stage's packed rows with numpy, for the tools that look at many arcs at once.

Tagging never imports this. The runtimes take one arc at a time, in pure.py and walk.c.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import takewhile

import numpy as np
from numpy.typing import NDArray

from fst_tagger.artifact import image

Numbers = NDArray[np.int64]


def _numbers(values: Sequence[int]) -> Numbers:
    return np.asarray(values).astype(np.int64)


class Table:
    """One machine. An arc has a `target`, a `draft` of its token's tag, and patches."""

    def __init__(self, stage: image.Stage, tags: int | None) -> None:
        """`tags` is the count of tags, or None for a first stage, which reads none."""
        arcs = _numbers(stage.arcs[: len(stage.arcs) // 4 * 4]).reshape(-1, 4)
        rows = np.column_stack([arcs[:, :2], (arcs[:, 3] & 0xFFFF) * stage.counts[2]])
        self._rows, target = np.unique(rows, axis=0, return_inverse=True)
        self.states = len(self._rows)
        self.target: Numbers = target.ravel()
        self.start = int(self.target[0])
        self.draft: Numbers = arcs[:, 3] >> 16
        self._patch_starts, self._patches = arcs[:, 2], _numbers(stage.patches)
        self.deepest_patch = int(self._patches.max()) >> 16
        self._slots, self._prototypes = np.asarray(stage.slots), np.asarray(stage.prototypes)
        self._places, self._segments = _numbers(stage.places), np.asarray(stage.segments)
        self._groups, self._by_tag = _numbers(stage.groups), _numbers(stage.symbols)
        self._tags = tags

    def symbols_of(self, kinds: Numbers, tags: Numbers) -> Numbers:
        """What the machine reads for tokens that earlier stages gave these tags."""
        found: Numbers = self._groups[kinds]
        if self._tags is not None:
            found = self._by_tag[found * self._tags + tags]
        return found

    def arcs(self, states: Numbers, symbols: Numbers) -> Numbers:
        """The arc of each state and symbol. The two arrays are broadcast."""
        own, leader, prototype = np.moveaxis(self._rows[states], -1, 0)
        column, within = np.divmod(self._places[symbols], 1 << 16)
        found = self._prototypes[prototype + column]
        for offset in (leader, own):
            slot = self._slots[offset + column]
            found = np.where(slot.astype(np.uint8) == offset.astype(np.uint8), slot, found)
        arcs: Numbers = self._segments[(found >> 8) + within].astype(np.int64)
        return arcs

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
            tags[:, position] = self.draft[arcs]
            rows, at = np.arange(len(symbols)), self._patch_starts[arcs]
            while (more := self._patches[at] != 0).any():
                rows, at = rows[more], at[more] + 1
                distance, tag = np.divmod(self._patches[at - 1], 1 << 16)
                inside = distance <= position
                tags[rows[inside], position - distance[inside]] = tag[inside]
        return states, tags
