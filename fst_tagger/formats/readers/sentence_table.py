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
from fst_tagger.formats.files.decoding import split_fields
from fst_tagger.formats.readers import headings
from fst_tagger.formats.readers.cells import (
    SEPARATORS,
    declared_separator,
    first_record,
    records,
    usual_width,
)
from fst_tagger.formats.readers.detection import commonest_mark
from fst_tagger.formats.readers.markup import is_note, markup_name
from fst_tagger.formats.readers.plain import word_and_tag
from fst_tagger.formats.readers.table_layout import (
    TITLE_ROWS,
    Row,
    fitting,
    is_like_lemmas,
    warn_of_titles,
)
from fst_tagger.formats.sentence import Lines, Sample, Sentence
from fst_tagger.limits import MAX_CORPUS_COLUMNS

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
    """None if the rows are not sentences."""
    declared = declared_separator(sample[0][1])
    sample = [x for x in sample[bool(declared) :] if not (is_note(x[1]) or markup_name(x[1]))]
    texts = [text for _, text in sample[: TITLE_ROWS + _SAMPLE_ROWS]]
    for separator in declared or SEPARATORS:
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
    rows: Sequence[Row], separator: str, name: str, column: str | None
) -> SentenceColumns | None:
    start = next((n for n, (_, row) in enumerate(rows[:TITLE_ROWS]) if _is_header(row)), -1)
    header, rows = rows[start][1] if start >= 0 else [], rows[start + 1 :]
    width = len(header) or usual_width([row for _, row in rows[len(rows) // 2 :]])
    body = [row for _, row in rows if len(row) == width]
    if not 2 <= width <= MAX_CORPUS_COLUMNS or 2 * len(body) <= len(rows):
        return None
    values = [[_items(row[at]) for row in body] for at in range(width)]
    flat = [[item for items in each for item in items] for each in values]
    long = [at for at in range(width) if 2 * sum(len(x) > 1 for x in values[at]) >= len(body)]
    if marked := [at for at in long if commonest_mark(flat[at])[1] > 0.9]:
        # In plain word/TAG, a comma or a tab has tagged words on both sides of it.
        if len(marked) > 1 or not (header or all(row[0].isalnum() for row in body)):
            return None
        mark, _ = commonest_mark(flat[marked[0]])
        return SentenceColumns(rows[0][0], separator, width, marked[0], None, mark)

    def agreement(word: int, tag: int) -> float:
        """The share of rows that have a tag for each word."""
        pairs = zip(values[word], values[tag], strict=True)
        return sum(len(a) == len(b) for a, b in pairs) / len(body)

    named = [header.index(each) for each in headings.tag_headings(header, column or "xpos")]
    tags = [at for at in named if at in long] if named else [x for x in long if _are_tags(flat[x])]
    words = [at for at in long if at not in tags]
    if not (named or tags) and len(words) > 1:  # tags in small letters
        a, b = words[:2]
        is_fewer = len(set(flat[b])) <= len(set(flat[a])) and not is_like_lemmas(flat[a], flat[b])
        if column and is_fewer and agreement(a, b) > 0.8 and len(flat[a]) > 2 * len(body):
            words, tags = [a], [b]
    if not words or not tags:
        return None
    tag = fitting(tags, flat, column)
    word = max(words, key=lambda at: agreement(at, tag))
    # Two columns that can be nothing else are taken, so that the reader can name the faulty row.
    if not named and agreement(word, tag) <= 0.5 and not (column and width == 2):
        return None
    titles = 0 if header or not _are_tags(flat[tag]) else _titles(rows, tag, name)
    return SentenceColumns(rows[titles][0], separator, width, word, tag, "")


def _titles(rows: Sequence[Row], tag: int, name: str) -> int:
    """How many rows at the top have no tags in capitals, as those below do."""
    cells = ("".join(row[tag : tag + 1]) for _, row in rows[:TITLE_ROWS])
    is_row = (bool(cell) and (cell == cell.upper() or len(cell.split()) > 2) for cell in cells)
    count = next((at for at, fits in enumerate(is_row) if fits), 0)
    if count:
        warn_of_titles(rows[count - 1], name)
    return count


def _is_header(row: list[str]) -> bool:
    if any(len(cell) > 40 or "/" in cell for cell in row) or len(row) < 2:
        return False
    texts = headings.word_headings(row) or any(map(headings.is_sentence_heading, row))
    is_tagged = any(headings.plain_heading(cell).startswith("tagged") for cell in row)
    return is_tagged or bool(texts and (headings.tag_headings(row, "xpos") or "id" in row))


def _are_tags(items: list[str]) -> bool:
    lettered = [item for item in items if item.lower() != item.upper()]
    return 10 * sum(map(str.isupper, lettered)) > 8 * len(lettered)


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
    below = (line for line in lines if line[0] >= columns.first_line and not is_note(line[1]))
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
