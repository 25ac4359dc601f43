"""Number a machine's states and arcs busiest first, so that the busy ones share cache lines.

A grammar has no word counts, so use is estimated by running the machine on made-up text. The
estimate affects speed alone. It is all integer arithmetic, to be the same on every machine.
"""

from __future__ import annotations

import numpy as np

from fst_tagger.automata.machine import Machine
from fst_tagger.compiler.alphabet import Alphabet
from fst_tagger.compiler.kinds import Kinds, Numbers

_LANES, _MOST_STEPS = 1000, 1000
_SENTENCE_LENGTH = 16


def busiest_first(machine: Machine, alphabet: Alphabet, kinds: Kinds) -> Machine:
    """State 0 stays the start."""
    bounds = np.cumsum(_symbol_weights(alphabet, kinds))
    steps = min(_MOST_STEPS, machine.states // 16 + 1)
    draws = np.random.PCG64(0).random_raw((steps, _LANES)) % np.uint64(bounds[-1])
    states = np.zeros(_LANES, np.int64)
    taken = np.empty((steps, _LANES), np.int64)
    for step, symbols in enumerate(np.searchsorted(bounds, draws.astype(np.int64), "right")):
        taken[step] = machine.arc(states, symbols)
        states = machine.arcs[taken[step], 0]

    visits = np.bincount(machine.arcs[taken.ravel(), 0], minlength=machine.states)
    visits[0] = taken.size + 1
    state_order = np.argsort(-visits, kind="stable")
    arc_order = np.argsort(-np.bincount(taken.ravel(), minlength=len(machine.arcs)), kind="stable")
    arcs = machine.arcs[arc_order]
    arcs[:, 0] = np.argsort(state_order)[arcs[:, 0]]
    chunks = np.argsort(arc_order).astype(np.uint32)[machine.chunks]
    return machine._replace(rows=machine.rows[state_order], chunks=chunks, arcs=arcs)


def _symbol_weights(alphabet: Alphabet, kinds: Kinds) -> Numbers:
    by_kind = np.zeros(len(kinds.kinds), np.int64)
    for word, entry in (kinds.grammar.lexicon or {}).items():
        # Short words in lower case are the common ones, and an open entry marks a rare one.
        scale = (
            8192 if kinds.grammar.settings.characters.shape(word) in ("lower", "symbol") else 1024
        )
        by_kind[kinds.words[word]] += 1 if entry.open else 8 + scale // (len(word) + 1) ** 3
    if kinds.grammar.scans:
        by_kind = _among_variants(by_kind, kinds)
    weights = np.zeros(alphabet.size, np.int64)
    used = np.flatnonzero(by_kind)
    tags, places = np.nonzero(alphabet.inputs[:, used])
    kind = used[places]
    unchanged = tags == kinds.start[kind]
    np.add.at(weights, alphabet.symbols_of(kind, tags), by_kind[kind] * (1 + 15 * unchanged))
    weights += weights.sum() // (10 * alphabet.size) + 1  # for unknown words
    weights[0] = weights.sum() // _SENTENCE_LENGTH + 1
    return weights


def _among_variants(by_kind: Numbers, kinds: Kinds) -> Numbers:
    """Shares each kind's weight by how long a sentence stays in each state of the register."""
    plain, targets = by_kind[: len(kinds.variants)], np.array(kinds.register.next)
    by_move = np.zeros(targets.shape[1], np.int64)
    np.add.at(by_move, kinds.register.moves, plain)
    now, visits = np.zeros((2, len(targets)), np.int64)
    now[0] = 1 << 16
    for _ in range(_SENTENCE_LENGTH):
        visits += now
        flow, now = now[:, None] * by_move // max(1, by_move.sum()), np.zeros_like(now)
        np.add.at(now, targets, flow)
    shared = np.zeros_like(by_kind)
    np.add.at(shared, kinds.variants, plain[:, None] * visits >> 12)
    return shared
