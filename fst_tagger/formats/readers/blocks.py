"""Cut a file into blocks of whole sentences, and refuse a sentence that has no end."""

from __future__ import annotations

from fst_tagger.errors import TaggerError
from fst_tagger.limits import MAX_HELD_BYTES, MAX_HELD_CELLS, MAX_SENTENCE_BYTES

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterable, Iterator

_NEAR_LINES = 60


def whole_sentences(
    blocks: Iterable[tuple[int, bytes]], last_break: Callable[[bytes], int], name: str
) -> Iterator[tuple[int, bytes]]:
    """`last_break` finds where the last finished sentence in some whole lines ends, or gives 0."""
    held: list[bytes] = []
    first_line = held_bytes = 0
    for line, block in blocks:
        first_line = first_line if held else line
        if end := last_break(block):
            if held_bytes + end > MAX_SENTENCE_BYTES:
                raise too_long(name, first_line)
            yield first_line, b"".join([*held, block[:end]])
            first_line = line + (block.count(b"\n", 0, end) if end < len(block) else 0)
            held, held_bytes = [], 0
        if end < len(block):
            held.append(block[end:])
            held_bytes += len(block) - end
        if held_bytes > MAX_SENTENCE_BYTES:
            raise too_long(name, first_line)
    if held:
        yield first_line, b"".join(held)


def too_long(name: str, line: int) -> TaggerError:
    cause = f"the sentence is longer than the limit of {MAX_SENTENCE_BYTES:,} bytes"
    return TaggerError(f"{cause}; end it with an empty line", name, line)


class HeldSize:
    """How much of one sentence a reader holds as Python's objects, which are large."""

    def __init__(
        self, name: str, what: str = "sentence", remedy: str = "end it with an empty line"
    ) -> None:
        self._name, self._what, self._remedy = name, what, remedy
        self.clear()

    def clear(self) -> None:
        self._cells = self._characters = self._first_line = 0

    def add(self, cells: int, characters: int, line: int) -> None:
        self._first_line = self._first_line or line
        self._cells += cells
        self._characters += characters
        if self._cells > MAX_HELD_CELLS:
            raise self._past(f"{MAX_HELD_CELLS:,} words, tags and other cells")
        if self._characters > MAX_HELD_BYTES:
            raise self._past(f"{MAX_HELD_BYTES:,} bytes")

    def _past(self, limit: str) -> TaggerError:
        cause = f"the {self._what} is longer than the limit of {limit}"
        return TaggerError(f"{cause}; {self._remedy}", self._name, self._first_line)


def after_last_empty_line(block: bytes) -> int:
    end = block.rfind(b"\n") + 1
    passed = 0
    while end:
        # Going on line by line is slow, so see first whether there is one to find.
        passed += 1
        if passed == _NEAR_LINES and b"\n\n" not in b"\n" + block.translate(None, b" \t\v\f\r"):
            return 0
        start = block.rfind(b"\n", 0, end - 1) + 1
        if block[start:end].isspace():
            break
        end = start
    return end
