"""Read raw text, in blocks of whole sentences.

Only the splitter knows where a sentence starts. To spare it reading everything twice, it is first
asked about the last few bytes alone. A block ends with a token, so the next one has the white space
that shows whether it starts a paragraph. A learned splitter's rules look across the end of a
sentence, so it gives only the ends of its stretches.
"""

from __future__ import annotations

from fst_tagger.formats.files.decoding import count_line_ends
from fst_tagger.formats.readers.blocks import too_long
from fst_tagger.formats.readers.reader import Block, Reader
from fst_tagger.limits import MAX_HELD_BYTES, MAX_SENTENCE_BYTES

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterable, Iterator

    from fst_tagger.formats.files.decoding import TextFile
    from fst_tagger.formats.sentence import Sentence
    from fst_tagger.formats.settings import Settings
    from fst_tagger.text.byte_order_marks import ByteOrderMarks

    LastSentence = Callable[[bytes], tuple[int, int]]
    InTerm = Callable[[bytes, int], bool]

TAIL_BYTES = 2048
_MARK = "\ufeff".encode()


class RawTextReader(Reader):
    """With `lines`, and for text that `is_typed`, every line end is a sentence end."""

    format = "text"
    may_decline = False

    def __init__(self, file: TextFile, settings: Settings, is_typed: bool) -> None:
        super().__init__(file.name, settings)
        self._file, self.lines = file, settings.lines or is_typed
        self._marks: ByteOrderMarks | None = None
        self._line, self._line_start = 1, 0  # of the next block

    def blocks(self) -> Iterator[Block]:
        """Characters are counted only if offsets are to be shown, and else bytes."""
        settings = self.settings
        count: Callable[[bytes], int] = len
        if has_offsets := settings.output in ("jsonl", "parquet", "matches"):
            from fst_tagger.text.byte_order_marks import ByteOrderMarks

            self._marks = ByteOrderMarks()
            count = settings.native.count_characters if settings.native else _count_characters

        def clean(part: bytes) -> bytes:
            if b"\xef" in part and _MARK in part:
                if self._marks:
                    self._marks.remove(part.decode())
                return part.replace(_MARK, b"")
            if self._marks:
                self._marks.skip(count(part))
            return part

        parts = self.whole_lines(self._file, verbatim=True, cut_lines=True)
        first, in_term = 0, settings.may_be_in_term
        for data in whole_text_sentences(
            ((line, clean(part)) for line, part in parts),
            lambda text: settings.last_sentence(text, self.lines),
            self.name,
            in_term and (lambda text, at: in_term(text, at, self.lines)),
            settings.has_stretches,
        ):
            end = first + count(data)
            true_first, true_end = self._restored(first, end)
            is_plain = not has_offsets or true_end - true_first == end - first
            block = Block(data if is_plain else None, (first, data), first=true_first)
            if settings.output == "matches":
                self._add_line_and_column(block, end, count)
            yield block
            first = end

    def _add_line_and_column(self, block: Block, end: int, count: Callable[[bytes], int]) -> None:
        column = block.settings["first"] - self._restored(0, self._line_start)[1]
        block.settings |= {"line": self._line, "column": column}
        data, native = block.parts[1], self.settings.native
        if lines := native.count_newlines(data) if native else count_line_ends(data):
            start = data.rfind(b"\n") + 1
            start = max(start, data.rfind(b"\r", start) + 1)
            self._line, self._line_start = self._line + lines, end - count(data[start:])

    def text_of(self, block: Block) -> str:
        first, data = block.parts
        return self._marks.put_back(data.decode(), first) if self._marks else data.decode()

    def read(self, block: Block, before_waiting: Callable[[], object]) -> Iterator[Sentence]:
        first, data = block.parts
        text, last_end = data.decode(), 0
        for sentence in self.settings.split(text, self.lines):
            offsets = sentence.offsets or []
            gap = text[last_end : offsets[0][0]]
            line_ends = gap.count("\n") + gap.count("\r") - gap.count("\r\n")
            yield sentence._replace(
                offsets=[self._restored(first + start, first + end) for start, end in offsets],
                starts_paragraph=line_ends > 1 and bool(first or last_end),
            )
            last_end = offsets[-1][1]

    def _restored(self, start: int, end: int) -> tuple[int, int]:
        return self._marks.restore(start, end) if self._marks else (start, end)


def _count_characters(data: bytes) -> int:
    return len(data.decode())


