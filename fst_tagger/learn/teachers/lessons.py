"""The order and the letter case in which a teacher sees its examples."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from random import Random

from fst_tagger.learn.teachers.examples import Example
from fst_tagger.learn.teachers.network import Network, distinct_words


def _capitalised(word: str) -> str:
    return word[:1].upper() + word[1:]


def _as_in_a_headline(word: str) -> str:
    return _capitalised(word) if len(word) > 3 else word


_CASES: list[Callable[[str], str]] = [str.lower, str.upper, _capitalised, _as_in_a_headline]
_SHARES_OF_CASES = [0.04, 0.02, 0.01, 0.01]


def plan_lessons(
    network: Network, passes: Iterable[Sequence[Example]], tokens: int
) -> list[list[Example]]:
    """Shuffle each pass into batches, the same way every time, and prepare the network for them.

    A few sentences change their letter case, since raw text has chat and headlines.
    """
    chance = Random(0)
    varied = [[_in_some_case(example, chance) for example in each] for each in passes]
    network.prepare(distinct_words(example.words for each in varied for example in each))
    plan: list[list[Example]] = []
    for each in varied:
        examples = [
            Example(words[window], [tags[window] for tags in columns])
            for words, columns in each
            for window in network.windows(words)
        ]
        chance.shuffle(examples)
        batches = network.batches([example.words for example in examples], tokens)
        chance.shuffle(batches)
        plan += ([examples[n] for n in members] for members in batches)
    return plan


def _in_some_case(example: Example, chance: Random) -> Example:
    if chance.random() >= sum(_SHARES_OF_CASES):
        return example
    [change] = chance.choices(_CASES, _SHARES_OF_CASES)
    return Example(list(map(change, example.words)), example.columns)
