"""Read texts from Arrow's columns, whose bytes C reads in place."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Callable, Iterable, Iterator
from typing import Any

import pyarrow as pa

from fst_tagger.errors import TaggerError
from fst_tagger.formats.batch import Record
from fst_tagger.formats.readers.json_columns import json_chunks
from fst_tagger.formats.readers.reader import Block, Reader
from fst_tagger.formats.settings import Settings
from fst_tagger.limits import MAX_SENTENCE_BYTES

BLOCK_BYTES = 1 << 19
GROUP_RECORDS = 1 << 13
_TEXT_TYPES = pa.string(), pa.large_string(), pa.string_view(), pa.null()


class ArrowTextReader(Reader):
    """Each of the `chunks` is the result of `as_texts`, and a table of other fields or None."""

    format = "texts"

    def __init__(self, name: str, settings: Settings, chunks: Iterable[tuple[Any, Any]]) -> None:
        super().__init__(name, settings)
        self._chunks = chunks

    def blocks(self) -> Iterator[Block]:
        for texts, kept in self._chunks:
            _, offsets, data = texts.buffers()
            starts = memoryview(offsets or bytes(8)).cast("B")
            starts = starts[: len(starts) // 8 * 8].cast("q")[texts.offset :][: len(texts) + 1]
            first = 0
            while True:  # even no texts give a block, for the sake of the other fields' types
                end = max(first + 1, bisect_right(starts, starts[first] + BLOCK_BYTES) - 1)
                end = min(end, len(texts))
                self._check(texts[first:end], starts[end] - starts[first])
                places = {"text_starts": starts[first : end + 1], "first": self.records}
                block = Block(memoryview(data or b""), texts[first:end], **places)
                block.kept = None if kept is None else kept.slice(first, end - first)
                self.records += end - first
                yield block
                if (first := end) == len(texts):
                    break

    def read(self, block: Block, before_waiting: Callable[[], object]) -> Iterator[Record]:
        texts = enumerate(block.parts.to_pylist(), block.settings["first"])
        return (Record(number, text, first_line=number + 1) for number, text in texts)

    def _check(self, texts: Any, size: int) -> None:
        if size > MAX_SENTENCE_BYTES:
            cause = f"the text of row {self.records} is longer than the limit"
            raise TaggerError(f"{cause} of {MAX_SENTENCE_BYTES:,} bytes; cut it", self.name)
        if not _is_utf8(texts):
            row = self.records + next(
                at for at in range(len(texts)) if not _is_utf8(texts[at:][:1])
            )
            raise TaggerError(f"the text of row {row} is not UTF-8; decode it again", self.name)


def _is_utf8(texts: Any) -> bool:
    """Arrow takes its makers' word for that."""
    try:
        texts.validate(full=True)
    except pa.ArrowInvalid:
        return False
    return True


def is_text_type(type: Any) -> bool:
    return (type.value_type if pa.types.is_dictionary(type) else type) in _TEXT_TYPES


def as_texts(array: Any) -> Any:
    """In the one layout that C reads. A missing text becomes an empty one."""
    if pa.types.is_dictionary(array.type):
        array = array.dictionary.cast(pa.large_string()).take(array.indices)
    array = array.cast(pa.large_string())
    return array.fill_null("") if array.null_count else array


def in_arrow(reader: Reader) -> ArrowTextReader:
    """The records of a CSV or JSON file."""
    chunks = json_chunks if reader.header is None else _cell_chunks
    return ArrowTextReader(reader.name, reader.settings, chunks(_groups(reader), reader))


def _groups(reader: Reader) -> Iterator[list[Record]]:
    held: list[Record] = []
    size = 0
    for block in reader.blocks():
        for record in reader.read(block, lambda: None):
            held.append(record)
            size += len(record.line or "") + sum(map(len, record.cells))
            if len(held) == GROUP_RECORDS or size > 4 * BLOCK_BYTES:
                yield held
                held, size = [], 0
    yield held


def _cell_chunks(groups: Iterable[list[Record]], reader: Reader) -> Iterator[tuple[Any, Any]]:
    for records in groups:
        header = reader.header or []
        cells = zip(*(x.cells for x in records), strict=True) if records else [()] * len(header)
        table = pa.record_batch([pa.array(column, pa.string()) for column in cells], header)
        yield as_texts(table[reader.place]), table.remove_column(reader.place)
