"""Charniak's two estimates of P(tag | word)."""

from __future__ import annotations

from bisect import bisect_left
from collections import Counter
from collections.abc import Callable, Iterable
from typing import TypeAlias

import numpy as np

from fst_tagger.evaluation.baselines.counts import Counts, shares
from fst_tagger.evaluation.baselines.viterbi import Floats

# From a word to a vector over all tags that is proportional to P(tag | word).
WordModel: TypeAlias = Callable[[str], Floats]

# The highest count in each of the paper's frequency classes but the last.
_CLASS_LIMITS = (0, 1, 2, 4, 7, 10, 20, 30)


def relative_frequencies(counts: Counts) -> WordModel:
    """Equation 16: a word has only the tags it was seen with, and an unknown word any new tag."""
    size = len(counts.names)
    new_tags = shares(Counter(tag for seen in counts.lexicon.values() for tag in seen), size)

    def model(word: str) -> Floats:
        return shares(counts.lexicon[word], size) if word in counts.lexicon else new_tags

    return model


def smoothed_frequencies(tokens: Iterable[tuple[str, int]], size: int) -> WordModel:
    """Equations 24 to 26: any word may take a new tag, and a rare word is more likely to."""
    lexicon: dict[str, Counter[int]] = {}
    frequency: Counter[str] = Counter()
    new_tag_counts: Counter[int] = Counter()
    met = [0] * (len(_CLASS_LIMITS) + 1)
    met_with_new_tag = met.copy()
    for word, tag in tokens:
        if word not in lexicon:
            lexicon[word] = Counter()
        frequency_class = bisect_left(_CLASS_LIMITS, frequency[word])
        met[frequency_class] += 1
        if tag not in lexicon[word]:
            met_with_new_tag[frequency_class] += 1
            new_tag_counts[tag] += 1
        lexicon[word][tag] += 1
        frequency[word] += 1
    novelty = np.array(met_with_new_tag) / np.maximum(met, 1)
    new_tags = shares(new_tag_counts, size)

    def model(word: str) -> Floats:
        if word not in lexicon:
            return new_tags
        old = shares(lexicon[word], size)
        new: Floats = novelty[bisect_left(_CLASS_LIMITS, frequency[word])] * new_tags * (old == 0)
        return (1 - float(new.sum())) * old + new

    return model
