"""Turn a regular expression into an automaton that answers as `re.match` does.

Python's own parser reads the pattern, and Python's own matcher decides which characters each
class, dot or case-blind letter stands for, so only the structure is interpreted here.
"""

from __future__ import annotations

import re
import sys
from functools import cache
from re import _compiler, _parser  # type: ignore[attr-defined]
from typing import Any, TypeAlias

from fst_tagger.errors import GrammarError

# Half-open ranges of code points.
CharacterSet: TypeAlias = tuple[tuple[int, int], ...]
# A node, and what may still be read: anything, one final newline (after `$`), or nothing.
Threads: TypeAlias = frozenset[tuple[int, int]]

NEWLINE: CharacterSet = ((10, 11),)
_ANYTHING, _NEWLINE_ONLY, _NOTHING = range(3)
_MAX_NODES = 5000
_UNSUPPORTED = {
    "ASSERT": "look-ahead or look-behind",
    "ASSERT_NOT": "look-ahead or look-behind",
    "GROUPREF": "a back-reference",
    "GROUPREF_EXISTS": "a conditional group",
    "ATOMIC_GROUP": "an atomic group",
    "POSSESSIVE_REPEAT": "a possessive repeat",
    "AT": r"\b, \B or a multi-line anchor",
}


class Pattern:
    """A nondeterministic automaton after Thompson, run as a set of threads."""

    def __init__(self, source: str) -> None:
        self._source = source
        self._reads: dict[int, tuple[CharacterSet, int]] = {}
        self._skips: list[list[tuple[str, int]]] = []
        self._accept = self._node()
        self._reads[self._accept] = ((0, sys.maxunicode + 1),), self._accept
        try:
            tree = _parser.parse(source)
            entry = self._sequence(tree, self._accept, tree.state.flags)
        except RecursionError:
            raise self._refusal("its groups are nested too deeply") from None
        self.start = self._closure({(entry, _ANYTHING)}, at_start=True)

    @property
    def character_sets(self) -> set[CharacterSet]:
        return {NEWLINE, *(characters for characters, _ in self._reads.values())}

    def accepts(self, threads: Threads) -> bool:
        return any(node == self._accept for node, _ in threads)

    def step(self, threads: Threads, code: int) -> Threads:
        moved = set()
        for node, rest in threads:
            if node in self._reads and (rest == _ANYTHING or (rest, code) == (_NEWLINE_ONLY, 10)):
                characters, target = self._reads[node]
                if any(low <= code < high for low, high in characters):
                    moved.add((target, _ANYTHING if rest == _ANYTHING else _NOTHING))
        return self._closure(moved, at_start=False)

    def _closure(self, threads: set[tuple[int, int]], at_start: bool) -> Threads:
        queue = list(threads)
        for node, rest in queue:
            for anchor, target in self._skips[node]:
                limit = {"AT_END": _NEWLINE_ONLY, "AT_END_STRING": _NOTHING}.get(anchor, _ANYTHING)
                thread = target, max(rest, limit)
                if thread not in threads and (at_start or not anchor.startswith("AT_BEGINNING")):
                    threads.add(thread)
                    queue.append(thread)
        if (self._accept, _ANYTHING) in threads:
            return frozenset({(self._accept, _ANYTHING)})
        return frozenset(thread for thread in threads if thread[0] in self._reads)

    def _node(self, *targets: int, anchor: str = "") -> int:
        if len(self._skips) == _MAX_NODES:
            raise self._refusal("it is too large")
        self._skips.append([(anchor, target) for target in targets])
        return len(self._skips) - 1

    def _sequence(self, items: Any, after: int, flags: int) -> int:
        for operation, argument in reversed(list(items)):
            after = self._item(operation, argument, after, flags)
        return after

    def _item(self, operation: Any, argument: Any, after: int, flags: int) -> int:
        name = str(operation)
        if name in ("LITERAL", "NOT_LITERAL", "ANY", "IN"):
            node = self._node()
            key = tuple(argument) if name == "IN" else argument
            self._reads[node] = _characters(operation, key, flags), after
            return node
        if name == "BRANCH":
            return self._node(*(self._sequence(branch, after, flags) for branch in argument[1]))
        if name == "SUBPATTERN":
            _, added, removed, items = argument
            return self._sequence(items, after, _compiler._combine_flags(flags, added, removed))
        if name in ("MAX_REPEAT", "MIN_REPEAT"):
            least, most, items = argument
            return self._repeat(least, most, items, after, flags)
        if name == "AT" and "BOUNDARY" not in str(argument):
            if not flags & re.MULTILINE or str(argument).endswith("STRING"):
                return self._node(after, anchor=str(argument))
        raise self._refusal(f"it uses {_UNSUPPORTED.get(name, name)}")

    def _repeat(self, least: int, most: int, items: Any, after: int, flags: int) -> int:
        if most == _parser.MAXREPEAT:
            entry = self._node(after)
            self._skips[entry].append(("", self._sequence(items, entry, flags)))
        else:
            entry = after
            for _ in range(most - least):
                entry = self._node(after, self._sequence(items, entry, flags))
        for _ in range(least):
            entry = self._node(self._sequence(items, entry, flags))
        return entry

    def _refusal(self, reason: str) -> GrammarError:
        shown = self._source[:80]
        return GrammarError(f"the pattern {shown} cannot be compiled: {reason}; rewrite it")


@cache
def _characters(operation: Any, argument: Any, flags: int) -> CharacterSet:
    if str(operation) == "LITERAL" and not flags & re.IGNORECASE:
        return ((argument, argument + 1),)
    state = _parser.State()
    state.flags = flags
    one = _parser.SubPattern(state, [(operation, argument)])
    run = _parser.SubPattern(state, [(_parser.MAX_REPEAT, (1, _parser.MAXREPEAT, one))])
    return tuple(match.span() for match in _compiler.compile(run).finditer(_every_character()))


@cache
def _every_character() -> str:
    return "".join(map(chr, range(sys.maxunicode + 1)))
