"""Read a Parquet file in flat memory, as Arrow's columns or as records for the text outputs."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from math import isfinite
from typing import Any

import pyarrow as pa
from pyarrow import parquet, types

from fst_tagger.errors import TaggerError
from fst_tagger.formats.batch import Record
from fst_tagger.formats.files.decoding import warn
from fst_tagger.formats.readers.arrow_texts import ArrowTextReader, as_texts, is_text_type
from fst_tagger.formats.readers.fields import find_field, no_such_field
from fst_tagger.formats.readers.reader import Block, Reader
from fst_tagger.formats.settings import Settings

_BATCH_BYTES, _BATCH_ROWS, _SAMPLE_ROWS = 1 << 21, 1 << 12, 16
# Arrow can repeat no views. In Parquet they are like any other strings.
_WITHOUT_VIEWS = {"string_view": pa.large_string(), "binary_view": pa.large_binary()}


def parquet_reader(source: Any, name: str, settings: Settings) -> Reader:
    try:
        # In nanoseconds, a time of Spark's such as 9999-12-31 would wrap around.
        file = parquet.ParquetFile(
            source, buffer_size=1 << 16, pre_buffer=False, coerce_int96_timestamp_unit="us"
        )
        schema = file.schema_arrow
    except (OSError, pa.ArrowException) as error:
        raise _unreadable(error, name) from None
    if (found := find_field(settings.field or "", schema.names)) is None:
        raise no_such_field(settings.field or "", schema.names, name)
    place = schema.names.index(found)
    if not is_text_type(schema.types[place]):
        raise TaggerError(f"`{found}` holds {schema.types[place]}; name a column of text", name)
    if settings.output in ("parquet", "matches"):
        batches = _batches(file, name, lambda type, _: _WITHOUT_VIEWS.get(str(type), type))
        chunks = ((as_texts(x[place]), x.remove_column(place)) for x in batches)
        return ArrowTextReader(name, settings, chunks)
    return _RowReader(file, name, settings, place)


def _unreadable(error: Exception, name: str) -> TaggerError:
    cause = " ".join(str(error).split()).rstrip(".")
    return TaggerError(f"cannot read it as Parquet: {cause}; copy or write it again", name)


def _batches(file: Any, name: str, change: Callable[[Any, str], Any]) -> Iterator[Any]:
    """`change` takes each plain type with its column's name, and gives the type to read it as."""
    schema = pa.schema(_changed(field, change, field.name) for field in file.schema_arrow)

    def read() -> Iterator[Any]:
        try:
            if not file.metadata.num_rows:
                yield pa.RecordBatch.from_pylist([], schema)
            for group in range(file.num_row_groups):
                for batch in file.iter_batches(
                    _batch_rows(file, group), [group], use_threads=False
                ):
                    batch.validate(full=True)
                    yield batch if batch.schema == schema else batch.cast(schema)
        except (OSError, pa.ArrowException) as error:
            raise _unreadable(error, name) from None
        finally:
            file.close()

    return read()


def _batch_rows(file: Any, group: int) -> int:
    """The stated size counts a repeated value once, so the first rows are measured too."""
    facts = file.metadata.row_group(group)
    width = facts.total_byte_size // max(1, facts.num_rows)
    if facts.num_rows > _SAMPLE_ROWS:
        for column in next(file.iter_batches(_SAMPLE_ROWS, [group], use_threads=False)).columns:
            is_shared = types.is_dictionary(column.type)
            width += 0 if is_shared else column.get_total_buffer_size() // _SAMPLE_ROWS
    return int(min(1 + _BATCH_BYTES // max(1, width), _BATCH_ROWS))


def _changed(field: Any, change: Callable[[Any, str], Any], column: str) -> Any:
    old = field.type
    if types.is_map(old):
        new = pa.map_(*(_changed(x, change, column) for x in (old.key_field, old.item_field)))
    elif types.is_struct(old):
        new = pa.struct(_changed(member, change, column) for member in old)
    elif types.is_dictionary(old):
        # Groups that are written as one may have more values than a small index counts. An
        # unsigned one is Polars's, which needs it back.
        index = pa.int32() if types.is_signed_integer(old.index_type) else old.index_type
        new = pa.dictionary(index, change(old.value_type, column), old.ordered)
    elif hasattr(old, "value_field"):
        items = _changed(old.value_field, change, column)
        new = old if items == old.value_field else pa.large_list(items)
    else:
        new = change(old, column)
    return field.with_type(new)


class _RowReader(Reader):
    format = "parquet"
    default_output = "csv"

    def __init__(self, file: Any, name: str, settings: Settings, place: int) -> None:
        super().__init__(name, settings)
        self.header, self.place = file.schema_arrow.names, place
        self._float_columns: set[str] = set()
        self._batches = _batches(file, name, self._type_for_text)

    def blocks(self) -> Iterator[Block]:
        for batch in self._batches:
            yield Block(None, batch, first=self.first_record + self.records)
            self.records += len(batch)

    def read(self, block: Block, before_waiting: Callable[[], object]) -> Iterator[Record]:
        columns = [column.to_pylist() for column in block.parts.columns]
        for at, heading in enumerate(self.header or ()):
            if self.settings.output == "jsonl" and heading in self._float_columns:
                columns[at] = self._finite(columns[at], heading)
        for number, cells in enumerate(zip(*columns, strict=True), block.settings["first"]):
            yield Record(number, cells[self.place] or "", cells)

    def _type_for_text(self, type: Any, column: str) -> Any:
        stored = getattr(type, "storage_type", type)
        if "binary" in str(stored) and getattr(type, "extension_name", "") != "arrow.uuid":
            cause = f"`{column}` holds bytes, which text cannot; use --output parquet"
            raise TaggerError(cause, self.name)
        if types.is_floating(type):
            self._float_columns.add(column)
        if types.is_duration(type):
            return pa.int64()
        return pa.string() if types.is_temporal(type) else type  # Python's have no nanoseconds

    def _finite(self, value: Any, column: str) -> Any:
        if isinstance(value, list | tuple):
            return [self._finite(item, column) for item in value]
        if isinstance(value, dict):
            return {key: self._finite(member, column) for key, member in value.items()}
        if isinstance(value, float) and not isfinite(value):
            warn(f"JSON has no NaN or infinity, so those in `{column}` become null", self.name)
            return None
        return value
