"""Many sentences as one array of class numbers, and what the artifact's machines read for them.

A batch has a line for each sentence: its classes, then END, then as many GAPs as fill the line.
An END may also stand inside a line, which then tests that one sentence leaves the next alone.
"""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from fst_tagger.verification.abstraction.classes import TokenClasses
from fst_tagger.verification.abstraction.tables import END, GAP, Numbers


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


def variants_of(classes: TokenClasses, members: Numbers, states: Numbers) -> Numbers:
    """What the stages take these classes for, in these states of the register."""
    theirs = classes.register.theirs[states]
    return classes.artifact.register.variants(kinds_of(classes, members), theirs)


def first_symbols(classes: TokenClasses, members: Numbers) -> Numbers:
    """What the first machine reads, by state of the register and place in `members`."""
    variants = variants_of(classes, members, np.arange(len(classes.register))[:, None])
    return classes.artifact.tables[0].symbols_of(variants, variants)
