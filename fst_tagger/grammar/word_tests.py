"""What a guesser rule can test. The syntax, checks, learner and compiler all read this table.

A test is described by its parts. `without-suffix = s` holds for "cats" because the word has its
value at the `end`, and the `stem` that is left, "cat", is in the lexicon. reference.py says what
each test means once more, in its own way.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Collection, Iterable, Iterator
from dataclasses import dataclass
from typing import Literal, TypeAlias

from fst_tagger.grammar.values import AFFIX, CHARACTER, NUMBER, PATTERN, SHAPE, TAG, WORD, ValueType
from fst_tagger.text.characters import PART_SEPARATORS

Side: TypeAlias = Literal["start", "end"]
Bigrams: TypeAlias = Collection[tuple[str, str]]
# From a lexicon's words, the bigrams and the lengths of value that are wanted.
_Listing: TypeAlias = Callable[[Iterable[str], Bigrams, Collection[int]], Iterable[tuple[str, str]]]

_SEPARATOR = re.compile(f"[{re.escape(PART_SEPARATORS)}]")


@dataclass(frozen=True)
class WordTestType:
    type: ValueType
    # Where the word has the value, or the part that has this start tag.
    side: Side | None = None
    # What must be in the lexicon: the word less its affix, or its part on that side.
    looks_up: Literal["stem", "part"] | None = None
    # If only finitely many words can pass: each value, with each word that passes for it.
    listing: _Listing | None = None
    takes_several: bool = True


def split_affix(word: str, side: Side | None, length: int) -> tuple[str, str]:
    """The affix of this length, and the stem."""
    return (word[:length], word[length:]) if side == "start" else (word[-length:], word[:-length])


def part_of(word: str, side: Side | None) -> str | None:
    parts = _SEPARATOR.split(word)
    return parts[0 if side == "start" else -1] if len(parts) > 1 else None


def _stems(side: Side) -> _Listing:
    def listing(
        words: Iterable[str], _: Bigrams, lengths: Collection[int]
    ) -> Iterator[tuple[str, str]]:
        return (split_affix(word, side, n) for word in words for n in lengths if n <= len(word))

    return listing


WORD_TESTS = {
    "prefix": WordTestType(AFFIX, "start"),
    "suffix": WordTestType(AFFIX, "end"),
    "contains": WordTestType(CHARACTER),
    "without-prefix": WordTestType(AFFIX, "start", "stem", takes_several=False),
    "without-suffix": WordTestType(AFFIX, "end", "stem", takes_several=False),
    "with-prefix": WordTestType(AFFIX, "start", listing=_stems("start"), takes_several=False),
    "with-suffix": WordTestType(AFFIX, "end", listing=_stems("end"), takes_several=False),
    "after": WordTestType(WORD, listing=lambda _, pairs, __: pairs),
    "before": WordTestType(WORD, listing=lambda _, pairs, __: (pair[::-1] for pair in pairs)),
    "first-part": WordTestType(TAG, "start", "part", takes_several=False),
    "last-part": WordTestType(TAG, "end", "part", takes_several=False),
    "shape": WordTestType(SHAPE),
    "min-length": WordTestType(NUMBER, takes_several=False),
    "pattern": WordTestType(PATTERN),
}


def tests_where(holds: Callable[[WordTestType], object]) -> tuple[str, ...]:
    return tuple(name for name, test in WORD_TESTS.items() if holds(test))


def affix_tests(side: Side) -> tuple[str, ...]:
    """The tests that need the word itself to have their value on this side."""
    return tests_where(lambda test: test.type is AFFIX and test.side == side and not test.listing)


AFFIX_TESTS = tests_where(lambda test: test.type is AFFIX and (test.looks_up or test.listing))
PART_TESTS = tests_where(lambda test: test.looks_up == "part")
BIGRAM_TESTS = tests_where(lambda test: test.type is WORD)
FINITE_TESTS = tests_where(lambda test: test.listing)
