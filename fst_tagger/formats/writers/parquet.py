"""Write Parquet with a row for each token, a group of rows at a time."""

from __future__ import annotations

import io
from collections.abc import Callable, Iterator
from contextlib import suppress
from typing import Any

import pyarrow as pa
from pyarrow import compute, parquet

from fst_tagger.errors import TaggerError
from fst_tagger.formats.files.decoding import warn
from fst_tagger.formats.readers.fields import free_name
from fst_tagger.formats.readers.reader import Reader
from fst_tagger.formats.settings import Settings
from fst_tagger.formats.writers.arrow import NAMES, ArrowWriter

_GROUP_BYTES, _GROUP_TABLES = 1 << 24, 1000
_NAMED = NAMES, pa.dictionary(pa.int32(), pa.string())


class ParquetWriter(ArrowWriter):
    """A record's other fields come first. Without --field, each file counts as one text."""

    def __init__(self, settings: Settings, write: Callable[[Any], object]) -> None:
        super().__init__(settings, write)
        self._sink = _Sink(write)
        self._file: Any = None  # opened by the first table with rows, which settles the columns
        self._empty: Any = None  # the table to write if none has rows
        self._held: list[Any] = []
        self._name = ""
        self._files = self._held_bytes = self._sentences = self._rows_with_tokens = 0

    def begin(self, reader: Reader) -> None:
        self._name, self._files = reader.name, self._files + 1
        self._sentences = self._rows_with_tokens = 0

    def write(self, piece: Any) -> None:
        columns, kept, first = piece
        tokens = self.table_of(columns)
        if kept is None:
            numbers = compute.add(tokens["sentence"], self._sentences)
            self._sentences = numbers[-1].as_py() + 1 if len(tokens) else self._sentences
            tokens = tokens.set_column(0, "row", pa.repeat(self._files - 1, len(tokens)))
            self._add(tokens.set_column(1, "sentence", numbers), None)
            return
        rows = compute.subtract(tokens["row"], first).combine_chunks()
        self._rows_with_tokens += len(rows.unique())
        for start, end in _parts(kept, rows, 0, len(rows)):
            self._add(tokens[start:end], kept.take(rows[start:end]) if kept.num_columns else None)

    def finish(self, reader: Reader) -> None:
        if lacking := reader.records - self._rows_with_tokens:
            warn(f"records with no tokens get no rows: there are {lacking:,}", reader.name)

    def close(self, is_whole: bool) -> None:
        """After a failure the footer is not sent, and no program reads Parquet without one."""
        try:
            if is_whole:
                if self._empty is None:
                    self._add(self.schema().empty_table(), None)
                if self._file is None:
                    self._file = parquet.ParquetWriter(self._sink, self._empty.schema)
                    self._file.write_table(self._empty)
                self._flush()
                self._file.close()
        finally:
            self._sink.send = lambda _: None
            if self._file:
                with suppress(OSError, pa.ArrowException):
                    self._file.close()

    def _add(self, tokens: Any, kept: Any) -> None:
        if self.settings.has_several_files:
            path = pa.array([self._name.encode(errors="backslashreplace").decode()])
            zeros = pa.repeat(pa.scalar(0, pa.int32()), len(tokens))
            tokens = tokens.append_column("file", pa.DictionaryArray.from_arrays(zeros, path))
        table = tokens if kept is None else self._beside(kept, tokens)
        if not len(table):
            self._empty = table
            return
        if self._file is None:
            self._empty = table.schema.empty_table()
            self._file = parquet.ParquetWriter(self._sink, table.schema)
        elif table.schema != self._file.schema:
            table = self._like_the_first(table)
        self._held.append(table)
        self._held_bytes += _size(table)
        if self._held_bytes >= _GROUP_BYTES or len(self._held) >= _GROUP_TABLES:
            self._flush()

    def _beside(self, kept: Any, tokens: Any) -> Any:
        names, field = kept.schema.names, self.settings.field or ""
        if len(set(names)) < len(names):
            cause = "two columns have one heading, which Parquet cannot; rename one"
            raise TaggerError(cause, self._name)
        theirs = [each.with_nullable(True) for each in kept.schema]
        ours = [x.with_name(free_name(x.name, names, field, self._name)) for x in tokens.schema]
        return pa.table([*kept.columns, *tokens.columns], schema=pa.schema(theirs + ours))

    def _like_the_first(self, table: Any) -> Any:
        """A later file may have its columns in another order, or lack some."""
        schema, texts = self._file.schema, (pa.string(), pa.large_string())
        columns = {field.name: pa.nulls(len(table), field.type) for field in schema}
        for name, column in zip(table.column_names, table.columns, strict=True):
            wanted = columns[name].type if name in columns else "no such column"
            if name in columns and (column.type == wanted or {column.type, wanted} <= {*texts}):
                columns[name] = column
            elif column.type != pa.null():
                cause = f"`{name}` holds {column.type}, and the first file has {wanted}"
                raise TaggerError(f"{cause}; tag this file apart", self._name)
        return pa.table(columns, schema=schema)

    def _flush(self) -> None:
        """Parquet stores a column as numbers only while its dictionary stays the same."""
        held, self._held, self._held_bytes = self._held, [], 0
        if held:
            table = pa.concat_tables(held)
            columns = [x.unify_dictionaries() if x.type in _NAMED else x for x in table.columns]
            self._file.write_table(pa.table(columns, schema=table.schema))


def _parts(kept: Any, rows: Any, start: int, end: int) -> Iterator[tuple[int, int]]:
    """A field is repeated for each token, so the tokens are halved until their copies are small."""
    if end - start > 1 and kept.num_columns:
        records = kept[rows[start].as_py() : rows[end - 1].as_py() + 1]
        most_copies = compute.max(rows[start:end].value_counts().field("counts")).as_py()
        if _size(records) * most_copies > _GROUP_BYTES:
            yield from _parts(kept, rows, start, (start + end) // 2)
            yield from _parts(kept, rows, (start + end) // 2, end)
            return
    yield start, end


def _size(table: Any) -> int:
    """In bytes. A dictionary is shared, and not copied."""
    return sum(4 * len(x) if pa.types.is_dictionary(x.type) else x.nbytes for x in table.columns)


class _Sink(io.RawIOBase):
    def __init__(self, send: Callable[[bytes], object]) -> None:
        self.send = send

    def writable(self) -> bool:
        return True

    def write(self, data: Any) -> int:
        self.send(bytes(data))
        return len(data)
