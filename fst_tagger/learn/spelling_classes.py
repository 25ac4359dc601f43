"""Classes of words by their spelling, for judging an unknown word by the known ones like it."""

from __future__ import annotations

_LONGEST_SUFFIX = 5


def spelling_classes(word: str) -> list[str]:
    """Ever narrower classes of words: all, those of this shape, then with ever longer suffixes."""
    tests = (word[:1].isupper(), any(map(str.isdigit, word)), "-" in word)
    shape = "".join("+" if test else "-" for test in tests)
    lengths = range(1, min(len(word), _LONGEST_SUFFIX) + 1)
    return ["", shape, *(shape + word[-length:].lower() for length in lengths)]
