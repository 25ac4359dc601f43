r"""The patterns of NLTK's RegexpTagger.

Grammars follow Python's `re`, as NLTK long did. NLTK 3.10 matches with the `regex` package, which
has more syntax and its own idea of \w, \d, \s and case beyond ASCII.
"""

from __future__ import annotations

import re
from collections.abc import Callable
from functools import cache
from re import _parser  # type: ignore[attr-defined]
from typing import Any

from fst_tagger.grammar.patterns import (
    LOOK_AROUND,
    ONE_CHARACTER,
    every_character,
    group_flags,
    parse_pattern,
    pattern_refusal,
)

# `re` would read these without complaint, but not as `regex` does.
_AMBIGUOUS = {
    "a POSIX class": re.compile(r"(?m)^[^\[\n]*+\[.*\[:\^?\w+:\]"),
    "fuzzy matching": re.compile(
        r"\{[0-9<=+,]*+(?:[deis][0-9deis<=+,]*+[:}]|(?<!\{):[^{}]*?[deis])"
    ),
    "a space in a repeat's braces": re.compile(r"(?s)\A(?>.*?\(\?[a-z]*x).*\{[\d,]*\s[\d,\s]*\}"),
    "the flag a or u on a group": re.compile(r"\(\?(?>[a-z]*?[au])[a-z-]*:"),
}
_FLAGS = {"a": "ASCII", "i": "IGNORECASE", "m": "MULTILINE", "s": "DOTALL", "x": "VERBOSE"}
_ESCAPES = {
    str(argument[0][1]): text
    for text, (operation, argument) in _parser.CATEGORIES.items()
    if operation is _parser.IN
}
_ANCHORS = {
    "AT_BEGINNING": "^",
    "AT_END": "$",
    "AT_BEGINNING_STRING": r"\A",
    "AT_END_STRING": r"\Z",
}
_BOUNDARIES = {
    "AT_BOUNDARY": "(?:(?<={0})(?!{0})|(?<!{0})(?={0}))",
    "AT_NON_BOUNDARY": "(?:(?<={0})(?={0})|(?<!{0})(?!{0}))",
}


def check_pattern(source: str) -> None:
    unescaped = re.sub(r"\\.", "_", source)
    for name, syntax in _AMBIGUOUS.items():
        if syntax.search(unescaped):
            raise pattern_refusal(source, f"it uses {name}, on which `re` and `regex` disagree")
    parse_pattern(source)


def matches_every_word(source: str) -> bool:
    """True of the `.*` that ends most lists: it matches no characters, whatever follows."""
    return not re.search(r"\$|\\[bBzZ]|\(\?<?[=!]", source) and re.match(source, "") is not None


def tests_word_class(source: str) -> bool:
    return any(letter in "wWbB" for letter in re.findall(r"\\(.)", source))


def source_for_re(compiled: Any) -> str:
    """A pattern that means to `re` what a compiled pattern of either package means."""
    if isinstance(compiled, re.Pattern):
        return _with_flags(compiled, re)
    import regex

    source = _with_flags(compiled, regex)
    check_pattern(source)
    if matches_every_word(source):
        return source
    tree = parse_pattern(source)
    return _respell(tree, tree.state.flags, regex.compile)


def _with_flags(compiled: Any, engine: Any) -> str:
    source = str(compiled.pattern)
    added = compiled.flags & ~engine.compile(source).flags
    letters = "".join(letter for letter, name in _FLAGS.items() if added & getattr(engine, name))
    return f"(?{letters}){source}" if letters else source


def _respell(items: Any, flags: int, engine: Callable[[str], Any]) -> str:
    """Write a tree out again, with each class as the characters that `engine` finds in it."""
    parts = []
    for operation, argument in items:
        name = str(operation)
        if name in ONE_CHARACTER:
            parts.append(_explicit(_one_character(name, argument), flags, engine))
        elif name == "AT" and str(argument) in _BOUNDARIES:
            word = _explicit(r"\w", flags & re.ASCII, engine)
            parts.append(_BOUNDARIES[str(argument)].format(word))
        elif name == "AT":
            anchor = _ANCHORS[str(argument)]
            parts.append(f"(?m:{anchor})" if flags & re.MULTILINE else anchor)
        elif name in LOOK_AROUND:
            opening = ("<" if argument[0] < 0 else "") + ("=" if name == "ASSERT" else "!")
            parts.append(f"(?{opening}{_respell(argument[1], flags, engine)})")
        elif name == "BRANCH":
            parts.append(f"(?:{'|'.join(_respell(x, flags, engine) for x in argument[1])})")
        elif name == "SUBPATTERN":
            parts.append(_respell(argument[3], group_flags(flags, argument), engine))
        else:
            least, most, body = argument
            bound = "" if most == _parser.MAXREPEAT else most
            parts.append(f"(?:{_respell(body, flags, engine)}){{{least},{bound}}}")
    return "".join(parts)


def _one_character(name: str, argument: Any) -> str:
    match name:
        case "LITERAL":
            return re.escape(chr(argument))
        case "NOT_LITERAL":
            return f"[^{re.escape(chr(argument))}]"
        case "IN":
            return f"[{''.join(_one_character(str(operation), x) for operation, x in argument)}]"
        case "RANGE":
            return _range(*argument)
        case "CATEGORY":
            return str(_ESCAPES[str(argument)])
        case "NEGATE":
            return "^"
        case _:
            return "."


@cache
def _explicit(one: str, flags: int, engine: Callable[[str], Any]) -> str:
    if len(one) == 1 and one != "." and not flags & re.IGNORECASE:
        return one
    letters = "".join(letter for letter in "ais" if flags & getattr(re, _FLAGS[letter]))
    runs = engine(f"(?{letters}){one}+" if letters else f"{one}+").finditer(every_character())
    ranges = "".join(_range(run.start(), run.end() - 1) for run in runs)
    return f"[{ranges}]" if ranges else r"[^\s\S]"


def _range(first: int, last: int) -> str:
    return f"{re.escape(chr(first))}-{re.escape(chr(last))}"
