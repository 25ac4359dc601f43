"""Rules as tables over token classes and tags, and the tags that each class can come to have."""

from __future__ import annotations

from collections.abc import Sequence
from functools import reduce
from operator import or_
from typing import NamedTuple

import numpy as np

from fst_tagger.errors import GrammarError
from fst_tagger.grammar.attributes import scan_of
from fst_tagger.grammar.rules import EDGE, Condition, Rule
from fst_tagger.verification.abstraction.classes import TokenClasses
from fst_tagger.verification.abstraction.tables import Flags, Numbers, Test

_NO_ONE_TAG = -1


class Definition(NamedTuple):
    """`own` has the classes that pass the restriction and every test of the token alone.

    `states` has the states of the register that pass its tests of scans, if it has any.
    """

    olds: tuple[int, ...]  # the tags that it changes
    new: int
    own: Flags
    tests: tuple[Test, ...]
    states: Flags | None = None
    news: tuple[int, ...] = ()  # in place of `new`, one for each of `olds`

    @property
    def changes(self) -> dict[int, int]:
        return dict(zip(self.olds, self.news or [self.new] * len(self.olds), strict=True))

    def parts(self) -> list[Definition]:
        """A rule for each new tag, which changes only the tags that become that one."""
        olds: dict[int, list[int]] = {}
        for old, new in self.changes.items():
            olds.setdefault(new, []).append(old)
        return [self._replace(olds=tuple(olds[new]), new=new, news=()) for new in olds]


def define(rule: Rule, classes: TokenClasses) -> Definition:
    settings = classes.grammar.settings
    tests = [
        Test(
            c.offsets,
            c.attribute == "tag",
            classes.passing(c),
            settings.visible_edge and EDGE in c.values,
        )
        for c in rule.conditions
        if not scan_of(c.attribute)
    ]
    if settings.restricted:
        allowed = classes.passing(Condition("can", (0,), (rule.new,)))
        tests.append(Test((0,), False, allowed | classes.open, False))
    tests.append(Test((0,), False, ~classes.fixed, False))
    numbers = classes.tag_numbers
    if rule.more:
        changes = {numbers[str(old)]: numbers[new] for old, new in rule.changes.items()}
        plain = from_tests(list(changes), _NO_ONE_TAG, tests, classes)
        plain = plain._replace(news=tuple(changes[old] for old in plain.olds))
    else:
        olds = range(len(classes.tags)) if rule.old is None else [numbers[rule.old]]
        plain = from_tests(olds, numbers[rule.new], tests, classes)
    scans = [c for c in rule.conditions if scan_of(c.attribute)]
    if any(c.offsets != (0,) for c in scans):
        raise GrammarError("a test of a scan takes no offset but 0", rule.origin.path)
    if not scans:
        return plain
    states = np.all([classes.passing(c) for c in scans], axis=0)
    return plain._replace(own=plain.own & states.any(), states=states)


def from_tests(
    olds: Sequence[int], new: int, tests: list[Test], classes: TokenClasses
) -> Definition:
    own_tests = [test for test in tests if test.offsets == (0,)]
    changed = tuple(
        old for old in olds if old != new and all(t.passing[old] for t in own_tests if t.on_tags)
    )
    own = np.full(len(classes), bool(changed))
    for test in own_tests:
        if not test.on_tags:
            own &= test.passing
    context = tuple(test for test in tests if test.offsets != (0,))
    return Definition(changed or (olds[0],), new, own, context)


class Reach:
    """For some inputs, each a class and a tag: every tag that the rules so far may have left.

    It takes no account of context or of scans, so it errs on the side of too many. In a proof,
    readings stand in the place of classes.
    """

    def __init__(self, classes: Numbers, tags: Numbers) -> None:
        self.classes, self.tags = classes, tags
        self._having = {int(tag): tags == tag for tag in np.unique(tags)}

    @classmethod
    def at_start(cls, classes: TokenClasses) -> Reach:
        return cls(np.arange(len(classes)), classes.start)

    def having(self, tag: int) -> Flags:
        return self._having[tag] if tag in self._having else np.zeros(len(self.tags), bool)

    def having_any(self, tags: Sequence[int]) -> Flags:
        return reduce(or_, map(self.having, tags))

    def candidates(self, rule: Definition) -> Flags:
        return self.having_any(rule.olds) & rule.own[self.classes]

    def present(self) -> list[int]:
        return sorted(self._having)

    def may_fire(self, rule: Definition) -> bool:
        return bool(self.candidates(rule).any()) and all(
            test.edge or test.passing[self.present() if test.on_tags else slice(None)].any()
            for test in rule.tests
        )

    def add(self, rule: Definition) -> None:
        """Allow for one more rule, which may fire."""
        made = {part.new: self.having(part.new) | self.candidates(part) for part in rule.parts()}
        self._having.update(made)

    def as_inputs(self) -> Reach:
        """The inputs of a stage that starts here."""
        members = {tag: np.unique(self.classes[self.having(tag)]) for tag in self.present()}
        tags = [np.full(len(each), tag) for tag, each in members.items()]
        return Reach(np.concatenate(list(members.values())), np.concatenate(tags))
