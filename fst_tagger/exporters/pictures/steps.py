"""Run the compiler on a short list, and keep a picture of what each step makes."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from fst_tagger.automata.determinize import Marker
from fst_tagger.automata.folded import fold, unfold
from fst_tagger.automata.machine import Machine, identity
from fst_tagger.automata.minimize import minimize
from fst_tagger.automata.transducer import Transducer
from fst_tagger.compiler.alphabet import Alphabet, Inputs, build_alphabet, first_inputs
from fst_tagger.compiler.build import analyse
from fst_tagger.compiler.kinds import Kinds
from fst_tagger.compiler.local_extension import local_extension
from fst_tagger.compiler.rule_machine import add_rule, marker_of, rewrite_of, within_arc_limit
from fst_tagger.compiler.rule_transducer import (
    FIRE,
    outline_of,
    rule_transducer,
)
from fst_tagger.errors import BudgetError
from fst_tagger.exporters.pictures.dot import Arrow, Picture
from fst_tagger.exporters.pictures.labels import Sample, tag_label
from fst_tagger.grammar.attributes import scan_of
from fst_tagger.grammar.checks import tag_set
from fst_tagger.grammar.model import Grammar
from fst_tagger.grammar.rules import Rule
from fst_tagger.grammar.syntax import format_rule
from fst_tagger.limits import MAX_DRAWN_ARROWS, MAX_DRAWN_STATES

_TITLES = {
    "rule": "rule transducer",
    "extension": "local extension",
    "determinized": "determinized",
    "composed": "composed",
    "minimized": "minimized",
}
_PRODUCT_LIMIT = 10_000
_EDGE = -1  # in place of a token's number in the sample


class _Arc(NamedTuple):
    token: int
    target: int
    new: str | None = None
    patches: tuple[tuple[int, str], ...] = ()


class _Graph(NamedTuple):
    """State 0 is the start."""

    arcs: Callable[[int], Iterable[_Arc]]
    is_final: Callable[[int], bool] = lambda state: True


def pictures(grammar: Grammar, steps: Collection[str]) -> Iterator[Picture]:
    kinds, _ = analyse(_with_every_variant(grammar))
    rules, inputs = grammar.rules, first_inputs(kinds)
    alphabet = build_alphabet(kinds, inputs, rules)
    machine = minimize(fold(identity(alphabet.tag)))
    for number, rule in enumerate(rules, 1):
        if not {"rule", "extension", "determinized"}.isdisjoint(steps):
            sample = Sample(kinds, _every_input(kinds), [rule])
            for step, graph in _rule_graphs(kinds, rule, sample):
                if step in steps:
                    yield _picture(step, number, [rule], graph, sample)
        if "composed" in steps or "minimized" in steps:
            changeable = alphabet.changeable[number - 1]
            product = add_rule(machine, rule, kinds, alphabet.kind, changeable, _PRODUCT_LIMIT)
            if product is None:
                raise _too_large("composed", number, rule)
            machine = minimize(product)
            sample = Sample(kinds, inputs, rules)
            for step, made in (("composed", product), ("minimized", machine)):
                if step in steps:
                    graph = _machine_graph(unfold(made), alphabet, kinds, sample)
                    yield _picture(step, number, list(rules[:number]), graph, sample)


def _with_every_variant(grammar: Grammar) -> Grammar:
    """The compiler lets a scan split only the kinds that its rules can change. A label could then
    leave out a test that matters, so these rules, which do nothing, split every kind.
    """
    tests = dict.fromkeys(c for c in grammar.conditions if scan_of(c.attribute))
    idle = (Rule(tag, tag, (test,)) for tag in sorted(tag_set(grammar)) for test in tests)
    return replace(grammar, rules=(*grammar.rules, *idle))


def _every_input(kinds: Kinds) -> Inputs:
    """A rule's own machine knows nothing of the lexicon: to it, any word may have any tag."""
    return np.ones((len(kinds.tags), len(kinds.kinds)), bool)


def _rule_graphs(kinds: Kinds, rule: Rule, sample: Sample) -> Iterator[tuple[str, _Graph]]:
    outline = outline_of(rule, kinds.grammar.settings)
    classes = dict(enumerate(_classes(kinds, rule, sample)))
    # Where no test looks for the edge, it is like any token that passes none.
    with_edge = classes | {_EDGE: outline.edge_class} if outline.edge_class else classes
    with within_arc_limit(rule):
        transducer = rule_transducer(outline)
        yield "rule", _transducer_graph(transducer, rule, with_edge)
        yield "extension", _transducer_graph(local_extension(transducer, outline), rule, with_edge)
        yield "determinized", _marker_graph(marker_of(outline), rule, classes)


