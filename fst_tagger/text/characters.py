"""Normal form, case and shape of words. runtime/csrc/unicode.c and guess.c are their twins.

A grammar pins a version of Unicode, so it means the same and compiles to the same bytes under any
Python. Versions differ only in their tables, which the compiler copies into the artifact.
"""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Callable
from functools import cache, cached_property, partial

from fst_tagger.text.composing import Composer
from fst_tagger.text.unicode_data import CATEGORY_MASK, UnicodeTables, read_tables, records

OLDEST, NEWEST = VERSIONS = ("3.2", "18.0")

# The categories of characters. The tables of Unicode 3.2 do not use the last four.
SYMBOL, LOWER, UPPER, CASELESS, DIGIT, MARK, SPACE, CURRENCY, PICTOGRAPH, KEYCAP, GRAVE = range(11)

OLDEST_SHAPES = ("lower", "capital", "upper", "mixed", "number", "alphanumeric", "symbol")
NEWEST_SHAPES = (*OLDEST_SHAPES, "currency", "emoji")
PART_SEPARATORS = " -_"

_LETTERS = frozenset((LOWER, UPPER, CASELESS))
_ASCII = {
    **dict.fromkeys(map(chr, range(128)), SYMBOL),
    **dict.fromkeys("abcdefghijklmnopqrstuvwxyz", LOWER),
    **dict.fromkeys("ABCDEFGHIJKLMNOPQRSTUVWXYZ", UPPER),
    **dict.fromkeys("0123456789", DIGIT),
    **dict.fromkeys(" \t\n\v\f\r", SPACE),
}
_MOST_REMEMBERED = 8192


class Characters:
    """One version's view of words. Get one from `characters_of`."""

    def __init__(
        self,
        version: str,
        shapes: tuple[str, ...],
        read: Callable[[], UnicodeTables],
        known: dict[str, int],
    ) -> None:
        """`known` has the categories of some characters, whose words then need no tables."""
        self.version, self.shapes, self._read = version, shapes, read
        self._categories = dict(known)

    @cached_property
    def tables(self) -> UnicodeTables:
        return self._read()

    @cached_property
    def _composer(self) -> Composer:
        return Composer(self.tables)

    @cached_property
    def _small_letters(self) -> dict[int, int]:
        return {big: min(small, 0x10FFFF) for big, small in records(self.tables.lowercase, 2)}

    def category(self, character: str) -> int:
        """The coarse class of one character."""
        found = self._categories.get(character)
        if found is None:
            at = bisect_right(self.tables.range_starts, ord(character)) - 1
            found = self.tables.properties[at] & CATEGORY_MASK
            if len(self._categories) < _MOST_REMEMBERED:
                self._categories[character] = found
        return found

    def normalize(self, word: str) -> str:
        """What look-up compares: accents composed (NFC), and typographic quotes plain.

        After Unicode 3.2 it also folds `ﬁ` and `Ａ`, drops what is invisible unless nothing would
        be left, and reads an accent that stands for an apostrophe as one.
        """
        if not word.isascii():
            word = self._composer.normalize(word)
        return _with_apostrophes(word) if "`" in word and self.category("`") == GRAVE else word

    def lowercase(self, word: str) -> str:
        """Lower the case character by character, so the length never changes."""
        return word.lower() if word.isascii() else word.translate(self._small_letters)

    def shape(self, word: str) -> str:
        """One of `shapes`. In their order: cat, Cat, CAT, eBay, 3.14, B52, ?!, € and 🎉."""
        seen = set(map(self._categories.get, word))
        if None in seen:
            seen = set(map(self.category, word))
        if _LETTERS.isdisjoint(seen):
            name = _shape_without_letters(seen)
            return name if name in self.shapes else "symbol"
        if DIGIT in seen:
            return "alphanumeric"
        if UPPER not in seen:
            return "lower"
        if LOWER not in seen:
            return "upper"
        return "capital" if self.category(word[0]) == UPPER else "mixed"


@cache
def characters_of(version: str) -> Characters:
    """`version` is one of VERSIONS."""
    if version not in VERSIONS:
        raise ValueError(f"there are no tables for Unicode {version}")
    read = partial(read_tables, version)
    if version == OLDEST:
        return Characters(version, OLDEST_SHAPES, read, _ASCII)
    return Characters(version, NEWEST_SHAPES, read, _ASCII | {"$": CURRENCY, "`": GRAVE})


def _shape_without_letters(seen: set[int | None]) -> str:
    if KEYCAP in seen or seen - {MARK} == {PICTOGRAPH}:
        return "emoji"
    if DIGIT in seen:
        return "number"
    return "currency" if seen == {CURRENCY} else "symbol"


def _with_apostrophes(word: str) -> str:
    """A single ` beside an ASCII letter or digit is an apostrophe. Others are Penn's quotes."""
    padded, characters = f" {word} ", list(word)
    for at, character in enumerate(word):
        if character == "`" and "`" not in (beside := padded[at] + padded[at + 2]):
            if any(each.isascii() and each.isalnum() for each in beside):
                characters[at] = "'"
    return "".join(characters)
