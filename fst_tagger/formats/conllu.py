"""Read and write CoNLL-U, keeping every line that is not tagged."""

from __future__ import annotations

import re
from collections.abc import Iterator

from fst_tagger.errors import TaggerError
from fst_tagger.formats.decoding import WHITE_SPACE, split_fields
from fst_tagger.formats.sentence import Lines, Sentence

COLUMNS = {"upos": 3, "xpos": 4}
_ID = re.compile(r"[0-9]+([-.][0-9]+)?")


def split_row(text: str) -> list[str] | None:
    """The ten columns of a word, a range or an empty node, if this line is one."""
    row = text.split("\t")
    if len(row) != 10 or not row[0]:
        # An editor has put spaces or extra tabs between the columns.
        row = re.split(r" *\t[ \t]*| {2,}", text.strip(WHITE_SPACE))
        row = row if len(row) == 10 else split_fields(text)
    if len(row) != 10 or not _ID.fullmatch(row[0].strip(" ")):
        return None
    return [row[0].strip(" "), *row[1:]]


def read_conllu(lines: Lines, path: str, column: str | None) -> Iterator[Sentence]:
    """With a `column`, every word must have a tag in it. Comments alone give no words."""
    for rows in _group_rows(lines, path):
        listed = [(number, row) for number, row in rows if row[0].isdigit()]
        words = [row[1].strip(" ") or row[1] for _, row in listed]
        if "" in words:
            cause = "the FORM column is empty; fill it in, with `_` if the word is not known"
            raise TaggerError(cause, path, listed[words.index("")][0])
        tags = [_tag(row, column, path, number) for number, row in listed] if column else None
        yield Sentence(words, tags, rows[0][0], [row for _, row in rows])


def _group_rows(lines: Lines, path: str) -> Iterator[list[tuple[int, list[str]]]]:
    """Each sentence's rows, with their line numbers."""
    rows: list[tuple[int, list[str]]] = []
    after_words = 0  # how many rows there are up to the last word
    for number, text in lines:
        bare = text.lstrip(WHITE_SPACE)
        if not bare:
            if rows:
                yield rows
            rows, after_words = [], 0
            continue
        row = [bare] if bare.startswith("#") else split_row(text)
        if row is None:
            cause = "expected a comment, or an ID and nine more columns with tabs between them"
            raise TaggerError(cause, path, number)
        # A second word 1 shows where files were joined with no empty line between them.
        if after_words and row[0] == "1":
            while after_words < len(rows) and _is_late_empty_node(rows[after_words][1]):
                after_words += 1
            yield rows[:after_words]
            del rows[:after_words]
        rows.append((number, row))
        if row[0].isdigit():
            after_words = len(rows)
    if rows:
        yield rows


def _is_late_empty_node(row: list[str]) -> bool:
    return len(row) > 1 and "." in row[0] and not row[0].startswith("0.")


def _tag(row: list[str], column: str, path: str, number: int) -> str:
    if (tag := row[COLUMNS[column]].strip(" ")) not in ("_", ""):
        return tag
    other = next(name for name in COLUMNS if name != column)
    remedy = "fill it in" + (f", or use --column {other}" if row[COLUMNS[other]] != "_" else "")
    cause = f"`{row[1][:80]}` has no tag: its {column.upper()} column is `_`; {remedy}"
    raise TaggerError(cause, path, number)


def format_conllu(sentence: Sentence, tags: list[str], column: str) -> str:
    remaining = iter(tags)
    lines = []
    for row in sentence.rows or _new_rows(sentence):
        if row[0].isdigit():
            row = [*row[: COLUMNS[column]], next(remaining), *row[COLUMNS[column] + 1 :]]
        lines.append("\t".join(row) + "\n")
    return "".join(lines) + "\n"


def _new_rows(sentence: Sentence) -> Iterator[list[str]]:
    words, offsets = sentence.words, sentence.offsets or []
    joined = {i for i in range(len(offsets) - 1) if offsets[i][1] == offsets[i + 1][0]}
    text = "".join(word + " " * (i not in joined) for i, word in enumerate(words))
    yield [f"# text = {text[:-1]}"]
    for i, word in enumerate(words):
        yield [str(i + 1), word, *"_______", "SpaceAfter=No" if i in joined else "_"]
