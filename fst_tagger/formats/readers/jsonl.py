"""Read sentences from JSON: one record a line, or one array of records."""

from __future__ import annotations

import json
import re
from collections.abc import Iterator
from functools import lru_cache
from typing import Any

from fst_tagger.errors import TaggerError
from fst_tagger.formats.readers.headings import (
    CHUNK_LABEL,
    UNIVERSAL_TAGS,
    tag_headings,
    word_headings,
)
from fst_tagger.formats.sentence import Lines, Sentence
from fst_tagger.limits import MAX_SENTENCE_BYTES

_EXPECTED = 'expected JSON such as {"tokens": ["Time", "flies"]}'
# JSON can spell a lone surrogate, which no output could hold.
_UNWRITABLE = re.compile(r"\A *\Z|[\t\n\r\0\ud800-\udfff]")


def json_records(
    lines: Lines, path: str, expected: str, by_lines: bool = False
) -> Iterator[tuple[int, str | None, Any]]:
    """Each record's line number, its text if it has a line to itself, and its value.

    Unless the file is known to go `by_lines`, its first record may run over many.
    """
    filled = ((number, text) for number, text in lines if text.strip())
    for index, (number, text) in enumerate(filled):
        try:
            value = json.loads(text)
        except (ValueError, RecursionError):
            if index or by_lines or text.strip().replace(" ", "")[:2] not in ("[", "{", "[{"):
                raise TaggerError(
                    f"{expected}, with one record on each line", path, number
                ) from None
            value = _document(number, text, filled, path)
            yield from ((number, None, each) for each in _items(value) or [value])
            continue
        if items := _items(value):
            yield from ((number, None, each) for each in items)
        else:
            yield number, text, value


def _items(value: Any) -> list[Any] | None:
    return value if isinstance(value, list) and value and isinstance(value[0], dict) else None


def _document(first: int, text: str, rest: Lines, path: str) -> Any:
    numbers, texts, size = [first], [text], len(text)
    for number, text in rest:
        numbers.append(number)
        texts.append(text)
        if (size := size + len(text)) > MAX_SENTENCE_BYTES:
            cause = f"the JSON value is longer than the limit of {MAX_SENTENCE_BYTES:,} bytes"
            raise TaggerError(f"{cause}; write one record on each line", path, first)
    try:
        return json.loads("\n".join(texts))
    except (ValueError, RecursionError) as error:
        line = numbers[getattr(error, "lineno", 1) - 1]
        cause = f"the JSON is malformed ({getattr(error, 'msg', 'too deep or too long')})"
        raise TaggerError(f"{cause}; write one record on each line", path, line) from None


def read_jsonl(
    lines: Lines, path: str, column: str | None, by_lines: bool = False
) -> Iterator[Sentence]:
    """The first record settles which key holds the tags."""
    tag_key = None
    for number, _, record in json_records(lines, path, _EXPECTED, by_lines):
        if isinstance(record, list) and all(isinstance(x, list) and len(x) == 2 for x in record):
            record = {"tokens": [word for word, _ in record], "tags": [tag for _, tag in record]}
        keys = _word_keys(tuple(record)) if isinstance(record, dict) else ()
        words: Any = next((record[key] for key in keys if isinstance(record[key], list)), None)
        if words and all(isinstance(each, dict) for each in words):
            record = {key: [each.get(key) for each in words] for key in words[0]}
            words = next((record[key] for key in _word_keys(tuple(record))), None)
        if not _are_strings(words):
            remedy = "; for a key that holds raw text, use tag --field" * (words is None)
            raise TaggerError(_EXPECTED + remedy, path, number)
        tags = None
        if column and words:
            tag_key = tag_key if tag_key in record else _tag_key(record, column)
            tags = _tags(record, tag_key, len(words), path, number)
        if any(map(_UNWRITABLE.search, [*words, *(tags or ())])):
            cause = "a token or a tag is blank, or has a tab, a line end or half a character in it"
            raise TaggerError(f"{cause}; take that out", path, number)
        yield Sentence(words, tags, number)


@lru_cache(maxsize=16)
def _word_keys(keys: tuple[str, ...]) -> list[str]:
    return word_headings(keys)


def _tag_key(record: dict[str, Any], column: str) -> str | None:
    keys = [key for key in tag_headings(record, column) if isinstance(record[key], list)]
    named = [key for key in keys if _are_strings(record[key]) and not _are_labels(record[key])]
    if "tokens" in record and "tags" in named:  # as `tag` writes them
        return "tags"
    fitting = [key for key in named if UNIVERSAL_TAGS.issuperset(record[key]) == (column == "upos")]
    return next(iter(fitting or keys), None)


def _are_labels(tags: list[str]) -> bool:
    return all(map(CHUNK_LABEL.fullmatch, tags))


def _tags(record: dict[str, Any], key: str | None, count: int, path: str, line: int) -> list[str]:
    tags = record[key] if key else None
    if isinstance(tags, list):
        if any(isinstance(tag, int) for tag in tags):
            cause = f'"{key}" holds numbers, and the file does not say which tags they stand for'
            remedy = f'write their names, which a hub\'s data set has in features["{key}"]'
            raise TaggerError(f"{cause}; {remedy}", path, line)
        tags = ["_" if tag is None else tag for tag in tags]
        if _are_strings(tags) and len(tags) == count:
            return [tag.strip(" ") for tag in tags]
    cause = f'expected "{key or "tags"}", with one string for each of the {count} tokens'
    raise TaggerError(cause, path, line)


def _are_strings(values: Any) -> bool:
    return isinstance(values, list) and all(isinstance(value, str) for value in values)
