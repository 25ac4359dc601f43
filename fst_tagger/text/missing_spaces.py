"""Find where a writer left out the space between two sentences, as in `ended.We`.

The splitter then goes on as if the space were there. Names such as `java.util.List`, `U.S.A` and
`String.Format` look much the same, so it takes a word that often starts a sentence after the
period, or an ordinary word on both sides of it.

No test looks past the next place where a space could be missing. So text that is cut at one such
place still has all the others.
"""

from __future__ import annotations

import re
from collections.abc import Iterator

from fst_tagger.text import words
from fst_tagger.text.outline import (
    CAPITAL,
    LETTER,
    OPEN,
    is_alnum,
    is_capital,
    is_digit,
    is_letter,
    is_lower,
    run_end,
)

_PLACE = re.compile(f"[.!?][A-Z{CAPITAL}]")
_TITLE = re.compile(f".[a-z{LETTER}]+")
_ORDINARY = re.compile(f"[a-z{LETTER}]+|[0-9]+")


def missing_spaces(chunk: str) -> Iterator[int]:
    """The places in a chunk's outline at which another chunk should start."""
    if "@" in chunk or not _PLACE.search(chunk):
        return
    text, first, left, is_dotted = chunk + "  ", 0, 0, False
    for at, character in enumerate(chunk):
        if is_alnum(character):
            continue
        if (character in "/\\" and is_dotted) or text[left : at + 1].lower() == "www.":
            return  # the rest is an address
        is_dotted |= character in ".:"
        if at > first and _PLACE.match(text, at):
            if _starts_sentence(text, text[left - 1] if left > first else " ", left, at):
                yield at + 1
                first, is_dotted = at + 1, False
        left = at + 1


def _starts_sentence(text: str, before: str, start: int, at: int) -> bool:
    """The word from `start`, with `before` before it, ends in the punctuation `at`."""
    end = run_end(text, at + 1)
    left, right = text[start:at], text[at + 1 : end]
    if text[end] in "(_" or (
        text[end] == "." and (is_lower(text[end + 1]) or is_digit(text[end + 1]))
    ):
        return False  # more of a name follows
    if text[at - 1 : at + 1] == ".." or (text[end] == "`" and not is_alnum(text[end + 1])):
        return False
    is_word = len(left) > 1 or (len(left) == 1 and before in "'`")
    is_starter = right.lower() in words.STARTER
    if len(right) == 1:
        return is_starter and is_word and is_lower(left[-1]) and text[end] not in ".-"
    if not _TITLE.fullmatch(right):
        return is_starter and len(left) > 3 and is_capital(left[-1])
    if is_starter or text[at] != ".":
        return True
    return (
        (is_word or (len(left) == 1 and not is_letter(left)))
        and before in f" ([\"',-{OPEN}"
        and bool(_ORDINARY.fullmatch(left))
        and left[: words.LONGEST] not in words.PACKAGE
        and right.lower() not in words.DOMAIN_NAME
    )
