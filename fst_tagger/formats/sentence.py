"""One sentence of a file."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple, TypeAlias

Lines: TypeAlias = Iterable[tuple[int, str]]


class Sentence(NamedTuple):
    words: list[str]
    tags: list[str] | None = None
    line: int = 0
    # From CoNLL-U: every line, as a comment's text or as a row's ten columns.
    rows: list[list[str]] | None = None
    # From raw text: each token's start and end in the input, in characters.
    offsets: list[tuple[int, int]] | None = None
