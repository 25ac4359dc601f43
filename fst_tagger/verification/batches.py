"""Many sentences as one array of class numbers, and what the artifact's machines read for them.

A batch has a line for each sentence: its classes, then END, then as many GAPs as fill the line.
An END may also stand inside a line, which then tests that one sentence leaves the next alone.
"""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from fst_tagger.artifact.rows import Table
from fst_tagger.verification.classes import TokenClasses
from fst_tagger.verification.tables import Numbers

END, GAP = -1, -2


def padded(parts: Sequence[Sequence[int]]) -> Numbers:
    """Runs of classes, each filled up with GAPs."""
    lengths = np.array([len(part) for part in parts], np.int64)
    lines = np.full((len(parts), lengths.max(initial=0)), GAP)
    lines[np.arange(lines.shape[1]) < lengths[:, None]] = [n for part in parts for n in part]
    return lines


def joined(*parts: Numbers) -> Numbers:
    """The batch whose sentences have a line of each part. GAPs may stand anywhere in those."""
    lines = np.column_stack([*parts, np.full(len(parts[0]), END)])
    present = lines != GAP
    lengths = present.sum(axis=1)
    batch = np.full((len(lines), lengths.max(initial=1)), GAP)
    batch[np.arange(batch.shape[1]) < lengths[:, None]] = lines[present]
    return batch


def sentences_in(batch: Numbers) -> list[list[int]]:
    text = batch[batch != GAP]
    return [each[:-1].tolist() for each in np.split(text, np.flatnonzero(text == END) + 1)[:-1]]


def kinds_of(classes: TokenClasses, members: Numbers) -> Numbers:
    """The artifact's kind for each class. END and GAP get the edge's."""
    kinds: Numbers = np.append(classes.kinds, [0, 0])[members]
    return kinds


def symbols_of(
    classes: TokenClasses, table: Table, members: Numbers, tags: Numbers | None = None
) -> Numbers:
    """What a machine reads for these classes, to which earlier machines gave these tags."""
    return table.symbols_of(kinds_of(classes, members), 0 * members if tags is None else tags)
