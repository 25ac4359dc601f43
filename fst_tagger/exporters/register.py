"""The register of a model with scans: joined to a stage, or else as a transducer before it.

What a stage reads for a word depends on the words before it. So the word table gives a *word
label*, which stands for a move and for a symbol in each state of the register.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from fst_tagger.artifact.rows import Numbers, RegisterTable
from fst_tagger.automata.machine import Machine
from fst_tagger.exporters.arc_list import ArcList, check_arc_count, check_cell_count
from fst_tagger.exporters.names import EDGE, EPSILON, symbol_name

_ARCS_AT_ONCE = 1 << 20


class InputTable(NamedTuple):
    """The input labels of a transducer, with the edge first, and what each means to a stage."""

    names: list[str]
    symbols: Numbers  # by state of the register, and label
    after: Numbers  # the register's next state, likewise
    are_tokens: bool = False  # so that an output can repeat the input's name


def own_symbols(count: int) -> InputTable:
    """For a stage without a register."""
    symbols = np.arange(count)[None]
    return InputTable(list(map(symbol_name, range(count))), symbols, 0 * symbols)


class WordLabels:
    """The labels of one stage, numbered as they are asked for."""

    def __init__(self, register: RegisterTable, letter: str) -> None:
        self._register, self._letter = register, letter
        self._names = {(int(register.moves[0]), *[0] * register.states): EDGE}

    def name(self, kind: int, symbols: list[int]) -> str:
        key = int(self._register.moves[kind]), *symbols
        return self._names.setdefault(key, f"{self._letter}{len(self._names)}")

    def table(self) -> InputTable:
        """Of the labels so far."""
        check_arc_count(len(self._names) * self._register.states)
        keys = np.array(list(self._names), np.int64)
        moves, symbols = keys[:, 0], keys[:, 1:].T
        # A word has symbol 0 where the stage before cannot have given it the label's tag.
        symbols = np.where(symbols == 0, symbols.max(axis=0), symbols)
        return InputTable(list(self._names.values()), symbols, self._register.next[:, moves])


def scans_transducer(inputs: InputTable, outputs: InputTable) -> ArcList:
    """The register alone, which writes for each input the label of its symbol."""
    states, labels = inputs.symbols.shape
    return ArcList(
        [EPSILON, *inputs.names],
        [EPSILON, *outputs.names],
        np.full(states, labels, np.int32),
        [0],
        np.tile(np.arange(1, labels + 1, dtype=np.int32), states),
        inputs.symbols.ravel().astype(np.int32) + 1,
        inputs.after.ravel().astype(np.int32),
    )


def reached_pairs(machine: Machine, inputs: InputTable) -> NDArray[np.bool_]:
    """By state of the register and of the machine: whether some input leads to both."""
    reached = np.zeros((len(inputs.after), machine.states), bool)
    if len(reached) == 1:
        return ~reached
    done = reached.copy()
    reached[0, 0] = True
    steps = [np.unique(each, axis=1) for each in np.stack([inputs.symbols, inputs.after], axis=1)]
    while (waiting := np.flatnonzero((reached & ~done).any(axis=1))).size:
        for scanned in waiting.tolist():
            check_cell_count(int(np.count_nonzero(reached)) * len(inputs.names))
            states = np.flatnonzero(reached[scanned] & ~done[scanned])
            symbols, after = steps[scanned]
            done[scanned, states] = True
            for part in np.array_split(states, len(states) * len(symbols) // _ARCS_AT_ONCE + 1):
                reached[after, machine.arcs[:, 0][machine.arc(part[:, None], symbols)]] = True
    return reached
