"""A stage as it runs: one arc a token, whose output label is a tag with its patches."""

from __future__ import annotations

import numpy as np

from fst_tagger.exporters.names import EDGE, EPSILON, symbol_name
from fst_tagger.exporters.tokens import Tokens
from fst_tagger.exporters.transducer import Transducer
from fst_tagger.exporters.unpack import Table, check_arc_count


def guess_and_patch(table: Table, tokens: Tokens, reads_tags: bool) -> Transducer:
    """With `reads_tags`, which is for a first stage, the input labels are tags, not symbols."""
    tags = tokens.tag_names
    if reads_tags:
        columns = [0, *(tokens.symbol(0, tokens.kind_of_tag(t), 0) for t in range(len(tags)))]
        inputs = [EDGE, *tags]
    else:
        columns = list(range(table.next.shape[1]))
        inputs = list(map(symbol_name, columns))
    states = len(table.next)
    check_arc_count(states * len(columns))

    labels = {EPSILON: 0}
    writes = np.empty((states, len(columns)), np.int32)
    label_of_output = np.zeros(len(table.outputs), np.int32)
    patch_names = ["".join(f"<-{d}>{tags[t]}" for d, t in patches) for _, patches in table.outputs]
    for column, symbol in enumerate(columns):
        outputs = table.output[:, symbol]
        for number in np.flatnonzero(np.bincount(outputs)).tolist():
            tag = table.outputs[number][0]
            # Tag 0 leaves a token as it came, and its label can say how that was.
            name = inputs[column] if not symbol or (reads_tags and not tag) else tags[tag]
            label_of_output[number] = labels.setdefault(name + patch_names[number], len(labels))
        writes[:, column] = label_of_output[outputs]
    return Transducer(
        [EPSILON, *inputs],
        list(labels),
        np.full(states, len(columns), np.int32),
        [0],
        np.tile(np.arange(1, len(columns) + 1, dtype=np.int32), states),
        writes.ravel(),
        table.next[:, columns].ravel(),
    )
