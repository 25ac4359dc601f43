"""Cut a table's bytes into rows and cells, and change nothing else. csv_reader.c is the twin."""

from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

_LINE_ENDS = b"\n", b"\r", b""


class Dialect:
    """With `spaced`, spaces at the start of a cell belong to the separator, as in `a, b`."""

    def __init__(self, separator: bytes, quotes: bool, spaced: bool, width: int) -> None:
        self.separator, self.quotes, self.spaced, self.width = separator, quotes, spaced, width


def read_row(data: bytes, at: int, dialect: Dialect) -> tuple[list[bytes] | None, int]:
    """The row's cells, and where the next one starts. Of CR LF, the LF is a blank row.

    A malformed row has None, and the place of its fault: the data's end if a quote stays open.
    """
    separator, end = dialect.separator, line_end(data, at)
    if not dialect.quotes or data.find(b'"', at, end) < 0:
        cells = data[at:end].split(separator)
        return [cell.lstrip(b" ") for cell in cells] if dialect.spaced else cells, end + 1
    cells = []
    while True:
        while dialect.spaced and data[at : at + 1] == b" ":
            at += 1
        if data[at : at + 1] == b'"':
            if (stop := _after_quotes(data, at)) < 0:
                return None, len(data)
            if data[stop : stop + 1] not in (separator, *_LINE_ENDS):
                return None, stop
            cells.append(data[at + 1 : stop - 1].replace(b'""', b'"'))
            end = end if stop <= end else line_end(data, stop)
        else:
            stop = found if (found := data.find(separator, at, end)) >= 0 else end
            cells.append(data[at:stop])
        if stop == end:
            return cells, end + 1
        at = stop + 1


def line_end(data: bytes, at: int) -> int:
    """Looking ever further keeps the time linear, whichever line end the file lacks."""
    reach = 256
    while at < len(data):
        if ends := [x for end in b"\n\r" if (x := data.find(end, at, at + reach)) >= 0]:
            return min(ends)
        at, reach = at + reach, 2 * reach
    return len(data)


def _after_quotes(data: bytes, at: int) -> int:
    """Where the cell ends whose opening quote is at `at`, or -1."""
    end = data.find(b'"', at + 1) + 1
    if data[end : end + 1] != b'"' or not end:
        return end or -1
    import re

    found = re.compile(rb'(?:[^"]*+"")*+[^"]*+"').match(data, at + 1)
    return found.end() if found else -1


def sound_rows(data: bytes, dialect: Dialect) -> Iterator[tuple[list[bytes] | None, int]]:
    """Each row up to the first unsound one, with its end. A blank row has None.

    A row may lack cells, and have blank ones too many.
    """
    at, width = 0, dialect.width
    while at < len(data):
        cells, end = read_row(data, at, dialect)
        if cells is None or any(map(bytes.strip, cells[width:])):
            return
        is_blank = not cells[0].strip() if width > 1 else data[at : at + 1] in _LINE_ENDS
        at = min(end, len(data))
        yield None if is_blank and len(cells) == 1 else (cells + [b""] * width)[:width], at


def whole_rows(
    data: bytes, separator: bytes, quotes: bool, spaced: bool, width: int
) -> tuple[int, int]:
    """How many bytes are whole, sound rows, and how many records those are."""
    size = records = 0
    for cells, end in sound_rows(data, Dialect(separator, quotes, spaced, width)):
        size, records = end, records + (cells is not None)
    return size, records
