"""A tagged token of raw text."""

from __future__ import annotations

TYPE_CHECKING: bool = False
if TYPE_CHECKING:
    from typing import NamedTuple

    class Token(NamedTuple):
        text: str
        tag: str
        start: int
        end: int

else:
    # Importing typing would take longer than loading a model.
    from collections import namedtuple

    Token = namedtuple("Token", "text tag start end", module="fst_tagger")
    Token.__doc__ = "A tagged token, whose `text` is the input's characters from `start` to `end`."
