from collections.abc import Iterable

from fst_tagger.runtime import engine
from fst_tagger.runtime.annotator import Annotator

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
    def annotator(self) -> Annotator: ...
    def tag_block(
        self,
        block: bytes,
        input: int,
        output: int,
        first_character: int = 0,
        annotator: Annotator | None = None,
        /,
    ) -> bytes | None:
        """None if C declines the block. CoNLL-U of raw text still has to be `numbered`."""

def numbered(conllu: bytes, last: int, /) -> tuple[bytes, int, list[tuple[int, int]]]:
    """Also gives the last number now, and the ranges of bytes that may not be in NFC."""

def count_newlines(block: bytes, /) -> int: ...
def plain_lines(block: bytes, /) -> int:
    """The number of LFs, or -1 unless this is valid UTF-8 without a NUL, a CR or a U+FEFF."""

def large_buffer(size: int, /) -> memoryview: ...
