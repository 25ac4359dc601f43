"""The sets of a constraint grammar: which readings are in one, and how operators join them."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import TypeAlias

# A reading's tags, or those that it must have. A word form is the tag "<word>".
Tags: TypeAlias = frozenset[str]


class TagList:
    """A reading is in it if it has all the tags of one member."""

    depth = 0

    def __init__(self, members: Iterable[Tags] = ()) -> None:
        self.members = frozenset(members)
        self.named: Tags = frozenset().union(*self.members)
        self._by_tag: dict[str, list[Tags]] = {}
        for member in filter(None, self.members):
            self._by_tag.setdefault(min(member), []).append(member)

    def has(self, reading: Tags) -> bool:
        members = (member for tag in reading for member in self._by_tag.get(tag, ()))
        return frozenset() in self.members or any(member <= reading for member in members)


class Formula:
    """Sets joined by operators. OR binds loosest, and the others go from left to right.

    `A + B` needs both, and `A - B` needs A without B. `A ^ B` is `A - B`, but a reading in B is
    also kept out of every alternative that follows.
    """

    def __init__(self, alternatives: Sequence[Alternative]) -> None:
        self._alternatives = alternatives
        parts = [part for each in alternatives for _, part in each]
        self.named: Tags = frozenset().union(*(part.named for part in parts))
        self.depth: int = 1 + max(part.depth for part in parts)
        self._known: dict[Tags, bool] = {}  # or sets that share parts would take exponential time

    def has(self, reading: Tags) -> bool:
        if reading not in self._known:
            self._known[reading] = self._decide(reading)
        return self._known[reading]

    def _decide(self, reading: Tags) -> bool:
        for alternative in self._alternatives:
            against = [sign for sign, part in alternative if part.has(reading) != (sign == "+")]
            if not against or "^" in against:
                return not against
        return False


TagSet: TypeAlias = TagList | Formula
# Each set comes with the operator before it, which is + for the first.
Alternative: TypeAlias = list[tuple[str, TagSet]]


def joined(alternatives: Sequence[Alternative]) -> TagSet:
    """A union of lists is a list."""
    parts = [part for each in alternatives for _, part in each]
    if len(parts) == 1:
        return parts[0]
    lists = [part for part in parts if isinstance(part, TagList)]
    if len(lists) == len(parts) == len(alternatives):
        return TagList(member for each in lists for member in each.members)
    return Formula(alternatives)
