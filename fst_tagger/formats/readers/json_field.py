"""Read the texts under one key of JSON records. Each record is kept as it is written."""

from __future__ import annotations

import json
from collections.abc import Callable, Iterable, Iterator
from itertools import chain, islice
from typing import Any

from fst_tagger.errors import TaggerError
from fst_tagger.formats.batch import Record
from fst_tagger.formats.files.decoding import TextFile, lines_of, warn
from fst_tagger.formats.readers.detection import is_simple
from fst_tagger.formats.readers.fields import find_field, no_such_field
from fst_tagger.formats.readers.json_records import json_records
from fst_tagger.formats.readers.reader import Block, Reader, promptly
from fst_tagger.formats.settings import Settings
from fst_tagger.limits import MAX_HELD_BYTES

# If none of so many records has the key, its name is wrong.
_FIRST_RECORDS = 1000
_Parts = Iterable[tuple[int, bytes]]


class JsonFieldReader(Reader):
    format = "json field"
    default_output = "jsonl"

    def __init__(self, file: TextFile, settings: Settings) -> None:
        super().__init__(file.name, settings)
        if settings.quoting:
            raise TaggerError("this is JSON, and --quoting is for tables; leave it out", file.name)
        self._file, self._field = file, settings.field or ""
        self._by_lines = is_simple(file, "jsonl")

    def blocks(self) -> Iterator[Block]:
        is_cut = not self._by_lines  # an array may be one very long line
        parts = self.whole_lines(self._file, cut_lines=is_cut, cut_at=b",", limit=MAX_HELD_BYTES)
        checked = chain(self._check_key(parts), parts)
        if is_cut:
            yield Block(None, checked)
        else:
            field = self._field.encode(errors="surrogatepass")
            yield from (Block(part[1], [part], field=field, line=part[0]) for part in checked)

    def read(self, block: Block, before_waiting: Callable[[], object]) -> Iterator[Record]:
        for number, line, values in self._objects(promptly(block.parts, before_waiting)):
            key = find_field(self._field, values)
            text = None if key is None else values[key]
            if isinstance(text, list | dict):
                cause = f'"{key}" holds no text; for a list of tokens, leave out --field'
                raise TaggerError(cause, self.name, number)
            if text is None or text != text:  # NaN is not equal to itself
                text, self.missing_texts = "", self.missing_texts + 1
            elif not isinstance(text, str):  # a number keeps its digits
                text = str(json.loads(line, parse_float=str, parse_int=str)[key])
            yield Record(number, text, line=line.strip(), values=values, first_line=number)

    def finish(self) -> None:
        if count := self.missing_texts:
            warn(f'records with no "{self._field}" get no tokens: there are {count:,}', self.name)

    def _objects(self, parts: _Parts) -> Iterator[tuple[int, str, dict[str, Any]]]:
        expected = f'expected JSON such as {{"{self._field}": "Time flies."}}'
        for record in json_records(lines_of(parts), self.name, expected, self._by_lines):
            if not isinstance(record[2], dict):
                raise TaggerError(expected, self.name, record[0])
            yield record

    def _check_key(self, parts: Iterator[tuple[int, bytes]]) -> Iterator[tuple[int, bytes]]:
        """Gives back the parts that it had to read."""
        seen: list[tuple[int, bytes]] = []

        def noted() -> Iterator[tuple[int, bytes]]:
            for part in parts:
                seen.append(part)
                yield part

        keys: list[str] | None = None
        for _, _, values in islice(self._objects(noted()), _FIRST_RECORDS):
            if find_field(self._field, values) is not None:
                return iter(seen)
            keys = list(values) or keys or []
        if keys is not None:
            raise no_such_field(self._field, keys, self.name)
        return iter(seen)