def whole_text_sentences(
    parts: Iterable[tuple[int, bytes]],
    last_sentence: LastSentence,
    name: str,
    in_term: InTerm | None = None,
    has_stretches: bool = False,
) -> Iterator[bytes]:
    """The parts end in white space."""
    held: list[bytes] = []
    size = searched = first_line = 0
    starts_in_term = False  # whether one of the held parts may
    for line, part, is_settled in _between_terms(parts, in_term):
        # After a line end, a small letter starts a sentence only if anything would.
        probe = b"x" if part.endswith((b"\n", b"\r")) else b""
        first_line = first_line or line
        if held and len(held[-1]) + len(part) < 4 * TAIL_BYTES:
            part, size = held[-1] + part, size - len(held.pop())
        held.append(part)
        if (size := size + len(part)) > MAX_SENTENCE_BYTES:
            raise too_long(name, first_line)
        starts_in_term |= not is_settled
        if not is_settled:
            continue
        has_tail = len(part) > TAIL_BYTES and not starts_in_term
        cut = _cut_in_tail(part, probe, last_sentence, in_term, has_stretches) if has_tail else 0
        # Waiting for twice as much keeps the time linear. Past a point, even that takes too long.
        if not cut and (size <= TAIL_BYTES or 2 * searched <= size <= MAX_HELD_BYTES // 2):
            held = [part := b"".join(held)]
            cut, searched = last_sentence(part + probe)[0], size
        if cut:
            yield b"".join([*held[:-1], memoryview(part)[:cut]])
            held = [part[cut:]]
            size = searched = len(held[0])
            first_line, starts_in_term = 0, False  # the line is the next part's, near enough
    if size:
        yield b"".join(held)


def _between_terms(
    parts: Iterable[tuple[int, bytes]], in_term: InTerm | None
) -> Iterator[tuple[int, bytes, bool]]:
    """The same text, and whether a part ends outside any term, so that more text undoes no end."""
    before = rest = b""  # the first has been given out, but a term may start in it
    line = 0
    for line, part in parts:
        if in_term is None:
            yield line, part, True
            continue
        text, given = before + rest + part, len(before)
        places = range(len(text), max(given, len(text) - TAIL_BYTES), -1)
        if end := _outside_terms(text, places, in_term):
            before, rest = b"", text[end:]
            yield line, text[given:end], True
        elif len(text) - given > TAIL_BYTES:
            before, rest = text, b""
            yield line, text[given:], False
        else:
            rest = text[given:]
    if rest:
        yield line, rest, False


def _outside_terms(text: bytes, places: range, in_term: InTerm) -> int:
    """The first of the places that follows white space and that no term spans, else 0."""
    return next((at for at in places if text[at - 1] in b" \t\n\r" and not in_term(text, at)), 0)


def _cut_in_tail(
    part: bytes, probe: bytes, last_sentence: LastSentence, in_term: InTerm | None, is_sure: bool
) -> int:
    """A sentence end that is one whatever came before the tail, else 0. With `is_sure`, all are."""
    gaps = [at for gap in b" \n\r" if (at := part.find(gap, len(part) - TAIL_BYTES)) >= 0]
    if not gaps:
        return 0
    first = min(gaps)
    if in_term:
        first = (_outside_terms(part, range(first + 1, len(part)), in_term) or len(part)) - 1
        # Whether a term may wrap depends on how its line starts, which the tail does not show.
        line_ends = [at + 1 for each in b"\n\r" if (at := part.find(each, first)) >= 0]
        if (line_ends and in_term(part, min(line_ends))) or in_term(b"x" + part[first:], 2):
            return 0
    tail = b"x" + part[first:]
    end, start = last_sentence(tail + probe)
    if len(tail[:end].split(None, 2)) < 3:  # what came before may change the first chunk's meaning
        return 0
    ends_paragraph = tail.count(b"\n", end, start) > 1
    is_sure |= start == len(tail) or ends_paragraph or _is_plain_stop(tail[end - 3 : start + 2])
    return len(part) - len(tail) + end if is_sure else 0


def _is_plain_stop(place: bytes) -> bool:
    """Whether `nd. Th` or its like needs no context, as `iv. Th`, `B. Th` and `nc. ac` do."""
    if not place[:2].isalpha() or place[1] in b"ivxIVX" or place[2] not in b".?!":
        return False
    return place[-1:].islower() and (place[-2:-1].isupper() or b"\n" in place)
