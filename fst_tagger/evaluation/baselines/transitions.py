"""The probability of a tag given the one or two tags before it."""

from __future__ import annotations

import numpy as np

from fst_tagger.evaluation.baselines.counts import Counts
from fst_tagger.evaluation.baselines.viterbi import EDGE, Floats, Tags, Transitions

_EPSILON = 1e-5
_EM_ROUNDS = 30

NO_CONTEXT = Transitions(1, lambda before, tags: np.zeros((len(before), len(tags))))


def bigram_transitions(counts: Counts) -> Transitions:
    """Charniak's equation 23."""
    pairs = _pair_counts(counts)
    table = np.log((1 - _EPSILON) * pairs / pairs.sum(axis=1, keepdims=True) + _EPSILON)
    return Transitions(1, lambda before, tags: table[before[:, None], tags])


def trigram_transitions(counts: Counts) -> Transitions:
    """Manning and Schütze's linear interpolation of unigram, bigram and trigram frequencies."""
    size = len(counts.names)
    pairs = _pair_counts(counts)
    singles = pairs.sum(axis=1)

    # Nothing is remembered across an edge, so a sentence's first tag follows two edges.
    second, third = counts.chain[:-1], counts.chain[1:]
    first = np.where(second == EDGE, EDGE, np.roll(second, 1))
    histories = np.bincount(first * size + second, minlength=size * size).reshape(size, size)
    # Only the trigrams that occur are kept: all those of 472 tags would take 840 MB.
    keys, triples = np.unique((first * size + second) * size + third, return_counts=True)
    first, second, third = np.unravel_index(keys, (size, size, size))

    seen = np.array([singles[third], pairs[second, third], triples])
    totals = np.broadcast_arrays(singles.sum(), singles[second], histories[first, second])
    weights = _interpolation_weights((seen - 1) / np.maximum(np.array(totals) - 1, 1), triples)
    lower = weights[0] * singles / singles.sum() + weights[1] * pairs / singles[:, None]
    of_unseen = np.log(lower)
    of_seen = np.log(lower[second, third] + weights[2] * triples / histories[first, second])

    def scores(first: Tags, second: Tags, third: Tags) -> Floats:
        last_two = second[:, None] * size + third
        wanted = first[:, None, None] * (size * size) + last_two
        places = keys[:-1].searchsorted(wanted)  # Leaving out the last key keeps them in range.
        occurs = keys[places] == wanted
        found: Floats = np.where(occurs, of_seen[places], of_unseen.take(last_two))
        return found

    return Transitions(2, scores)


def _pair_counts(counts: Counts) -> Floats:
    pairs = np.zeros((len(counts.names),) * 2)
    np.add.at(pairs, (counts.chain[:-1], counts.chain[1:]), 1)
    return pairs


def _interpolation_weights(estimates: Floats, occurrences: Tags) -> Floats:
    """Expectation maximization, with each token held out in turn.

    `estimates` has a row for each order and a column for each trigram: its probability in the text
    less one of its occurrences. Adding one to each order's credit keeps every weight above zero.
    """
    useful = estimates.any(axis=0)
    estimates, occurrences = estimates[:, useful], occurrences[useful]
    weights = np.full(len(estimates), 1 / len(estimates))
    for _ in range(_EM_ROUNDS):
        parts = weights[:, None] * estimates
        credit = (parts / parts.sum(axis=0) * occurrences).sum(axis=1) + 1
        weights = credit / credit.sum()
    return weights
