"""Normal form, case and shape of words.

All three follow Unicode 3.2, which every Python carries unchanged, so a grammar means the same
and compiles to the same bytes everywhere. The compiler writes these tables into the artifact
for the C runtime.
"""

from __future__ import annotations

from functools import lru_cache
from itertools import groupby
from unicodedata import ucd_3_2_0 as ucd

SYMBOL, LOWER, UPPER, CASELESS, DIGIT, MARK, SPACE = range(7)
SHAPES = ("lower", "capital", "upper", "mixed", "number", "alphanumeric", "symbol")
PLAIN_QUOTES = {
    **dict.fromkeys((0x2018, 0x2019, 0x201A, 0x201B, 0x02BC), "'"),
    **dict.fromkeys((0x201C, 0x201D, 0x201E, 0x201F, 0x00AB, 0x00BB), '"'),
}
PART_SEPARATORS = " -_"

_CATEGORIES = {"Ll": LOWER, "Lu": UPPER, "Lt": UPPER, "Lm": CASELESS, "Lo": CASELESS, "Nd": DIGIT}
_SYMBOL_BLOCKS = ((0x2000, 0x2BFF), (0x2E00, 0x2E7F), (0x1F000, 0x1FFFF), (0x30000, 0x10FFFF))


@lru_cache(maxsize=4096)
def category(character: str) -> int:
    """The coarse class of one character."""
    name = ucd.category(character)
    if name[0] == "Z" or character in "\t\n\v\f\r\x85\ufeff":
        return SPACE
    if name[0] == "M":
        return MARK
    if name == "Cn":
        # Later versions added symbols and emoji in these blocks, and mostly letters elsewhere.
        code = ord(character)
        return SYMBOL if any(low <= code <= high for low, high in _SYMBOL_BLOCKS) else CASELESS
    return _CATEGORIES.get(name, SYMBOL)


def normalize(word: str) -> str:
    """Compose accents (NFC) and make typographic quotes plain."""
    if word.isascii():
        return word
    # Python reorders marks that are newer than 3.2, so keep those away from it.
    runs = groupby(word, lambda character: ucd.category(character) == "Cn")
    parts = ("".join(run) if new else ucd.normalize("NFC", "".join(run)) for new, run in runs)
    return "".join(parts).translate(PLAIN_QUOTES)


def lowercase(word: str) -> str:
    """Lower the case character by character, so the length never changes."""
    if word.isascii():
        return word.lower()
    return "".join(map(_lowercase_character, word))


def _lowercase_character(character: str) -> str:
    lower = character.lower()[0]
    return lower if category(character) == UPPER and category(lower) == LOWER else character


def shape(word: str) -> str:
    """One of SHAPES: `cat`, `Cat`, `CAT`, `eBay`, `3.14`, `B52` and `?!` have one each."""
    seen = set(map(category, word))
    has_letter = LOWER in seen or UPPER in seen or CASELESS in seen
    if DIGIT in seen:
        return "alphanumeric" if has_letter else "number"
    if UPPER not in seen:
        return "lower" if has_letter else "symbol"
    if LOWER not in seen:
        return "upper"
    return "capital" if category(word[0]) == UPPER else "mixed"
