"""The register of a model with scans: as a transducer before a stage, or joined to the stage.

What a stage reads for a word depends on the words before it. So the word table gives a *word
label*, which stands for a move and for a symbol in each state of the register.
"""

from __future__ import annotations

import numpy as np

from fst_tagger.artifact.rows import Numbers, RegisterTable
from fst_tagger.automata.machine import Machine, Words
from fst_tagger.exporters.arc_list import ArcList, Labels, check_arc_count
from fst_tagger.exporters.names import EDGE, EPSILON, symbol_name


class WordLabels:
    """The labels of one stage, numbered as they are asked for."""

    def __init__(self, register: RegisterTable) -> None:
        self._register = register
        self._names = {(int(register.moves[0]), *[0] * register.states): EDGE}

    def name(self, kind: int, symbols: list[int]) -> str:
        key = int(self._register.moves[kind]), *symbols
        return self._names.setdefault(key, f"w{len(self._names)}")

    def transducer(self, symbol_count: int) -> ArcList:
        """From the labels so far to the stage's symbols."""
        check_arc_count(len(self._names) * self._register.states)
        keys = np.array(list(self._names), np.int32)
        moves, symbols = keys[:, 0], keys[:, 1:].T
        # A word has symbol 0 where the stage before cannot have given it the label's tag.
        present = (symbols != 0) | (np.arange(len(moves)) == 0)
        return ArcList(
            [EPSILON, *self._names.values()],
            [EPSILON, *map(symbol_name, range(symbol_count))],
            present.sum(axis=1).astype(np.int32),
            [0],
            (np.nonzero(present)[1] + 1).astype(np.int32),
            symbols[present] + 1,
            self._register.next[:, moves][present].astype(np.int32),
        )


def product(machine: Machine, symbols: Numbers, after: Numbers) -> tuple[Words, Labels]:
    """The machine's arc and the next state, for each pair of states that is reached, and input.

    `symbols` and `after` have each input's symbol and next state, by state of the register.
    """
    numbers = np.full(machine.states * len(after), -1, np.int32)
    numbers[0], count, pairs = 0, 1, np.zeros(1, np.int64)
    arcs, targets = [], []
    while len(pairs):
        check_arc_count(count * symbols.shape[1])
        states, scanned = np.divmod(pairs, len(after))
        arcs.append(machine.arc(states[:, None], symbols[scanned]))
        reached = machine.arcs[arcs[-1], 0].astype(np.int64) * len(after) + after[scanned]
        pairs = np.unique(reached[numbers[reached] < 0])
        numbers[pairs], count = count + np.arange(len(pairs)), count + len(pairs)
        targets.append(numbers[reached])
    return np.vstack(arcs), np.vstack(targets)
