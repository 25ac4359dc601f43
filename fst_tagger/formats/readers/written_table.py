"""Read the table that `tag --field` writes. The user's own columns may hold anything at all.

id,note,record,sentence,token,tag
7,"two
lines",1,1,'-,HYPH
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import groupby
from typing import NamedTuple

from fst_tagger.errors import TaggerError
from fst_tagger.formats.formula_guard import guarded, unguarded
from fst_tagger.formats.readers.blocks import HeldSize
from fst_tagger.formats.readers.cells import SEPARATORS, first_record, records
from fst_tagger.formats.readers.headings import written_columns
from fst_tagger.formats.readers.table_layout import TITLE_ROWS, Row
from fst_tagger.formats.sentence import Lines, Sample, Sentence


class WrittenHeader(NamedTuple):
    last_line: int
    separator: str
    width: int
    columns: dict[str, int]


class Unguarding:
    """Takes the guard off cells, until one lacks it: then the table was written with none."""

    def __init__(self, sample: Iterable[str]) -> None:
        self._is_guarded = not any(map(_lacks_guard, sample))

    def __call__(self, cell: str) -> str:
        if cell[:1].isalnum() or not self._is_guarded:
            return cell
        self._is_guarded = not _lacks_guard(cell)
        return unguarded(cell)


def _lacks_guard(cell: str) -> bool:
    return guarded(unguarded(cell)) != cell


def find_written_header(sample: Sample) -> WrittenHeader | None:
    """A table that has lost `record` or `sentence` is for the general reader, if it can cope."""
    texts = [text for _, text in sample]
    if not any("token" in text.lower() for text in texts[: 2 * TITLE_ROWS]):
        return None
    for start in range(min(TITLE_ROWS, len(texts))):
        for separator in SEPARATORS:
            header, count = first_record(texts[start:], separator)
            if not (columns := written_columns(header)):
                continue
            # A quoted line break leaves a part of a row, with a quote that does not close.
            parts = (text for text in texts[start:] if text.count(separator) < len(header) - 1)
            has_breaks = columns["token"] > 0 and any(text.count('"') % 2 for text in parts)
            if "record" in columns or has_breaks:
                return WrittenHeader(sample[start + count - 1][0], separator, len(header), columns)
            return None
    return None


def read_written_table(
    lines: Lines, sample: Sample, header: WrittenHeader, name: str, column: str | None
) -> Iterator[Sentence]:
    columns = header.columns
    token, tag = columns["token"], columns.get(column or "tag", columns.get("tag"))
    tag = columns["upos"] if tag is None else tag
    # Without the records' numbers, the user's columns tell one record from the next.
    numbers = [columns["record"], columns["sentence"]] if "record" in columns else range(token)
    others = {key: at for key, at in columns.items() if at not in (token, tag, *numbers)}
    texts = (text for number, text in sample if number > header.last_line)
    firsts = (first_record([text], header.separator)[0] for text in texts)
    unguard = Unguarding(row[token] for row in firsts if len(row) == header.width)
    size = HeldSize(name, remedy="give the next one another number")
    for _, rows in groupby(_rows(lines, header, name), lambda row: [row[1][at] for at in numbers]):
        held: dict[int, list[str]] = {at: [] for at in (token, tag, *others.values())}
        first = 0
        size.clear()
        for number, row in rows:
            if not (row[token] or row[tag]):  # an empty text
                continue
            if not row[token] or (column and not row[tag]):
                cause = f"`{row[token][:80]}` has no tag; write `_` if it is not known"
                cause = cause if row[token] else "the row has no word; fill it in, or take it out"
                raise TaggerError(cause, name, number)
            if "\n" in row[token] + row[tag] or "\t" in row[token] + row[tag]:
                cause = "a token or a tag has a tab or a line end in it; take that out"
                raise TaggerError(cause, name, number)
            first = first or number
            size.add(len(held), sum(len(row[at]) for at in held), number)
            for at, cells in held.items():
                cells.append(unguard(row[at]))
        if first:
            more = {key: held[at] for key, at in others.items()}
            yield Sentence(held[token], held[tag], first, columns=more or None)


def _rows(lines: Lines, header: WrittenHeader, name: str) -> Iterator[Row]:
    below = (line for line in lines if line[0] > header.last_line)
    token = header.columns["token"]
    for number, row in records(below, header.separator, header.width, name):
        # Two outputs may have been joined, each with its header.
        if not (row[token].lower().endswith("token") and written_columns(row) == header.columns):
            yield number, row
