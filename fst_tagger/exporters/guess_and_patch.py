"""A stage as it runs: one arc a token, whose output label is a draft with its patches."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from fst_tagger.automata.machine import Machine
from fst_tagger.exporters.arc_list import ArcList, check_arc_count
from fst_tagger.exporters.names import EDGE, EPSILON, symbol_name
from fst_tagger.exporters.register import product
from fst_tagger.exporters.tokens import Input, Tokens


def guess_and_patch(
    machine: Machine, tokens: Tokens, stage_number: int, inputs: Sequence[Input] | None
) -> ArcList:
    """It reads the stage's own symbols, unless it is a first stage and is given `inputs`."""
    tags = tokens.tag_names
    if inputs is None:
        symbols = np.arange(tokens.image.stages[stage_number].counts[0])[None]
        names = list(map(symbol_name, symbols[0].tolist()))
    else:
        variants, after = tokens.steps([0, *(each.kind for each in inputs)])
        symbols = np.array(tokens.image.stages[0].groups, np.int64)[variants]
        names = [EDGE, *(each.name for each in inputs)]
    if len(symbols) > 1:
        arcs, targets = product(machine, symbols, after)
    else:
        check_arc_count(machine.states * len(names))
        arcs = machine.arc(np.arange(machine.states)[:, None], symbols[0])
        targets = machine.arcs[:, 0].astype(np.int32)[arcs]

    outputs = [machine.output(number) for number in range(machine.output_count)]
    patch_names = ["".join(f"<-{d}>{tags[t]}" for d, t in patches) for _, patches in outputs]
    labels = {EPSILON: 0}
    writes = machine.arcs[:, 1].astype(np.int32)[arcs]
    label_of_output = np.zeros(len(outputs), np.int32)
    for column in range(len(names)):
        numbers = writes[:, column].copy()  # of outputs, until they are turned into labels here
        for number in np.flatnonzero(np.bincount(numbers)).tolist():
            tag = outputs[number].draft
            # Tag 0 leaves a token as it came, and its label can say how that was.
            name = names[column] if not column or (inputs and not tag) else tags[tag]
            label_of_output[number] = labels.setdefault(name + patch_names[number], len(labels))
        writes[:, column] = label_of_output[numbers]
    del arcs  # as large as the input labels that come next
    return ArcList(
        [EPSILON, *names],
        list(labels),
        np.full(len(writes), len(names), np.int32),
        [0],
        np.tile(np.arange(1, len(names) + 1, dtype=np.int32), len(writes)),
        writes.ravel(),
        targets.ravel(),
    )
