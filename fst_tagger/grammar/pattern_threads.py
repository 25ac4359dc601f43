"""Turn a regular expression into an automaton that answers as `re.match` or `re.fullmatch` does.

Python's own parser reads the pattern, and Python's own matcher decides which characters each
class, dot or case-blind letter stands for, and between which characters an anchor holds. Only
the structure is interpreted here.
"""

from __future__ import annotations

import re
import sys
from bisect import bisect_right
from functools import cache
from re import _compiler, _parser  # type: ignore[attr-defined]
from typing import Any, NamedTuple, TypeAlias

from fst_tagger.grammar.patterns import (
    LOOK_AROUND,
    ONE_CHARACTER,
    every_character,
    group_flags,
    parse_pattern,
)

# Half-open ranges of code points.
CharacterSet: TypeAlias = tuple[tuple[int, int], ...]
# A node, and whether the word must end at this newline, as it must once `$` has stood before it.
Threads: TypeAlias = frozenset[tuple[int, bool]]

_NEWLINE: CharacterSet = ((10, 11),)
# Only the first two planes have letters with cases.
_SCAN_ENDS = 0x100, 0x20000
_WORD = ((_parser.CATEGORY, _parser.CATEGORY_WORD),)


class State(NamedTuple):
    """An anchor depends on the next character, so the threads have yet to follow empty arcs."""

    threads: Threads
    previous: str  # a stand-in for the last character read, or "" at the start


class Pattern:
    """A nondeterministic automaton after Thompson, run as a set of threads."""

    def __init__(self, source: str, is_whole: bool = False) -> None:
        self._reads: dict[int, tuple[CharacterSet, int]] = {}
        self._skips: list[list[int]] = []
        self._anchors: dict[int, re.Pattern[str]] = {}
        self._dollars: set[int] = set()
        # Anchors tell only these sets apart, so one character stands in for all that lie alike.
        self._anchor_sets = [_NEWLINE]
        self._stand_ins: dict[tuple[bool, ...], str] = {}
        self._closures: dict[tuple[State, str], Threads] = {}
        self.visits = 0  # to threads so far, for a caller that has a budget
        self._accept = self._node()
        self._reads[self._accept] = ((0, sys.maxunicode + 1),), self._accept
        tree = parse_pattern(source)
        ending = [(_parser.AT, _parser.AT_END_STRING)] * is_whole
        entry = self._sequence([*tree, *ending], self._accept, tree.state.flags)
        self.start = State(frozenset({(entry, False)}), "")

    @property
    def character_sets(self) -> set[CharacterSet]:
        return {*self._anchor_sets, *(characters for characters, _ in self._reads.values())}

    def accepts(self, state: State) -> bool:
        return any(node == self._accept for node, _ in self._closure(state, ""))

    def step(self, state: State, code: int) -> State:
        membership = tuple(_has(characters, code) for characters in self._anchor_sets)
        stand_in = self._stand_ins.setdefault(membership, chr(code))
        if (state, stand_in) not in self._closures:
            self._closures[state, stand_in] = self._closure(state, stand_in)
        self.visits += len(self._closures[state, stand_in])
        moved = frozenset(
            (self._reads[node][1], must_end)
            for node, must_end in self._closures[state, stand_in]
            if _has(self._reads[node][0], code)
        )
        # A verdict is one state whatever follows, so that the runtime can stop reading there.
        if (self._accept, False) in moved:
            return State(frozenset({(self._accept, False)}), " ")
        return State(moved, stand_in if moved else " ")

    def _closure(self, state: State, following: str) -> Threads:
        """The threads that can read `following`, which is "" at the end of the word."""
        seen = {thread for thread in state.threads if not (thread[1] and following)}
        queue = list(seen)
        for node, must_end in queue:
            anchor = self._anchors.get(node)
            if anchor and not anchor.match(state.previous + following, len(state.previous)):
                continue
            for target in self._skips[node]:
                thread = target, must_end or node in self._dollars
                if thread not in seen:
                    seen.add(thread)
                    queue.append(thread)
        self.visits += len(queue)
        return frozenset(thread for thread in seen if thread[0] in self._reads)

    def _node(self, *targets: int) -> int:
        self._skips.append(list(targets))
        return len(self._skips) - 1

    def _sequence(self, items: Any, after: int, flags: int) -> int:
        for operation, argument in reversed(list(items)):
            after = self._item(operation, argument, after, flags)
        return after

    def _item(self, operation: Any, argument: Any, after: int, flags: int) -> int:
        name = str(operation)
        if name in ONE_CHARACTER:
            node = self._node()
            self._reads[node] = _characters(operation, argument, flags), after
            return node
        if name == "AT" or name in LOOK_AROUND:
            return self._anchor(operation, argument, after, flags)
        if name == "BRANCH":
            return self._node(*(self._sequence(branch, after, flags) for branch in argument[1]))
        if name == "SUBPATTERN":
            return self._sequence(argument[3], after, group_flags(flags, argument))
        least, most, items = argument
        return self._repeat(least, most, items, after, flags)

    def _anchor(self, operation: Any, argument: Any, after: int, flags: int) -> int:
        """A test of the two characters beside a position, which reads neither."""
        node = self._node(after)
        self._anchors[node] = _compiler.compile(_tree(operation, argument, flags))
        if operation is not _parser.AT:
            tested, value = argument[1][0]
            self._anchor_sets.append(_characters(tested, value, flags))
        elif "BOUNDARY" in str(argument):
            self._anchor_sets.append(_characters(_parser.IN, _WORD, flags & ~re.IGNORECASE))
        elif argument is _parser.AT_END and not flags & re.MULTILINE:
            self._dollars.add(node)
        return node

    def _repeat(self, least: int, most: int, items: Any, after: int, flags: int) -> int:
        if most == _parser.MAXREPEAT:
            entry = self._node(after)
            self._skips[entry].append(self._sequence(items, entry, flags))
        else:
            entry = after
            for _ in range(most - least):
                entry = self._node(after, self._sequence(items, entry, flags))
        for _ in range(least):
            entry = self._sequence(items, entry, flags)
        return entry


