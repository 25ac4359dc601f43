"""Read a tokenized file in a named format, or in whichever format it turns out to have."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from itertools import chain, pairwise
from typing import TYPE_CHECKING

from fst_tagger.errors import TaggerError
from fst_tagger.formats.files.decoding import (
    WHITE_SPACE,
    display_name,
    files_in,
    plain_name,
    read_lines,
    split_fields,
    warn,
)
from fst_tagger.formats.readers.blocks import too_long
from fst_tagger.formats.readers.cells import Dialect, find_dialect, usual_width
from fst_tagger.formats.readers.conllu import PLUS_COMMENT, read_conllu, split_row
from fst_tagger.formats.readers.detection import FORMATS, SYNONYMS
from fst_tagger.formats.readers.headings import word_headings
from fst_tagger.formats.readers.jsonl import read_jsonl
from fst_tagger.formats.readers.plain import read_tagged, read_tokens, read_vertical
from fst_tagger.formats.readers.tag_checks import checked
from fst_tagger.formats.readers.token_table import (
    LONG_SENTENCE,
    STOPS,
    read_table,
    warn_of_guessed_ends,
)
from fst_tagger.formats.readers.trees import NOTE_STARTS, read_trees
from fst_tagger.formats.sentence import Lines, Sentence
from fst_tagger.limits import MAX_SENTENCE_BYTES

if TYPE_CHECKING:
    from fst_tagger.formats.files.decoding import Source

Sample = Sequence[tuple[int, str]]
_SAMPLE_LINES, _SAMPLE_CHARACTERS = 200, 1 << 20
_LINE_PART = 2000  # as much of each end of a line as detection looks at
_MARKS = "/_|"
# Such as `doc_1,The,DT`, which is not one token with the tag `1,The,DT`.
_BARE_ROW = re.compile(r"[^\s,;]*+[,;]\S++\s*\Z")
_TREE = re.compile(r"\(\s*[^\s()/]*\s*\(\s*[^\s()]+[\s(]")
_JSON = re.compile(r'(\[ *)?\{ *"[^"]*" *:|\[ *\[ *"[^"]*" *,')


class NoTagsError(TaggerError):
    """The file is no tagged corpus of any kind."""


def parse_sentences(lines: Lines, name: str, format: str, column: str | None) -> Iterator[Sentence]:
    """Read one format in its plain layout, with no looking ahead. A `column` asks for tags."""
    if format == "conllu":
        return read_conllu(lines, name, column)
    if format == "vertical":
        return read_vertical(lines, name, column is not None)
    if format == "jsonl":
        return read_jsonl(lines, name, column)
    if format == "trees":
        return read_trees(lines, name)
    if format == "tagged" or column:
        return read_tagged(lines, name)
    return read_tokens(lines)


def read_sentences(lines: Lines, name: str, format: str, column: str | None) -> Iterator[Sentence]:
    """Read any layout of a format, which the first lines show. `corpus` means any format."""
    rest = iter(lines)
    sample, blank = _take_sample(rest)
    if not sample:
        return iter(())
    lines = chain(sorted([*sample, *blank]), rest)
    texts = [_shortened(text) for _, text in sample]
    if format == "corpus":
        format = detect_format(texts, name, column is not None)
    if format == "conllu":
        return read_conllu(lines, name, column, gaps=True)
    if format == "tagged":
        return _read_marked(lines, sample, name)
    if format in ("vertical", "csv"):
        dialect = find_dialect(texts) or Dialect("," if format == "csv" else "\t", collapses=True)
        return read_table(lines, sample, dialect, name, column)
    if format == "tokens" and column:
        cause = f"`{split_fields(sample[0][1])[0][:80]}` has no tag, like most words here"
        remedy = "write each token as word/TAG, or name the file's format with --input"
        raise NoTagsError(f"{cause}; {remedy}", name, sample[0][0])
    return parse_sentences(lines, name, format, column)


def _shortened(line: str) -> str:
    """The end stays too, since that is where a very long word has its tag."""
    return line[:_LINE_PART] + line[_LINE_PART:][-_LINE_PART:]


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


def detect_format(texts: Sequence[str], name: str, has_tags: bool) -> str:
    """`texts` are a file's first lines that are not blank."""
    bare = [text.strip(WHITE_SPACE) for text in texts]
    if plain_name(name).endswith(".conllu") or _is_conllu(bare):
        return "conllu"
    start = " ".join([text for text in bare if not text.startswith(NOTE_STARTS)][:4])
    if plain_name(name).endswith((".jsonl", ".ndjson")) or _JSON.match(start):
        return "jsonl"
    if _TREE.match(start) and 2 * sum("(" in text for text in bare) > len(bare):
        return "trees"
    _, share = _commonest_mark(bare)
    if share <= 0.6 and (dialect := find_dialect(texts)):
        # Lines of untagged words may have one length by chance.
        is_sure = dialect.separator == "\t" or (
            has_tags and (dialect.separator != " " or len(texts) > 10)
        )
        if is_sure or _has_capitals(dialect, texts):
            return "vertical"
    return "tagged" if share >= 0.5 else "tokens"


