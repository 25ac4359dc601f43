"""Group tokens into sentences.

A sentence ends between two chunks, and nothing is remembered from the sentence before. So text
may be cut where any sentence ends, and the parts split alone.
"""

from __future__ import annotations

import re
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import pairwise

from fst_tagger.text import words
from fst_tagger.text.kept_stops import keeps_stop
from fst_tagger.text.line_marks import Mark, mark_of
from fst_tagger.text.missing_spaces import missing_spaces
from fst_tagger.text.options import SplitOptions
from fst_tagger.text.outline import (
    CAPITAL,
    CLOSE,
    DOTS,
    LETTER,
    LETTERS,
    OPEN,
    chunks,
    is_alnum,
    is_capital,
    is_digit,
    is_lower,
    run_end,
)
from fst_tagger.text.terms import Terms, Walk
from fst_tagger.text.tokens import (
    ABBREVIATED,
    EMOTICON,
    FOOTNOTE,
    OwnWord,
    Role,
    end_of,
    is_bracket,
    is_starter,
    tokens,
)

Span = tuple[int, int]
_PIECES = re.compile(r"([^ \t\n\v\f\r]+)|\r\n?|\n")
_OPENERS = re.compile(f"[*_]{{0,3}}(?:``|''|[([\"'`{OPEN}])?")
_NAME = re.compile(f"[A-Z{CAPITAL}](?:[-']?[{LETTERS}])*+ ")
_SHORTENED = re.compile(rf"([A-Z{CAPITAL}][a-z{LETTER}]++)\. ")
_OPENS_NOTE = re.compile(r"\[|\([0-9]")
_QUOTES = frozenset("\"'”’")
_LONGEST_SPEAKER = 4  # in chunks
_FINAL = (Role.STOP, Role.NUMBERED, Role.ELLIPSIS)
_DEFAULTS = SplitOptions()


def split(
    text: str, lines: bool = False, options: SplitOptions = _DEFAULTS
) -> Iterator[list[Span]]:
    """Each sentence's tokens. With `lines`, every line end is a sentence end."""
    grouper = _Grouper(text, options, lines)
    for piece in _PIECES.finditer(text):
        if piece[1]:
            for chunk, offsets in _spaced_chunks(text, *piece.span()):
                grouper.add(chunk, offsets)
        elif piece.start() >= grouper.own_end:
            grouper.end_line()
        if grouper.finished:
            yield from grouper.finished
            grouper.finished.clear()
    grouper.finish()
    yield from grouper.finished


def _spaced_chunks(text: str, start: int, end: int) -> Iterator[tuple[str, Sequence[int]]]:
    for chunk, offsets in chunks(text, start, end):
        if not (cuts := list(missing_spaces(chunk))):
            yield chunk, offsets
        else:
            for first, last in pairwise([0, *cuts, len(chunk)]):
                yield chunk[first:last], offsets[first : last + 1]


