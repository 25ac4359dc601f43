"""Cut a chunk's outline into the pieces that a learned splitter joins into tokens."""

from __future__ import annotations

import re
from collections.abc import Iterator

from fst_tagger.text.outline import CLOSE, LETTERS, OPEN, is_capital, is_digit, is_letter
from fst_tagger.text.tokens import end_of, whole_address_end

# A run of letters: of one, of up to SHORT, and longer. `upper` is two or more capitals alone.
SMALL_KINDS = "letter", "short", "lower"
CAPITAL_KINDS = "initial", "short-capital", "capital"
WORD_KINDS = (*SMALL_KINDS, *CAPITAL_KINDS, "upper")
# A run of digits: of one or two, of three, and longer.
NUMBER_KINDS = "short-number", "three-digits", "number"
# One other character. It is a `repeat` if the outline has the same one just before it.
# The normal form makes `«` and `»` alike, so only their kinds tell them apart.
QUOTE_KINDS = {OPEN: "left-quote", CLOSE: "right-quote"}
SYMBOL_KINDS = "symbol", "repeat", *QUOTE_KINDS.values()
KINDS = (*WORD_KINDS, *NUMBER_KINDS, *SYMBOL_KINDS, "address")
SHORT = 4

# What the rules over pieces may decide.
JOIN, STOP, END = "join", "stop", "end"
# What those over tokens may, besides JOIN. TOUCHING comes before the kind of a token with no gap.
FIRST, WHOLE, FIRST_WHOLE, TOUCHING = "first", "whole", "first-whole", "+"
# Learned rules give these to whatever they decide nothing of.
CUT, INSIDE = "cut", "inside"
PIECE_TAGS, TOKEN_TAGS = (CUT, JOIN, STOP, END), (INSIDE, FIRST, JOIN, WHOLE, FIRST_WHOLE)

_PIECE = re.compile(f"[{LETTERS}]+|[0-9]+|.", re.DOTALL)


def pieces(chunk: str) -> Iterator[tuple[int, int, str]]:
    """Each piece's start, end and kind."""
    text, start = chunk + "     ", 0
    while start < len(chunk):
        if end := whole_address_end(text, start):
            yield start, end, "address"
        else:
            end = end_of(_PIECE, text, start)
            yield start, end, _kind(text[start:end], text[start - 1])
        start = end


def _kind(piece: str, before: str) -> str:
    size = len(piece)
    if is_digit(piece[0]):
        return NUMBER_KINDS[(size > 2) + (size > 3)]
    if not is_letter(piece[0]):
        return QUOTE_KINDS.get(piece, "repeat" if piece == before else "symbol")
    if size > 1 and all(map(is_capital, piece)):
        return "upper"
    return (CAPITAL_KINDS if is_capital(piece[0]) else SMALL_KINDS)[(size > 1) + (size > SHORT)]
