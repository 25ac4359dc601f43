"""Decode the packed rows and the register with numpy, for tools that look at many arcs at once.

Tagging never imports this. The runtimes take one arc at a time, in pure.py and walk.c.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from itertools import takewhile
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from fst_tagger.artifact import image

Numbers = NDArray[np.int64]
UNWRITTEN = -1


def _numbers(values: Sequence[int]) -> Numbers:
    return np.asarray(values).astype(np.int64)


class Block(NamedTuple):
    """Some places in a list of states, some in a list of symbols, and the arc of each pair."""

    states: Numbers
    symbols: Numbers
    arcs: Numbers


class RegisterTable:
    """`next[state, moves[kind]]` is the state after a token. Without scans there is one state."""

    def __init__(self, whole: image.Image) -> None:
        kinds = np.arange(len(whole.general.listed_tags))
        self._first, self._choice, self.moves = kinds, 0 * kinds, 0 * kinds
        self.states, self.next = 1, np.zeros((1, 1), np.int64)
        self._choices = self.next
        if scans := whole.scans:
            self.states = scans.counts[0]
            self._first, packed = _numbers(scans.kinds[: 2 * len(kinds)]).reshape(-1, 2).T
            self._choice, self.moves = np.divmod(packed, 1 << 16)
            self.next, self._choices = (
                _numbers(each[: len(each) // self.states * self.states]).reshape(-1, self.states).T
                for each in (scans.next, scans.choices)
            )

    def variants(self, kinds: Numbers, states: Numbers) -> Numbers:
        """What the stages take a kind for in a state. The two arrays are broadcast."""
        found: Numbers = self._first[kinds] + self._choices[states, self._choice[kinds]]
        return found


class MachineTable:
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

    def symbols_of(self, variants: Numbers, tags: Numbers) -> Numbers:
        """What the machine reads for tokens that earlier stages gave these tags."""
        found: Numbers = self.groups[variants]
        if self._tags is not None:
            found = self._by_tag[found * self._tags + tags]
        return found

    def arcs(self, states: Numbers, symbols: Numbers) -> Numbers:
        """The arc of each state and symbol. The two arrays are broadcast."""
        column, page, within = image.split_place(self._places[symbols])
        arcs: Numbers = page + self._segments[self._segment(states, column) + within]
        return arcs

    def _segment(self, states: Numbers, columns: Numbers) -> Numbers:
        own, leader, prototype = np.moveaxis(self._rows[states], -1, 0)
        found: Numbers = self._prototypes[prototype + columns]
        for offset in (leader, own):
            slot = self._slots[offset + columns]
            found = np.where(slot.astype(np.uint8) == offset.astype(np.uint8), slot, found)
        return found >> 8

    def reader(self, symbols: Numbers) -> Callable[[Numbers, Numbers], Iterator[Block]]:
        """A function from states to their arcs on these symbols, for a search.

        It also takes a number below 256 for each state. A segment that many states share is read
        only once for each such number, in all calls, so the time goes with the artifact's size.
        """
        column, page, within = image.split_place(self._places[symbols])
        columns = {each: np.flatnonzero(column == each) for each in np.unique(column)}
        read = {each: np.array([-1]) for each in columns}

        def blocks(states: Numbers, visits: Numbers) -> Iterator[Block]:
            for each, places in columns.items():
                keys = self._segment(states, each).astype(np.int64) << 8 | visits
                every, firsts = np.unique(np.append(read[each], keys), return_index=True)
                lines = firsts[firsts >= len(read[each])] - len(read[each])
                read[each] = every
                in_page = self._segments[(keys[lines, None] >> 8) + within[places]]
                yield Block(lines, places, page[places] + in_page)

        return blocks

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