class _Grouper:
    def __init__(self, text: str, options: SplitOptions, lines: bool) -> None:
        self.finished: list[list[Span]] = []
        self.own_end = 0  # of the last own word, which may lie in a later chunk
        self._text, self._options, self._lines = text, options, lines
        self._line_is_empty = True
        self._start_sentence()

    def _start_sentence(self) -> None:
        self._spans: list[Span] = []
        self._ending = Role.PLAIN  # of the last token, not counting closers
        self._closed = False  # whether closers came after it
        self._period = 0  # where the last token's last character starts
        self._after_number = False  # whether the last chunk ends in a digit
        self._after_mark = False  # whether it is a mark such as a list's `1.`
        self._is_listed = False  # whether the sentence starts with a mark that has a period
        self._is_line = False  # whether it ends with its line
        self._speaker = 0  # how many tokens come before a name that may be a quotation's speaker
        self._names = 0  # how many chunks that name has

    def finish(self) -> None:
        """An abbreviation gives its period up to end the sentence, as in the treebank."""
        if self._ending in ABBREVIATED and not self._closed:
            start, end = self._spans.pop()
            self._spans += (start, self._period), (self._period, end)
        if self._spans:
            self.finished.append(self._spans)
        self._start_sentence()

    def end_line(self) -> None:
        if self._lines or self._line_is_empty or self._is_line or self._ending in _FINAL:
            self.finish()
        self._line_is_empty, self._speaker = True, 0

    def add(self, chunk: str, offsets: Sequence[int]) -> None:
        if offsets[0] < self.own_end:
            start = min(bisect_left(offsets, self.own_end), len(chunk))
            self._spans[-1], self._after_mark = (self._spans[-1][0], offsets[start]), False
        else:
            if self._ending is not Role.PLAIN or self._speaker:
                self._meet(chunk + "  ", offsets[0])
            start, self._after_mark = 0, self._read_mark(chunk, offsets[0])
        self._add_tokens(chunk, offsets, start)
        self._after_number, self._line_is_empty = is_digit(chunk[-1]), False

    def _meet(self, chunk: str, start: int) -> None:
        """Settle what the sentence so far has left open, now that the next chunk is known."""
        if self._keeps_stop(chunk, start):
            self._spans[-2:] = [(self._spans[-2][0], self._spans[-1][1])]
            self._ending = Role.PLAIN
        elif self._ends_before(chunk):
            if self._ends_in_quoted_question() and _may_name_speaker(chunk):
                self._speaker, self._names = len(self._spans), 1
            else:
                self.finish()
        elif self._speaker:
            self._follow_speaker(chunk)

    def _keeps_stop(self, chunk: str, start: int) -> bool:
        if self._closed or self._ending not in (Role.STOP, Role.NUMBERED):
            return False
        is_number = is_digit(chunk[0]) or self._text[start] == "§"
        if is_number and self._ending is Role.NUMBERED:
            return True
        return not self._after_mark and keeps_stop(self._text, self._spans, chunk, is_number)

    def _ends_before(self, chunk: str) -> bool:
        if self._ending in (Role.PLAIN, Role.NOTE) or self._after_mark or _belongs_before(chunk):
            return False
        first = end_of(_OPENERS, chunk, 0)
        match self._ending:
            case Role.STOP | Role.NUMBERED:
                return not (self._closed and is_lower(chunk[first]))
            case Role.ABBREVIATION:
                return is_starter(chunk, first) and chunk[run_end(chunk, first)] != "."
            case Role.SHORT if _goes_on_citing(chunk):
                return False
            case Role.TIME if self._time_goes_on(words.key_at(chunk, first)):
                return False
        return is_capital(chunk[first])

    def _time_goes_on(self, word: str) -> bool:
        opening = self._text[slice(*self._spans[0])]
        is_fronted = len(self._spans) <= 4 and opening.lower() in words.FRONTED
        return is_fronted or word in words.WHEN or word in words.MONTH

    def _ends_in_quoted_question(self) -> bool:
        if not self._closed or len(self._spans) < 2:
            return False
        return self._text[self._spans[-2][1] - 1] in "?!" and self._last_token() in _QUOTES

    def _follow_speaker(self, chunk: str) -> None:
        """Only a chunk can show that the name starts a sentence, so more text undoes no end."""
        if self._names < _LONGEST_SPEAKER and _may_name_speaker(chunk):
            self._names += 1
            return
        if not (is_lower(chunk[0]) and words.key_at(chunk, 0) in words.SPEECH):
            self.finished.append(self._spans[: self._speaker])
            del self._spans[: self._speaker]
            self._is_listed = self._is_line = False
        self._speaker = 0

    def _read_mark(self, chunk: str, start: int) -> bool:
        """Whether the chunk is a mark. At the start of a line, that ends the sentence before."""
        if self._spans and not (self._line_is_empty or self._after_mark):
            return chunk in ("1.", "a.", "i.") and self._last_token() == ":"
        mark = mark_of(chunk, start == 0 or self._text[start - 1] in "\r\n")
        if mark is Mark.NONE:
            return False
        if self._spans and self._line_is_empty:
            if mark is Mark.DOUBTFUL and not self._is_listed and self._last_token() != ":":
                return False
            self.finish()
        if not self._spans:
            self._is_listed, self._is_line = chunk[-1] == ".", mark is Mark.LINE
        return True

    def _last_token(self) -> str:
        return self._text[slice(*self._spans[-1])]

    def _own_word(self, terms: Terms, offsets: Sequence[int], start: int) -> OwnWord:
        """A single word's period ends no sentence, since that is why such a word is listed."""
        end, is_spaced, _ = self._walk(terms, offsets[start])
        has_stop = end and self._text[end - 1] in ("!?." if is_spaced else "!?")
        return OwnWord(bisect_left(offsets, end), Role.OWN_STOP if has_stop else Role.PLAIN)

    def _walk(self, terms: Terms, start: int) -> Walk:
        return terms.walk(self._text, start, wraps=not (self._lines or self._is_line))

    def _add_tokens(self, chunk: str, offsets: Sequence[int], start: int) -> None:
        terms, keep_hyphens = self._options.terms, self._options.keep_hyphens
        own_word = partial(self._own_word, terms, offsets) if terms else None
        padded, in_footnote = chunk + " ", False
        is_set = False  # whether the ending is this chunk's
        for end, role in tokens(chunk, self._after_number, keep_hyphens, own_word, start):
            if terms and end == len(chunk):
                self.own_end = self._walk(terms, offsets[start]).end
            self._spans.append((offsets[start], offsets[end]))
            is_stopped = is_set and self._ending in (Role.STOP, Role.NUMBERED)
            if is_stopped or (is_set and self._ending in ABBREVIATED):
                in_footnote |= bool(FOOTNOTE.match(padded, start))
            if in_footnote:
                role = Role.CLOSER
            elif is_stopped and _OPENS_NOTE.match(chunk, start):
                role = Role.NOTE
            elif self._ending is Role.NOTE and chunk[start] in ")]":
                self._ending, is_set = Role.STOP, True
            elif self._ending is Role.NOTE and role is Role.PLAIN:
                role = Role.CLOSER
            is_final = self._ending in _FINAL
            self._closed = role is Role.CLOSER or (role is Role.EMOTICON and is_final)
            if role is Role.STOP and chunk == "." and is_final:
                role = Role.ELLIPSIS  # one that is typed with spaces
            if not self._closed:
                self._ending, is_set = role, True
            if role is Role.OWN_STOP:
                self._ending, self._closed = Role.ABBREVIATION, True
            self._period, start = offsets[end - 1], end


def _is_shortened(chunk: str, *lists: frozenset[str]) -> bool:
    """Whether the chunk is a listed word that is written as `Gen.` is."""
    found = _SHORTENED.match(chunk)
    return found is not None and any(found[1].lower() in each for each in lists)


def _goes_on_citing(chunk: str) -> bool:
    """As the second chunk of `Cal. App.` or `Fed. R.` does."""
    is_initial = is_capital(chunk[0]) and chunk[1:3] == ". "
    return is_initial or _is_shortened(chunk, words.NAME, words.SHORT_NAME)


def _may_name_speaker(chunk: str) -> bool:
    if _NAME.match(chunk):
        return chunk.startswith("I ") or not is_starter(chunk, 0)
    return _is_shortened(chunk, words.ABBREVIATION, words.NAME)


def _belongs_before(chunk: str) -> bool:
    if chunk[0] in f".,;:!?)]}}{CLOSE}{DOTS}" and not is_alnum(chunk[1]):
        return not chunk.startswith("![")
    if is_bracket(chunk, 0):
        return chunk[1] in "Rr"
    return chunk.startswith(('" ', "' ", "'' ")) or bool(EMOTICON.match(chunk))
