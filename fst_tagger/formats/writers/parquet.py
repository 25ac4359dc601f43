"""Write Parquet with a row for each token, a group of rows at a time."""

from __future__ import annotations

import io
from collections.abc import Callable
from typing import Any

import pyarrow as pa
from pyarrow import compute, parquet

from fst_tagger.errors import TaggerError
from fst_tagger.formats.files.decoding import warn
from fst_tagger.formats.readers.fields import free_name
from fst_tagger.formats.readers.reader import Reader
from fst_tagger.formats.writers.arrow import ArrowWriter

_GROUP_BYTES = 1 << 24


class ParquetWriter(ArrowWriter):
    """A record's other fields come first. Without --field, each file counts as one text."""

    _file: Any = None
    _files = _held_bytes = 0
    _held: tuple[Any, ...] = ()

    def begin(self, reader: Reader) -> None:
        self._reader, self._files = reader, self._files + 1
        self._sentences = self._rows_with_tokens = 0

    def write(self, piece: Any) -> None:
        tokens, kept, first = piece
        if kept is None:
            numbers = compute.add(tokens["sentence"], self._sentences)
            self._sentences = numbers[-1].as_py() + 1 if len(tokens) else self._sentences
            tokens = tokens.set_column(0, "row", pa.repeat(self._files - 1, len(tokens)))
            self._add(tokens.set_column(1, "sentence", numbers), [], [])
            return
        rows = compute.subtract(tokens["row"], first)
        self._rows_with_tokens += len(rows.unique())
        # A field is repeated for each token, so a few long ones are many bytes.
        step = max(1, _GROUP_BYTES // max(1, sum(map(_longest_value, kept.columns))))
        for start in range(0, max(1, len(tokens)), step):
            fields = [column.take(rows[start : start + step]) for column in kept.columns]
            self._add(tokens.slice(start, step), fields, kept.schema.names)

    def finish(self, reader: Reader) -> None:
        if lacking := reader.records - self._rows_with_tokens:
            warn(f"records with no tokens get no rows: there are {lacking:,}", reader.name)

    def close(self, is_whole: bool) -> None:
        if not is_whole:
            self.send = lambda _: None  # without its footer, nobody takes the file for whole
        if self._file is None:
            self._add(self.schema().empty_table(), [], [])
        self._flush()
        self._file.close()

    def _add(self, tokens: Any, fields: list[Any], names: list[str]) -> None:
        name = self._reader.name if self._files else ""
        if self.settings.has_several_files:
            path = pa.array([name.encode(errors="backslashreplace").decode()])
            zeros = pa.repeat(pa.scalar(0, pa.int32()), len(tokens))
            tokens = tokens.append_column("file", pa.DictionaryArray.from_arrays(zeros, path))
        ours = [free_name(x, names, self.settings.field or "", name) for x in tokens.column_names]
        table = pa.table([*fields, *tokens.columns], [*names, *ours])
        if self._file is None:
            self._file = parquet.ParquetWriter(_Sink(lambda data: self.send(data)), table.schema)
        elif not table.schema.equals(self._file.schema):
            raise TaggerError("the columns are not those of the first file; tag it apart", name)
        self._held, self._held_bytes = (*self._held, table), self._held_bytes + table.nbytes
        if self._held_bytes >= _GROUP_BYTES or len(self._held) >= 1000:
            self._flush()

    def _flush(self) -> None:
        if self._held and len(table := pa.concat_tables(self._held)):
            self._file.write_table(table.unify_dictionaries())
        self._held, self._held_bytes = (), 0


def _longest_value(column: Any) -> int:
    """In bytes. For a type other than a string, the mean has to do."""
    if len(column) and column.type in (pa.string(), pa.large_string(), pa.binary()):
        return int(compute.max(compute.binary_length(column)).as_py() or 0)
    return int(column.nbytes // max(1, len(column)))


class _Sink(io.RawIOBase):
    def __init__(self, write: Callable[[bytes], object]) -> None:
        self._write = write

    def writable(self) -> bool:
        return True

    def write(self, data: Any) -> int:
        self._write(bytes(data))
        return len(data)