def _is_conllu(texts: Sequence[str]) -> bool:
    rows = [text for text in texts if not text.startswith("#")]
    if texts[0].startswith(PLUS_COMMENT) or not rows:
        return texts[0].startswith(PLUS_COMMENT)
    if (row := split_row(rows[0])) is not None:
        return "_" in row or "\t" in rows[0]
    cells = rows[0].split("\t")
    if cells[0] in ("1", "1-2"):  # the reader refuses a row that has lost a column
        return (len(cells) == 9 and "_" in cells) or any(map(split_row, rows[1:]))
    has_header = any(word_headings(text.split("\t")) for text in rows[:5] if not split_row(text))
    return not has_header and 2 * sum(
        text.count("\t") == 9 and "\t_" in text for text in rows
    ) > len(rows)


def _has_capitals(dialect: Dialect, texts: Sequence[str]) -> bool:
    """Whether the table has two columns, or one whose values look like tags."""
    rows = list(map(dialect.cells, texts))
    width = usual_width(rows)
    columns = list(zip(*(row for row in rows if len(row) == width), strict=True))
    return width == 2 or any(2 * sum(map(str.isupper, cells)) > len(cells) for cells in columns[1:])


def _commonest_mark(texts: Sequence[str]) -> tuple[str, float]:
    """What stands between words and tags, and the share of tokens that have it."""
    tokens = [token for text in texts for token in split_fields(text)]
    if sum(bool(_BARE_ROW.match(text)) for text in texts) > 0.8 * len(texts):
        tokens = [cell for token in tokens for cell in re.split("[,;]", token)]
    counts = {mark: sum(mark in token[1:-1] for token in tokens) for mark in _MARKS}
    mark = max(counts, key=counts.__getitem__)
    if mark == "|" and 2 * sum(token.count("|") > 1 for token in tokens) > len(tokens):
        return "/", 0  # three columns
    return mark, counts[mark] / max(1, len(tokens))


def _read_marked(lines: Lines, sample: Sample, name: str) -> Iterator[Sentence]:
    """word/TAG or word_TAG, with a sentence or a token on each line."""
    mark, _ = _commonest_mark([_shortened(text) for _, text in sample])
    start = next((n for n, (_, text) in enumerate(sample[:5]) if not _is_title(text, mark)), 0)
    if start:
        warn(
            "this line has no tags, so it is left out with all above it", name, sample[start - 1][0]
        )
    sample = sample[start:]
    sentences = read_tagged((line for line in lines if line[0] >= sample[0][0]), name, mark)
    gaps = [b - a for (a, _), (b, _) in pairwise(sample)]
    if 1 not in gaps or any(len(split_fields(text)) > 1 for _, text in sample):
        return sentences
    if max(gaps) > 1:
        return _joined(sentences, name, frozenset())
    if len(sample) > LONG_SENTENCE or any(text.strip()[0] in STOPS for _, text in sample):
        warn_of_guessed_ends(name)
        return _joined(sentences, name, STOPS)
    return sentences


def _is_title(text: str, mark: str) -> bool:
    return mark not in text or text.startswith("# ")


def _joined(lines: Iterator[Sentence], name: str, stops: frozenset[str]) -> Iterator[Sentence]:
    """Join lines into sentences, which an empty line or one of the `stops` ends."""
    words: list[str] = []
    tags: list[str] = []
    first = previous = size = 0
    for each in lines:
        if words and (each.line > previous + 1 or words[-1] in stops):
            yield Sentence(words, tags, first)
            words, tags, size = [], [], 0
        first, previous = first if words else each.line, each.line
        words += each.words
        tags += each.tags or ()
        if (size := size + sum(map(len, each.words)) + 3) > MAX_SENTENCE_BYTES:
            raise too_long(name, first)
    if words:
        yield Sentence(words, tags, first)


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
            sentences = read_sentences(read_lines(file, encoding), name, format, column)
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
