"""Make Arrow tables with a row for each token. csrc/arrow_writer.c fills the buffers."""

from __future__ import annotations

from array import array
from collections.abc import Iterable, Iterator
from itertools import accumulate
from typing import Any

import pyarrow as pa

from fst_tagger.formats.batch import Batch
from fst_tagger.formats.readers.reader import Block, Reader
from fst_tagger.formats.writers.writer import Writer

# These have few values, and so are stored as a number for each token.
NAMES = pa.dictionary(pa.int32(), pa.string())
_TYPES = {"row": pa.int64(), "text": pa.string(), "lemma": pa.string()}
_TYPES["k_best"] = pa.list_(pa.string())


class ArrowWriter(Writer):
    """A piece is a table of tokens, and the `kept` and `first` of its block."""

    def schema(self) -> Any:
        """A field's text has a limit to its length, but a whole file has none."""
        place = pa.int64() if self.settings.field is None else pa.int32()
        types = _TYPES | dict.fromkeys(("sentence", "start", "end"), place)
        names = "row", "sentence", "start", "end", "text", *self.settings.column_names()
        return pa.schema([(name, types.get(name, NAMES)) for name in names])

    def wrap(self, output: Any, taken: int, block: Block, reader: Reader) -> Any:
        schema = self.schema()
        rows = len(output["row"][0]) // 8 if output else 0
        columns = [
            _array(field.type, rows, *output[field.name])
            if field.name in output
            else pa.nulls(rows, field.type)
            for field in schema
        ]
        return pa.table(columns, schema=schema), block.kept, block.settings.get("first", 0)

    def pieces(self, batch: Batch, block: Block, reader: Reader) -> Iterator[Any]:
        schema = self.schema()
        table: dict[str, list[Any]] = {name: [] for name in schema.names}
        groups = [(record.number, tagged) for record, tagged in batch.by_record()]
        for row, tagged in groups or [(0, [each for each in batch if each[0].words])]:
            for number, (sentence, columns) in enumerate(tagged):
                count = len(sentence.words)
                offsets: Any = sentence.offsets or [(None, None)] * count
                starts, ends = zip(*offsets, strict=True)
                places = [row] * count, [number] * count, starts, ends, sentence.words
                for name, values in zip(table, (*places, *columns.values()), strict=True):
                    table[name] += values
        yield pa.table(table, schema=schema), block.kept, block.settings.get("first", 0)


def _array(type: Any, rows: int, items: memoryview, ends: Any, names: Any, used: memoryview) -> Any:
    buffers = [None] if ends is None else [None, pa.py_buffer(ends)]
    if names is None:
        return pa.Array.from_buffers(type, rows, [*buffers, pa.py_buffer(items)])
    # Several numbers may have one name, and a dictionary should have only the names in use.
    places: dict[str, int] = {}
    both = zip(names, used, strict=True)
    new = [places.setdefault(name or "_", len(places)) if is_used else 0 for name, is_used in both]
    numbers = pa.Array.from_buffers(pa.uint16(), len(items) // 2, [None, pa.py_buffer(items)])
    indices = pa.Array.from_buffers(pa.int32(), len(new), [None, _int32s(new)]).take(numbers)
    dictionary = _strings([name.encode() for name in places])
    if ends is None:
        return pa.DictionaryArray.from_arrays(indices, dictionary, safe=False)
    return pa.Array.from_buffers(type, rows, buffers, children=[dictionary.take(indices)])


def _strings(values: list[bytes]) -> Any:
    """`pa.array` would import pandas, which takes as long as two million tokens."""
    ends, text = _int32s(accumulate(map(len, values), initial=0)), pa.py_buffer(b"".join(values))
    return pa.Array.from_buffers(pa.string(), len(values), [None, ends, text])


def _int32s(numbers: Iterable[int]) -> Any:
    return pa.py_buffer(array("i", numbers))
