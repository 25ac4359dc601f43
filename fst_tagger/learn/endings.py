"""Learn what a word's ending says of it: the rules that stand behind a table of words."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Mapping
from typing import TypeVar

Answer = TypeVar("Answer")
LONGEST_ENDING = 6
_SHORTER_WEIGHT = 5  # in words
_NEGLIGIBLE = 0.01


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


def likeliest_by_ending(counts: Mapping[str, Counter[Answer]]) -> dict[str, Answer]:
    """Rules from how often each word has each answer, where a word may well have several.

    Each word has one vote to share among its answers. An ending's odds are those of its words,
    smoothed by the odds of the next shorter ending, and it gets a rule where the winner changes.
    """
    votes: dict[str, dict[Answer, float]] = defaultdict(dict)
    for word, answers in counts.items():
        total = answers.total()
        for each in map(votes.__getitem__, endings_of(word)):
            for answer, count in answers.items():
                each[answer] = each.get(answer, 0) + count / total
    rules: dict[str, Answer] = {}
    winners: dict[str, Answer] = {}
    for ending in sorted(votes, key=len):
        odds = votes[ending]
        for answer, share in votes[ending[1:]].items() if ending else ():
            if share > _NEGLIGIBLE:
                odds[answer] = odds.get(answer, 0) + _SHORTER_WEIGHT * share
        whole = sum(odds.values())
        votes[ending] = {answer: each / whole for answer, each in odds.items()}
        winners[ending] = max(odds, key=odds.__getitem__)
        if not ending or winners[ending] != winners[ending[1:]]:
            rules[ending] = winners[ending]
    return rules


def endings_of(word: str) -> list[str]:
    """Longest first, and down to the empty one."""
    return [word[start:] for start in range(max(1, len(word) - LONGEST_ENDING), len(word))] + [""]


def by_ending(rules: Mapping[str, Answer], word: str, default: Answer) -> Answer:
    return next((rules[ending] for ending in endings_of(word) if ending in rules), default)