def _has(characters: CharacterSet, code: int) -> bool:
    index = bisect_right(characters, (code, sys.maxsize))
    return index > 0 and code < characters[index - 1][1]


def _characters(operation: Any, argument: Any, flags: int) -> CharacterSet:
    if str(operation) == "LITERAL" and not flags & re.IGNORECASE:
        return ((argument, argument + 1),)
    return _scan(operation, tuple(argument) if str(operation) == "IN" else argument, flags)


@cache
def _scan(operation: Any, argument: Any, flags: int) -> CharacterSet:
    run = _tree(
        _parser.MAX_REPEAT, (1, _parser.MAXREPEAT, _tree(operation, argument, flags)), flags
    )
    end = _scan_end(str(operation), argument, flags)
    spans = (match.span() for match in _compiler.compile(run).finditer(every_character(end)))
    return tuple((low, sys.maxunicode + 1 if high == end else high) for low, high in spans)


def _scan_end(operation: str, argument: Any, flags: int) -> int:
    """From the character before this one on, all fare alike. To scan them would only take time."""
    if operation == "IN":
        return max(_scan_end(str(name), each, flags) for name, each in argument)
    if operation == "CATEGORY":
        return sys.maxunicode + 1
    last = argument[1] if operation == "RANGE" else argument or 0
    ends = _SCAN_ENDS[bool(flags & re.IGNORECASE) :]
    return next((end for end in ends if end > last + 1), sys.maxunicode + 1)


def _tree(operation: Any, argument: Any, flags: int) -> Any:
    state = _parser.State()
    state.flags = flags
    return _parser.SubPattern(state, [(operation, argument)])
