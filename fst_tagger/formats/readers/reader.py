"""What the pipeline asks of a reader."""

from __future__ import annotations

from fst_tagger.formats.files.decoding import read_blocks

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterable, Iterator
    from typing import Any

    from fst_tagger.formats.batch import Record
    from fst_tagger.formats.files.decoding import TextFile
    from fst_tagger.formats.sentence import Sentence
    from fst_tagger.formats.settings import Settings

    Parts = Iterable[tuple[int, bytes]]  # whole lines, each time with the number of the first


class Block:
    """A part of a source that can be tagged alone. C may read it if it has `data`.

    Python reads its `parts`, which may be all the rest of a file, and yet to arrive.
    """

    def __init__(self, data: bytes | memoryview | None, parts: Any, **settings: Any) -> None:
        self.data, self.parts = data, parts
        self.settings = settings  # for C: `first`, and whatever else holds for this block alone
        self.kept: Any = None  # an Arrow table of its records' other fields


class Reader:
    """Reads one source, once."""

    format: str  # as C's reader is called
    default_output = "slash"
    may_decline = True  # whether C may stop halfway through a block
    has_word_lines = False  # whether each word of a sentence has a line of its own
    header: list[str] | None = None  # of a table, which has its texts at `place`
    place = 0
    separator = ","
    first_record = records = missing_texts = 0

    def __init__(self, name: str, settings: Settings) -> None:
        self.name, self.settings = name, settings
        self.lines = settings.lines

    def blocks(self) -> Iterator[Block]:
        raise NotImplementedError

    def read(self, block: Block, before_waiting: Callable[[], object]) -> Iterator[Any]:
        """The block's `Sentence`s, or its `Record`s."""
        raise NotImplementedError

    def sentences_of(self, record: Record) -> list[Sentence]:
        return self.settings.split(record.text, self.lines)

    def text_of(self, block: Block) -> str:
        """A block of raw text as its offsets count it, from its `first` character on."""
        raise NotImplementedError

    def finish(self) -> None:
        """Called after the last block has been written."""

    def whole_lines(self, file: TextFile, **options: Any) -> Iterator[tuple[int, bytes]]:
        if native := self.settings.native:
            options |= {"count_newlines": native.count_newlines, "plain_lines": native.plain_lines}
        return read_blocks(file, **options)


def promptly(parts: Parts, before_waiting: Callable[[], object]) -> Iterator[tuple[int, bytes]]:
    for part in parts:
        yield part
        before_waiting()
