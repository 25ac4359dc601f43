"""Step 2: the transducer that rewrites every match in a sentence.

Roche and Schabes's construction consumes a match's context, and so misses overlapping matches.
This one starts a run of the rule transducer at every token. When a run comes to its FIRE arc,
the extension chooses: either it writes FIRE and the run must succeed, or it writes KEEP and the
run must fail. Exactly one path survives for each sentence. A state is a set of runs, so the states
can double with each token that the rule spans.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from fst_tagger.automata.transducer import Transducer, explore, trim
from fst_tagger.compiler.rule_transducer import FIRE, KEEP, Outline
from fst_tagger.limits import MAX_RULE_ARCS


class _Runs(NamedTuple):
    """The states of the runs under way."""

    in_left_context: frozenset[int] = frozenset()
    must_succeed: frozenset[int] = frozenset()
    must_fail: frozenset[int] = frozenset()


def local_extension(rule: Transducer, outline: Outline) -> Transducer:
    matched = rule.finals

    def advance(runs: frozenset[int], token: int, written: int = KEEP) -> list[int]:
        arcs = (arc for run in runs for arc in rule.follow(run, token))
        return [target for output, target in arcs if output == written]

    def arcs(state: _Runs) -> Iterator[tuple[int, int, _Runs]]:
        approaching = state.in_left_context | {0}
        for token in outline.classes:
            succeeding = advance(state.must_succeed, token)
            if len(succeeding) < len(state.must_succeed):
                continue
            failing = advance(state.must_fail, token)
            here = advance(approaching, token, FIRE)
            # With immediate effect, the runs for later tokens see what was written here.
            rewritten = outline.after_firing(token)
            choices = [(KEEP, token, succeeding, failing + here)]
            if here:
                choices.append((FIRE, rewritten, succeeding + here, failing))
            for written, seen, must_succeed, must_fail in choices:
                if matched.isdisjoint(must_fail):
                    left = frozenset(advance(approaching, seen))
                    runs = _Runs(left, frozenset(must_succeed) - matched, frozenset(must_fail))
                    yield token, written, runs

    return trim(explore(_Runs(), arcs, lambda state: not state.must_succeed, MAX_RULE_ARCS))
