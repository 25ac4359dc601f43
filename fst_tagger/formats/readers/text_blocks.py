"""Cut raw text into blocks of whole sentences, which can be tagged in any order.

Only the splitter knows where a sentence starts. To spare it reading everything twice, it is first
asked about the last few bytes alone.
"""

from __future__ import annotations

from fst_tagger.formats.readers.blocks import too_long
from fst_tagger.limits import MAX_SENTENCE_BYTES

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterable, Iterator

TAIL_BYTES = 2048


def whole_text_sentences(
    blocks: Iterable[tuple[int, bytes]], last_sentence: Callable[[bytes], int], name: str
) -> Iterator[bytes]:
    """Blocks end in white space. `last_sentence` finds where the last one in some text starts."""
    held = bytearray()
    searched = 0
    for line, block in blocks:
        # After a line end, a small letter starts a sentence only if anything would.
        probe = b"x" if block.endswith((b"\n", b"\r")) else b""
        held += block
        if len(held) > MAX_SENTENCE_BYTES:
            raise too_long(name, line)
        cut = _cut_in_tail(held, probe, last_sentence) if len(held) > TAIL_BYTES else 0
        # Waiting for twice as much keeps the time linear.
        if not cut and (len(held) <= TAIL_BYTES or len(held) >= 2 * searched):
            cut, searched = last_sentence(bytes(held) + probe), len(held)
        if cut:
            yield bytes(memoryview(held)[:cut])
            del held[:cut]
            searched = len(held)
    if held:
        yield bytes(held)


def _cut_in_tail(held: bytearray, probe: bytes, last_sentence: Callable[[bytes], int]) -> int:
    """A sentence start that is one whatever came before the tail, else 0."""
    gaps = [at for gap in b" \n\r" if (at := held.find(gap, len(held) - TAIL_BYTES)) >= 0]
    if not gaps:
        return 0
    tail = b"x" + held[min(gaps) :]
    cut = last_sentence(tail + probe)
    ending = tail[:cut].rstrip()[-2:]
    if cut == len(tail) or (ending[:1].isalpha() and ending[1:] in (b".", b"?", b"!")):
        return len(held) - len(tail) + cut
    return 0
