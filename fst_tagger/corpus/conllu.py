"""Read and write CoNLL-U, keeping every line that is not tagged."""

from __future__ import annotations

import re
from collections.abc import Iterator

from fst_tagger.corpus.sentence import Lines, Sentence
from fst_tagger.errors import TaggerError
from fst_tagger.reading import WHITE_SPACE, split_fields

COLUMNS = {"upos": 3, "xpos": 4}
_ID = re.compile(r"[0-9]+([-.][0-9]+)?")


def split_row(text: str) -> list[str] | None:
    """The ten columns of a word, a range or an empty node, if this line is one."""
    row = text.split("\t")
    if len(row) != 10:
        # An editor has put spaces or extra tabs between the columns.
        row = re.split(r" *\t[ \t]*| {2,}", text)
        row = row if len(row) == 10 else split_fields(text)
    elif " " in text:
        row = [column.strip(" ") or column for column in row]
    return row if len(row) == 10 and _ID.fullmatch(row[0]) else None


def read_conllu(lines: Lines, path: str, column: str | None) -> Iterator[Sentence]:
    """With a `column`, every word must have a tag in it. Comments alone give no words."""
    words: list[str] = []
    tags: list[str] = []
    rows: list[list[str]] = []
    first = 0
    for number, text in lines:
        text = text.strip(WHITE_SPACE)
        row = [text] if not text or text.startswith("#") else split_row(text)
        if row is None:
            cause = "expected a comment, or an ID and nine more columns with tabs between them"
            raise TaggerError(cause, path, number)
        # A second word 1 shows where files were joined with no empty line between them.
        if words and (not text or row[0] == "1" or row[0].startswith(("#", "1-"))):
            yield Sentence(words, tags if column else None, first, rows)
            words, tags, rows = [], [], []
        if text:
            first = first if rows else number
            rows.append(row)
        if row[0].isdigit():
            words.append(row[1])
            tags.append(_tag(row, column, path, number) if column else "")
    if rows:
        yield Sentence(words, tags if column else None, first, rows)


def _tag(row: list[str], column: str, path: str, number: int) -> str:
    if row[COLUMNS[column]] not in ("_", ""):
        return row[COLUMNS[column]]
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
