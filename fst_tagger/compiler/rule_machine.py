"""Steps 3 and 4 for a rule: the algorithms are in automata/, and this puts a rule in their terms.

A marker marks the tokens on which the rule fires, and a machine's labels are tags.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from functools import lru_cache

import numpy as np

from fst_tagger.automata.compose import Rewrite, compose
from fst_tagger.automata.determinize import Marker, determinize
from fst_tagger.automata.folded import Folded
from fst_tagger.automata.transducer import TooManyArcs
from fst_tagger.compiler.kinds import Flags, Kinds, Numbers
from fst_tagger.compiler.local_extension import local_extension
from fst_tagger.compiler.rule_transducer import (
    CANDIDATE,
    Outline,
    changes_of,
    context_conditions,
    outline_of,
    rule_transducer,
)
from fst_tagger.errors import BudgetError
from fst_tagger.grammar.rules import EDGE, Rule
from fst_tagger.limits import MAX_PATCH_DISTANCE, MAX_RULE_ARCS


@contextmanager
def within_arc_limit(rule: Rule) -> Iterator[None]:
    """Blames the rule if one of steps 1 to 3 grows too large."""
    try:
        yield
    except TooManyArcs:
        cause = f"this rule's own machine passes the limit of {MAX_RULE_ARCS:,} arcs"
        remedy = "give it fewer tests or nearer offsets"
        raise BudgetError(f"{cause}; {remedy}", rule.origin.path, rule.origin.line) from None


@lru_cache(maxsize=1024)
def marker_of(outline: Outline) -> Marker:
    """Steps 1 to 3."""
    extension = local_extension(rule_transducer(outline), outline)
    return determinize(extension, len(outline.classes), outline.padding, MAX_RULE_ARCS)


def rewrite_of(rule: Rule, kinds: Kinds, kind_of_symbol: Numbers, changeable: Flags) -> Rewrite:
    """What each tag and each symbol gives to a token's class, as rule_transducer.py defines it."""
    by_tag = np.zeros(len(kinds.tags), np.int64)
    by_symbol = changeable * CANDIDATE
    conditions = context_conditions(rule)
    for bit, condition in enumerate(conditions, 1):
        if condition.attribute == "tag":
            tested = [kinds.tags[str(tag)] for tag in condition.values if tag is not EDGE]
            by_tag[tested] |= 1 << bit
        else:
            by_symbol |= kinds.passing(condition)[kind_of_symbol] * (1 << bit)
    flipped = outline_of(rule, kinds.grammar.settings).flipped_bits
    for flag, bit in enumerate(flipped, len(conditions) + 1):
        by_tag[[kinds.tags[old] for old in rule.crossing(conditions[bit - 1])]] |= 1 << flag
    marked = np.arange(len(kinds.tags))
    for new, olds in changes_of(rule, kinds.tags).items():
        marked[olds] = new
    return Rewrite(marked, by_tag, by_symbol)


def add_rule(
    machine: Folded,
    rule: Rule,
    kinds: Kinds,
    kind_of_symbol: Numbers,
    changeable: Flags,
    max_states: int,
) -> Folded | None:
    """Step 4: the product before minimization, or None if it is too large or patches too far."""
    with within_arc_limit(rule):
        marker = marker_of(outline_of(rule, kinds.grammar.settings))
    rewrite = rewrite_of(rule, kinds, kind_of_symbol, changeable)
    product = compose(machine, marker, rewrite, max_states)
    return None if product is None or product.deepest_patch > MAX_PATCH_DISTANCE else product
