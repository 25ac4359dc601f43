"""Read CoNLL-U and CoNLL-U Plus, keeping every line."""

from __future__ import annotations

import re
from collections.abc import Iterator

from fst_tagger.errors import TaggerError
from fst_tagger.formats.files.decoding import WHITE_SPACE, split_fields
from fst_tagger.formats.readers.blocks import HeldSize
from fst_tagger.formats.sentence import CONLLU_FIELDS, Lines, Sentence

PLUS_COMMENT = "# global.columns"
_GAP = re.compile(r"[ \t]{2,}|\t")
_ID = re.compile(r"[0-9]+([-.][0-9]+)?")
_Rows = list[tuple[int, list[str]]]


def split_row(text: str, fields: tuple[str, ...] = CONLLU_FIELDS) -> list[str] | None:
    """The columns of a word, a range or an empty node, if this line is one."""
    row, width = text.split("\t"), len(fields)
    if len(row) != width or not row[0]:
        # An editor has put spaces or extra tabs between the columns.
        row = _GAP.split(text.strip(WHITE_SPACE))
        # Among tabs, a space is part of a value, and must not make up for a lost column.
        row = row if len(row) == width or text.count("\t") == width - 2 else split_fields(text)
    if len(row) != width:
        return None
    if "ID" not in fields:
        return row
    at = fields.index("ID")
    row[at] = row[at].strip(" ")
    return row if _ID.fullmatch(row[at]) else None


def is_word(row: list[str], fields: tuple[str, ...]) -> bool:
    """Not a comment, a range or an empty node. CoNLL-U Plus may have its ID anywhere, or none."""
    return len(row) > 1 and ("ID" not in fields or row[fields.index("ID")].isdigit())


def _id_of(row: list[str], fields: tuple[str, ...]) -> str:
    return row[fields.index("ID")] if len(row) > 1 and "ID" in fields else ""


def column_of(sentence: Sentence, name: str) -> list[str]:
    """A column of CoNLL-U, or nothing if the sentence lacks it."""
    if sentence.rows is None or name not in sentence.fields:
        return []
    place = sentence.fields.index(name)
    return [row[place].strip(" ") for row in sentence.rows if is_word(row, sentence.fields)]


def read_conllu(
    lines: Lines, path: str, column: str | None, gaps: bool = False
) -> Iterator[Sentence]:
    """Tags come from `column`, where `_` is refused unless `gaps`. Comments alone give no words."""
    for rows, fields in _group_rows(lines, path):
        listed = [(number, row) for number, row in rows if is_word(row, fields)]
        form = fields.index("FORM")
        words = [row[form].strip(" ") or row[form] for _, row in listed]
        if "" in words:
            cause = "the FORM column is empty; fill it in, with `_` if the word is not known"
            raise TaggerError(cause, path, listed[words.index("")][0])
        tags = None
        if column:
            if column.upper() not in fields:
                cause = f"there is no {column.upper()} column; choose another with --column"
                raise TaggerError(cause, path, rows[0][0])
            place = fields.index(column.upper())
            tags = [row[place].strip(" ") or "_" for _, row in listed]
            if not gaps and "_" in tags:
                at = tags.index("_")
                cause = f"`{words[at][:80]}` has no tag: its {column.upper()} column is `_`"
                raise TaggerError(f"{cause}; fill it in", path, listed[at][0])
        yield Sentence(words, tags, rows[0][0], [row for _, row in rows], fields=fields)


def _group_rows(lines: Lines, path: str) -> Iterator[tuple[_Rows, tuple[str, ...]]]:
    """Each sentence's rows, with their line numbers, and the names of their columns."""
    rows: _Rows = []
    fields = CONLLU_FIELDS
    after_words = 0  # how many rows there are up to the last word
    size = HeldSize(path)
    for number, text in lines:
        bare = text.lstrip(WHITE_SPACE)
        if not bare:
            if rows:
                yield rows, fields
            rows, after_words = [], 0
            size.clear()
            continue
        if bare.startswith(PLUS_COMMENT) and not after_words:
            fields = _declared_fields(bare, path, number)
        row = [bare] if bare[0] == "#" and _is_comment(bare, fields) else split_row(text, fields)
        if row is None:
            found = text.strip(WHITE_SPACE).count("\t") + 1
            wanted = f"an ID and {len(fields) - 1} more" if "ID" in fields else len(fields)
            cause = f"expected a comment, or {wanted} columns with tabs "
            cause += f"between them, but the line has {found} of those {len(fields)}"
            if found == len(fields) and "ID" in fields:
                cause = "the line has no ID such as 3, 3-4 or 3.1"
                raise TaggerError(f"{cause}; write one, or start a comment with #", path, number)
            raise TaggerError(f"{cause}; write `_` in a column that has no value", path, number)
        # A second word 1 shows where files were joined with no empty line between them.
        if after_words and "1" in row and _id_of(row, fields) == "1":
            while after_words < len(rows) and _is_late_empty_node(rows[after_words][1], fields):
                after_words += 1
            yield rows[:after_words], fields
            del rows[:after_words]
            after_words = 0
            size.clear()
        rows.append((number, row))
        size.add(len(row), len(text), number)
        if is_word(row, fields):
            after_words = len(rows)
    if rows:
        yield rows, fields


def _is_comment(text: str, fields: tuple[str, ...]) -> bool:
    """Where a row does not start with its ID, it may start with the word `#`."""
    first, tab, _ = text.partition("\t")
    if fields[0] == "ID" or (first.startswith("# ") and "=" in first):
        return True
    return not tab and ("ID" not in fields or "=" in text or split_row(text, fields) is None)


def _declared_fields(comment: str, path: str, number: int) -> tuple[str, ...]:
    fields = tuple(comment.partition("=")[2].upper().split())
    if "FORM" not in fields or len(fields) < 2:
        raise TaggerError("global.columns must name FORM and another column", path, number)
    return fields


def _is_late_empty_node(row: list[str], fields: tuple[str, ...]) -> bool:
    return "." in (id := _id_of(row, fields)) and not id.startswith("0.")
