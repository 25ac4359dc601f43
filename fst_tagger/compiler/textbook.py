"""`--engine openfst`: compose all the local extensions, and determinize last, as the paper does.

A rule's transducer reads and writes *pairs* of a symbol and its current tag, so that a later rule
can still test the token's word. The first pairs have the symbols' own numbers, and a last
transducer turns each pair into its tag.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

import numpy as np

from fst_tagger.automata.capped import Stopped, run_capped
from fst_tagger.automata.compose import Rewrite
from fst_tagger.automata.determinize import Padding
from fst_tagger.automata.folded import fold, unfold
from fst_tagger.automata.machine import Machine
from fst_tagger.automata.minimize import minimize
from fst_tagger.automata.openfst import END, OWN, STOP, compose_and_determinize
from fst_tagger.automata.transducer import Transducer, explore
from fst_tagger.compiler.alphabet import build_alphabet, first_inputs
from fst_tagger.compiler.kinds import Kinds, Numbers
from fst_tagger.compiler.local_extension import local_extension
from fst_tagger.compiler.rule_machine import rewrite_of, within_arc_limit
from fst_tagger.compiler.rule_transducer import CANDIDATE, FIRE, outline_of, rule_transducer
from fst_tagger.compiler.stages import CompiledStage
from fst_tagger.errors import BudgetError
from fst_tagger.limits import MAX_OPENFST_BYTES, MAX_OPENFST_SECONDS, MAX_PATCH_DISTANCE
from fst_tagger.progress import Progress

_Pairs = dict[tuple[int, int], int]  # the label of each symbol and tag
_CLOSED = -1  # the state after a closing label


class _Step(NamedTuple):
    extension: Transducer
    padding: Padding
    rewrite: Rewrite


def textbook_stage(kinds: Kinds, max_states: int, progress: Progress) -> CompiledStage:
    """All the rules as one machine: the same one that stages.py makes, but for its numbering."""
    rules = kinds.grammar.rules
    alphabet = build_alphabet(kinds, first_inputs(kinds), rules)
    steps = []
    for rule, changeable in zip(rules, alphabet.changeable, strict=True):
        if changeable.any():
            outline = outline_of(rule, kinds.grammar.settings)
            with within_arc_limit(rule):
                extension = local_extension(rule_transducer(outline), outline)
            rewrite = rewrite_of(rule, kinds, alphabet.kind, changeable)
            steps.append(_Step(extension, outline.padding, rewrite))

    def refusal(cause: str) -> BudgetError:
        remedy = "leave out --engine openfst, or compile fewer rules"
        return BudgetError(f"{cause}; {remedy}", rules[0].origin.path if rules else None)

    progress(f"compiling: {len(rules)} rules with OpenFst")
    try:
        call = partial(_machine, steps, alphabet.tag)
        machine = run_capped(call, MAX_OPENFST_SECONDS, MAX_OPENFST_BYTES)
    except Stopped as error:
        raise refusal(f"OpenFst {error}") from None
    if machine.states > max_states:
        raise refusal(f"the machine has {machine.states:,} states, more than --max-states")
    if machine.deepest_patch > MAX_PATCH_DISTANCE:
        raise refusal(f"the machine patches further than the limit of {MAX_PATCH_DISTANCE} tokens")
    return CompiledStage(range(len(rules)), alphabet, machine)


def _machine(steps: list[_Step], tags: Numbers) -> Machine:
    return unfold(minimize(fold(compose_and_determinize(_transducers(steps, tags), tags))))


def _transducers(steps: list[_Step], tags: Numbers) -> Iterator[Transducer]:
    pairs = {(symbol, tag): symbol for symbol, tag in enumerate(tags.tolist(), 1)}
    for step in steps:
        yield _over_pairs(step, pairs)
    changeable = {symbol for (symbol, _), label in pairs.items() if label != symbol}
    row = {label: [(tag if s in changeable else OWN, 0)] for (s, tag), label in pairs.items()}
    yield Transducer([row | {END: [(END, 1)], STOP: [(STOP, 1)]}, {}], frozenset({1}))


def _over_pairs(step: _Step, pairs: _Pairs) -> Transducer:
    """The local extension, relabelled from classes. Adds the pairs that it writes to `pairs`."""
    extension, padding, rewrite = step
    symbols, tags = np.array(list(pairs)).T
    tokens = []
    classes = rewrite.classes(symbols, tags).tolist()
    marked = zip(symbols.tolist(), rewrite.marked[tags].tolist(), strict=True)
    for label, (pair, bits) in enumerate(zip(marked, classes, strict=True), 1):
        fired = pairs.setdefault(pair, len(pairs) + 1) if bits & CANDIDATE else 0
        tokens.append((label, bits, fired))

    def after_edges(state: int, count: int) -> set[int]:
        states = {state}
        for _ in range(count):
            states = {target for s in states for _, target in extension.follow(s, padding.label)}
        return states

    def arcs(state: int) -> Iterator[tuple[int, int, int]]:
        if state == _CLOSED:
            return
        for label, bits, fired in tokens:
            for written, target in extension.follow(state, bits):
                yield label, fired if written == FIRE else label, target
        for closing, edges in ((END, padding.after), (STOP, 0)):
            if after_edges(state, edges) & extension.finals:
                yield closing, closing, _CLOSED

    (start,) = after_edges(0, padding.before)
    return explore(start, arcs, lambda state: state == _CLOSED)
