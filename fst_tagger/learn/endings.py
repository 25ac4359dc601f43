"""Learn what a word's ending says of it: the rules that stand behind a table of words."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Mapping
from typing import TypeVar

Answer = TypeVar("Answer")
LONGEST_ENDING = 6


def learn_endings(
    examples: Iterable[tuple[str, Answer]],
    default: Answer,
    least_gain: int,
    fits: Callable[[str, Answer], bool] = lambda ending, answer: True,
) -> dict[str, Answer]:
    """An ending gets a rule if that is right for `least_gain` more words than the shorter ones are.

    Each word counts once, since the words that the rules will meet are rare ones.
    """
    counts: dict[str, Counter[Answer]] = defaultdict(Counter)
    for word, answer in examples:
        for ending in endings_of(word):
            counts[ending][answer] += 1
    rules: dict[str, Answer] = {}
    for ending in sorted(counts, key=len):
        inherited = by_ending(rules, " " + ending, default)
        ranked = (answer for answer, _ in counts[ending].most_common() if fits(ending, answer))
        best = next(ranked, inherited)
        if counts[ending][best] - counts[ending][inherited] >= (least_gain if ending else 1):
            rules[ending] = best
    return rules


def endings_of(word: str) -> list[str]:
    """Longest first, and down to the empty one."""
    return [word[start:] for start in range(max(1, len(word) - LONGEST_ENDING), len(word))] + [""]


def by_ending(rules: Mapping[str, Answer], word: str, default: Answer) -> Answer:
    return next((rules[ending] for ending in endings_of(word) if ending in rules), default)
