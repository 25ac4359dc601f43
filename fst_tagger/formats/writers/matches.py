"""Write where a pattern's matches are, for a report to show. csrc/match_writer.c is the twin.

A piece has a part for each batch that has matches, in numbers of 64 bits:

    the count of matches, and the size of the text in bytes
    a row for each match, which match_reports.py describes
    the text: each sentence that has a match, once; or else each match's lemmas

A count needs only the first of those lines.
"""

from __future__ import annotations

from array import array
from itertools import accumulate

from fst_tagger.formats.files.decoding import count_line_ends
from fst_tagger.formats.writers.writer import Writer, encoded

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable, Iterator

    from fst_tagger.formats.batch import Batch, Columns
    from fst_tagger.formats.readers.reader import Block, Reader
    from fst_tagger.formats.sentence import Sentence

_SHOWS = "nothing", "sentence", "word", "lemma"  # as in csrc/settings.h
_HEAD_BYTES, _ROW_WIDTH = 16, 7


class MatchWriter(Writer):
    shows_annotations = False  # the matcher names the steps that it needs
    _block: Block | None = None
    _source: _Source  # the text of that block, if it is raw

    def prepare(self, reader: Reader) -> dict[str, object]:
        return {
            "program": self.settings.matcher.program,
            "shows": _SHOWS.index(self.settings.report.shows),
            "has_word_lines": reader.has_word_lines,
        }

    def begin(self, reader: Reader) -> None:
        self.settings.report.begin(reader.name)

    def write(self, piece: bytes) -> None:
        self._send(self._shown(memoryview(piece).cast("B")))

    def finish(self, reader: Reader) -> None:
        self._send(self.settings.report.after_file(self.settings.has_several_files))

    def close(self, is_whole: bool) -> None:
        if is_whole:
            self._send(self.settings.report.after_all())

    def _send(self, lines: Iterable[str]) -> None:
        for data in filter(None, encoded(lines)):
            self.send(data)

    def _shown(self, piece: memoryview) -> Iterator[str]:
        report = self.settings.report
        while piece:
            count, size = piece[:_HEAD_BYTES].cast("q")
            report.total += count
            end = _HEAD_BYTES + 8 * _ROW_WIDTH * count * (report.shows != "nothing")
            numbers = iter(piece[_HEAD_BYTES:end].cast("q"))
            text = str(piece[end : end + size], "utf-8", "surrogatepass")
            yield from report.lines(text, zip(*[numbers] * _ROW_WIDTH, strict=True))
            piece = piece[end + size :]

    def pieces(self, batch: Batch, block: Block, reader: Reader) -> Iterator[bytes]:
        part = _Part(self.settings.report.shows)
        for sentence, columns, source in self._sentences(batch, block, reader):
            if found := list(self.settings.matcher.matches(sentence.words, columns)):
                part.add(sentence, columns, found, source, reader.has_word_lines)
        yield part.as_bytes()

    def _sentences(
        self, batch: Batch, block: Block, reader: Reader
    ) -> Iterator[tuple[Sentence, Columns, _Source | None]]:
        if batch.records:
            for record, tagged in batch.by_record():
                field = _Field(record.text, 0, record.first_line, 0)
                yield from ((*each, field) for each in tagged)
        elif reader.format == "text":
            if block is not self._block:
                place = (block.settings[name] for name in ("first", "line", "column"))
                self._block, self._source = block, _Source(reader.text_of(block), *place)
            yield from ((*each, self._source) for each in batch)
        else:
            yield from ((*each, None) for each in batch)


class _Source:
    """Raw text, whose first character has the number `first`, and is at that line and column."""

    def __init__(self, text: str, first: int, line: int, column: int) -> None:
        self._text, self._first = text, first
        self._at, self._line, self._column = first, line, column

    def between(self, start: int, end: int) -> str:
        return self._text[start - self._first : end - self._first]

    def place(self, at: int) -> tuple[int, int]:
        """The line, and the column from 0. Places must be asked for in order."""
        passed, self._at = self.between(self._at, at), at
        self._line += count_line_ends(passed.encode(errors="surrogatepass"))
        line_start = max(passed.rfind("\n"), passed.rfind("\r")) + 1
        self._column = len(passed) - line_start + (0 if line_start else self._column)
        return self._line, self._column


class _Field(_Source):
    """A match in a record has the record's line, and its column counts from the field's start."""

    def place(self, at: int) -> tuple[int, int]:
        return self._line, at


class _Part:
    def __init__(self, shows: str) -> None:
        self._shows, self._count, self._size = shows, 0, 0
        self._rows, self._texts = array("q"), list[str]()

    def add(
        self,
        sentence: Sentence,
        columns: Columns,
        found: list[tuple[int, int]],
        source: _Source | None,
        has_word_lines: bool,
    ) -> None:
        self._count += len(found)
        if self._shows == "sentence":
            if source:
                self._add_raw(sentence.offsets or [], found, source)
            else:
                self._add_tokens(sentence, found, has_word_lines)
        elif self._shows != "nothing":
            values = sentence.words if self._shows == "word" else columns["lemma"]
            for first, stop in found:
                start = self._add_text(" ".join(values[first:stop]))
                self._rows.extend((0, 0, -1, start, start, self._size, self._size))

    def _add_text(self, text: str) -> int:
        self._texts.append(text)
        self._size += len(text)
        return self._size - len(text)

    def _add_raw(
        self, offsets: list[tuple[int, int]], found: list[tuple[int, int]], source: _Source
    ) -> None:
        left = self._add_text(source.between(offsets[0][0], offsets[-1][1]))
        shift = left - offsets[0][0]
        for first, stop in found:
            start, end = offsets[first][0], offsets[stop - 1][1]
            line, column = source.place(start)
            self._rows.extend((line, column, start, left, start + shift, end + shift, self._size))

    def _add_tokens(
        self, sentence: Sentence, found: list[tuple[int, int]], has_word_lines: bool
    ) -> None:
        left = self._add_text(" ".join(sentence.words))
        starts = list(accumulate((len(word) + 1 for word in sentence.words), initial=left))
        rows = _rows_of_words(sentence) if has_word_lines or sentence.rows else None
        for first, stop in found:
            line, column = (rows[first], 0) if rows else (0, starts[first] - left)
            place = sentence.line + line, column, -1
            self._rows.extend((*place, left, starts[first], starts[stop] - 1, self._size))

    def as_bytes(self) -> bytes:
        text = "".join(self._texts).encode(errors="surrogatepass")
        return b"".join((array("q", (self._count, len(text))), self._rows, text)) * bool(
            self._count
        )


def _rows_of_words(sentence: Sentence) -> list[int]:
    """How many lines each word is below its sentence's first."""
    from fst_tagger.formats.readers.conllu import is_word

    if sentence.rows is None:
        return list(range(len(sentence.words)))
    return [at for at, row in enumerate(sentence.rows) if is_word(row, sentence.fields)]
