"""The subsequential transducer of Roche and Schabes: it holds each tag back until it is certain.

A state is a state of each guess-and-patch stage, with the tags that the stage can still patch,
and a state of the register.
An OpenFst arc writes one label, so longer outputs, and those at the end of a sentence, run along
chains of arcs that read epsilon.
"""

from __future__ import annotations

from array import array
from collections.abc import Sequence
from typing import TypeAlias

import numpy as np

from fst_tagger.automata.machine import Machine, Output
from fst_tagger.exporters.arc_list import ArcList, check_arc_count
from fst_tagger.exporters.names import EPSILON
from fst_tagger.exporters.tokens import Input, Tokens
from fst_tagger.progress import Progress

_Token: TypeAlias = tuple[int, int]  # variant and tag; after the last stage the variant is 0
_Held: TypeAlias = tuple[int, tuple[_Token, ...]]
_EDGE: _Token = (0, 0)
_END = -1  # stands for the state where the chains of a sentence's last tags end


def classical(
    machines: Sequence[Machine],
    tokens: Tokens,
    inputs: Sequence[Input],
    max_states: int,
    progress: Progress,
) -> ArcList | None:
    """None if more than `max_states` states read inputs. Those in chains are not counted."""
    if any(machine.states > max_states for machine in machines):
        return None
    stages = [_DelayedStage(machine, tokens, number) for number, machine in enumerate(machines)]

    def step(state: tuple[_Held, ...], token: _Token) -> tuple[tuple[_Held, ...], list[_Token]]:
        target, passed = [], [token]
        for stage, held in zip(stages, state, strict=True):
            held, passed = stage.read(held, passed)
            target.append(held)
        return tuple(target), passed

    variants, after = (each.tolist() for each in tokens.steps([each.kind for each in inputs]))
    start: tuple[_Held, ...] = ((0, ()),) * len(stages)
    states = [(start, 0)]
    numbers = {states[0]: 0}
    graph = _Graph()
    for done, (state, scanned) in enumerate(states):
        graph.add_state(step(state, _EDGE)[1][:-1])
        steps = zip(inputs, variants[scanned], after[scanned], strict=True)
        for label, (token, variant, later) in enumerate(steps, 1):
            held, written = step(state, (variant, token.given))
            if (number := numbers.setdefault((held, later), len(states))) == len(states):
                states.append((held, later))
            graph.add_arc(label, written, number)
        if len(states) > max_states:
            return None
        if done % 1000 == 0:
            check_arc_count(len(states) * len(inputs))
            progress(f"delaying outputs: {len(states):,} states")
    return graph.finish([EPSILON, *(each.name for each in inputs)], [EPSILON, *tokens.tag_names])


class _DelayedStage:
    def __init__(self, machine: Machine, tokens: Tokens, number: int) -> None:
        self._machine, self._tokens, self._number = machine, tokens, number
        self._is_last = number == len(tokens.image.stages) - 1
        self._outputs = [machine.output(number) for number in range(machine.output_count)]
        self._depths = _depths(machine, self._outputs)

    def read(self, held: _Held, tokens: list[_Token]) -> tuple[_Held, list[_Token]]:
        """The state after these tokens, and the tokens that have become certain."""
        state, window = held[0], list(held[1])
        for variant, given in tokens:
            symbol = self._tokens.symbol(self._number, variant, given) if variant else 0
            state, output = self._machine.step(state, symbol)
            tag, patches = self._outputs[output]
            for distance, patched in patches:
                if distance <= len(window):
                    window[-distance] = window[-distance][0], patched
            window.append((0 if self._is_last else variant, tag or given) if variant else _EDGE)
        certain = max(0, len(window) - self._depths[state])
        return (state, tuple(window[certain:])), window[:certain]


def _depths(machine: Machine, outputs: list[Output]) -> list[int]:
    """How many of the latest tokens each state can still patch."""
    deepest = np.array([max(patches, default=(0, 0))[0] for _, patches in outputs], np.int32)
    targets, of_arc = machine.arcs[:, 0], deepest[machine.arcs[:, 1]]
    while True:
        depths = of_arc[machine.chunks].max(axis=1)[machine.rows].max(axis=1)
        if (depths[targets] - 1 <= of_arc).all():
            return list(depths.tolist())
        of_arc = np.maximum(of_arc, depths[targets] - 1)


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

    def finish(self, input_names: list[str], output_names: list[str]) -> ArcList:
        count = len(self._counts)
        if len(self._finals) < count:  # otherwise nothing is ever held back
            self.add_state([])
        for label, target in self._chains:
            self._counts.append(1)
            self._arcs.extend((0, label, target))
        reads, writes, targets = np.array(self._arcs, np.int32).reshape(-1, 3).T
        targets = np.where(targets < 0, count + _END - targets, targets)
        counts = np.array(self._counts, np.int32)
        return ArcList(input_names, output_names, counts, self._finals, reads, writes, targets)
