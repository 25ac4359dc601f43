"""Group tokens into sentences.

A sentence ends between two chunks, and nothing is remembered from the sentence before. So text
may be cut where any sentence starts, and the parts split alone.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import pairwise

from fst_tagger.text.missing_spaces import missing_spaces
from fst_tagger.text.options import SplitOptions, is_edge
from fst_tagger.text.outline import (
    CLOSE,
    DOTS,
    OPEN,
    chunks,
    is_alnum,
    is_capital,
    is_digit,
    is_lower,
    run_end,
)
from fst_tagger.text.tokens import EMOTICON, Role, is_bracket, is_starter, tokens

Span = tuple[int, int]
_PIECES = re.compile(r"([^ \t\n\v\f\r]+)|\r\n?|\n")
_ITEM = re.compile(r"[0-9]{1,2}[.)]")
_BULLETS = ("-", "*")
_FINAL = (Role.STOP, Role.NUMBERED, Role.ELLIPSIS)
_DEFAULTS = SplitOptions()


def split(
    text: str, lines: bool = False, options: SplitOptions = _DEFAULTS
) -> Iterator[list[Span]]:
    """Each sentence's tokens. With `lines`, every line end is a sentence end."""
    sentence, line_is_empty = _Sentence(), True
    for piece in _PIECES.finditer(text):
        if piece[1]:
            for chunk, offsets in _spaced_chunks(text, *piece.span(), options):
                is_listed = line_is_empty and (chunk in _BULLETS or _ITEM.fullmatch(chunk))
                if sentence.spans and (is_listed or sentence.ends_before(chunk + "  ")):
                    yield sentence.finished()
                    sentence = _Sentence()
                sentence.add(text, chunk, offsets, options)
                line_is_empty = False
        else:
            if sentence.spans and (lines or line_is_empty or sentence.ending in _FINAL):
                yield sentence.finished()
                sentence = _Sentence()
            line_is_empty = True
    if sentence.spans:
        yield sentence.finished()


def _spaced_chunks(
    text: str, start: int, end: int, options: SplitOptions
) -> Iterator[tuple[str, Sequence[int]]]:
    """No space is missing from a chunk that has one of the user's words."""
    for chunk, offsets in chunks(text, start, end):
        cuts = list(missing_spaces(chunk))
        edges = (at for at in range(len(chunk)) if is_edge(chunk, at))
        if not cuts or any(options.own_word_end(text, chunk, offsets, at) for at in edges):
            yield chunk, offsets
        else:
            for first, last in pairwise([0, *cuts, len(chunk)]):
                yield chunk[first:last], offsets[first : last + 1]


class _Sentence:
    def __init__(self) -> None:
        self.spans: list[Span] = []
        self.ending = Role.PLAIN  # of the last token, not counting closers
        self._closed = False  # whether closers came after it
        self._period = 0  # where the last token's last character starts
        self._is_item = False  # whether the sentence so far is a list's `1.`
        self._after_number = False  # whether it ends in a digit

    def ends_before(self, chunk: str) -> bool:
        if self.ending is Role.PLAIN or _belongs_before(chunk):
            return False
        first = 2 if chunk[:2] in ("``", "''") else int(chunk[0] in f"([\"'`{OPEN}")
        if self.ending is Role.ABBREVIATION:
            return is_starter(chunk, first) and chunk[run_end(chunk, first)] != "."
        if self.ending in (Role.ELLIPSIS, Role.EMOTICON, Role.SHORT):
            return is_capital(chunk[first])
        if self._closed:
            return not is_lower(chunk[first])
        return not self._takes_number(chunk) and not (self._is_item and is_alnum(chunk[0]))

    def _takes_number(self, chunk: str) -> bool:
        return self.ending is Role.NUMBERED and not self._closed and is_digit(chunk[0])

    def add(self, text: str, chunk: str, offsets: Sequence[int], options: SplitOptions) -> None:
        if self._takes_number(chunk):
            self.spans[-2:] = [(self.spans[-2][0], self.spans[-1][1])]
        self._is_item = not self.spans and bool(_ITEM.fullmatch(chunk))
        start = 0
        own_word_end = (
            partial(options.own_word_end, text, chunk, offsets) if options.words else None
        )
        for end, role in tokens(chunk, self._after_number, options.keep_hyphens, own_word_end):
            self.spans.append((offsets[start], offsets[end]))
            self._closed = role is Role.CLOSER or (role is Role.EMOTICON and self.ending in _FINAL)
            if role is Role.STOP and chunk == "." and self.ending in _FINAL:
                role = Role.ELLIPSIS  # one that is typed with spaces
            self.ending = self.ending if self._closed else role
            self._period, start = offsets[end - 1], end
        self._after_number = is_digit(chunk[-1])

    def finished(self) -> list[Span]:
        """An abbreviation gives its period up to end the sentence, as in the treebank."""
        if self.ending in (Role.ABBREVIATION, Role.SHORT) and not self._closed:
            start, end = self.spans.pop()
            self.spans += (start, self._period), (self._period, end)
        return self.spans


def _belongs_before(chunk: str) -> bool:
    if chunk[0] in f".,;:!?)]}}{CLOSE}{DOTS}" and not is_alnum(chunk[1]):
        return True
    if is_bracket(chunk, 0):
        return chunk[1] in "Rr"
    return chunk.startswith(('" ', "' ", "'' ")) or bool(EMOTICON.match(chunk))
