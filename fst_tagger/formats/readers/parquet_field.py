"""Read the texts in one column of a Parquet file. pyarrow is imported only if there is one."""

from __future__ import annotations

import os
import stat

from fst_tagger.errors import TaggerError
from fst_tagger.formats.files.decoding import display_name
from fst_tagger.formats.readers.fields import find_field, no_such_field
from fst_tagger.formats.readers.reader import Block, Reader

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterator
    from typing import Any

    from fst_tagger.formats.batch import Record
    from fst_tagger.formats.files.decoding import Source
    from fst_tagger.formats.settings import Settings

_MARK = b"PAR1\x15"
_BATCH_BYTES, _BATCH_ROWS = 1 << 22, 1 << 15


def is_parquet(source: Source) -> bool:
    """Parquet is read from its end, so it cannot come through a pipe."""
    try:
        if not isinstance(source, str | os.PathLike):
            start = source.tell()
            found = source.read(len(_MARK))
            source.seek(start)
            return bool(found == _MARK)
        if not stat.S_ISREG(os.stat(0 if source == "-" else source).st_mode):
            return False
        with _opened(source) as file:
            return is_parquet(file)
    except (OSError, AttributeError, ValueError):  # the reader of text reports that
        return False


def _opened(source: Any) -> Any:
    return open(0 if source == "-" else source, "rb", buffering=0, closefd=source != "-")


def open_parquet(source: Source, settings: Settings) -> Reader:
    from fst_tagger.extras import needing_extras

    name, field = display_name(source), settings.field or ""
    for option in "input", "encoding", "quoting":
        if getattr(settings, option):
            raise TaggerError(f"this is Parquet, which takes no --{option}; leave that out", name)
    with needing_extras("reading Parquet"):
        from pyarrow import ArrowException, RecordBatch, parquet

        from fst_tagger.formats.readers.arrow_texts import ArrowTextReader, is_text_type

    def unreadable(error: Exception) -> TaggerError:
        return TaggerError(f"cannot read it as Parquet: {error}; copy the file again", name)

    try:
        opened = _opened(source) if source == "-" else source
        file = parquet.ParquetFile(opened, buffer_size=1 << 20, pre_buffer=False)
    except (OSError, ArrowException) as error:
        raise unreadable(error) from None
    schema = file.schema_arrow
    if (found := find_field(field, schema.names)) is None:
        raise no_such_field(field, schema.names, name)
    place = schema.names.index(found)
    if not is_text_type(schema.types[place]):
        raise TaggerError(f"`{found}` holds {schema.types[place]}; name a column of text", name)

    def batches() -> Iterator[Any]:
        sizes = (file.metadata.row_group(n).total_byte_size for n in range(file.num_row_groups))
        rows = _BATCH_BYTES * file.metadata.num_rows // max(1, sum(sizes))
        try:
            if not file.metadata.num_rows:
                yield RecordBatch.from_pylist([], schema)
            for group in range(file.num_row_groups):
                for batch in file.iter_batches(
                    min(max(1, rows), _BATCH_ROWS), [group], use_threads=False
                ):
                    batch.validate(full=True)
                    yield batch
        except (OSError, ArrowException) as error:
            raise unreadable(error) from None
        finally:
            file.close()

    if settings.output == "parquet":
        return ArrowTextReader(
            name, settings, ((x[place], x.remove_column(place)) for x in batches())
        )
    return _RowReader(name, settings, schema, place, batches())


class _RowReader(Reader):
    """For the outputs that are text."""

    format = "parquet"
    default_output = "csv"

    def __init__(
        self, name: str, settings: Settings, schema: Any, place: int, batches: Iterator[Any]
    ) -> None:
        super().__init__(name, settings)
        self.header, self.place, self._batches = schema.names, place, batches
        for field in schema:
            if "binary" in str(field.type):
                cause = f"`{field.name}` holds bytes, which text cannot; use --output parquet"
                raise TaggerError(cause, name)

    def blocks(self) -> Iterator[Block]:
        for batch in self._batches:
            yield Block(None, batch, first=self.first_record + self.records)
            self.records += len(batch)

    def read(self, block: Block, before_waiting: Callable[[], object]) -> Iterator[Record]:
        from pyarrow import string, types

        from fst_tagger.formats.batch import Record

        # Python's times have no nanoseconds.
        columns = (
            x.cast(string()) if types.is_temporal(x.type) else x for x in block.parts.columns
        )
        rows = zip(*(column.to_pylist() for column in columns), strict=True)
        for number, cells in enumerate(rows, block.settings["first"]):
            yield Record(number, cells[self.place] or "", cells)
