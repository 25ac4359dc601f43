"""Read a table that has a row for each sentence, in any of these ways:

Dogs bark,NNS VBP
"['Dogs', 'bark']","['NNS', 'VBP']"
7,Dogs/NNS bark/VBP
"""

from __future__ import annotations

import ast
import re
import warnings
from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import NamedTuple

from fst_tagger.errors import TaggerError
from fst_tagger.formats.files.decoding import split_fields, warn
from fst_tagger.formats.readers import headings
from fst_tagger.formats.readers.cells import (
    SEPARATORS,
    declared_separator,
    first_record,
    records,
    usual_width,
)
from fst_tagger.formats.readers.detection import commonest_mark
from fst_tagger.formats.readers.markup import markup_name
from fst_tagger.formats.readers.plain import word_and_tag
from fst_tagger.formats.readers.table_layout import TITLE_ROWS, fitting, is_like_lemmas
from fst_tagger.formats.sentence import Lines, Sample, Sentence

_LITERAL = r"""(?:'(?:[^'\\]++|\\.)*+'|"(?:[^"\\]++|\\.)*+")"""
_ITEM = re.compile(rf"{_LITERAL}|-?[0-9]++")
_LIST = re.compile(rf"\[(?:\s*+(?:{_ITEM.pattern}),?+)*+\s*+\]")
_SAMPLE_ROWS = 40


class SentenceColumns(NamedTuple):
    first_line: int
    separator: str
    width: int
    word: int
    tag: int | None  # None if each word has its tag after `mark`
    mark: str


def find_sentence_columns(sample: Sample, name: str, column: str | None) -> SentenceColumns | None:
    sample = [x for x in sample if not (x[1].startswith("# ") or markup_name(x[1]))]
    sample = sample[: TITLE_ROWS + _SAMPLE_ROWS]
    texts = [text for _, text in sample]
    for separator in (texts and declared_separator(texts[0])) or SEPARATORS:
        rows, at = [], 0
        while at < len(texts):
            row, count = first_record(texts[at:], separator)
            rows.append((sample[at][0], [cell.strip() for cell in row]))
            at += count
        rows = [(number, row) for number, row in rows if any(row)]
        if rows and (found := _columns_of(rows, separator, name, column)):
            return found
    return None


