"""Read a file in a named format, or in whichever format it turns out to have."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator
from itertools import islice

from fst_tagger.errors import TaggerError
from fst_tagger.formats.conllu import read_conllu, split_row
from fst_tagger.formats.decoding import WHITE_SPACE, display_name, read_lines, split_fields
from fst_tagger.formats.plain import read_jsonl, read_tagged, read_tokens, read_vertical
from fst_tagger.formats.sentence import Lines, Sentence

_SAMPLE_LINES = 200
_QUOTED = re.compile(r'".+" *')


def parse_sentences(lines: Lines, name: str, format: str, column: str | None) -> Iterator[Sentence]:
    """A `column` asks for tags, and says where CoNLL-U has them."""
    if format == "conllu":
        return read_conllu(lines, name, column)
    if format == "vertical":
        return read_vertical(lines, name, column is not None)
    if format == "jsonl":
        return read_jsonl(lines, name, column is not None)
    if format == "tagged" or column:
        return read_tagged(lines, name)
    return read_tokens(lines)


def read_corpus(
    path: str | os.PathLike[str], column: str | None, encoding: str | None = None
) -> list[Sentence]:
    """All sentences of a file of any tokenized format. A `column` asks for tags."""
    name = display_name(path)
    lines = list(read_lines(path, encoding))
    format = detect_format(lines, name)
    if format == "vertical" and column:
        _check_columns(lines, name)
    sentences = [each for each in parse_sentences(lines, name, format, column) if each.words]
    if not sentences:
        raise TaggerError("the file has no sentences", name)
    return sentences


def detect_format(lines: Lines, name: str) -> str:
    texts = (text.strip(WHITE_SPACE) for _, text in lines)
    sample = list(islice(filter(None, texts), _SAMPLE_LINES))
    rows = [text for text in sample if not text.startswith("#")]
    if name.endswith(".conllu") or (rows and _looks_like_conllu(rows[0], len(rows) < len(sample))):
        return "conllu"
    if name.endswith(".jsonl") or (sample and sample[0][0] in "{[" and '"tokens"' in sample[0]):
        return "jsonl"
    fields = [field for text in sample for field in split_fields(text)]
    two_columns = sum(_has_two_columns(text) for text in sample)
    slashed = sum("/" in field[1:-1] for field in fields)
    if 2 * two_columns > len(sample) and 2 * slashed < len(fields):
        return "vertical"
    return "tagged" if 2 * slashed >= len(fields) else "tokens"


def _looks_like_conllu(first_row: str, has_comments: bool) -> bool:
    row = split_row(first_row)
    if row is not None:
        return "_" in row or "\t" in first_row
    return has_comments and first_row.startswith("1\t") and first_row.count("\t") > 1


def _has_two_columns(text: str) -> bool:
    return "\t" in text or len(split_fields(text)) == 2


def _check_columns(lines: Lines, name: str) -> None:
    for number, text in lines:
        columns = [column for column in text.split("\t") if column.strip(WHITE_SPACE)]
        if len(columns) > 2 or (len(columns) == 1 and len(split_fields(text)) > 2):
            cause = "there are more than two columns; keep only a word, a tab and its tag"
            raise TaggerError(cause, name, number)
        if len(columns) == 2 and all(map(_QUOTED.fullmatch, columns)):
            cause = "the word and its tag are in quotes, as a spreadsheet writes them"
            raise TaggerError(f"{cause}; save the file without quoting", name, number)
