"""Read the texts in one column of a table. The other cells are kept as they are."""

from __future__ import annotations

from fst_tagger.errors import TaggerError
from fst_tagger.formats.files.decoding import count_line_ends, plain_name
from fst_tagger.formats.readers import csv_rows, tsv_quoting
from fst_tagger.formats.readers.csv_rows import Dialect, line_end, read_row
from fst_tagger.formats.readers.fields import find_field, no_such_field
from fst_tagger.formats.readers.reader import Block, Reader
from fst_tagger.limits import MAX_HELD_BYTES

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterator

    from fst_tagger.formats.batch import Record
    from fst_tagger.formats.files.decoding import TextFile
    from fst_tagger.formats.settings import Settings

_SEPARATORS = b"\t", b",", b";", b"|"
_TITLE_LINES, _HEADER_BYTES = 20, 1 << 16
_OUR_HEADINGS = {"record", "sentence", "token", "tag"}
_MARK = "\ufeff".encode()


class CsvFieldReader(Reader):
    format = "csv field"
    default_output = "csv"
    may_decline = False

    def __init__(self, file: TextFile, settings: Settings) -> None:
        super().__init__(file.name, settings)
        self._parts = self.whole_lines(file, verbatim=True, limit=MAX_HELD_BYTES)
        self._held, self._line = b"", 1  # what has arrived, and the line that it starts on
        self._fault: TaggerError | None = None
        self._after_return = self._has_bare_quote = False
        self._dialect, self._is_settled = self._read_header(settings.field or "")
        # Only our own output has the guard against formulas, which is then undone.
        self._is_guarded = not settings.verbatim and _OUR_HEADINGS <= {*(self.header or ())}

    def blocks(self) -> Iterator[Block]:
        while self._held or self._wait():
            if not self._is_settled:
                yield from self._blocks_before_quotes()
            elif block := self._block(len(self._held)):
                yield block
            else:
                self._wait_for_closing_quote()
        self._raise_fault()

    def read(self, block: Block, before_waiting: Callable[[], object]) -> Iterator[Record]:
        from fst_tagger.formats.batch import Record
        from fst_tagger.formats.formula_guard import unguarded

        data, number, line = block.parts[0], block.settings["first"], block.settings["line"]
        counted = start = 0
        for row, end in csv_rows.sound_rows(*block.parts):
            if row is not None:
                line, counted = line + count_line_ends(data[counted:start]), start
                cells = [unguarded(x.decode()) if self._is_guarded else x.decode() for x in row]
                yield Record(number, cells[self.place], cells, first_line=line)
                number += 1
            start = end

    def _wait(self, size: int = 0) -> bool:
        """For one more part at least, and until more than `size` bytes are held.

        A fault counts as the file's end at first, so the records before it are still written.
        """
        parts = [self._held]
        total = had = len(self._held)
        try:
            for _, part in self._parts:
                parts.append(part)
                if (total := total + len(part)) > size:
                    break
        except TaggerError as error:
            self._fault = error
        self._held = b"".join(filter(None, parts))
        return total > had

    def _raise_fault(self) -> None:
        if self._fault:
            raise self._fault

    def _take(self, size: int) -> bytes:
        data, self._held = self._held[:size], self._held[size:]
        native = self.settings.native
        self._line += native.count_newlines(data) if native else count_line_ends(data)
        self._line -= self._after_return and data.startswith(b"\n")
        self._after_return = data.endswith(b"\r")
        return data

    def _block(self, size: int) -> Block | None:
        """The sound rows in the first `size` bytes. None if the first has a quote that is open."""
        dialect = self._dialect
        whole_rows = (self.settings.native or csv_rows).whole_rows
        end, count = whole_rows(self._held[:size], *vars(dialect).values())
        if not end:
            self._refuse_row()
            return None
        line = self._line - (self._after_return and self._held.startswith(b"\n"))
        data, first = self._take(end), self.first_record + self.records
        self.records += count
        layout = vars(dialect) | {"place": self.place, "first": first, "line": line}
        return Block(None if self._is_guarded else data, (data, dialect), **layout)

    def _refuse_row(self) -> None:
        dialect = self._dialect
        cells, end = read_row(self._held, 0, dialect)
        if cells is not None:
            cause = f"the record has {len(cells)} fields, and the header {dialect.width}"
            remedy = f"put quotes around a text that has {dialect.separator.decode()!r} in it"
            remedy += ", and use --quoting csv" * (not dialect.quotes)
            raise TaggerError(f"{cause}; {remedy}", self.name, self._line)
        if end < len(self._held):
            raise self._malformed("a field goes on after its closing quote")

    def _malformed(self, cause: str) -> TaggerError:
        remedy = 'put quotes around the whole field, and write each quote within it as ""'
        remedy += ", or use --quoting none if no field is in quotes"
        return TaggerError(f"the record is malformed: {cause}; {remedy}", self.name, self._line)

    def _wait_for_closing_quote(self) -> None:
        """A long field is read again only when it has doubled, which keeps the time linear."""
        size = len(self._held)
        if size > MAX_HELD_BYTES:
            raise self._malformed(f"a quote is open past the limit of {MAX_HELD_BYTES:,} bytes")
        if not self._wait(min(2 * size, MAX_HELD_BYTES) if size > _HEADER_BYTES // 8 else 0):
            self._raise_fault()
            raise self._malformed("a quote is never closed")

    def _blocks_before_quotes(self) -> Iterator[Block]:
        """Until a cell of a TSV file starts with a quote, its quoting makes no difference."""
        old = self._dialect
        if start := tsv_quoting.first_quoted_line(self._held, old.spaced):
            size = len(self._held) if start < 0 else start
            self._has_bare_quote |= self._held.find(b'"', 0, size) >= 0
            yield from filter(None, [self._block(size)])
            return
        quoted = Dialect(old.separator, True, old.spaced, old.width)
        quotes = tsv_quoting.shown_by_line(self._held[: line_end(self._held, 0)], quoted)
        if quotes is None:
            sample = self._look_ahead(tsv_quoting.LOOK_BYTES)
            quotes = tsv_quoting.is_quoted(
                sample, quoted, self._has_bare_quote, self.name, self._line
            )
        self._dialect, self._is_settled = quoted if quotes else old, True

    def _look_ahead(self, size: int) -> bytes:
        """The lines that start within `size` bytes, whatever the pace of a pipe."""
        if len(self._held) <= size:
            self._wait(size)
        return self._held[: line_end(self._held, size) + 1]

    def _read_header(self, field: str) -> tuple[Dialect, bool]:
        """Lines above the one that has the field are a title. Also says if the quoting is known."""
        separators: tuple[bytes, ...] = _SEPARATORS
        is_tsv = self.settings.input == "tsv" or plain_name(self.name).endswith(".tsv")
        widest: list[str] = []
        titles = 0
        while titles < _TITLE_LINES and (self._held or self._wait()):
            line = self._held[: line_end(self._held, 0)]
            bare = line.replace(_MARK, b"").strip().rstrip(b",;\t ").strip(b'"')
            if bare[:4].lower() == b"sep=" and len(bare) <= 5:
                separators = (line[line.index(b"=") + 1 :][:1] or b",",)
            elif bare:
                titles += 1
                rows = [self._header_row(separator) for separator in separators]
                widest = widest if len(widest) > 1 else max((row[0] for row in rows), key=len)
                if fitting := [row for row in rows if find_field(field, row[0]) is not None]:
                    usual = b"\t" if is_tsv else b","
                    found = max(fitting, key=lambda row: (len(row[0]), row[1].separator == usual))
                    return self._take_header(field, *found)
            self._take(len(line) + 1)
        self._raise_fault()
        if widest:
            raise no_such_field(field, widest, self.name)
        raise TaggerError("the file is empty", self.name)

    def _header_row(self, separator: bytes) -> tuple[list[str], Dialect, int]:
        """A heading in quotes may have line ends in it."""
        spaced = Dialect(separator, self.settings.quoting != "none", True, 0)
        data = self._held[: line_end(self._held, 0) + 1]
        while (row := read_row(data, 0, spaced)) == (None, len(data)) and len(data) < _HEADER_BYTES:
            quote = self._held.find(b'"', len(data))
            if quote >= 0:
                data = self._held[: line_end(self._held, quote) + 1]
            elif len(self._held) > _HEADER_BYTES or not self._wait():
                break
        spaced.quotes &= row[0] is not None
        cells, end = read_row(data, 0, spaced)
        tight = Dialect(separator, spaced.quotes, False, 0)
        written, tight_end = read_row(data, 0, tight)
        is_tight = written and (len(written) == 1 or any(x[:1].strip() for x in written[1:]))
        if is_tight and len(written or ()) == len(cells or ()) and tight_end == end:
            cells, spaced = written, tight
        return [cell.decode() for cell in cells or ()], spaced, end

    def _take_header(
        self, field: str, header: list[str], dialect: Dialect, end: int
    ) -> tuple[Dialect, bool]:
        line = self._take(end)
        self.header, dialect.width = header, len(header)
        self.place = header.index(find_field(field, header) or "")
        self.separator = dialect.separator.decode() if len(header) > 1 else ","
        if dialect.separator != b"\t" or self.settings.quoting:
            dialect.quotes = self.settings.quoting != "none"
        elif tsv_quoting.first_quoted_line(line, dialect.spaced):
            dialect.quotes = False
            return dialect, False
        return dialect, True
