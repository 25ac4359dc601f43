"""Step 1: the transducer that rewrites one match of one rule (Roche and Schabes 1995).

It reads the few classes of tokens that this rule tells apart. A class is a set of bits: bit 0
for a candidate (the tag is OLD and the token's own tests pass), and one bit for each context
condition that the token passes. An input label is a class plus one, since 0 is epsilon.
Rules that differ only in their tags and words have the same `Outline`, and share one transducer.
"""

from __future__ import annotations

from dataclasses import dataclass

import pynini

from fst_tagger.compiler.fsts import build_fst
from fst_tagger.grammar.model import Settings
from fst_tagger.grammar.rules import EDGE, Condition, Rule

CANDIDATE = 1
KEEP, FIRE = 1, 2


@dataclass(frozen=True)
class Outline:
    offsets: tuple[tuple[int, ...], ...]
    edge_class: int
    # With immediate effect: the bits that a firing changes, and their values for NEW.
    rewritten_bits: int
    new_class: int

    @property
    def left(self) -> int:
        return -min([0, *map(min, self.offsets)])

    @property
    def right(self) -> int:
        return max([0, *map(max, self.offsets)])

    @property
    def classes(self) -> range:
        return range(2 << len(self.offsets))


def context_conditions(rule: Rule) -> list[Condition]:
    return [condition for condition in rule.conditions if condition.offsets != (0,)]


def is_void(rule: Rule) -> bool:
    own_tag_tests = (c for c in rule.conditions if c.attribute == "tag" and c.offsets == (0,))
    return rule.old == rule.new or any(rule.old not in c.values for c in own_tag_tests)


def outline_of(rule: Rule, settings: Settings) -> Outline:
    conditions = context_conditions(rule)
    edge_class = rewritten_bits = new_class = 0
    for bit, condition in enumerate(conditions, 1):
        edge_class |= (settings.visible_edge and EDGE in condition.values) << bit
        if settings.immediate and condition.attribute == "tag":
            sees_new, sees_old = rule.new in condition.values, rule.old in condition.values
            rewritten_bits |= (sees_new != sees_old) << bit
            new_class |= (sees_new and not sees_old) << bit
    return Outline(tuple(c.offsets for c in conditions), edge_class, rewritten_bits, new_class)


def rule_transducer(outline: Outline) -> pynini.Fst:
    """Reads a match from its leftmost token until it is certain, and writes FIRE at offset 0."""
    bits = list(enumerate(outline.offsets, 1))
    everything = sum(1 << bit for bit, _ in bits)
    matched = (outline.right + 1, everything)

    def arcs(state: tuple[int, int]) -> list[tuple[int, int, tuple[int, int]]]:
        offset, passed = state
        tested = sum(1 << bit for bit, offsets in bits if offset in offsets)
        due = sum(1 << bit for bit, offsets in bits if max(offsets) <= offset)
        found = []
        for token in outline.classes if state != matched else ():
            now = passed | token & tested
            if now & due == due and (offset != 0 or token & CANDIDATE):
                target = matched if now == everything and offset >= 0 else (offset + 1, now)
                found.append((token + 1, FIRE if offset == 0 else KEEP, target))
        return found

    return build_fst((-outline.left, 0), arcs, lambda state: state == matched)
