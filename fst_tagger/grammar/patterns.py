"""Read a regular expression with Python's own parser, and refuse what cannot be compiled."""

from __future__ import annotations

import re
import sys
from array import array
from functools import cache
from re import _compiler, _parser  # type: ignore[attr-defined]
from typing import Any

from fst_tagger.errors import GrammarError

ONE_CHARACTER = ("LITERAL", "NOT_LITERAL", "ANY", "IN")
LOOK_AROUND = ("ASSERT", "ASSERT_NOT")

_REPEATS = ("MAX_REPEAT", "MIN_REPEAT")
_MAX_SIZE = 5000
_MAX_DEPTH = 100
_UNSUPPORTED = {
    **dict.fromkeys((*LOOK_AROUND, "FAILURE"), "look-ahead or look-behind beyond one character"),
    "GROUPREF": "a back-reference",
    "GROUPREF_EXISTS": "a conditional group",
    "ATOMIC_GROUP": "an atomic group",
    "POSSESSIVE_REPEAT": "a possessive repeat",
}


def parse_pattern(source: str) -> Any:
    """A tree of characters, anchors, one-character look-arounds, groups, branches and repeats."""
    try:
        re.compile(source)
        tree = _parser.parse(source)
    except (re.error, ValueError, OverflowError, RecursionError, FutureWarning) as error:
        raise pattern_refusal(source, f"Python's `re` cannot read it ({error})") from None
    if _size(tree, source, 0) > _MAX_SIZE:
        raise pattern_refusal(source, "it is too large")
    return tree


def pattern_refusal(source: str, reason: str) -> GrammarError:
    return GrammarError(f"the pattern {source[:200]} cannot be compiled: {reason}; rewrite it")


def group_flags(flags: int, group: Any) -> int:
    """The flags that hold inside a group such as `(?i:...)`."""
    return int(_compiler._combine_flags(flags, group[1], group[2]))


@cache
def every_character(end: int = sys.maxunicode + 1) -> str:
    points = array("I", range(end)).tobytes()
    return points.decode(f"utf-32-{sys.byteorder[0]}e", "surrogatepass")


def _is_character(item: Any) -> bool:
    return str(item[0]) in ONE_CHARACTER


def _size(items: Any, source: str, depth: int) -> int:
    """About how many nodes the automaton has once the repeats are written out."""
    if depth > _MAX_DEPTH:
        raise pattern_refusal(source, "it is nested too deeply")
    size = 0
    for operation, argument in items:
        name = str(operation)
        if name in (*ONE_CHARACTER, "AT"):
            size += 1
        elif name in LOOK_AROUND and len(body := argument[1]) == 1 and _is_character(body[0]):
            size += 1
        elif name == "BRANCH":
            size += 1 + sum(_size(branch, source, depth + 1) for branch in argument[1])
        elif name == "SUBPATTERN":
            size += _size(argument[3], source, depth + 1)
        elif name in _REPEATS:
            least, most, body = argument
            copies = least + 1 if most == _parser.MAXREPEAT else most
            size += copies * (1 + _size(body, source, depth + 1))
        else:
            raise pattern_refusal(source, f"it uses {_UNSUPPORTED.get(name, name)}")
    return size
