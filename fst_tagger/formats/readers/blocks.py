"""Cut a file into blocks of whole sentences, which can be tagged in any order."""

from __future__ import annotations

from fst_tagger.errors import TaggerError
from fst_tagger.limits import MAX_SENTENCE_BYTES

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterable, Iterator


def whole_sentences(
    blocks: Iterable[tuple[int, bytes]], last_break: Callable[[bytes], int], name: str
) -> Iterator[tuple[int, bytes]]:
    """`last_break` finds where the last finished sentence in some whole lines ends, or gives 0."""
    held: list[bytes] = []
    first_line = held_bytes = 0
    for line, block in blocks:
        first_line = first_line if held else line
        if held_bytes + len(block) > MAX_SENTENCE_BYTES:
            raise too_long(name, first_line)
        if end := last_break(block):
            yield first_line, b"".join([*held, block[:end]])
            first_line = line + (block.count(b"\n", 0, end) if end < len(block) else 0)
            held, held_bytes = [], 0
        if end < len(block):
            held.append(block[end:])
            held_bytes += len(block) - end
    if held:
        yield first_line, b"".join(held)


def too_long(name: str, line: int) -> TaggerError:
    cause = f"the sentence is longer than the limit of {MAX_SENTENCE_BYTES:,} bytes"
    return TaggerError(f"{cause}; end it with an empty line", name, line)


def after_last_empty_line(block: bytes) -> int:
    end = block.rfind(b"\n") + 1
    while end:
        start = block.rfind(b"\n", 0, end - 1) + 1
        if block[start:end].isspace():
            break
        end = start
    return end
