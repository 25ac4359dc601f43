"""The tokens and sentences that a grammar and an artifact are given to tag."""

from __future__ import annotations

from collections.abc import Container, Sequence
from itertools import count
from typing import NamedTuple


class Sample(NamedTuple):
    """A token to test with. `given` is the input's tag, which only a bare list reads."""

    word: str
    given: str = ""


Sentence = tuple[Sample, ...]
Sentences = Sequence[Sequence[Sample]]
Tagging = list[list[str]]  # each token's best tag, then those that k-best rules add
# What a format must escape or compose, what the splitter cuts, and what might pass for markup.
AWKWARD_WORDS = (
    "don't",
    '"a,b"',
    "\\n",
    "cafe\u0301",
    "\U0001f600",
    "=1",
    "-",
    "#",
    "_",
    "end.",
    "Go",
)


def words_of(sentences: Sentences) -> list[list[str]]:
    return [[sample.word for sample in each] for each in sentences]


def is_readable(word: str) -> bool:
    """Whether a file or a report can show the word as one token."""
    return word.isprintable() and word != "" and " " not in word


def unseen_tag(tags: Container[str]) -> str:
    return next(tag for n in count() if (tag := "UNSEEN" + "?" * n) not in tags)
