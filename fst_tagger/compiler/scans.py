"""Pack the register, and the tables by which it chooses among a kind's variants.

Say that only the state after a modal matters to the noun "work". Its *choice* then has a 1 for
each such state and a 0 for every other, and it has two variants. Most kinds have one.
"""

from __future__ import annotations

import numpy as np

from fst_tagger.artifact.image import Scans
from fst_tagger.automata.distinct import number_by_first_use
from fst_tagger.compiler.alphabet import check_symbol_count
from fst_tagger.compiler.kinds import Numbers
from fst_tagger.grammar.scans import Register


def pack_scans(register: Register, moves: Numbers, variants: Numbers) -> tuple[Scans, Numbers]:
    """Gives the tables, and the compiler's kind for each variant that they number from 1 on.

    `moves` has each kind's move, and `variants` its variant in each state, from kind 1 on.
    """
    states = len(register.states)
    choices = {(0,) * states: 0}
    lists: dict[tuple[int, ...], int] = {}
    numbered: list[int] = []
    kinds = [0, 0]  # the edge, whose move leads every state to the first
    for move, row in zip(moves.tolist(), variants, strict=True):
        firsts, places = number_by_first_use(row[:, None])
        if (own := tuple(row[firsts].tolist())) not in lists:
            lists[own] = len(numbered) + 1
            numbered += own
        choice = choices.setdefault(tuple(places.tolist()), len(choices))
        kinds += lists[own], choice << 16 | move + 1
    offsets = [offset for choice in choices for offset in choice]
    numbered += numbered[-1:] * max(offsets)  # so that one bound fits all
    check_symbol_count(len(numbered))
    steps = [0] * states + np.array(register.next).T.ravel().tolist()
    return Scans([states], kinds, steps, offsets), np.array(numbered)
