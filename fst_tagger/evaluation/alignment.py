"""Pair the words of two splittings of one text, as the CoNLL 2018 shared task defined it.

Ordinary words are paired if they cover the same characters. The words of a multiword token have
no characters of their own. So there, the shortest stretch is taken that cuts no such token of
either side, and its words are paired by the longest common subsequence of their spellings.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from fst_tagger.errors import TaggerError
from fst_tagger.limits import MAX_ALIGNED_PAIRS


class Placed(NamedTuple):
    """A word, with the span of its token."""

    start: int
    end: int
    spelling: str  # in lower case
    is_part: bool  # of a multiword token


def aligned(gold: Sequence[Placed], given: Sequence[Placed]) -> Iterator[tuple[int, int]]:
    """The places of each pair in the two lists."""
    i = j = 0
    while i < len(gold) and j < len(given):
        a, b = gold[i], given[j]
        if a.is_part or b.is_part:
            # An ordinary word that began earlier is left out of the stretch.
            i += not a.is_part and a.start < b.start
            j += not b.is_part and b.start < a.start
            gold_end, given_end = _stretch_ends(gold, given, i, j, a.end if a.is_part else b.end)
            pairs = _common_subsequence(gold[i:gold_end], given[j:given_end])
            yield from ((i + x, j + y) for x, y in pairs)
            i, j = gold_end, given_end
        elif (a.start, a.end) == (b.start, b.end):
            yield i, j
            i, j = i + 1, j + 1
        elif a.start <= b.start:
            i += 1
        else:
            j += 1


def _stretch_ends(
    gold: Sequence[Placed], given: Sequence[Placed], i: int, j: int, end: int
) -> tuple[int, int]:
    def is_inside(words: Sequence[Placed], at: int) -> bool:
        if at == len(words):
            return False
        return words[at].start < end if words[at].is_part else words[at].end <= end

    while is_inside(gold, i) or is_inside(given, j):
        if j == len(given) or (i < len(gold) and gold[i].start <= given[j].start):
            taken, i = gold[i], i + 1
        else:
            taken, j = given[j], j + 1
        if taken.is_part:
            end = max(end, taken.end)
    return i, j


def _common_subsequence(gold: Sequence[Placed], given: Sequence[Placed]) -> list[tuple[int, int]]:
    if len(gold) * len(given) > MAX_ALIGNED_PAIRS:
        cause = f"the multiword token at `{gold[0].spelling[:40]}` has more than the limit of "
        raise TaggerError(f"{cause}{MAX_ALIGNED_PAIRS:,} pairs of words to align; split it")
    # The length of the longest one from each two places on.
    longest = [[0] * (len(given) + 1) for _ in range(len(gold) + 1)]
    for i in reversed(range(len(gold))):
        for j in reversed(range(len(given))):
            both = longest[i + 1][j + 1] + (gold[i].spelling == given[j].spelling)
            longest[i][j] = max(both, longest[i + 1][j], longest[i][j + 1])
    pairs, i, j = [], 0, 0
    while i < len(gold) and j < len(given):
        if gold[i].spelling == given[j].spelling:
            pairs.append((i, j))
            i, j = i + 1, j + 1
        elif longest[i][j] == longest[i + 1][j]:
            i += 1
        else:
            j += 1
    return pairs
