"""Cut the lines of a table of tokens into cells, and find out how from a sample."""

from __future__ import annotations

import csv
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from fst_tagger.errors import TaggerError
from fst_tagger.formats.files.decoding import WHITE_SPACE, split_fields
from fst_tagger.formats.readers.blocks import HeldSize
from fst_tagger.formats.readers.headings import is_header
from fst_tagger.formats.readers.markup import is_edge, markup_name
from fst_tagger.formats.sentence import Lines
from fst_tagger.limits import MAX_HELD_BYTES

SEPARATORS = "\t,;|"
_DECLARED = re.compile(r'"?sep=(.)"?[,; \t]*', re.IGNORECASE)
_QUOTED = re.compile(r'"(?:[^"]++|"")++"')


class Dialect(NamedTuple):
    separator: str  # a space stands for any white space
    # Whether a run of tabs is one separator, as it is where a person has lined columns up.
    collapses: bool = False
    # Whether any cell between tabs may be in quotes, and not only one that needs them.
    quotes: bool = False

    def cells(self, text: str) -> list[str]:
        if self.separator == " " or (self.collapses and "\t" not in text.strip(WHITE_SPACE)):
            cells = split_fields(text)
        elif self.separator != "\t" and '"' in text:
            return [cell.strip(WHITE_SPACE) for cell in self._quoted_cells(text)]
        else:
            cells = [cell.strip(WHITE_SPACE) for cell in text.split(self.separator)]
        if '"' in text:
            cells = list(map(self._unquoted, cells))
        return list(filter(None, cells)) if self.collapses else cells

    def _quoted_cells(self, text: str) -> list[str]:
        """One line at a time, so that a lone `"`, which is a word, cannot swallow those below."""
        cells = _record(iter([text.strip(WHITE_SPACE)]), self.separator)
        return cells or [self._unquoted(x.strip(WHITE_SPACE)) for x in text.split(self.separator)]

    def _unquoted(self, cell: str) -> str:
        if _QUOTED.fullmatch(cell) and (self.quotes or '""' in cell or "," in cell or ";" in cell):
            return cell[1:-1].replace('""', '"')
        return "" if self.quotes and cell == '""' else cell


def declared_separator(text: str) -> str | None:
    """Excel's first line, `sep=;`."""
    found = _DECLARED.fullmatch(text)
    return found[1] if found and found[1] != '"' else None


def _record(texts: Iterator[str], separator: str) -> list[str] | None:
    """It takes as many lines as the quotes ask for. None if those are malformed."""
    if csv.field_size_limit() <= MAX_HELD_BYTES:
        csv.field_size_limit(2 * MAX_HELD_BYTES)
    spaced = separator not in " \t"
    try:
        return next(
            csv.reader(texts, delimiter=separator, skipinitialspace=spaced, strict=True), []
        )
    except csv.Error:
        return None


def first_record(texts: Sequence[str], separator: str) -> tuple[list[str], int]:
    """Its cells, and how many of these lines it takes."""
    rest = iter(texts)
    cells = _record((f"{text.strip(' ')}\n" for text in rest), separator)
    if cells is None:
        return texts[0].split(separator), 1
    return cells, len(texts) - len(list(rest))


def records(lines: Lines, separator: str, width: int, name: str) -> Iterator[tuple[int, list[str]]]:
    """The rows that are not empty, in a table whose quoted cells may have line breaks."""
    rest = iter(lines)
    size = HeldSize(name, "record", "close its quote")

    def from_here(number: int, text: str) -> Iterator[str]:
        size.clear()
        size.add(1, len(text), number)
        yield f"{text}\n"
        for number, text in rest:  # noqa: B020
            size.add(1, len(text), number)
            yield f"{text.rstrip(' ')}\n"

    for number, text in rest:
        row: list[str] | None = text.split(separator)
        if '"' in text:
            alone = _record(iter([text.strip(" ")]), separator)
            # Between tabs a quote may be a word, and no more.
            is_plain = separator == "\t" and text.count("\t") == width - 1
            if alone is not None and not (is_plain and len(alone) != width):
                row = alone
            elif not is_plain:
                row = _record(from_here(number, text), separator)
        if row is None:
            remedy = 'put quotes around the whole cell, and write each quote within it as ""'
            raise TaggerError(
                f"a quote is never closed, or is out of place; {remedy}", name, number
            )
        row = [cell.strip(WHITE_SPACE) for cell in row]
        if any(row[width:]) or (len(row) < width and any(row)):
            cause = f"the row has {len(row)} columns, where others have {width}"
            remedy = "fill in each, and put quotes around a cell that holds the separator"
            raise TaggerError(f"{cause}; {remedy}", name, number)
        if any(row):
            yield number, row[:width]


def looks_like_table(texts: Sequence[str], has_tags: bool) -> bool:
    """Lines of untagged words may have one length by chance."""
    if not (dialect := find_dialect(texts)):
        return False
    if dialect.separator == "\t" or (has_tags and (dialect.separator != " " or len(texts) > 10)):
        return True
    rows = list(map(dialect.cells, _rows_among(texts)))
    if any(map(is_header, rows[:5])) or usual_width(rows) == 2:
        return True
    return any(map(has_capitals, columns_of(rows)[1:]))


def columns_of(rows: Sequence[list[str]]) -> list[tuple[str, ...]]:
    """Of the rows that have the usual width."""
    width = usual_width(rows)
    return list(zip(*(row for row in rows if len(row) == width), strict=True))


def has_capitals(cells: Sequence[str]) -> bool:
    """Whether a column looks like tags."""
    return 2 * sum(map(str.isupper, cells)) > len(cells)


def _rows_among(sample: Sequence[str]) -> list[str]:
    texts = [text for text in sample if not (markup_name(text) or is_edge(text))]
    return [text for text in texts if not text.startswith("# ")] or texts


def find_dialect(sample: Sequence[str]) -> Dialect | None:
    """None if these lines, of which none is blank, are no table."""
    if not (texts := _rows_among(sample)):
        return None
    separator = declared_separator(texts[0])
    if not separator and 2 * sum("\t" in text.strip(WHITE_SPACE) for text in texts) > len(texts):
        separator = "\t"
    if not separator:
        # In a draw a comma wins: `Sentence: 1,The,DT` has a space by chance.
        separator = max(",;| ", key=lambda each: _regularity(Dialect(each), texts))
        if _regularity(Dialect(separator), texts) <= 0.5:
            return None
    quoted = sum(any(map(_QUOTED.fullmatch, text.split(separator))) for text in texts)
    dialect = Dialect(separator, quotes=2 * quoted > len(texts))
    if separator != "\t":
        return dialect
    lined_up = dialect._replace(collapses=True)
    widths = [len(lined_up.cells(text)) for text in texts]
    if any(not text.partition("\t")[0] for text in texts) and len(set(widths[-50:])) > 1:
        return dialect  # the first column is filled in on some rows only
    is_better = _regularity(lined_up, texts) > _regularity(dialect, texts)
    return lined_up if is_better or max(widths[-50:]) == 2 else dialect


def usual_width(rows: Sequence[list[str]]) -> int:
    return Counter(map(len, rows)).most_common(1)[0][0]


def _regularity(dialect: Dialect, texts: Sequence[str]) -> float:
    """The share of lines that have the usual number of cells, of which two or more are filled."""
    rows = [row for row in map(dialect.cells, texts) if sum(map(bool, row)) > 1]
    if not rows:
        return 0
    width = usual_width(rows)
    blank = sum(not text.strip(dialect.separator + WHITE_SPACE) for text in texts)
    return (sum(len(row) == width for row in rows) + blank) / len(texts)
