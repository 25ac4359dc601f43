from collections.abc import Callable, Iterable
from typing import Any

from fst_tagger.runtime import engine

class Engine(engine.Engine[int]):
    def __init__(self, image: bytes | memoryview, /) -> None: ...
    def kinds(
        self,
        words: Iterable[str],
        given: Iterable[str] | None = None,
        fixed: list[int] | None = None,
        /,
    ) -> list[int]: ...
    def is_listed(self, kind: int, /) -> bool: ...
    def walk(self, kinds: list[int], /) -> list[int]: ...
    def added_tags(self, kinds: list[int], tags: list[int], /) -> list[list[int]]: ...
    def objects(
        self,
        steps: int,
        shape: int,
        types: tuple[type, type, type] | None,
        lines: bool,
        annotate: Callable[[str], Any] | None,
        with_care: Callable[[Any], list[Any]] | None,
        source: str | Iterable[Iterable[str]],
        given: list[list[str]] | bytes | None = None,
        numbers: list[list[int]] | None = None,
        /,
    ) -> list[Any]:
        """From raw text or sentences of words, to what `objects.py` and `steps.py` give.

        `types` are those of an item, a sentence and the result. The last two have no attributes.
        `with_care`, if there is one, gets any source that is no str, is huge or has a U+FEFF.
        With raw text, `given` may be a pattern's program, whose matches are then the phrases.
        """

    def run(
        self,
        source: bytes | memoryview,
        reader: str,
        steps: int,
        writer: str,
        /,
        *,
        spill: Callable[[memoryview], object] | None = None,
        **settings: object,
    ) -> tuple[Any, int, int] | None:
        """A block's output, the keys that its records had already, and how many had no text.

        None if C declines the block, or if its output passes `most_held` and there is no `spill`.
        The settings are those of `formats/csrc/settings.h`.
        """

class List:
    """A base for subclasses of list, which keeps their indexing fast.

    It is a list itself. To say so here would hide the type of their items.
    """

def numbered(conllu: bytes | memoryview, last: int, /) -> tuple[bytes | memoryview, int]:
    """With the numbers after `last` in the place of its NULs. Also gives the last number now."""

def doubtful_lines(text: bytes | memoryview, /) -> list[tuple[int, int]]:
    """The ranges of bytes that may not be in NFC."""

def whole_rows(
    data: bytes, separator: bytes, quotes: bool, spaced: bool, width: int, /
) -> tuple[int, int]:
    """As the function of this name in `formats/readers/csv_rows.py`."""

def count_characters(block: bytes, /) -> int: ...
def count_newlines(block: bytes, /) -> int: ...
def plain_lines(block: bytes, /) -> int:
    """The number of LFs, or -1 unless this is valid UTF-8 without a NUL, a CR or a U+FEFF."""

def renumber(items: memoryview, numbers: object, /) -> None:
    """Replaces each of the 16-bit items with the 16-bit number at that place."""

def large_buffer(size: int, /) -> memoryview: ...
