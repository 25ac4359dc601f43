"""What a teacher learns from, and what it answers."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple, TypeAlias

# A sentence's tags: one list for each column, such as Penn tags and then UPOS.
Columns: TypeAlias = list[list[str]]


class Example(NamedTuple):
    words: list[str]
    columns: Columns


class Teacher(NamedTuple):
    # Two teachers have the same name only if they give the same labels.
    name: str
    # Gives the columns of each sentence of a batch.
    label: Callable[[list[list[str]]], list[Columns]]


def tagsets_of(examples: Sequence[Example]) -> list[list[str]]:
    """The tags that occur in each column."""
    by_column = zip(*(example.columns for example in examples), strict=True)
    return [sorted({tag for tags in column for tag in tags if tag}) for column in by_column]


def count_tokens(examples: Sequence[Example]) -> int:
    return sum(len(example.words) for example in examples)
