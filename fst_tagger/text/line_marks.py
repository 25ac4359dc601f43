"""The marks that start a list's item or a line of Markdown."""

from __future__ import annotations

import re
from enum import Enum, auto

from fst_tagger.text import words


class Mark(Enum):
    """What a chunk means at the start of a line or of a sentence."""

    NONE = auto()
    DOUBTFUL = auto()  # `B.` and `v.` may start an item, or go on with a name
    ITEM = auto()
    LINE = auto()  # a heading, fence, rule or table row, which ends with its line


_LINE = re.compile(r"#{1,6}|\||([-=*_])\1\1++|(?:```|~~~).*", re.DOTALL)
_ITEM = re.compile(r"\*{0,2}(\()?(?:[0-9]{1,2}(?:\.[0-9]{1,2})*+|([a-z]+|[A-Z]+))(\.?\)|\.)\*{0,2}")


def mark_of(chunk: str, is_at_margin: bool) -> Mark:
    """A LINE must be at the margin, since a text that starts with a space may be a line's rest."""
    if chunk in ("-", "*", "+"):
        return Mark.ITEM
    if _LINE.fullmatch(chunk):
        return Mark.LINE if is_at_margin else Mark.NONE
    if not (item := _ITEM.fullmatch(chunk)):
        return Mark.NONE
    bracket, letters, end = item.groups("")
    if len(letters) > 1 and letters.lower() not in words.ROMAN:
        return Mark.NONE
    if end != ".":
        return Mark.ITEM
    if bracket or letters in ("k", "u", "y"):  # words, in chat
        return Mark.NONE
    return Mark.DOUBTFUL if letters.isupper() or letters in ("c", "p", "v") else Mark.ITEM
