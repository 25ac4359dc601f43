"""Read sentences from the records of JSON. A sentence may have any of these shapes:

{"tokens": ["Dogs"], "tags": ["NNS"]}
{"tokens": [{"word": "Dogs", "pos": "NNS"}]}
[{"id": 1, "text": "Dogs", "xpos": "NNS"}]
[["Dogs", "NNS"]]
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from functools import lru_cache
from typing import Any

from fst_tagger.errors import TaggerError
from fst_tagger.formats.readers.blocks import HeldSize
from fst_tagger.formats.readers.headings import (
    UNIVERSAL_TAGS,
    is_label,
    is_sentence_heading,
    tag_headings,
    word_headings,
)
from fst_tagger.formats.readers.json_records import Record, records_and_ends
from fst_tagger.formats.sentence import Lines, Sentence

_EXPECTED = 'expected JSON such as {"tokens": ["Time", "flies"]}'
# JSON can spell a lone surrogate, which no output could hold.
_UNWRITABLE = re.compile(r"\A *+\Z|[\t\n\r\0\ud800-\udfff]")


def read_jsonl(
    lines: Lines, path: str, column: str | None, by_lines: bool = False
) -> Iterator[Sentence]:
    """The first record settles which key holds the tags."""
    tag_key = None
    for number, value in _sentences(records_and_ends(lines, path, _EXPECTED, by_lines), path):
        record, words = _columns(value)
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


def _sentences(records: Iterable[Record | None], path: str) -> Iterator[tuple[int, Any]]:
    """A record is most often a sentence. In an array it may be a token, and else a document."""
    tokens: list[dict[str, Any]] = []
    first, size = 0, HeldSize(path, remedy="give each sentence an array of its own")
    for record in records:
        if tokens and not (record and _goes_on(tokens[-1], record[3], record[2])):
            yield first, tokens
            tokens = []
            size.clear()
        if not record:
            continue
        number, text, value, is_item = record
        if is_item and _is_token(value):
            first = first if tokens else number
            tokens.append(value)
            size.add(2 * len(value), len(text), number)
        elif _is_document(value):
            yield from ((number, each) for each in value["sentences"])
        else:
            yield number, value


def _is_document(value: Any) -> bool:
    if not isinstance(value, dict) or not isinstance(value.get("sentences"), list):
        return False
    return not any(isinstance(value[key], list) for key in _word_keys(tuple(value)))


def _is_token(value: Any) -> bool:
    """A `text` with a `label` or a `tag` is more likely a whole review."""
    keys = _word_keys(tuple(value)) if isinstance(value, dict) else []
    if not keys or not isinstance(value[keys[0]], str):
        return False
    if keys != ["text"]:
        return any(isinstance(value[key], str) for key in tag_headings(value, "xpos"))
    return _is_range(value) or any(key in value for key in ("upos", "xpos", "pos"))


def _is_range(token: dict[str, Any]) -> bool:
    """Stanza gives `don't` the ID [2, 3], before the words `do` and `n't`."""
    id = token.get("id")
    if isinstance(id, str):
        return id.count("-") == 1 and id.replace("-", "").isdigit() and not _has_tag(token)
    return isinstance(id, list) and len(id) == 2


def _has_tag(token: dict[str, Any]) -> bool:
    return bool(tag_headings(token, "xpos"))


def _goes_on(last: dict[str, Any], is_item: bool, value: Any) -> bool:
    if not (is_item and _is_token(value)):
        return False
    if isinstance(last.get("id"), int) and value.get("id") in (1, [1, 2], [1, 3]) and last["id"]:
        return False
    return all(last.get(key) == value[key] for key in _sentence_keys(tuple(value)))


def _columns(value: Any) -> tuple[dict[str, Any], Any]:
    """A sentence as a list under each key, and what stands where its words should."""
    if isinstance(value, list):
        if all(isinstance(each, list) and len(each) == 2 for each in value):
            value = {"tokens": [word for word, _ in value], "tags": [tag for _, tag in value]}
        elif all(isinstance(each, dict) for each in value):
            value = {"tokens": value}
        else:
            return {}, False
    keys = _word_keys(tuple(value)) if isinstance(value, dict) else ()
    words = next((value[key] for key in keys if isinstance(value[key], list)), None)
    if not words or not all(isinstance(each, dict) for each in words):
        return value, words
    tokens = [each for each in words if not _is_range(each)]
    found = dict.fromkeys(key for each in tokens for key in each)
    wanted = [*_word_keys(tuple(found))[:1], *tag_headings(found, "xpos")]
    columns = {key: [each.get(key) for each in tokens] for key in wanted}
    return columns, next((columns[key] for key in _word_keys(tuple(columns))), None)


@lru_cache(maxsize=16)
def _sentence_keys(keys: tuple[str, ...]) -> list[str]:
    return list(filter(is_sentence_heading, keys))


@lru_cache(maxsize=16)
def _word_keys(keys: tuple[str, ...]) -> list[str]:
    return word_headings(keys)


def _tag_key(record: dict[str, Any], column: str) -> str | None:
    keys = [key for key in tag_headings(record, column) if isinstance(record[key], list)]
    given = {key: [tag for tag in record[key] if tag is not None] for key in keys}
    named = [key for key in keys if _are_strings(given[key]) and not _are_labels(given[key])]
    if "tokens" in record and "tags" in named:  # as `tag` writes them
        return "tags"
    fitting = [key for key in named if UNIVERSAL_TAGS.issuperset(given[key]) == (column == "upos")]
    return next(iter(fitting or keys), None)


def _are_labels(tags: list[str]) -> bool:
    return all(map(is_label, tags))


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
