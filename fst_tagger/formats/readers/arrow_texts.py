"""Read texts from Arrow's columns, whose bytes C reads in place."""

from __future__ import annotations

import json
from bisect import bisect_right
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any

import pyarrow as pa

from fst_tagger.errors import TaggerError
from fst_tagger.formats.batch import Record
from fst_tagger.formats.readers.fields import find_field
from fst_tagger.formats.readers.reader import Block, Reader
from fst_tagger.formats.settings import Settings
from fst_tagger.limits import MAX_SENTENCE_BYTES

BLOCK_BYTES = 1 << 19
GROUP_RECORDS = 1 << 13
_TEXT_TYPES = pa.string(), pa.large_string(), pa.string_view(), pa.null()


class ArrowTextReader(Reader):
    """Each of the `chunks` is some texts, and a table of their records' other fields or None."""

    format = "texts"

    def __init__(self, name: str, settings: Settings, chunks: Iterable[tuple[Any, Any]]) -> None:
        super().__init__(name, settings)
        self._chunks = chunks

    def blocks(self) -> Iterator[Block]:
        for texts, kept in self._chunks:
            texts = texts.cast(pa.large_string())
            texts = texts.fill_null("") if texts.null_count else texts
            _, offsets, data = texts.buffers()
            starts = memoryview(offsets or bytes(8)).cast("B")
            starts = starts[: len(starts) // 8 * 8].cast("q")[texts.offset :][: len(texts) + 1]
            first = 0
            while True:  # even no texts give a block, for the sake of the other fields' types
                end = max(first + 1, bisect_right(starts, starts[first] + BLOCK_BYTES) - 1)
                end = min(end, len(texts))
                if starts[end] - starts[first] > MAX_SENTENCE_BYTES:
                    cause = f"the text of row {self.records} is longer than the limit"
                    raise TaggerError(f"{cause} of {MAX_SENTENCE_BYTES:,} bytes; cut it", self.name)
                places = {"text_starts": starts[first : end + 1], "first": self.records}
                block = Block(memoryview(data or b""), texts[first:end], **places)
                block.kept = None if kept is None else kept.slice(first, end - first)
                self.records += end - first
                yield block
                if (first := end) == len(texts):
                    break

    def read(self, block: Block, before_waiting: Callable[[], object]) -> Iterator[Record]:
        texts = block.parts.to_pylist()
        return (Record(number, text) for number, text in enumerate(texts, block.settings["first"]))


def is_text_type(type: Any) -> bool:
    return (type.value_type if pa.types.is_dictionary(type) else type) in _TEXT_TYPES


def in_arrow(reader: Reader) -> ArrowTextReader:
    """The records of a CSV or JSON file."""

    def chunks() -> Iterator[tuple[Any, Any]]:
        types: dict[str, Any] = {}
        for records in _groups(reader):
            try:
                texts = pa.array([record.text for record in records], pa.large_string())
                if reader.header is None:
                    yield texts, _json_columns(records, types, reader)
                else:
                    yield texts, _cell_columns(records, reader.header, reader.place)
            except UnicodeError:
                cause = "a string has half a character in it, which Parquet cannot hold"
                raise TaggerError(f"{cause}; use --output jsonl", reader.name) from None

    return ArrowTextReader(reader.name, reader.settings, chunks())


def _groups(reader: Reader) -> Iterator[list[Record]]:
    """These depend on the file alone, since the first one settles the types of JSON's fields."""
    held: list[Record] = []
    size = 0
    for block in reader.blocks():
        for record in reader.read(block, lambda: None):
            held.append(record)
            size += len(record.line or record.text) + sum(map(len, record.cells))
            if len(held) == GROUP_RECORDS or size > 16 * BLOCK_BYTES:
                yield held
                held, size = [], 0
    yield held


def _cell_columns(records: list[Record], header: list[str], place: int) -> Any:
    places = [at for at in range(len(header)) if at != place]
    columns = [pa.array([record.cells[at] for record in records], pa.string()) for at in places]
    return pa.table(columns, [header[at] for at in places])


def _json_columns(records: list[Record], types: dict[str, Any], reader: Reader) -> Any:
    """A key whose values are not all of one plain type has them as JSON text: its type is None."""
    rows = [json.loads(x.line or "", parse_float=_number, parse_int=_number) for x in records]
    for row in rows:
        row.pop(find_field(reader.settings.field or "", row), None)
    if not reader.records:
        for key in {key: None for row in rows for key in row}:
            types[key] = _type_of([row.get(key) for row in rows])
    reader.records += len(rows)
    for record, row in zip(records, rows, strict=True):
        for key, value in row.items():
            if value is not None and (key not in types or not _fits(value, types[key])):
                cause = (
                    f"\"{key[:80]}\" is unlike the first records', which settle Parquet's columns"
                )
                raise TaggerError(f"{cause}; use --output jsonl", reader.name, record.number)
    return pa.table(
        {
            key: pa.array([_as(row.get(key), type) for row in rows], type or pa.string())
            for key, type in types.items()
        }
    )


class _Digits(str):
    """A number that 64 bits cannot hold exactly."""


def _number(text: str) -> object:
    from decimal import Decimal

    if text.lstrip("-").isdigit():
        return int(text) if len(text) < 21 and -(2**63) <= int(text) < 2**63 else _Digits(text)
    is_exact = (
        len(text) < 30
        and "e" not in text.lower()[:-5]
        and Decimal(repr(float(text))) == Decimal(text)
    )
    return float(text) if is_exact else _Digits(text)


def _type_of(values: Sequence[object]) -> Any:
    present = [value for value in values if value is not None]
    types = pa.string(), pa.bool_(), pa.int64(), pa.float64()
    return next((x for x in types if present and all(_fits(value, x) for value in present)), None)


def _fits(value: object, arrow_type: Any) -> bool:
    if arrow_type == pa.float64() and type(value) is int:
        return abs(value) <= 2**53
    plain = {str: pa.string(), bool: pa.bool_(), int: pa.int64(), float: pa.float64()}
    return arrow_type is None or arrow_type == plain.get(type(value))


def _as(value: object, arrow_type: Any) -> object:
    return value if arrow_type or value is None else _json_text(value)


def _json_text(value: object) -> str:
    if isinstance(value, list):
        return f"[{', '.join(map(_json_text, value))}]"
    if isinstance(value, dict):
        return f"{{{', '.join(f'{_json_text(k)}: {_json_text(v)}' for k, v in value.items())}}}"
    return value if isinstance(value, _Digits) else json.dumps(value, ensure_ascii=False)
