"""Find the user's own words in raw text. csrc/terms.c is the twin.

A walk takes one step at a time: a run of letters and digits, or one other character. It goes on
while the text so far, in normal form and with one space for each gap, begins some own word.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable
from typing import NamedTuple

from fst_tagger.text import words
from fst_tagger.text.outline import JOINER, MARK, ZERO_WIDTH, is_alnum, is_digit, stand_in

_GAPS = " \t\n\v\f\r"
_STEP_ENDS = re.compile("(?<=[^ ])(?:(?<![0-9A-Za-z])|(?![0-9A-Za-z]))")
_LETTERS = re.compile("[A-Za-z]+")


class Walk(NamedTuple):
    end: int  # of the longest own word, else 0
    is_spaced: bool  # whether that has a gap
    reach: int  # how far the text begins one. It is past the text's end if more text could matter


class Terms:
    def __init__(self, own_words: Iterable[str], normal_form: Callable[[str], str]) -> None:
        self._normal_form = normal_form
        self._words = frozenset(map(normal_form, own_words))
        self._beginnings = {x[: at.end()] for x in self._words for at in _STEP_ENDS.finditer(x)}
        self._before_gaps = {x[:at] for x in self._words for at, y in enumerate(x) if y == " "}
        self._most_gaps = max(word.count(" ") for word in self._words)

    def walk(self, text: str, start: int, wraps: bool) -> Walk:
        """A gap may hold one line end if the text `wraps`, and else none."""
        key, longest, is_spaced, reach, at = "", 0, False, 0, start
        while at < len(text) and stand_in(text[at]) != ZERO_WIDTH:
            end = _step_end(text, at)
            key += text[at:end]
            if (normal := self._normal_form(key)) not in self._beginnings:
                break
            if normal in self._words and not (" " in key and _word_goes_on(text, end)):
                longest, is_spaced = end, " " in key
            reach = at = end
            while at < len(text) and stand_in(text[at]) in _GAPS:
                at += 1
            if at > end:
                if normal not in self._before_gaps:
                    break
                gap, key, reach = text[end:at], key + " ", end + 1
                if gap.count("\n") + gap.count("\r") - gap.count("\r\n") > wraps:
                    break
                if at == len(text):
                    reach = at + 1
        return Walk(longest, is_spaced, reach)

    def may_span(self, block: bytes, at: int, wraps: bool) -> bool:
        """Whether a term may go on past a place that follows white space, whatever came before."""
        before = block[:at].rsplit(None, self._most_gaps)
        first = len(before[0]) if len(before) > self._most_gaps else 0
        text, place = block[first:].decode(), len(block[first:at].decode())
        starts = (x for x in range(place) if text[x] not in _GAPS)
        return any(self.walk(text, start, wraps).reach > place for start in starts)


def joined(token: str) -> str:
    """With one space for whatever divides the words of a term."""
    if token.isprintable() and "  " not in token:
        return token
    spaced = "".join(" " if stand_in(each) in _GAPS else each for each in token)
    return " ".join(filter(None, spaced.split(" ")))


def _shown(text: str, at: int) -> str:
    return stand_in(text[at]) if at < len(text) else " "


def _step_end(text: str, start: int) -> int:
    is_run, end = is_alnum(_shown(text, start)), start + 1
    while (shown := _shown(text, end)) in (MARK, JOINER) or (is_run and is_alnum(shown)):
        end += 1
    return end


def _word_goes_on(text: str, end: int) -> bool:
    """`Windows 11` is not in `Windows 11.5`, nor is `yes we can` in `yes we can't`."""
    last, mark = text[end - 1], _shown(text, end)
    if mark in ".,:":
        return is_digit(last) and is_digit(text[end + 1 : end + 2])
    rest = _LETTERS.match(text, end + 1)
    return mark == "'" and rest is not None and rest[0].lower() not in words.CLITIC
