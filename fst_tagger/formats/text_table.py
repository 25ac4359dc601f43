"""Tag one field of each record of a CSV or JSON file, and keep the record's other fields."""

from __future__ import annotations

import csv
import io
import json
from collections.abc import Callable, Iterable, Iterator
from itertools import chain, islice
from typing import Any

from fst_tagger.errors import TaggerError
from fst_tagger.formats.files.decoding import warn
from fst_tagger.formats.formula_guard import guarded
from fst_tagger.formats.readers.cells import SEPARATORS, declared_separator
from fst_tagger.formats.readers.json_records import json_records
from fst_tagger.formats.sentence import Lines
from fst_tagger.limits import MAX_SENTENCE_BYTES

# For each sentence of a text, its words and each one's tags, the best first.
TagText = Callable[[str], Iterable[tuple[list[str], list[list[str]]]]]
_TITLE_LINES = 20
# If none of so many records has the key, its name is wrong.
_FIRST_RECORDS = 1000


class FieldTagger:
    """One run's output: the tables of several files share a header, and number their records on."""

    def __init__(self, field: str, tag: TagText, k_best: bool) -> None:
        self._field, self._tag, self._k_best = field, tag, k_best
        self._header: list[str] | None = None
        self._separator, self._records = ",", 0

    def json_from_json(self, lines: Lines, name: str) -> Iterator[str]:
        held: list[str] | None = []  # until a record shows that the key exists
        keys: list[str] = []
        lacking = 0
        expected = f'expected JSON such as {{"{self._field}": "Time flies."}}'
        for number, line, record in json_records(lines, name, expected):
            if not isinstance(record, dict):
                raise TaggerError(expected, name, number)
            keys = list(record) or keys
            key = self._find(list(record))
            text = None if key is None else record[key]
            if isinstance(text, list | dict):
                cause = f'"{key}" holds no text; for a list of tokens, leave out --field'
                raise TaggerError(cause, name, number)
            is_missing = text is None or text != text  # NaN is not equal to itself
            lacking += is_missing
            result = self._with_tags(record, line, "" if is_missing else str(text), name)
            if held is None or key is not None:
                yield from chain(held or (), [result])
                held = None
            else:
                held.append(result)
                if len(held) == _FIRST_RECORDS:
                    break
        if held:
            raise self._absent(keys, name)
        if lacking:
            warn(f'records with no "{self._field}" get no tokens: there are {lacking:,}', name)

    def json_from_csv(self, lines: Lines, name: str) -> Iterator[str]:
        _, header, at, rows = self._table(lines, name)
        if len(set(header)) < len(header):
            raise TaggerError("two columns have one heading, which JSON cannot; rename one", name)
        for row in rows:
            yield self._with_tags(dict(zip(header, row, strict=True)), None, row[at], name)

    def csv_from_csv(self, lines: Lines, name: str) -> Iterator[str]:
        """The text is not repeated on each row, since the output would grow as its square."""
        separator, header, at, rows = self._table(lines, name)
        kept = header[:at] + header[at + 1 :]
        added = ["record", "sentence", "token", "tag", *["k_best"] * self._k_best]
        if self._header is None:
            self._header, self._separator = header, separator
            yield self._csv([[*kept, *(self._free(each, kept, name) for each in added)]])
        elif header != self._header:
            raise TaggerError("the columns are not those of the first file; tag it apart", name)
        for row in rows:
            self._records += 1
            start = [*row[:at], *row[at + 1 :], str(self._records)]
            number = 0
            for number, (words, choices) in enumerate(self._tag(row[at]), 1):
                for word, tags in zip(words, choices, strict=True):
                    more = [" ".join(tags)] * self._k_best
                    yield self._csv([[*start, str(number), word, tags[0], *more]])
            if not number:
                yield self._csv([start + [""] * (len(added) - 1)])

    def _csv(self, rows: list[list[str]]) -> str:
        text = io.StringIO()
        writer = csv.writer(text, delimiter=self._separator, lineterminator="\n")
        writer.writerows(map(guarded, row) for row in rows)
        return text.getvalue()

    def _with_tags(self, record: dict[str, Any], line: str | None, text: str, name: str) -> str:
        """The record's own text is kept where there is one, so its numbers keep every digit."""
        sentences = list(self._tag(text))
        choices = [tags for _, each in sentences for tags in each]
        added: dict[str, Any] = {"tokens": [word for words, _ in sentences for word in words]}
        added["tags"] = [tags[0] for tags in choices]
        if self._k_best:
            added["k_best"] = choices
        added = {self._free(key, record, name): value for key, value in added.items()}
        if line is None or not record:
            return json.dumps(record | added, ensure_ascii=False) + "\n"
        return f"{line.strip()[:-1]}, {json.dumps(added, ensure_ascii=False)[1:]}\n"

    def _free(self, wanted: str, taken: Iterable[str], name: str) -> str:
        key = wanted
        while key in taken:
            key = f"{self._field}_{key}"
        if key != wanted:
            warn(f"the field `{wanted}` stays as it is, and the new one is `{key}`", name)
        return key

    def _find(self, names: list[str]) -> str | None:
        if self._field in names:
            return self._field
        return next((x for x in names if x.strip().lower() == self._field.strip().lower()), None)

    def _absent(self, names: list[str], name: str) -> TaggerError:
        listed = ", ".join(each[:40] for each in names[:20])
        return TaggerError(f"there is no field `{self._field}`; choose one of: {listed}", name)

    def _table(self, lines: Lines, name: str) -> tuple[str, list[str], int, Iterator[list[str]]]:
        """The separator, the header, the field's place in it, and the records."""
        csv.field_size_limit(max(csv.field_size_limit(), MAX_SENTENCE_BYTES))
        lines, separators = iter(lines), SEPARATORS
        widest: list[str] = []
        for number, text in islice((line for line in lines if line[1].strip()), _TITLE_LINES):
            if declared := declared_separator(text):
                separators = declared
                continue
            cuts = {
                s: next(csv.reader([text], delimiter=s, skipinitialspace=True)) for s in separators
            }
            widest = widest if len(widest) > 1 else max(cuts.values(), key=len)
            fitting = [each for each in separators if self._find(cuts[each]) is not None]
            if fitting:
                separator = max(fitting, key=lambda each: (len(cuts[each]), each == ","))
                header = cuts[separator]
                at = header.index(self._find(header) or "")
                spaced = f"{separator} " in text
                rows = _records(lines, number, separator, spaced, len(header), name)
                return separator, header, at, rows
        raise self._absent(widest, name) if widest else TaggerError("the file is empty", name)


def _records(
    lines: Lines, above: int, separator: str, spaced: bool, width: int, name: str
) -> Iterator[list[str]]:
    texts = (f"{text}\n" for _, text in lines)
    reader = csv.reader(texts, delimiter=separator, skipinitialspace=spaced, strict=True)
    line = above + 1
    try:
        for row in reader:
            if any(map(str.strip, row[width:])):
                cause = f"the record has {len(row)} fields, and the header {width}"
                remedy = f"put quotes around a text that has {separator!r} in it"
                raise TaggerError(f"{cause}; {remedy}", name, line)
            if len(row) > 1 or (row and (width == 1 or row[0].strip())):
                yield (row + [""] * width)[:width]
            line = above + reader.line_num + 1
    except csv.Error as error:
        remedy = 'put quotes around the whole field, and write each quote within it as ""'
        raise TaggerError(f"the record is malformed ({error}); {remedy}", name, line) from None
