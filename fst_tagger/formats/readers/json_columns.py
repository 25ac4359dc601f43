"""Turn JSON's records into Arrow's columns, each of one type.

The last record may change a column's type, so all of them wait on disk until it has been seen.
"""

from __future__ import annotations

import json
from collections.abc import Iterable, Iterator
from contextlib import closing
from math import isfinite
from typing import Any

import pyarrow as pa

from fst_tagger.errors import TaggerError
from fst_tagger.formats.batch import Record
from fst_tagger.formats.files.decoding import warn
from fst_tagger.formats.files.spool import Spool
from fst_tagger.formats.readers.fields import find_field
from fst_tagger.formats.readers.reader import Reader
from fst_tagger.limits import MAX_JSON_KEYS

# A *shape* is what some values have in common: one of these, a list of the items' shape, or a
# dict of the members' shapes. An int is "long" if a float cannot hold it.
_TYPES = {
    "NoneType": pa.null(),
    "str": pa.string(),
    "bool": pa.bool_(),
    "int": pa.int64(),
    "long": pa.int64(),
    "float": pa.float64(),
}
_NULL, _MIXED = "NoneType", "mixed"
_WIDER = {frozenset(("int", wider)): wider for wider in ("long", "float")}
# Each key is a column, with a cell in every row.
_MOST_DEPTH = 20
_FLOAT_DIGITS = 17


class _Digits(str):
    """A number that 64 bits cannot hold."""


def json_chunks(groups: Iterable[list[Record]], reader: Reader) -> Iterator[tuple[Any, Any]]:
    """For each group, its texts and a table of the other fields."""
    shapes: dict[str, Any] = {}
    with closing(Spool()) as spool:
        try:
            for records in groups:
                rows = [_other_fields(record, reader, shapes) for record in records]
                spool.add((pa.array([x.text for x in records], pa.large_string()), rows))
            types = {key: _arrow_type(shape) for key, shape in shapes.items()}
            for key in (key for key in types if types[key] is None):
                warn(f'no one type holds all of "{key[:80]}", so it is JSON text', reader.name)
            for texts, rows in spool:
                columns = [_column([row.get(key) for row in rows], types[key]) for key in types]
                yield texts, pa.record_batch(columns, list(types))
        except UnicodeError:
            cause = "a string has half a character in it, which Parquet cannot hold"
            raise TaggerError(f"{cause}; use --output jsonl", reader.name) from None
        except RecursionError:
            cause = "a record is nested too deeply for Parquet"
            raise TaggerError(f"{cause}; use --output jsonl", reader.name) from None


def _other_fields(record: Record, reader: Reader, shapes: dict[str, Any]) -> dict[str, Any]:
    """They are added to the `shapes`."""
    row: dict[Any, Any] = _DECODER.decode(record.line or "")
    row.pop(find_field(reader.settings.field or "", row), None)
    for key, value in row.items():
        shapes[key] = _widened(shapes.get(key, _NULL), value, 0)
    if len(shapes) > MAX_JSON_KEYS:
        cause = f"the records have more than {MAX_JSON_KEYS:,} keys, and each would be a column"
        raise TaggerError(f"{cause}; use --output jsonl", reader.name, record.number)
    return row


def _whole_number(text: str) -> object:
    return int(text) if len(text) < 21 and -(2**63) <= int(text) < 2**63 else _Digits(text)


def _fraction(text: str) -> object:
    digits, value = text.lower().partition("e")[0].replace(".", "").strip("-0"), float(text)
    fits = len(digits) <= _FLOAT_DIGITS and isfinite(value) and (value or not digits)
    return value if fits else _Digits(text)


_DECODER = json.JSONDecoder(parse_int=_whole_number, parse_float=_fraction)


def _widened(shape: Any, value: Any, depth: int) -> Any:
    """The shape that holds this value too."""
    name = "long" if type(value) is int and abs(value) > 2**53 else type(value).__name__
    if value is None or shape in (name, _MIXED):
        return shape
    if isinstance(value, list | dict):
        if depth == _MOST_DEPTH or (shape != _NULL and type(shape) is not type(value)):
            return _MIXED
        if isinstance(value, list):
            items = _NULL if shape == _NULL else shape[0]
            for item in value:
                items = _widened(items, item, depth + 1)
            return [items]
        members = {} if shape == _NULL else shape
        for key, member in value.items():
            members[key] = _widened(members.get(key, _NULL), member, depth + 1)
        return members if len(members) <= MAX_JSON_KEYS else _MIXED
    if isinstance(shape, list | dict):
        return _MIXED
    return name if shape == _NULL else _WIDER.get(frozenset((shape, name)), _MIXED)


def _arrow_type(shape: Any) -> Any:
    """None if there is none. Parquet has no struct without members."""
    if isinstance(shape, list):
        return None if (items := _arrow_type(shape[0])) is None else pa.list_(items)
    if isinstance(shape, dict):
        members = {key: _arrow_type(member) for key, member in shape.items()}
        return pa.struct(members) if members and None not in members.values() else None
    return _TYPES.get(shape)


def _column(values: list[Any], type: Any) -> Any:
    if type is None:
        return pa.array([None if x is None else _json_text(x) for x in values], pa.string())
    return pa.array(values, type)


def _json_text(value: object) -> str:
    if isinstance(value, list):
        return f"[{', '.join(map(_json_text, value))}]"
    if isinstance(value, dict):
        return f"{{{', '.join(f'{_json_text(k)}: {_json_text(v)}' for k, v in value.items())}}}"
    return value if isinstance(value, _Digits) else json.dumps(value, ensure_ascii=False)
