"""Store once the arcs that like states have in common, behind an arc that reads epsilon.

    state   a  b  c                state   a  b  c   epsilon
      0     5  6  7                  0           7      2
      1     5  6  8      becomes     1           8      2
                                     2     5  6

State 2 is *shared*, and may have an epsilon arc to a further one. Along such a chain each label
has exactly one arc. So an input still has one path, and composition needs no failure matcher.

Like rows are put side by side, and then the neighbours with the most in common are joined, round
by round, into a tree. An arc goes to the highest node under which all rows agree on it.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from fst_tagger.artifact.rows import Numbers
from fst_tagger.automata.machine import Words

NO_PARENT = -1
_SAMPLED_COLUMNS = 256
_DEEPEST_PARTING = 100  # rows that are all unlike leave their group one by one


class Sharing(NamedTuple):
    """By state: those of the table's rows come first, and then the shared ones."""

    owns: NDArray[np.bool_]  # by column too: whether the arc is stored in this state
    row: Numbers  # a row of the table that has those arcs
    parent: Numbers  # where the epsilon arc leads, or NO_PARENT


def share_arcs(table: Words) -> Sharing:
    count = len(table)
    owns = np.ones((2 * count - 1, table.shape[1]), bool)
    row, parent = np.arange(len(owns)), np.full(len(owns), NO_PARENT)
    roots = _like_rows_together(table[:, :: table.shape[1] // _SAMPLED_COLUMNS + 1])
    agree = table[roots[1:]] == table[roots[:-1]]  # at the seam between each root and the next
    while len(roots) > 1:
        common = owns[roots[1:]] & owns[roots[:-1]] & agree
        # With the seam's parity, two neighbouring seams never tie.
        gain = 2 * np.count_nonzero(common, axis=1) + np.arange(len(common)) % 2
        seams = np.flatnonzero((gain > np.append(-1, gain[:-1])) & (gain > np.append(gain[1:], -1)))
        joined = 2 * count - len(roots) + np.arange(len(seams))
        owns[joined], row[joined] = common[seams], row[roots[seams]]
        for children in roots[seams], roots[seams + 1]:
            owns[children] &= ~owns[joined]
            parent[children] = joined
        roots[seams] = joined
        roots, agree = np.delete(roots, seams + 1), np.delete(agree, seams, axis=0)
    return _without_empty_states(Sharing(owns, row, parent), count)


def _like_rows_together(table: Words) -> Numbers:
    """An order of the rows. Each group is parted between two of its rows that are far apart."""
    order, groups = [], [(np.arange(len(table)), 0)]
    while groups:
        group, depth = groups.pop()
        if len(group) > 2 and depth < _DEEPEST_PARTING:
            rows = table[group]
            from_one = (rows != rows[(rows != rows[0]).sum(axis=1).argmax()]).sum(axis=1)
            is_nearer = from_one < (rows != rows[from_one.argmax()]).sum(axis=1)
            if is_nearer.any():
                groups += (group[is_nearer], depth + 1), (group[~is_nearer], depth + 1)
                continue
        order.append(group)
    return np.concatenate(order)


def _without_empty_states(sharing: Sharing, rows: int) -> Sharing:
    owns, row, parent = sharing
    is_kept = np.asarray(owns.any(axis=1))
    is_kept[:rows] = True
    while (skips := (parent != NO_PARENT) & ~is_kept[parent]).any():
        parent[skips] = parent[parent[skips]]
    parent = np.where(parent == NO_PARENT, NO_PARENT, np.cumsum(is_kept)[parent] - 1)
    return Sharing(owns[is_kept], row[is_kept], parent[is_kept])
