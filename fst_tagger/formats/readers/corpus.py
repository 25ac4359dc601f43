"""Read a tokenized file in a named format, or in whichever format it turns out to have."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import chain
from typing import TYPE_CHECKING

from fst_tagger.errors import TaggerError
from fst_tagger.formats.files.decoding import (
    WHITE_SPACE,
    TextFile,
    display_name,
    files_in,
    line_too_long,
    lines_of,
    read_blocks,
    read_lines,
    split_fields,
    warn,
)
from fst_tagger.formats.readers import detection
from fst_tagger.formats.readers.cells import Dialect, columns_of, find_dialect, has_capitals
from fst_tagger.formats.readers.claws import read_claws, read_word_elements
from fst_tagger.formats.readers.conllu import read_conllu
from fst_tagger.formats.readers.detection import FORMATS, SYNONYMS
from fst_tagger.formats.readers.headings import is_label
from fst_tagger.formats.readers.jsonl import read_jsonl
from fst_tagger.formats.readers.marked import read_marked
from fst_tagger.formats.readers.markup import is_edge, is_note, markup_name
from fst_tagger.formats.readers.plain import read_tagged, read_tokens, read_vertical
from fst_tagger.formats.readers.sentence_table import find_sentence_columns, read_sentence_table
from fst_tagger.formats.readers.tag_checks import checked
from fst_tagger.formats.readers.token_table import LONG_SENTENCE, read_table, warn_of_no_ends
from fst_tagger.formats.readers.trees import read_trees
from fst_tagger.formats.readers.written_table import find_written_header, read_written_table
from fst_tagger.formats.sentence import Lines, Sample, Sentence
from fst_tagger.limits import MAX_HELD_BYTES

if TYPE_CHECKING:
    from fst_tagger.formats.files.decoding import Source

_SAMPLE_LINES, _SAMPLE_CHARACTERS = 200, 1 << 20


class NoTagsError(TaggerError):
    """The file is no tagged corpus of any kind."""


def parse_sentences(lines: Lines, name: str, format: str, column: str | None) -> Iterator[Sentence]:
    """Read one format in its plain layout, with no looking ahead. A `column` asks for tags."""
    if format == "jsonl":  # its limit is for a record, since a line may hold many
        return read_jsonl(lines, name, column)
    lines = _within_limit(lines, name)
    if format == "conllu":
        return read_conllu(lines, name, column)
    if format == "vertical":
        return read_vertical(lines, name, column is not None)
    if format == "trees":
        return read_trees(lines, name)
    if format == "tagged" or column:
        return read_tagged(lines, name)
    return read_tokens(lines)


def read_sentences(lines: Lines, name: str, format: str, column: str | None) -> Iterator[Sentence]:
    """Read any layout of a format, which the first lines show. `corpus` means any format."""
    if format == "jsonl":
        return read_jsonl(lines, name, column)
    rest = _within_limit(lines, name)
    sample, blank = _take_sample(rest)
    if not sample:
        return iter(())
    lines = chain(sorted([*sample, *blank]), rest)
    texts = [detection.shortened(text) for _, text in sample]
    named = format
    if named == "corpus":
        format = detection.corpus_format(texts, name, column is not None)
    if named in ("corpus", "csv", "vertical") and format in ("csv", "vertical", "tagged", "tokens"):
        if header := find_written_header(sample):
            return read_written_table(lines, sample, header, name, column)
        if columns := find_sentence_columns(sample, name, column):
            return read_sentence_table(lines, columns, name, column)
    if format == "conllu":
        return read_conllu(lines, name, column, gaps=True)
    if format == "tagged":
        return read_marked(lines, sample, name, is_named=named == "tagged")
    if format in ("claws", "elements"):
        return (read_claws if format == "claws" else read_word_elements)(lines, name)
    if named == "vertical" and _is_plain_vertical(sample, name, column is not None):
        return read_vertical(lines, name, column is not None)
    if format in ("vertical", "csv"):
        dialect = find_dialect(texts) or Dialect("," if format == "csv" else "\t", collapses=True)
        return read_table(lines, sample, dialect, name, column)
    if format == "tokens" and column:
        cause = f"`{split_fields(sample[0][1])[0][:80]}` has no tag, like most words here"
        remedy = "write each token as word/TAG, or name the file's format with --input"
        raise NoTagsError(f"{cause}; {remedy}", name, sample[0][0])
    if format == "tokens" and named == "corpus" and any(map(_parts_sentences, texts)):
        return _read_within_markup(lines, sample, name)
    return parse_sentences(lines, name, format, column)


def _within_limit(lines: Lines, name: str) -> Iterator[tuple[int, str]]:
    for line in lines:
        if len(line[1]) > MAX_HELD_BYTES:
            raise line_too_long(MAX_HELD_BYTES, name, line[0])
        yield line


def _is_plain_vertical(sample: Sample, name: str, needs_tags: bool) -> bool:
    """Whether input that is named `vertical` is read line for line. It warns of any doubt."""
    if sign := detection.table_sign(sample):
        line, guess = sign
        if guess and not needs_tags:
            remedy = "if so, use --input corpus, and if not, keep only the tokens in the file"
            warn(f"{guess}; {remedy}", name, line)
        return False
    if needs_tags and not _are_words_with_tags([text.strip(WHITE_SPACE) for _, text in sample]):
        return False
    detection.doubt_vertical(sample, name)
    if len(sample) > LONG_SENTENCE and sample[-1][0] - sample[0][0] < len(sample):
        warn_of_no_ends(name)
    return True


def _are_words_with_tags(texts: Sequence[str]) -> bool:
    """A word may have spaces in it, but no column of tags or of numbers."""
    if any(markup_name(text) or _parts_sentences(text) for text in texts):
        return False
    rows = list(map(Dialect("\t", collapses=True).cells, texts))
    if any("\t" in text for text in texts):
        is_quoted = all(text[0] == text[-1] == '"' for text in texts)
        return not is_quoted and all(len(row) == 2 for row in rows)
    if min(map(len, rows)) < 2:
        return False
    first, *middle, last = columns_of(rows)
    if any(map(has_capitals, middle)) or all(map(str.isdigit, first)) or all(map(is_label, last)):
        return not middle
    return not middle or has_capitals(last)


def _parts_sentences(text: str) -> bool:
    return is_edge(text) or is_note(text)


def _read_within_markup(lines: Lines, sample: Sample, name: str) -> Iterator[Sentence]:
    """With no tags beside the tokens, nothing but its shape tells markup from a token."""
    number, text = next(line for line in sample if _parts_sentences(detection.shortened(line[1])))
    texts = (text for _, text in sample if not (markup_name(text) or _parts_sentences(text)))
    by_lines = any(len(split_fields(text)) > 1 for text in texts)
    cause = f"`{text.strip()[:80]}` and lines like it are taken for markup, and left out"
    remedy = f"to keep them as tokens, use --input {'tokens' if by_lines else 'vertical'}"
    warn(f"{cause}; {remedy}", name, number)
    parted = ((number, "" if _parts_sentences(text) else text) for number, text in lines)
    kept = (line for line in parted if not markup_name(line[1]))
    return read_tokens(kept) if by_lines else read_vertical(kept, name, need_tags=False)


def _take_sample(lines: Iterator[tuple[int, str]]) -> tuple[Sample, Sample]:
    """The first lines that are not blank, and the first blank line after each of them."""
    sample: list[tuple[int, str]] = []
    blank, size = [], 0
    for number, text in lines:
        if text.strip(WHITE_SPACE):
            sample.append((number, text))
            size += len(text)
            if len(sample) == _SAMPLE_LINES or size > _SAMPLE_CHARACTERS:
                break
        elif sample and sample[-1][0] == number - 1:
            blank.append((number, text))
    return sample, blank


def read_corpus(
    path: Source, column: str | None, encoding: str | None = None, format: str | None = None
) -> list[Sentence]:
    """All that `stream_corpus` gives."""
    return list(stream_corpus(path, column, encoding, format))


def stream_corpus(
    path: Source, column: str | None, encoding: str | None = None, format: str | None = None
) -> Iterator[Sentence]:
    """The sentences of a file or a folder of any tokenized format. A `column` asks for tags."""
    format = SYNONYMS.get(format or "", format or "corpus")
    if format not in FORMATS or format == "text":
        raise TaggerError(f"`{format}` is no format of a corpus; choose {', '.join(FORMATS[1:])}")
    files, is_empty = files_in(path), True
    for file in files:
        name = display_name(file)
        try:
            sentences = _read_file(TextFile(file, encoding), format, column)
        except NoTagsError:
            if len(files) == 1:
                raise
            warn("this file has no tags, so it is left out", name)
            continue
        worded = (each for each in sentences if each.words)
        for sentence in checked(worded, name, column) if column else worded:
            is_empty = False
            yield sentence
    if is_empty:
        raise TaggerError("the file has no sentences", display_name(path))


def _read_file(file: TextFile, format: str, column: str | None) -> Iterator[Sentence]:
    if format == "jsonl" or (format == "corpus" and detection.is_json(file)):
        # One line may hold an array of any size.
        blocks = read_blocks(file, cut_lines=True, cut_at=b",", limit=MAX_HELD_BYTES)
        return read_jsonl(lines_of(blocks), file.name, column)
    return read_sentences(read_lines(file), file.name, format, column)
