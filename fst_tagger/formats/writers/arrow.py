"""Make Arrow tables with a row for each token. csrc/arrow_writer.c fills the buffers."""

from __future__ import annotations

from array import array
from collections.abc import Callable, Iterable, Iterator
from itertools import accumulate
from typing import Any

import pyarrow as pa

from fst_tagger.errors import TaggerError
from fst_tagger.formats.batch import Batch
from fst_tagger.formats.readers.reader import Block, Reader
from fst_tagger.formats.settings import Settings
from fst_tagger.formats.writers.writer import Writer
from fst_tagger.limits import MAX_TABLE_NAMES

# These have few values, and so are stored as a number for each token.
NAMES = pa.dictionary(pa.int16(), pa.string())
_TYPES = {"row": pa.int64(), "text": pa.string(), "lemma": pa.string()}
_TYPES["k_best"] = pa.list_(pa.string())


class ArrowWriter(Writer):
    """A piece has columns, as C's buffers or as lists, and the `kept` and `first` of its block.

    Names are numbered as they come, in order. So each table's dictionaries extend the last one's,
    and joining the tables copies nothing.
    """

    def __init__(self, settings: Settings, write: Callable[[Any], object]) -> None:
        super().__init__(settings, write)
        self._names: dict[str, dict[str, int]] = {}

    def schema(self) -> Any:
        """A field's text has a limit to its length, but a whole file has none."""
        place = pa.int64() if self.settings.field is None else pa.int32()
        types = _TYPES | dict.fromkeys(("sentence", "start", "end"), place)
        names = "row", "sentence", "start", "end", "text", *self.settings.column_names()
        return pa.schema([(name, types.get(name, NAMES)) for name in names])

    def wrap(self, output: Any, taken: int, block: Block, reader: Reader) -> Any:
        return output, block.kept, block.settings.get("first", 0)

    def pieces(self, batch: Batch, block: Block, reader: Reader) -> Iterator[Any]:
        table: dict[str, list[Any]] = {name: [] for name in self.schema().names}
        groups = [(record.number, tagged) for record, tagged in batch.by_record()]
        for row, tagged in groups or [(0, [each for each in batch if each[0].words])]:
            for number, (sentence, columns) in enumerate(tagged):
                count = len(sentence.words)
                offsets: Any = sentence.offsets or [(None, None)] * count
                starts, ends = zip(*offsets, strict=True)
                places = [row] * count, [number] * count, starts, ends, sentence.words
                for name, values in zip(table, (*places, *columns.values()), strict=True):
                    table[name] += values
        yield self.wrap(table, 0, block, reader)

    def write(self, piece: Any) -> None:
        self.send(self.table_of(piece[0]))

    def table_of(self, columns: dict[str, Any]) -> Any:
        schema, first = self.schema(), columns.get("row", [])
        rows = len(first) if isinstance(first, list) else len(first[0]) // 8
        return pa.table([self._array(x, rows, columns.get(x.name)) for x in schema], schema=schema)

    def _array(self, field: Any, rows: int, column: Any) -> Any:
        if column is None:
            return pa.nulls(rows, field.type)
        if isinstance(column, list):
            if field.type != NAMES:
                return pa.array(column, field.type)
            return self._named(field.name, rows, self._numbers(field.name, column))
        items, ends, names, used = column
        buffers = [None] if ends is None else [None, pa.py_buffer(ends)]
        if names is None:
            return pa.Array.from_buffers(field.type, rows, [*buffers, pa.py_buffer(items)])
        # Several numbers may have one name, and a dictionary should have only the names in use.
        in_use = (
            name or "_" if is_used else None for name, is_used in zip(names, used, strict=True)
        )
        self.settings.native.renumber(items, self._numbers(field.name, in_use))
        named = self._named(field.name, len(items) // 2, items)
        if ends is None:
            return named
        return pa.Array.from_buffers(
            field.type, rows, buffers, children=[named.dictionary_decode()]
        )

    def _numbers(self, column: str, names: Iterable[str | None]) -> array[int]:
        known = self._names.setdefault(column, {})
        numbers = [0 if name is None else known.setdefault(name, len(known)) for name in names]
        if len(known) > MAX_TABLE_NAMES:
            cause = f"the column `{column}` has more different values than the limit"
            raise TaggerError(f"{cause} of {MAX_TABLE_NAMES:,}; choose JSON lines or CSV")
        return array("h", numbers)

    def _named(self, column: str, count: int, numbers: Any) -> Any:
        indices = pa.Array.from_buffers(pa.int16(), count, [None, pa.py_buffer(numbers)])
        dictionary = _strings([name.encode() for name in self._names[column]])
        return pa.DictionaryArray.from_arrays(indices, dictionary, safe=False)


def _strings(values: list[bytes]) -> Any:
    """`pa.array` would import pandas, which takes as long as two million tokens."""
    ends = array("i", accumulate(map(len, values), initial=0))
    buffers = [None, pa.py_buffer(ends), pa.py_buffer(b"".join(values))]
    return pa.Array.from_buffers(pa.string(), len(values), buffers)
