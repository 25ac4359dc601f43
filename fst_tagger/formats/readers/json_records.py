"""Cut JSON into its records, one at a time: those on its lines, or those in its arrays.

Python's decoder wants a value whole. So where a record goes on past a line, or past a part of a
long line, its brackets are counted until it closes.
"""

from __future__ import annotations

import json
import re
from collections.abc import Iterator
from itertools import chain
from typing import Any

from fst_tagger.errors import TaggerError
from fst_tagger.formats.readers.blocks import HeldSize
from fst_tagger.formats.readers.detection import is_json_line
from fst_tagger.formats.sentence import Lines

# A record's first line, its text, its value, and whether it is an item of an array.
Record = tuple[int, str, Any, bool]

_STRING = r'"(?:[^"\\]++|\\.)*+"'
_STRINGS = re.compile(f"({_STRING})")
# Up to the next bracket, to a string that does not close, or to the end.
_TO_BRACKET = re.compile(rf'(?:[^"\[\]{{}}]++|{_STRING})*+(.?)')
_SPACE = re.compile(r"[ \t\r]*+")
_SPACING = str.maketrans({" ": "", "\t": "", "\r": "", "\n": "", ",": ", ", ":": ": "})
_DEEPEST = 100_000  # more than any Python decodes
_DECODER = json.JSONDecoder()
_REMEDY = "write one record on each line"


def json_records(
    lines: Lines, path: str, expected: str, by_lines: bool = False
) -> Iterator[tuple[int, str, Any]]:
    """Each record's first line, its text on one line, and its value.

    The text is as written. Only where a record lacks a line to itself is the white space between
    its tokens made regular. If the first record has a line, or `by_lines`, then all must.
    A long line may come in parts, as from `read_blocks(cut_lines=True, cut_at=b",")`.
    """
    for record in records_and_ends(lines, path, expected, by_lines):
        if record:
            yield record[:3]


def records_and_ends(
    lines: Lines, path: str, expected: str, by_lines: bool = False
) -> Iterator[Record | None]:
    """As `json_records`, with None where an array of records ends."""
    rest = (line for line in lines if line[1])
    first = next((line for line in rest if line[1].strip()), None)
    if first is None:
        return
    if not by_lines and first[1].lstrip().startswith("["):
        yield from _Scanner(chain([first], rest), path).records()
        return
    for number, text in (whole := _whole_lines(chain([first], rest), path)):
        if not by_lines and text.lstrip().startswith("{") and not is_json_line(text):
            yield from _Scanner(chain([(number, text)], whole), path).records()
            return
        by_lines = True
        if text.lstrip().startswith("["):
            yield from _Scanner([(number, text)], path).records()
        elif text.strip():
            try:
                value, end = _decode(text, _skip(text, 0))
            except (ValueError, RecursionError):
                end = 0
            if _skip(text, end) < len(text):
                raise TaggerError(f"{expected}, with one record on each line", path, number)
            yield number, text, value, False


def _whole_lines(parts: Lines, path: str) -> Iterator[tuple[int, str]]:
    """A part ends with a comma, so no other line is kept waiting."""
    held: list[str] = []
    line, size = 0, HeldSize(path, "JSON value", _REMEDY)
    for number, text in parts:
        if held and number != line:
            yield line, "".join(held)
            held = []
        if not held:
            size.clear()
        size.add(0, len(text), line := number)
        held.append(text)
        if not text.endswith(","):
            yield line, "".join(held)
            held = []
    if held:
        yield line, "".join(held)


def _skip(text: str, at: int) -> int:
    space = _SPACE.match(text, at)
    return space.end() if space else at


def _decode(text: str, at: int) -> tuple[Any, int]:
    try:
        return _DECODER.raw_decode(text, at)
    except json.JSONDecodeError:
        raise
    except ValueError:  # Python makes no int of thousands of digits
        from decimal import Decimal

        return json.JSONDecoder(parse_int=Decimal).raw_decode(text, at)