def _columns_of(
    rows: Sequence[tuple[int, list[str]]], separator: str, name: str, column: str | None
) -> SentenceColumns | None:
    width = usual_width([row for _, row in rows[len(rows) // 2 :]])
    start = next((n for n, (_, row) in enumerate(rows[:TITLE_ROWS]) if _is_header(row)), -1)
    header = rows[start][1] if start >= 0 else []
    width = len(header) or width
    body = [(number, row) for number, row in rows[start + 1 :] if len(row) == width]
    if width < 2 or 2 * len(body) <= len(rows[start + 1 :]):
        return None
    values = [[_items(row[at]) for _, row in body] for at in range(width)]
    long = [at for at in range(width) if 2 * sum(len(x) > 1 for x in values[at]) >= len(body)]
    named = [header.index(each) for each in headings.tag_headings(header, column or "xpos")]
    flat = [[item for items in each for item in items] for each in values]
    tags = [at for at in long if at in named or _are_tags(flat[at])]

    def agreement(word: int, tag: int) -> int:
        return sum(len(a) == len(b) for a, b in zip(values[word], values[tag], strict=True))

    marked = [at for at in long if commonest_mark(flat[at])[1] > 0.9]
    words = [at for at in long if at not in (*tags, *marked)]
    if marked and not tags:
        # In plain word/TAG, a comma or a tab has tagged words on both sides of it.
        mark = commonest_mark(flat[marked[0]])[0]
        if len(marked) > 1 or not (header or all(row[0].isalnum() for _, row in body)):
            return None
        return SentenceColumns(rows[start + 1][0], separator, width, marked[0], None, mark)
    if not tags and len(words) > 1 and not (header and named):  # tags in small letters
        a, b = words[:2]
        is_fewer = len(set(flat[b])) < len(set(flat[a])) and not is_like_lemmas(flat[a], flat[b])
        if is_fewer and len(body) > 2 and agreement(a, b) == len(body):
            words, tags = [a], [b]
    if not words or not tags:
        return None
    tags.sort(key=[*named, *tags].index)
    tag = fitting(tags, flat, column)
    word = max(words, key=lambda at: agreement(at, tag))
    if not named and 2 * agreement(word, tag) <= len(body) and separator != "\t" and len(body) < 3:
        return None
    first = rows[start + 1][0]
    if not header and len(body) > 2:
        first = next(
            n for (n, _), x in zip(body, values[tag], strict=True) if len(x) != 1 or _are_tags(x)
        )
        first = first if _are_tags(flat[tag]) else body[0][0]
        if above := [
            (n, row) for n, row in rows if n < first and not declared_separator(separator.join(row))
        ]:
            cause = f"`{' '.join(above[-1][1])[:80]}` is taken for a heading, and left out"
            warn(
                f"{cause} with all above it; to be sure, head the columns `words` and `tags`",
                name,
                above[-1][0],
            )
    return SentenceColumns(first, separator, width, word, tag, "")


def _is_header(row: list[str]) -> bool:
    if any(len(cell) > 40 or "/" in cell for cell in row) or len(row) < 2:
        return False
    texts = headings.word_headings(row) or any(map(headings.is_sentence_heading, row))
    is_tagged = any(headings.plain_heading(cell).startswith("tagged") for cell in row)
    return is_tagged or bool(texts and (headings.tag_headings(row, "xpos") or "id" in row))


def _are_tags(items: list[str]) -> bool:
    lettered = [item for item in items if item.lower() != item.upper()]
    is_capital = 10 * sum(item.isupper() and "/" not in item for item in lettered) > 9 * len(
        lettered
    )
    return is_capital


def _items(cell: str) -> list[str]:
    """A list is spelt as by Python, JSON or numpy."""
    if not cell.startswith("[") or not _LIST.fullmatch(cell):
        return split_fields(cell)
    return list(map(_spelt, _ITEM.findall(cell)))


def _spelt(literal: str) -> str:
    if "\\" in literal:
        with suppress(ValueError, SyntaxError), warnings.catch_warnings(action="ignore"):
            text: str = ast.literal_eval(
                literal.replace("\\/", "/") if literal[0] == '"' else literal
            )
            return text.encode("utf-16", "surrogatepass").decode("utf-16")
    return literal[1:-1] if literal[0] in "'\"" else literal


def read_sentence_table(
    lines: Lines, columns: SentenceColumns, name: str, column: str | None
) -> Iterator[Sentence]:
    below = (line for line in lines if line[0] >= columns.first_line)
    for number, row in records(below, columns.separator, columns.width, name):
        words = _items(row[columns.word].strip())
        if columns.tag is None:
            pairs = [word_and_tag(token, columns.mark, name, number) for token in words]
            words, tags = [word for word, _ in pairs], [tag for _, tag in pairs]
        else:
            tags = _items(row[columns.tag].strip())
        if len(words) != len(tags):
            cause = f"the row has {len(words):,} words and {len(tags):,} tags"
            remedy = "put a space between each two tokens, and give each one tag"
            raise TaggerError(f"{cause}; {remedy}", name, number)
        if column and tags and all(map(str.isdigit, tags)):
            cause = "the tags are numbers, and the file does not say what they stand for"
            raise TaggerError(f"{cause}; write their names", name, number)
        if any(not each.strip(" ") or set(each) & set("\t\n\r\0") for each in (*words, *tags)):
            cause = "a token or a tag is blank, or has a tab or a line end in it; take that out"
            raise TaggerError(cause, name, number)
        if words:
            yield Sentence(words, tags, number)
