"""Step 1: the transducer that rewrites one match of one rule (Roche and Schabes 1995).

It reads the few classes of tokens that this rule tells apart. A class is a set of bits: bit 0
for a candidate (the tag is OLD and the token's own tests pass), and one bit for each context
condition that the token passes. It writes FIRE for the token to rewrite, and KEEP for others.
Rules that differ only in their tags and words have the same `Outline`, and share one transducer.

For `vbd -> vbn if tag[1] = by`, `vbd` is class 0b01 and `by` is 0b10. The transducer has three
states: it reads a class with bit 0 and writes FIRE, then one with bit 1 and writes KEEP.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

from fst_tagger.automata.determinize import Padding
from fst_tagger.automata.transducer import Transducer, explore
from fst_tagger.grammar.model import Settings
from fst_tagger.grammar.rules import EDGE, Condition, Rule
from fst_tagger.limits import MAX_RULE_ARCS

CANDIDATE = 1
KEEP, FIRE = 0, 1


@dataclass(frozen=True)
class Outline:
    offsets: tuple[tuple[int, ...], ...]
    edge_class: int
    # With immediate effect: the bits that a firing changes, and their values for NEW.
    rewritten_bits: int
    new_class: int
    # A rule with several changes has no one NEW. For each of these bits, a class has a further bit
    # above those of the conditions, which says that a firing flips it.
    flipped_bits: tuple[int, ...] = ()

    def after_firing(self, token: int) -> int:
        """The class that the rule sees, on its left, in a token that it has rewritten."""
        for flag, bit in enumerate(self.flipped_bits, len(self.offsets) + 1):
            token ^= (token >> flag & 1) << bit
        return token & ~self.rewritten_bits | self.new_class

    @property
    def left(self) -> int:
        return -min([0, *map(min, self.offsets)])

    @property
    def right(self) -> int:
        return max([0, *map(max, self.offsets)])

    @property
    def padding(self) -> Padding:
        """A test that looks past an end of the sentence sees the edge there."""
        return Padding(self.edge_class, self.left, self.right)

    @property
    def classes(self) -> range:
        return range(2 << len(self.offsets) + len(self.flipped_bits))


def context_conditions(rule: Rule) -> list[Condition]:
    return [condition for condition in rule.conditions if condition.offsets != (0,)]


def old_tags(rule: Rule, numbers: Mapping[str | None, int]) -> list[int]:
    """The tags that a rule may change. Among `numbers`, None stands for all that go unnamed."""
    return [old for olds in changes_of(rule, numbers).values() for old in olds]


def changes_of(rule: Rule, numbers: Mapping[str | None, int]) -> dict[int, list[int]]:
    """Each tag that a rule writes, with those that it may replace."""
    own_tests = [c for c in rule.conditions if c.attribute == "tag" and c.offsets == (0,)]
    changes: dict[int, list[int]] = {}
    for old, new in rule.changes.items():
        changes.setdefault(numbers[new], []).extend(
            numbers[tag]
            for tag in (numbers if old is None else (old,))
            if tag != new and all(tag is not None and tag in c.values for c in own_tests)
        )
    return changes


def outline_of(rule: Rule, settings: Settings) -> Outline:
    conditions = context_conditions(rule)
    edge_class = rewritten_bits = new_class = 0
    for bit, condition in enumerate(conditions, 1):
        edge_class |= (settings.visible_edge and EDGE in condition.values) << bit
        if settings.immediate and condition.attribute == "tag" and not rule.more:
            sees_new = rule.new in condition.values
            if rule.old is None or sees_new != (rule.old in condition.values):
                rewritten_bits |= 1 << bit
                new_class |= sees_new << bit
    fed = rule.fed_tests() if settings.immediate and rule.more else []
    flipped = tuple(bit for bit, condition in enumerate(conditions, 1) if condition in fed)
    offsets = tuple(condition.offsets for condition in conditions)
    return Outline(offsets, edge_class, rewritten_bits, new_class, flipped)


def rule_transducer(outline: Outline) -> Transducer:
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
                found.append((token, FIRE if offset == 0 else KEEP, target))
        return found

    return explore((-outline.left, 0), arcs, lambda state: state == matched, MAX_RULE_ARCS)
