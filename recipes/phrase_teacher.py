"""Mark noun phrases in text that a teacher has tagged, so that the chunker has more to learn from.

A linear model over nine tokens learns from EWT. It beats a list of rules, since it weighs every
word, and reads the teacher's tags in both columns.
"""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from fst_tagger.formats.iob import Chunk
from fst_tagger.learn.teachers.examples import Example

_LABELS = _OUTSIDE, _ONLY, _FIRST, _MIDDLE, _LAST = range(5)  # a word's place in its phrase
_REACH = 4
# w is the word in lower case, s its shape, x its Penn tag and u its UPOS. Each has an offset.
_FEATURES = """
    w0 w-1 w1 w-2 w2 w-1,w0 w0,w1 w0,x0 w0,x1 w0,x-1 w-1,x0 w1,x0 w-1,x0,x1 x-1,x0,w1
    x-1,w0,x1 w0,u1,u2 u-2,u-1,w0 w-2,u-1,u0 u-2,w-1,u0 u0,w1,u2 s-1,s0,x-1,x0 s-1,s0,s1,u0
    x0,u0 x-1,u-1 x1,u1 x-2 x2 x-1,x0 x0,x1 x-1,x1 x-2,x-1 x1,x2 x-1,u-1,x0,u0 x0,u0,x1,u1
    x-2,x-1,x0 x-1,x0,x1 x0,x1,x2 u-2,u-1,u0 u-1,u0,u1 u0,u1,u2 x-2,x-1,x0,x1 x-1,x0,x1,x2
    u-3,u-2,u-1,u0 u-2,u-1,u0,u1 u-1,u0,u1,u2 u0,u1,u2,u3 u-2,u-1,u0,u1,u2 u-1,u0,u1,u2,u3
    u0,u1,u2,u3,u4 u-4,u-3,u-2,u-1,u0 x-3,x-2,x-1 x1,x2,x3 x-3,x-1 x-2,x0 x0,x2 x1,x3
""".split()
_HASH_BITS, _MULTIPLIER = 22, np.uint64(0x9E3779B97F4A7C15)
_PASSES, _BATCH, _RATE = 5, 256, 0.1


def teacher_phrases(
    corpus: Sequence[Example], phrases: Sequence[list[Chunk]], text: Sequence[Example]
) -> list[list[Chunk]]:
    """The phrases of each sentence of the text, given those of the corpus."""
    gold = np.concatenate([_labels(x, len(y.words)) for x, y in zip(phrases, corpus, strict=True)])
    features = _features([*corpus, *text])
    weights = _learn(features[:, : len(gold)].T.copy(), gold)
    scores = np.zeros((features.shape[1] - len(gold), len(_LABELS)), np.float32)
    for row in features[:, len(gold) :]:
        scores += weights.take(row, axis=0)
    ends = np.cumsum([len(each.words) for each in text])
    return [_best_phrases(each.tolist()) for each in np.split(scores, ends[:-1])]


def _labels(phrases: list[Chunk], length: int) -> NDArray[np.int64]:
    labels = np.full(length, _OUTSIDE)
    for _, start, stop in phrases:
        labels[start:stop] = _MIDDLE
        labels[start] = _FIRST
        labels[stop - 1] = _LAST if stop - start > 1 else _ONLY
    return labels


def _best_phrases(scores: list[list[float]]) -> list[Chunk]:
    """Viterbi's search. It keeps the best path that is between phrases, and the best within one."""
    between: tuple[float, list[Chunk]] = 0, []
    within: tuple[float, list[Chunk], int] = -np.inf, [], 0
    for place, (outside, only, first, middle, last) in enumerate(scores):
        (total, phrases), (open_total, before, start) = between, within
        between = max(
            (total + outside, phrases),
            (total + only, [*phrases, Chunk("NP", place, place + 1)]),
            (open_total + last, [*before, Chunk("NP", start, place + 1)]),
        )
        within = max((total + first, phrases, place), (open_total + middle, before, start))
    return between[1]


def _features(sentences: Sequence[Example]) -> NDArray[np.uint32]:
    """A row for each feature, with the hash of its value at each token."""
    words = [word for each in sentences for word in each.words]
    values = {
        "w": map(str.lower, words),
        "s": (word[0].isupper() for word in words),
        "x": (tag for each in sentences for tag in each.columns[0]),
        "u": (tag for each in sentences for tag in each.columns[1]),
    }
    gaps = np.repeat(np.arange(1, len(sentences) + 1), [len(each.words) for each in sentences])
    places = np.arange(len(words)) + _REACH * gaps
    columns = {name: np.zeros(places[-1] + 1 + _REACH, np.uint64) for name in values}
    for name, column in columns.items():
        numbers: dict[object, int] = {}
        column[places] = [numbers.setdefault(value, len(numbers) + 1) for value in values[name]]
    rows = np.empty((len(_FEATURES), len(words)), np.uint32)
    for number, feature in enumerate(_FEATURES):
        hashes = np.full(len(words), number << 32, np.uint64)
        for part in feature.split(","):
            hashes = (hashes ^ columns[part[0]][places + int(part[1:])]) * _MULTIPLIER
        rows[number] = hashes >> np.uint64(64 - _HASH_BITS)
    return rows


def _learn(features: NDArray[np.uint32], gold: NDArray[np.int64]) -> NDArray[np.float32]:
    """Logistic regression, by AdaGrad. `features` has a row for each token."""
    weights = np.zeros((1 << _HASH_BITS, len(_LABELS)), np.float32)
    squares = np.full_like(weights, 0.1)
    chance = np.random.RandomState(0)
    for _ in range(_PASSES):
        for batch in np.array_split(chance.permutation(len(gold)), len(gold) // _BATCH + 1):
            odds = np.exp(weights.take(features[batch], axis=0).sum(axis=1))
            errors = odds / odds.sum(axis=1, keepdims=True)
            errors[np.arange(len(batch)), gold[batch]] -= 1
            used, which = np.unique(features[batch].ravel(), return_inverse=True)
            slopes = np.stack([np.bincount(which, x.repeat(len(_FEATURES))) for x in errors.T], 1)
            squares[used] += slopes**2
            weights[used] -= _RATE * slopes / np.sqrt(squares[used])
    return weights
