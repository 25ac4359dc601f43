"""Contextual rules, scans and guesser rules. docs/reference/grammars.md gives their meaning."""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import cached_property
from typing import Final, TypeAlias

# What lies past either end of a sentence. It is no string, so no word or tag can be taken for it.
EDGE: Final = None
# The value of every scan at the start of a sentence.
NOT_YET: Final = "none"

Value: TypeAlias = str | frozenset[str] | None


@dataclass(frozen=True)
class Origin:
    """Where a rule was written, and the comment on its line."""

    path: str | None = None
    line: int | None = None
    comment: str = ""


@dataclass(frozen=True)
class Condition:
    """Holds if the attribute has any of the values at any of the offsets."""

    attribute: str
    offsets: tuple[int, ...]
    values: tuple[Value, ...]


@dataclass(frozen=True)
class Rule:
    """Turns `old` into `new` where all conditions hold. A k-best rule adds `new` instead.

    An `old` of None stands for any tag, but not in a k-best rule. `more` has further pairs of an
    old tag and a new one, which change in the same pass over the sentence.

    A feature rule that `sets` some features, such as `Case=Gen`, has no old tag and no new one.
    """

    old: str | None
    new: str
    conditions: tuple[Condition, ...] = ()
    origin: Origin = field(default=Origin(), compare=False)
    more: tuple[tuple[str, str], ...] = ()
    sets: tuple[str, ...] = ()

    @cached_property
    def changes(self) -> dict[str | None, str]:
        """The new tag for each old one."""
        return dict([(self.old, self.new), *self.more])

    def new_for(self, tag: str) -> str:
        """What a tag becomes where the rule fires."""
        return self.changes.get(tag, self.new)

    def fed_tests(self) -> list[Condition]:
        """The tests to the left that tell one of the old tags from its new one."""
        left = (c for c in self.conditions if c.attribute == "tag" and min(c.offsets) < 0)
        return [condition for condition in left if self.crossing(condition)]

    def crossing(self, condition: Condition) -> list[str | None]:
        """The old tags that pass a test while their new ones fail it, or the other way round."""
        values = set(condition.values)
        return [old for old, new in self.changes.items() if (old in values) != (new in values)]


@dataclass(frozen=True)
class ScanRule:
    """After a token that passes the conditions, `last[scan]` is `new`, if it was `old`.

    An `old` of None stands for any value. Of one scan's rules, the first that applies counts.
    """

    scan: str
    old: str | None
    new: str
    conditions: tuple[Condition, ...] = ()
    origin: Origin = field(default=Origin(), compare=False)


@dataclass(frozen=True)
class WordTest:
    """A test on an unknown word, true for any of its values.

    `stem_tag` narrows `without-prefix` and `without-suffix` to stems with that start tag.
    """

    name: str
    values: tuple[str, ...]
    stem_tag: str | None = None

    def __setstate__(self, state: dict[str, object]) -> None:
        """In pickles of the first release, `name` is called `kind`."""
        vars(self).update({"name" if key == "kind" else key: value for key, value in state.items()})


@dataclass(frozen=True)
class GuesserRule:
    """Turns an unknown word's tag into `new`. An `old` of None stands for any tag."""

    old: str | None
    new: str
    tests: tuple[WordTest, ...] = ()
    origin: Origin = field(default=Origin(), compare=False)
