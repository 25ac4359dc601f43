"""Tell plain TSV, where a quote is a character like any other, from TSV that is quoted as CSV is.

1<TAB>"Great" is the word.       only plain TSV can have this
2<TAB>"It is 15"" wide."         only a writer that quotes would write this
3<TAB>"Hello"                    either
"""

from __future__ import annotations

from fst_tagger.formats.files.decoding import warn
from fst_tagger.formats.readers.csv_rows import Dialect, line_end, read_row

# How far from the first quoted cell the rows are looked at.
LOOK_BYTES = 1 << 16


def first_quoted_line(data: bytes, spaced: bool) -> int:
    """Where the first line starts that has a quote at the start of a cell, or -1."""
    at = 0
    while (quote := data.find(b'"', at)) >= 0:
        start = max(data.rfind(b"\n", at, quote), data.rfind(b"\r", at, quote), at - 1) + 1
        at = line_end(data, quote)
        if any(_starts_with_quote(cell, spaced) for cell in data[start:at].split(b"\t")):
            return start
    return -1


def shown_by_line(line: bytes, dialect: Dialect) -> bool | None:
    """Whether cells are quoted, if this one line shows it."""
    return (
        None
        if read_row(line + b"\n", 0, dialect) == (None, len(line) + 1)
        else _shown(line, dialect)
    )


def is_quoted(data: bytes, dialect: Dialect, has_bare_quote: bool, name: str, line: int) -> bool:
    """`data` has whole lines from the first quoted one on. It warns if they leave it open."""
    at, have_commas = 0, True
    while at < len(data):
        cells, end = read_row(data, at, dialect)
        if cells is None and end == len(data):  # perhaps only the sample ends too soon
            if at and len(data) > LOOK_BYTES // 2:
                break
            return len(data) > LOOK_BYTES // 2 and not _has_plain_rows(data, dialect)
        row, at = data[at : end + (cells is None)], end
        if b'"' in row:
            if (shown := _shown(row, dialect)) is not None:
                return shown
            for cell in row.rstrip(b"\r\n").split(b"\t"):
                is_in_quotes = _starts_with_quote(cell, dialect.spaced)
                have_commas &= not is_in_quotes or (b"," in cell and cell.endswith(b'"'))
                has_bare_quote |= not is_in_quotes and any(
                    cell == x for x in cells or () if b'"' in x
                )
    if has_bare_quote:
        return False
    # Excel puts quotes around a cell that has a comma, even between tabs.
    taken, other = ("around cells", "none") if have_commas else ("part of the text", "csv")
    warn(
        f"the quotes here are taken to be {taken}; if they are not, use --quoting {other}",
        name,
        line,
    )
    return have_commas


def _shown(row: bytes, dialect: Dialect) -> bool | None:
    cells, _ = read_row(row, 0, dialect)
    if cells is None or len(cells) > dialect.width:
        return False
    if not _has_plain_rows(row, dialect):
        return True if len(cells) == dialect.width else None
    plain = row.rstrip(b"\r\n").split(b"\t")
    doubles = (x for x in plain if _starts_with_quote(x, dialect.spaced) and b'""' in x)
    return True if any(doubles) else None


def _has_plain_rows(data: bytes, dialect: Dialect) -> bool:
    return all(line.count(b"\t") == dialect.width - 1 for line in data.splitlines())


def _starts_with_quote(cell: bytes, spaced: bool) -> bool:
    return (cell.lstrip(b" ") if spaced else cell).startswith(b'"')
