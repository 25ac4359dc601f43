"""The ways in which `fst-tagger find` shows matches."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator

from fst_tagger.formats.writers.controls import json_without_controls, without_controls

# A match's line, its column from 0, and its offset or -1. Then four places in the text that comes
# with it: where its sentence starts, where it starts and ends, and where its sentence ends.
Rows = Iterable[tuple[int, ...]]

# Without a bound, a sentence that is all matches would give output that grows as its square.
CONTEXT_CHARACTERS = 500
_KWIC_LEFT, _KWIC_RIGHT, _KWIC_LEAST_RIGHT = 40, 50, 10


class Report:
    shows = "sentence"  # what text it needs: that, "nothing", or each match's "word"s or "lemma"s

    def __init__(self, has_colour: bool) -> None:
        self.total = 0
        self._name = ""
        # The colours are grep's.
        colours = "\x1b[1;31m", "\x1b[35m", "\x1b[32m", "\x1b[m"
        self._red, self._purple, self._green, self._plain = (x * has_colour for x in colours)

    def begin(self, name: str) -> None:
        self._name = f"{self._purple}{without_controls(name)}{self._plain}"

    def lines(self, text: str, rows: Rows) -> Iterable[str]:
        return ()

    def after_file(self, has_several_files: bool) -> Iterable[str]:
        return ()

    def after_all(self) -> Iterable[str]:
        return ()


class _Lines(Report):
    def lines(self, text: str, rows: Rows) -> Iterator[str]:
        name, red, plain = f"{self._name}:{self._green}", self._red, self._plain
        shown = str if text.isprintable() else without_controls
        for line, column, _, left, start, end, right in rows:
            is_cut = start - left > CONTEXT_CHARACTERS
            before = "…" + text[start - CONTEXT_CHARACTERS : start] if is_cut else text[left:start]
            is_cut = right - end > CONTEXT_CHARACTERS
            after = text[end : end + CONTEXT_CHARACTERS] + "…" if is_cut else text[end:right]
            match = f"{red}{shown(text[start:end])}{plain}"
            yield f"{name}{line}:{column + 1}{plain}:{shown(before)}{match}{shown(after)}\n"


class _Concordance(Report):
    """The place comes last, since the widest is not known until the search has ended."""

    def lines(self, text: str, rows: Rows) -> Iterator[str]:
        for line, column, _, left, start, end, right in rows:
            before = without_controls(text[max(left, start - 4 * _KWIC_LEFT) : start]).rstrip(" ")
            after = without_controls(text[end : min(right, end + 4 * _KWIC_RIGHT)]).lstrip(" ")
            match = without_controls(text[start:end])
            before, gap = _fitted(before[::-1], _KWIC_LEFT)
            after, rest = _fitted(after, max(_KWIC_RIGHT - _width(match), _KWIC_LEAST_RIGHT))
            place = f"{self._name}:{self._green}{line}:{column + 1}{self._plain}"
            yield f"{gap}{before[::-1]}  {self._red}{match}{self._plain}  {after}{rest}  {place}\n"


def _width(text: str) -> int:
    """In a terminal's cells."""
    if text.isascii():
        return len(text)
    from unicodedata import category, east_asian_width

    shown = (x for x in text if category(x) not in ("Mn", "Me", "Cf"))
    return sum(2 if east_asian_width(x) in "WF" else 1 for x in shown)


def _fitted(text: str, cells: int) -> tuple[str, str]:
    """As much of the text's start as fits, and the spaces that fill the other cells."""
    if text.isascii():
        return text[:cells], " " * (cells - len(text))
    for at, character in enumerate(text):
        if (width := _width(character)) > cells:
            return text[:at], " " * cells
        cells -= width
    return text, " " * cells


class _Frequencies(Report):
    shows = "lemma"

    def __init__(self, has_colour: bool) -> None:
        super().__init__(has_colour)
        self._counts = Counter[str]()

    def lines(self, text: str, rows: Rows) -> Iterable[str]:
        self._counts.update([text[row[4] : row[5]] for row in rows])
        return ()

    def after_all(self) -> Iterator[str]:
        ranked = sorted(self._counts.items(), key=lambda item: (-item[1], item[0]))
        return (f"{count}\t{without_controls(lemmas)}\n" for lemmas, count in ranked)


class _JsonLines(Report):
    def begin(self, name: str) -> None:
        from json import JSONEncoder

        self._encode = JSONEncoder(ensure_ascii=False).encode
        self._name = self._string(name)

    def lines(self, text: str, rows: Rows) -> Iterator[str]:
        for line, _, offset, _, start, end, _ in rows:
            place = f'"line": {line}, '
            if offset >= 0:
                place += f'"start": {offset}, "end": {offset + end - start}, '
            yield f'{{"file": {self._name}, {place}"text": {self._string(text[start:end])}}}\n'

    def _string(self, text: str) -> str:
        return json_without_controls(self._encode(text))


class _Count(Report):
    shows = "nothing"
    _before = 0  # the total before this file

    def after_file(self, has_several_files: bool) -> Iterable[str]:
        count, self._before = self.total - self._before, self.total
        return [f"{self._name}:" * has_several_files + f"{count}\n"]


REPORTS: dict[str, type[Report]] = {
    "lines": _Lines,
    "kwic": _Concordance,
    "frequencies": _Frequencies,
    "jsonl": _JsonLines,
    "count": _Count,
}
