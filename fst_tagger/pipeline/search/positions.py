"""A pattern's tree, and its automaton after Glushkov, which has no empty arcs.

Each place in the pattern that reads a word is a *position*, and a set of them is the bits of a
number. For `DT? JJ* NN`, they are 0, 1 and 2:

    first = {0, 1, 2}    follow[0] = follow[1] = {1, 2}    follow[2] = {}    last = {2}
"""

from __future__ import annotations

from collections.abc import Iterator

# What a word must be: any of some terms. A term is tests by their numbers, each with the answer
# that it must give.
Terms = list[list[tuple[int, bool]]]
# Of a part of the pattern: its first positions, its last, and whether it may match no word.
_Ends = tuple[int, int, bool]
_NOTHING: _Ends = 0, 0, True


class Word:
    def __init__(self, terms: Terms) -> None:
        self.terms, self.size = terms, sum(len(term) or 1 for term in terms)


class Sequence:
    def __init__(self, items: list[Node]) -> None:
        self.items = items
        self.size: int = sum(item.size for item in items)


class Choice(Sequence):
    pass


class Repeat:
    def __init__(self, item: Node, least: int, most: int | None) -> None:
        self.item, self.least, self.is_endless = item, least, most is None
        self.copies = max(least, 1) if most is None else most
        self.size: int = item.size * max(self.copies, 1)


Node = Word | Sequence | Repeat


class Positions:
    def __init__(self, tree: Node) -> None:
        self.terms: Terms = []  # one for each position
        self.follow: list[int] = []
        self.first, self.last, _ = self._add(tree)
        self.precede = [0] * len(self.follow)
        for position, following in enumerate(self.follow):
            for each in members(following):
                self.precede[each] |= 1 << position

    def _add(self, node: Node) -> _Ends:
        if isinstance(node, Word):
            added = (1 << len(node.terms)) - 1 << len(self.terms)
            self.terms += node.terms
            self.follow += [0] * len(node.terms)
            return added, added, False
        if isinstance(node, Repeat):
            return self._repeat(node)
        parts = list(map(self._add, node.items))
        if isinstance(node, Choice):
            firsts, lasts, empties = zip(*parts, strict=True)
            return sum(firsts), sum(lasts), any(empties)
        ends = _NOTHING
        for part in parts:
            ends = self._join(ends, part)
        return ends

    def _repeat(self, node: Repeat) -> _Ends:
        """`x{1,3}` is `x (x x?)?`, which has fewer arcs than `x x? x?`."""
        copies = [self._add(node.item) for _ in range(node.copies)]
        if node.is_endless:
            self._join(copies[-1], copies[-1])
        ends = _NOTHING
        for number in reversed(range(node.copies)):
            first, last, is_empty = self._join(copies[number], ends)
            ends = first, last, is_empty or number >= node.least
        return ends

    def _join(self, left: _Ends, right: _Ends) -> _Ends:
        for position in members(left[1]):
            self.follow[position] |= right[0]
        return left[0] | right[0] * left[2], right[1] | left[1] * right[2], left[2] and right[2]


def members(positions: int) -> Iterator[int]:
    while positions:
        lowest = positions & -positions
        yield lowest.bit_length() - 1
        positions ^= lowest