def _classes(kinds: Kinds, rule: Rule, sample: Sample) -> list[int]:
    """Each token's class. The sample's tokens stand in for symbols."""
    changeable = kinds.may_fire(rule)[sample.kind]
    rewrite = rewrite_of(rule, kinds, sample.kind, changeable)
    return list(rewrite.classes(np.arange(len(sample.kind)) + 1, sample.tag).tolist())


def _transducer_graph(transducer: Transducer, rule: Rule, classes: dict[int, int]) -> _Graph:
    def arcs(state: int) -> Iterator[_Arc]:
        for token, own_class in classes.items():
            for written, target in transducer.follow(state, own_class):
                yield _Arc(token, target, rule.new if written == FIRE else None)

    return _Graph(arcs, transducer.finals.__contains__)


def _marker_graph(marker: Marker, rule: Rule, classes: dict[int, int]) -> _Graph:
    def arc(state: int, token: int, target: int, flips: int) -> _Arc:
        fired = int(marker.draft[state]) << 1
        distances = (d for d in range(1, flips.bit_length()) if flips >> d & 1)
        old = "as it was" if rule.old is None else rule.old
        patches = tuple((d, old if fired >> d & 1 else rule.new) for d in distances)
        return _Arc(token, target, rule.new if flips & 1 else None, patches)

    def arcs(state: int) -> Iterator[_Arc]:
        for token, own_class in classes.items():
            at = state, own_class
            yield arc(state, token, int(marker.next[at]), int(marker.flips[at]))
        if marker.last_flips[state]:
            yield arc(state, _EDGE, 0, int(marker.last_flips[state]))

    return _Graph(arcs)


def _machine_graph(machine: Machine, alphabet: Alphabet, kinds: Kinds, sample: Sample) -> _Graph:
    names = [str(name) for name in kinds.tags]
    symbols = dict(enumerate(alphabet.symbols_of(sample.kind, sample.tag).tolist())) | {_EDGE: 0}

    def arcs(state: int) -> Iterator[_Arc]:
        for token, symbol in symbols.items():
            target, output = machine.step(state, symbol)
            tag, numbered = machine.output(output)
            patches = tuple((distance, names[patched]) for distance, patched in numbered)
            if token != _EDGE:
                yield _Arc(token, target, None if tag == sample.tag[token] else names[tag], patches)
            elif patches:
                yield _Arc(token, target, None, patches)

    return _Graph(arcs)


def _picture(step: str, number: int, rules: list[Rule], graph: _Graph, sample: Sample) -> Picture:
    """Only what the sample reaches is drawn, and states are numbered as they are met."""
    states, arrows = [0], []
    for source, state in enumerate(states):
        parallel: dict[_Arc, list[int]] = defaultdict(list)
        for arc in graph.arcs(state):
            parallel[arc._replace(token=0)].append(arc.token)
        for arc, tokens in parallel.items():
            if arc.target not in states:
                states.append(arc.target)
            phrases = sample.describe(token for token in tokens if token != _EDGE)
            phrases += ["EDGE"] * (_EDGE in tokens)
            change = "" if arc.new is None else f" → {tag_label(arc.new)}"
            change += "".join(f"; tag[-{d}] → {tag_label(tag)}" for d, tag in arc.patches)
            lines = tuple(phrase + change for phrase in phrases)
            arrows.append(Arrow(source, states.index(arc.target), lines, bool(change)))
        if len(states) > MAX_DRAWN_STATES or len(arrows) > MAX_DRAWN_ARROWS:
            raise _too_large(step, number, rules[-1])
    heading = f"Rules 1 to {number}" if len(rules) > 1 else f"Rule {number}"
    title = f"{heading}: {_TITLES[step]}", *map(format_rule, rules)
    name = f"rule{number}-{list(_TITLES).index(step) + 1}-{step}"
    return Picture(name, title, tuple(map(graph.is_final, states)), tuple(arrows))


def _too_large(step: str, number: int, rule: Rule) -> BudgetError:
    fewer = f"--first {number - 1}" if number > 1 else "a simpler rule"
    return BudgetError(
        f"the `{step}` picture of rule {number} is too large to draw: it passes the limit of "
        f"{MAX_DRAWN_STATES} states or {MAX_DRAWN_ARROWS} arrows; use {fewer}, or another --step",
        rule.origin.path,
        rule.origin.line,
    )
