"""Write a row for each token of a table's texts. csrc/csv_writer.c is the twin.

The text is not repeated on each row, since the output would grow as its square.
"""

from __future__ import annotations

from fst_tagger.errors import TaggerError
from fst_tagger.formats.readers.fields import free_name
from fst_tagger.formats.writers.writer import Writer, encoded

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

    from fst_tagger.formats.batch import Batch
    from fst_tagger.formats.readers.reader import Block, Reader


class CsvWriter(Writer):
    """The tables of several files share a header, and number their records on."""

    may_dwarf_input = True
    _last: Reader | None = None
    _separator = ","
    _header = b""  # until it is written

    def prepare(self, reader: Reader) -> dict[str, object]:
        if self._last is None:
            self._separator = reader.separator
            kept = [x for at, x in enumerate(reader.header or ()) if at != reader.place]
            added = ["record", "sentence", "token", *self.settings.column_names()]
            added = [free_name(x, kept, self.settings.field or "", reader.name) for x in added]
            self._header = (self._separator.join(map(self._cell, kept + added)) + "\n").encode()
        elif reader.header != self._last.header:
            cause = "the columns are not those of the first file; tag it apart"
            raise TaggerError(cause, reader.name)
        else:
            reader.first_record = self._last.first_record + self._last.records
        self._last = reader
        return {"output_separator": self._separator.encode(), "verbatim": self.settings.verbatim}

    def begin(self, reader: Reader) -> None:
        self.write(self._header)
        self._header = b""

    def pieces(self, batch: Batch, block: Block, reader: Reader) -> Iterator[bytes]:
        return encoded(self._rows(batch, reader.place))

    def _rows(self, batch: Batch, place: int) -> Iterator[str]:
        from functools import cache

        separator, cell = self._separator, cache(self._cell)
        gaps = separator * (1 + len(self.settings.column_names()))
        for record, tagged in batch.by_record():
            kept = [self._cell(_as_text(x)) for at, x in enumerate(record.cells) if at != place]
            start = separator.join([*kept, str(record.number + 1), ""])
            for number, (sentence, columns) in enumerate(tagged, 1):
                values = [
                    map(" ".join, x) if name == "k_best" else x for name, x in columns.items()
                ]
                for row in zip(*(map(cell, x) for x in (sentence.words, *values)), strict=True):
                    yield f"{start}{number}{separator}{separator.join(row)}\n"
            if not tagged:  # an empty text still has a row, for its other cells
                yield f"{start}{gaps}\n"

    def _cell(self, text: str) -> str:
        if not self.settings.verbatim and not text[:1].isalnum():
            from fst_tagger.formats.formula_guard import guarded

            text = guarded(text)
        if self._separator in text or '"' in text or "\n" in text or "\r" in text:
            return '"' + text.replace('"', '""') + '"'
        return text


def _as_text(value: object) -> str:
    """A cell of Parquet's may be no string."""
    if isinstance(value, list | dict | bool):
        import json

        return json.dumps(value, ensure_ascii=False, default=str)
    return "" if value is None else str(value)
