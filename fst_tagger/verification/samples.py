"""The tokens and sentences that a grammar and an artifact are given to tag."""

from __future__ import annotations

from collections.abc import Container
from itertools import count
from typing import NamedTuple


class Sample(NamedTuple):
    """A token to test with. `given` is the input's tag, which only a bare list reads."""

    word: str
    given: str = ""


Sentence = tuple[Sample, ...]
Tagging = list[list[str]]  # each token's best tag, then those that k-best rules add


def is_readable(word: str) -> bool:
    """Whether a file or a report can show the word as one token."""
    return word.isprintable() and word != "" and " " not in word


def unseen_tag(tags: Container[str]) -> str:
    return next(tag for n in count() if (tag := "UNSEEN" + "?" * n) not in tags)
