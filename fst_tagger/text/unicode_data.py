"""What one version of Unicode says, in the tables that an artifact carries for its runtime.

tools/make_unicode_data.py writes the files. They ship with the package because each Python has
another version of Unicode, and a grammar must mean the same everywhere.
"""

from __future__ import annotations

import os
from collections.abc import Sequence
from typing import NamedTuple

CATEGORY_MASK = 15
COMBINING_SHIFT = 8


class UnicodeTables(NamedTuple):
    """The last four are flat lists of records, sorted by code point."""

    range_starts: Sequence[int]  # the code points at which `properties` change
    properties: Sequence[int]  # a range's category, with its combining class above it
    lowercase: Sequence[int]  # a capital, and its small letter
    quotes: Sequence[int]  # a character, and the one that replaces it after composing
    decompositions: Sequence[int]  # a character, and up to four that replace it; 0 fills up
    compositions: Sequence[int]  # two characters, and the one that they make


def tables_path(version: str) -> str:
    return os.path.join(os.path.dirname(__file__), f"unicode-{version}.txt")


def read_tables(version: str) -> UnicodeTables:
    """After a comment, the file has each table's `[name]`, then its numbers in hexadecimal."""
    with open(tables_path(version), encoding="ascii") as file:
        _, *parts = file.read().split("[")
    named = (part.split("]") for part in parts)
    return UnicodeTables(**{name: [int(n, 16) for n in text.split()] for name, text in named})


def records(table: Sequence[int], width: int) -> zip[tuple[int, ...]]:
    return zip(*(table[column::width] for column in range(width)), strict=False)
