"""Find short sentences that reach the first machine's states and take its stored arcs.

Many of a machine's arcs are stored as one, so there are far fewer of those. Without scans the
search finds them all. With scans it starts from every state of the register, but then keeps one
prefix for each state of the machine. So it misses what needs another prefix, with other values.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from fst_tagger.verification.abstraction.batches import first_symbols, padded, variants_of
from fst_tagger.verification.abstraction.classes import TokenClasses
from fst_tagger.verification.abstraction.tables import END, GAP, Numbers

_VISITS_PER_SEGMENT = 8  # in different states of the register, which allow different symbols


class Routes(NamedTuple):
    prefixes: Numbers  # lines of classes and GAPs
    states: Numbers  # where each prefix leads
    steps: Numbers  # for each stored arc that was found: a prefix's number, and one more class


def search(classes: TokenClasses, members: Numbers) -> Routes:
    """Breadth first, with these classes."""
    table, register = classes.artifact.tables[0], classes.register
    members = np.append(members, END)
    symbols, places = np.unique(first_symbols(classes, members), return_inverse=True)
    # A class that gives each symbol in each state of the register.
    spelling = np.full((len(register), len(symbols)), GAP)
    np.put_along_axis(spelling, places.reshape(len(register), -1), members[None], axis=1)

    prefixes, states, scanned = _beginnings(classes)
    reached, taken = np.isin(np.arange(table.states), states), np.zeros(len(table.target), bool)
    blocks, steps, done = table.reader(symbols), [], 0
    while done < len(states):
        level = []
        for block in blocks(states[done:], scanned[done:] % _VISITS_PER_SEGMENT):
            lines, columns = np.nonzero(~taken[block.arcs])
            sources = done + block.states[lines]
            last = spelling[scanned[sources], block.symbols[columns]]
            found = np.column_stack([sources, last, block.arcs[lines, columns]])[last != GAP]
            level.append(found[np.unique(found[:, 2], return_index=True)[1]])
            taken[level[-1][:, 2]] = True
        done, found = len(states), np.vstack(level)
        steps.append(found[:, :2])
        found = found[~reached[table.target[found[:, 2]]]]
        targets, firsts = np.unique(table.target[found[:, 2]], return_index=True)
        sources, last, _ = found[firsts].T
        reached[targets], states = True, np.append(states, targets)
        scanned = np.append(scanned, register.next[scanned[sources], register.moves[last]])
        prefixes = np.column_stack(
            [np.vstack([prefixes, prefixes[sources]]), np.append(np.full(done, GAP), last)]
        )
    return Routes(prefixes, states, np.vstack(steps))


def _beginnings(classes: TokenClasses) -> tuple[Numbers, Numbers, Numbers]:
    """A prefix for each state of the register, the machine's state after it, and that state."""
    table, found = classes.artifact.tables[0], classes.register.prefixes(classes.real)
    states = []
    for prefix in found.values():
        text = np.array([*prefix, END])
        variants = variants_of(classes, text, classes.register.states_in(text))
        after = table.run(table.symbols_of(variants, variants)[None])[0][0]
        states.append(after[-2] if prefix else table.start)
    return padded(list(found.values())), np.array(states), np.array(list(found))
