"""What the pipeline asks of a writer."""

from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterable, Iterator
    from typing import Any

    from fst_tagger.formats.batch import Batch
    from fst_tagger.formats.readers.reader import Block, Reader
    from fst_tagger.formats.settings import Settings

_PIECE_CHARACTERS = 1 << 20


class Writer:
    """Writes all the sources of one job.

    Blocks become *pieces* in any order and on any thread, by `wrap` for C or by `pieces` for
    Python. What depends on the order is left to `begin`, `write` and `finish`.
    """

    shows_annotations = True  # whether it has a place for lemmas and features
    may_dwarf_input = False

    def __init__(self, settings: Settings, write: Callable[[Any], object]) -> None:
        self.settings, self.send = settings, write
        self.settings_in_turn: dict[str, object] = {}  # for C, if its pieces go straight to `write`

    def prepare(self, reader: Reader) -> dict[str, object] | None:
        """Refuses a source that does not fit. Gives the settings for C, or None for Python."""
        return {}

    def wrap(self, output: Any, taken: int, block: Block, reader: Reader) -> Any:
        """`taken` has a bit for each of JSON's keys that some record has already."""
        return output

    def pieces(self, batch: Batch, block: Block, reader: Reader) -> Iterator[Any]:
        raise NotImplementedError

    def begin(self, reader: Reader) -> None:
        """Called before a source's first piece."""

    def write(self, piece: Any) -> None:
        if piece:
            self.send(piece)

    def finish(self, reader: Reader) -> None:
        """Called after its last."""

    def close(self, is_whole: bool) -> None:
        """Called once, also after a failure."""


def encoded(texts: Iterable[str]) -> Iterator[bytes]:
    """JSON may hold half a character, which then stays an escape."""
    held, size = [], 0
    for text in texts:
        held.append(text)
        if (size := size + len(text)) > _PIECE_CHARACTERS:
            yield "".join(held).encode(errors="backslashreplace")
            held, size = [], 0
    yield "".join(held).encode(errors="backslashreplace")
