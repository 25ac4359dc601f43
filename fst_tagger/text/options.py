"""What a user may ask of the splitter. fst_set_splitting is the twin in C."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from fst_tagger.text.outline import is_alnum


class SplitOptions:
    """`keep_hyphens` leaves hyphenated words whole. So are `words`, exactly as they are spelt."""

    def __init__(self, keep_hyphens: bool = False, words: Iterable[str] = ()) -> None:
        self.keep_hyphens = keep_hyphens
        self.words = frozenset(filter(_could_be_split, words))
        self._longest = max(map(len, self.words), default=0)

    def own_word_end(self, text: str, chunk: str, offsets: Sequence[int], start: int) -> int:
        """Where in the chunk the longest of `words` from `start` ends, else 0."""
        for end in range(min(len(chunk), start + self._longest), start, -1):
            if is_edge(chunk, end) and text[offsets[start] : offsets[end]] in self.words:
                return end
        return 0


def _could_be_split(word: str) -> bool:
    """A period alone must go on ending sentences, even if the user gives it a tag."""
    return ("." in word or "-" in word) and word != "."


def is_edge(chunk: str, at: int) -> bool:
    """Whether a place is not between two letters or digits."""
    return not (0 < at < len(chunk) and is_alnum(chunk[at - 1]) and is_alnum(chunk[at]))
