"""U+FEFF is no part of the text, wherever it stands. It is taken out, and offsets allow for it."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from itertools import pairwise


class ByteOrderMarks:
    def __init__(self) -> None:
        self._places: list[int] = []  # in the clean text
        self._length = 0

    def remove(self, text: str) -> str:
        """Clean the text's next part."""
        parts = text.split("\ufeff")
        for part in parts[:-1]:
            self._length += len(part)
            self._places.append(self._length)
        self._length += len(parts[-1])
        return "".join(parts)

    def skip(self, length: int) -> None:
        """The text's next part has no mark."""
        self._length += length

    def put_back(self, text: str, first: int) -> str:
        """The original of a part of the clean text that starts at `first`."""
        places, end = self._places, first + len(text)
        cuts = [first, *places[bisect_right(places, first) : bisect_left(places, end)], end]
        return "\ufeff".join(text[a - first : b - first] for a, b in pairwise(cuts))

    def restore(self, start: int, end: int) -> tuple[int, int]:
        """Where a token of the clean text lies in the original."""
        return start + bisect_right(self._places, start), end + bisect_left(self._places, end)
