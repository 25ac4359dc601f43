"""Unicode's normal form C (Annex 15), over given tables. runtime/csrc/unicode.c is its twin.

Each character is taken apart, marks are put in order, and what can be is put together again:

    ﬁancé  ->  f i a n c e ◌́  ->  fiancé

The ligature stays apart since no composition makes it. So the same steps also fold characters into
others, and drop those that the tables take apart into nothing.
"""

from __future__ import annotations

from bisect import bisect_right
from functools import lru_cache
from itertools import groupby

from fst_tagger.text.unicode_data import COMBINING_SHIFT, UnicodeTables, records

# Hangul syllables are composed by arithmetic. Taking them apart first would change nothing.
_SYLLABLES = range(0xAC00, 0xD7A4)
_LEADS, _VOWELS, _TRAILS = range(0x1100, 0x1113), range(0x1161, 0x1176), range(0x11A8, 0x11C3)
_ENDINGS = len(_TRAILS) + 1


class Composer:
    def __init__(self, tables: UnicodeTables) -> None:
        self._tables = tables
        self._parts = {record[0]: record[1:] for record in records(tables.decompositions, 5)}
        self._wholes = {(a, b): whole for a, b, whole in records(tables.compositions, 3)}
        self._seconds = {*tables.compositions[1::3], *_VOWELS, *_TRAILS}
        self._quotes = {quote: plain for quote, plain in records(tables.quotes, 2)}
        self._is_settled = lru_cache(maxsize=8192)(self._stays_in_any_word)

    def normalize(self, word: str) -> str:
        return word if all(map(self._is_settled, word)) else self._rebuilt(word)

    def _stays_in_any_word(self, character: str) -> bool:
        parts = self._decomposed(character)
        if not parts or parts[0] in self._seconds or self._combining(parts[0]):
            return False
        return self._rebuilt(character) == character

    def _combining(self, code: int) -> int:
        at = bisect_right(self._tables.range_starts, code) - 1
        return self._tables.properties[at] >> COMBINING_SHIFT

    def _decomposed(self, word: str) -> list[int]:
        codes: list[int] = []
        for code in map(ord, word):
            codes += filter(None, self._parts[code]) if code in self._parts else [code]
        runs = groupby(codes, lambda code: self._combining(code) > 0)
        return [code for _, run in runs for code in sorted(run, key=self._combining)]

    def _rebuilt(self, word: str) -> str:
        kept: list[int] = []
        starter = -1  # the place of the last character that is no mark
        for code in self._decomposed(word):
            combining = self._combining(code)
            if starter >= 0 and (starter == len(kept) - 1 or self._combining(kept[-1]) < combining):
                if whole := self._composed(kept[starter], code):
                    kept[starter] = whole
                    continue
            if not combining:
                starter = len(kept)
            kept.append(code)
        # A damaged artifact may hold numbers that are no code points.
        return "".join(chr(min(self._quotes.get(code, code), 0x10FFFF)) for code in kept) or word

    def _composed(self, first: int, second: int) -> int:
        if first in _LEADS and second in _VOWELS:
            pair = _LEADS.index(first) * len(_VOWELS) + _VOWELS.index(second)
            return _SYLLABLES[pair * _ENDINGS]
        if first in _SYLLABLES[::_ENDINGS] and second in _TRAILS:
            return first + 1 + _TRAILS.index(second)
        return self._wholes.get((first, second), 0)
