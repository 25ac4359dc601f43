"""A stage as it runs: one arc a token, whose output label is a draft with its patches."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from fst_tagger.automata.machine import Machine
from fst_tagger.exporters.arc_list import ArcList, check_arc_count
from fst_tagger.exporters.names import EDGE, EPSILON, symbol_name
from fst_tagger.exporters.tokens import Input, Tokens


def guess_and_patch(
    machine: Machine, tokens: Tokens, stage_number: int, inputs: Sequence[Input] | None
) -> ArcList:
    """It reads the stage's own symbols, unless it is a first stage and is given `inputs`."""
    tags = tokens.tag_names
    if inputs is None:
        symbols = list(range(tokens.image.stages[stage_number].counts[0]))
        names = list(map(symbol_name, symbols))
    else:
        symbols = [0, *(tokens.symbol(0, each.kind, 0) for each in inputs)]
        names = [EDGE, *(each.name for each in inputs)]
    check_arc_count(machine.states * len(symbols))

    outputs = [machine.output(number) for number in range(machine.output_count)]
    patch_names = ["".join(f"<-{d}>{tags[t]}" for d, t in patches) for _, patches in outputs]
    labels = {EPSILON: 0}
    arcs = machine.arc(np.arange(machine.states)[:, None], np.array(symbols))
    targets, writes = (column[arcs] for column in machine.arcs.T.astype(np.int32))
    label_of_output = np.zeros(len(outputs), np.int32)
    for column, symbol in enumerate(symbols):
        numbers = writes[:, column].copy()  # of outputs, until they are turned into labels here
        for number in np.flatnonzero(np.bincount(numbers)).tolist():
            tag = outputs[number].draft
            # Tag 0 leaves a token as it came, and its label can say how that was.
            name = names[column] if not symbol or (inputs and not tag) else tags[tag]
            label_of_output[number] = labels.setdefault(name + patch_names[number], len(labels))
        writes[:, column] = label_of_output[numbers]
    del arcs  # as large as the input labels that come next
    return ArcList(
        [EPSILON, *names],
        list(labels),
        np.full(machine.states, len(symbols), np.int32),
        [0],
        np.tile(np.arange(1, len(symbols) + 1, dtype=np.int32), machine.states),
        writes.ravel(),
        targets.ravel(),
    )
