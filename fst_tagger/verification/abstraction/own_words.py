"""Make up own words of every tag, shape and ending, for the tests to use as they do any word."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import product

# Each spells numbers in two characters, after a beginning that makes the shape.
_SPELLINGS = (
    ("ownq", "qz"),
    ("Ownq", "qz"),
    ("OWNQ", "QZ"),
    ("oWNq", "qz"),
    ("7079", "97"),
    ("own7", "97"),
    ("%~~%", "%~"),
    ("$\u20ac$", "$\u20ac"),
    ("\U0001f389", "\U0001f600\U0001f389"),
)


def made_up_words(tags: Sequence[str], endings: Iterable[str]) -> dict[str, str]:
    """None has a period or a hyphen, so that raw text is split as it is without them."""
    width, words = len(tags).bit_length(), dict[str, str]()
    plain = [ending for ending in endings if "." not in ending and "-" not in ending]
    for (beginning, digits), (number, tag) in product(_SPELLINGS, enumerate(tags)):
        stem = beginning + "".join(digits[number >> bit & 1] for bit in range(width))
        words |= {stem + ending: tag for ending in plain}
    return words
