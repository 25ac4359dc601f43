"""Make Arrow tables with a row for each token. csrc/arrow_writer.c fills the buffers."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import pyarrow as pa

from fst_tagger.formats.batch import Batch
from fst_tagger.formats.readers.reader import Block, Reader
from fst_tagger.formats.writers.writer import Writer

# These have few values, and so are stored as a number for each token.
NAMES = pa.dictionary(pa.int32(), pa.string())
_PLACES = "row", "sentence", "start", "end"
_TYPES = dict.fromkeys(_PLACES, pa.int64())
_TYPES |= {"text": pa.string(), "lemma": pa.string(), "k_best": pa.list_(pa.string())}


class ArrowWriter(Writer):
    """A piece is a table of tokens, and the `kept` and `first` of its block."""

    def schema(self) -> Any:
        names = *_PLACES, "text", *self.settings.column_names()
        return pa.schema([(name, _TYPES.get(name, NAMES)) for name in names])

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
    indices, dictionary = (
        pa.array(new, pa.int32()).take(numbers),
        pa.array(list(places), pa.string()),
    )
    if ends is None:
        return pa.DictionaryArray.from_arrays(indices, dictionary, safe=False)
    return pa.Array.from_buffers(type, rows, buffers, children=[dictionary.take(indices)])
