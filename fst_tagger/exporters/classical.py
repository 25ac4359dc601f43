"""The subsequential transducer of Roche and Schabes: tags in, tags out, each held until certain.

A state is a state of each guess-and-patch stage, with the tags that the stage can still patch.
An OpenFst arc writes one label, so longer outputs, and those at the end of a sentence, run along
chains of arcs that read epsilon.
"""

from __future__ import annotations

from array import array
from collections.abc import Sequence
from typing import TypeAlias

import numpy as np

from fst_tagger.exporters.names import EPSILON
from fst_tagger.exporters.tokens import Tokens
from fst_tagger.exporters.transducer import Transducer
from fst_tagger.exporters.unpack import Table, check_arc_count
from fst_tagger.progress import Progress

_Token: TypeAlias = tuple[int, int]  # kind and tag; after the last stage the kind is 0
_Held: TypeAlias = tuple[int, tuple[_Token, ...]]
_EDGE: _Token = (0, 0)
_END = -1  # stands for the state where the chains of a sentence's last tags end


def classical(
    tables: Sequence[Table], tokens: Tokens, max_states: int, progress: Progress
) -> Transducer | None:
    """None if more than `max_states` states read tags. Those in chains are not counted."""
    if any(len(table.next) > max_states for table in tables):
        return None
    stages = [_DelayedStage(table, tokens, number) for number, table in enumerate(tables)]
    inputs = [(tokens.kind_of_tag(tag), tag) for tag in range(len(tokens.tag_names))]

    def step(state: tuple[_Held, ...], token: _Token) -> tuple[tuple[_Held, ...], list[_Token]]:
        target, passed = [], [token]
        for stage, held in zip(stages, state, strict=True):
            held, passed = stage.read(held, passed)
            target.append(held)
        return tuple(target), passed

    states: list[tuple[_Held, ...]] = [((0, ()),) * len(stages)]
    numbers = {states[0]: 0}
    graph = _Graph()
    for done, state in enumerate(states):
        graph.add_state(step(state, _EDGE)[1][:-1])
        for token in inputs:
            target, written = step(state, token)
            if (number := numbers.setdefault(target, len(states))) == len(states):
                states.append(target)
            graph.add_arc(token[1] + 1, written, number)
        if len(states) > max_states:
            return None
        if done % 1000 == 0:
            check_arc_count(len(states) * len(inputs))
            progress(f"delaying outputs: {len(states):,} states")
    return graph.finish([EPSILON, *tokens.tag_names])


class _DelayedStage:
    def __init__(self, table: Table, tokens: Tokens, number: int) -> None:
        self._table, self._tokens, self._number = table, tokens, number
        self._is_last = number == len(tokens.image.stages) - 1
        self._depths = _depths(table)

    def read(self, held: _Held, tokens: list[_Token]) -> tuple[_Held, list[_Token]]:
        """The state after these tokens, and the tokens that have become certain."""
        state, window = held[0], list(held[1])
        for kind, given in tokens:
            symbol = self._tokens.symbol(self._number, kind, given) if kind else 0
            tag, patches = self._table.outputs[self._table.output.item(state, symbol)]
            for distance, patched in patches:
                if distance <= len(window):
                    window[-distance] = window[-distance][0], patched
            window.append((0 if self._is_last else kind, tag or given) if kind else _EDGE)
            state = self._table.next.item(state, symbol)
        certain = max(0, len(window) - self._depths[state])
        return (state, tuple(window[certain:])), window[:certain]


def _depths(table: Table) -> list[int]:
    """How many of the latest tokens each state can still patch."""
    deepest = np.array([max(patches, default=(0, 0))[0] for _, patches in table.outputs], np.int32)
    depths = deepest[table.output].max(axis=1)
    while ((deeper := depths[table.next].max(axis=1) - 1) > depths).any():
        depths = np.maximum(depths, deeper)
    return [int(depth) for depth in depths]


class _Graph:
    """Collects arcs. Chain states count down from _END until the others are all numbered."""

    def __init__(self) -> None:
        self._arcs, self._counts = array("i"), array("i")
        self._finals: list[int] = []
        self._chains: dict[tuple[int, int], int] = {}  # by the label and target of their one arc

    def add_state(self, last_tokens: list[_Token]) -> None:
        self._counts.append(0)
        if last_tokens:
            self.add_arc(0, last_tokens, _END)
        else:
            self._finals.append(len(self._counts) - 1)

    def add_arc(self, label: int, written: list[_Token], target: int) -> None:
        for _, tag in written[:0:-1]:
            target = self._chains.setdefault((tag + 1, target), _END - 1 - len(self._chains))
        self._arcs.extend((label, written[0][1] + 1 if written else 0, target))
        self._counts[-1] += 1

    def finish(self, names: list[str]) -> Transducer:
        count = len(self._counts)
        if len(self._finals) < count:  # otherwise nothing is ever held back
            self.add_state([])
        for label, target in self._chains:
            self._counts.append(1)
            self._arcs.extend((0, label, target))
        reads, writes, targets = np.array(self._arcs, np.int32).reshape(-1, 3).T
        targets = np.where(targets < 0, count + _END - targets, targets)
        counts = np.array(self._counts, np.int32)
        return Transducer(names, names, counts, self._finals, reads, writes, targets)
