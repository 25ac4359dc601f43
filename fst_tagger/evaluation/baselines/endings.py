"""Charniak's equations 36 and 37: an unknown word is a root and an ending, split in every way.

The paper does not describe its morphological analyser. This one needs no knowledge of the language:
an ending is whatever turns one word of the corpus into another.
"""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Container

import numpy as np

from fst_tagger.evaluation.baselines.counts import Counts, lexicon_of, shares
from fst_tagger.evaluation.baselines.smoothing import WordModel, smoothed_frequencies
from fst_tagger.evaluation.baselines.viterbi import Floats

_LONGEST_ENDING = 5
_SHORTEST_ROOT = 3
_MEAN_ROOT_LENGTH = 5


def roots_and_endings(counts: Counts) -> WordModel:
    size = len(counts.names)
    words = counts.lexicon
    endings = {ending for word in words for root, ending in _splits(word) if root in words}
    analysis = {word: _analyses(word, endings)[0] for word in words}
    given_root = smoothed_frequencies(((analysis[w][0], tag) for w, tag in counts.tokens), size)
    by_ending = lexicon_of((analysis[w][1], tag) for w, tag in counts.tokens)
    tag_counts = np.bincount(counts.chain)
    letters = Counter("".join(root for root, _ in analysis.values()))
    letter_total = letters.total()

    def given_tag(ending: str) -> Floats:
        return shares(by_ending[ending], size) * by_ending[ending].total() / tag_counts

    def log_spelling(root: str) -> float:
        """Equation 37, less its constant factor."""
        length = len(root) * math.log(_MEAN_ROOT_LENGTH) - math.lgamma(len(root) + 1)
        return length + sum(math.log((letters[each] + 1) / (letter_total + 1)) for each in root)

    def model(word: str) -> Floats:
        total = np.zeros(size)
        if splits := _analyses(word, by_ending):
            spellings = np.array([log_spelling(root) for root, _ in splits])
            terms = np.array([given_tag(ending) * given_root(root) for root, ending in splits])
            total = np.exp(spellings - spellings.max()) @ terms
        # A small corpus may have no tag that fits both a root and its ending.
        return total if total.any() else given_root(word)

    return model


def _analyses(word: str, endings: Container[str]) -> list[tuple[str, str]]:
    return [split for split in _splits(word) if split[1] in endings]


def _splits(word: str) -> list[tuple[str, str]]:
    """From the longest ending to the empty one."""
    cuts = range(max(_SHORTEST_ROOT, len(word) - _LONGEST_ENDING), len(word))
    return [(word[:cut], word[cut:]) for cut in (*cuts, len(word))]