def _on_one_line(text: str) -> str:
    parts = _STRINGS.split(text)
    parts[::2] = "\0".join(parts[::2]).translate(_SPACING).split("\0")
    return "".join(parts)


class _Scanner:
    """It stands at `_at` in `_text`, which is a line or a part of one."""

    def __init__(self, parts: Lines, path: str) -> None:
        self._parts, self._path = iter(parts), path
        self._line, self._text, self._at = 0, "", 0
        self._size = HeldSize(path, "JSON value", f"close its brackets and quotes, or {_REMEDY}")

    def records(self) -> Iterator[Record | None]:
        """`[{`, `[[{` and `[[[` open arrays of records. `["` and `[["` open one record."""
        ended = 0
        while start := self._peek():
            first = self._line
            if first == ended:
                raise self._malformed("Extra data", first)
            if start != "[":
                yield self._record(first)
            else:
                self._at += 1
                second, line = self._peek(), self._line
                self._at += second == "["
                if second in ("{", "]") or (second == "[" and self._peek() in ("{", "[", "]")):
                    yield from self._items(first, line, "[" * (second == "["))
                else:
                    yield self._record(first, "[[" if second == "[" else "[")
            ended = self._line

    def _items(self, array_line: int, line: int, passed: str) -> Iterator[Record | None]:
        """The first one starts on `line`, with what has been `passed`."""
        if passed or self._peek() != "]":
            yield self._record(line, passed, is_item=True)
            while self._peek() == ",":
                self._at += 1
                if self._peek():
                    yield self._record(self._line, is_item=True)
        if not self._peek():
            cause = "the JSON is malformed: this array is never closed; add the `]` that it lacks"
            raise TaggerError(cause, self._path, array_line)
        if self._peek() != "]":
            raise self._malformed("Expecting ',' delimiter", self._line)
        self._at += 1
        yield None

    def _peek(self) -> str:
        """Go to the next character that is no white space. At the end there is none."""
        while (at := _skip(self._text, self._at)) == len(self._text):
            if (part := next(self._parts, None)) is None:
                return ""
            (self._line, self._text), self._at = part, 0
        self._at = at
        return self._text[at]

    def _record(self, line: int, passed: str = "", is_item: bool = False) -> Record:
        if passed:
            self._text, self._at = passed + self._text[self._at :], 0
        try:
            value, end = _decode(self._text, self._at)
            text, self._at = self._text[self._at : end], end
        except (ValueError, RecursionError):
            numbers, texts = self._until_closed()
            text = "".join(texts)
            try:
                value, end = _decode(text, 0)
            except (ValueError, RecursionError) as error:
                number = numbers[getattr(error, "lineno", 1) - 1]
                raise self._malformed(getattr(error, "msg", "too deep"), number) from None
            self._at = len(self._text) - (len(text) - end)
            text = text[:end]
        return line, _on_one_line(text), value, is_item

    def _until_closed(self) -> tuple[list[int], list[str]]:
        """The numbers of the value's lines, and the parts up to the one in which it ends."""
        numbers, texts = [self._line], [scanned := self._text[self._at :]]
        depth = 0
        self._size.clear()
        while True:
            self._size.add(1, len(scanned), self._line)
            at, mark = 0, ""
            while (found := _TO_BRACKET.match(scanned, at)) and (mark := found[1]) not in '"':
                at, depth = found.end(), depth + (1 if mark in "[{" else -1)
                if not 0 < depth < _DEEPEST:
                    return numbers, texts
            if not (depth or mark) or (part := next(self._parts, None)) is None:
                return numbers, texts
            if part[0] != self._line:
                if mark:  # no string goes on past a line end
                    return numbers, texts
                numbers.append(part[0])
                texts.append("\n")
            self._line, self._text = part
            texts.append(self._text)
            scanned = mark + self._text

    def _malformed(self, cause: str, line: int) -> TaggerError:
        return TaggerError(f"the JSON is malformed ({cause}); {_REMEDY}", self._path, line)
