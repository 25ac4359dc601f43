"""What may stand after the `=` of a test."""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import dataclass

from fst_tagger.text.characters import NEWEST_SHAPES

SOURCES = ("lexicon", "case", "guesser")
# The percentages that `share` can ask for. Each one more would split the machine's symbols again.
GRADES = (3, 10, 25)


@dataclass(frozen=True, eq=False)
class ValueType:
    """`fault` says what is wrong with a value, if anything is."""

    fault: Callable[[str], str | None] = lambda value: None
    is_spelling: bool = False  # it is compared with words, so it is put in their normal form


def share_value(tag: str, grade: int) -> str:
    return f"{tag} {grade}%"


def split_share(value: str) -> tuple[str, int]:
    tag, _, grade = value.rpartition(" ")
    return tag, int(grade.removesuffix("%"))


def _one_of(what: str, choices: tuple[str, ...]) -> ValueType:
    remedy = f"use one of {', '.join(choices)}"
    return ValueType(lambda x: None if x in choices else f"unknown {what} `{x}`; {remedy}")


def _matching(pattern: str, fault: str, is_spelling: bool = False) -> ValueType:
    return ValueType(lambda x: None if re.fullmatch(pattern, x, re.DOTALL) else fault, is_spelling)


def _pattern_fault(source: str) -> str | None:
    try:
        re.compile(source)
    except (re.error, ValueError, OverflowError, RecursionError) as error:
        return f"malformed pattern: {error}"
    return None


TAG = ValueType()
TAG_SET = ValueType()  # several tags in a row, in any order
PARTS = ValueType()  # the same, of an analysis: its tag, or features such as `Case=Gen`
SHARE = ValueType()  # a tag and one of the grades, as in `VB 10%`
SCAN_VALUE = ValueType()
WORD = ValueType(is_spelling=True)
AFFIX = _matching(".+", "an affix cannot be empty", is_spelling=True)
CHARACTER = _matching(".", "`contains` takes single characters, joined by `or`", is_spelling=True)
NUMBER = _matching("[0-9]{1,3}", "expected a number from 0 to 999")
PATTERN = ValueType(_pattern_fault)
SHAPE = _one_of("shape", NEWEST_SHAPES)
SOURCE = _one_of("source", SOURCES)
