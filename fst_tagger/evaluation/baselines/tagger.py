"""A transition model and a word model, put together as a tagger."""

from __future__ import annotations

from collections.abc import Iterable
from functools import lru_cache

import numpy as np

from fst_tagger.evaluation.baselines.counts import Counts
from fst_tagger.evaluation.baselines.smoothing import WordModel
from fst_tagger.evaluation.baselines.viterbi import Choices, Transitions, viterbi

# A tag this much less likely than the word's likeliest is not tried.
_CUTOFF = 1e-4
# Bounds a word's work whatever the tag set: 253 tags a word with bigrams, 40 with trigrams.
_STEPS_PER_WORD = 64_000
_CACHED_WORDS = 100_000


class Baseline:
    """Dividing P(tag | word) by the tag's prior gives P(word | tag), but for a constant factor."""

    def __init__(
        self,
        counts: Counts,
        transitions: Transitions,
        word_model: WordModel,
        unknown_word_model: WordModel | None = None,
        divide_by_prior: bool = True,
    ) -> None:
        self._names = counts.names
        self._known = frozenset(counts.lexicon)
        self._transitions = transitions
        self._word_model = word_model
        self._unknown_word_model = unknown_word_model or word_model
        self._divisor = counts.prior if divide_by_prior else np.ones_like(counts.prior)
        self._most_tags = round(_STEPS_PER_WORD ** (1 / (transitions.order + 1)))
        self._choices = lru_cache(_CACHED_WORDS)(self._find_choices)

    def tags(self, words: Iterable[str]) -> list[str]:
        return [self._names[tag] for tag in viterbi(map(self._choices, words), self._transitions)]

    def knows(self, word: str) -> bool:
        return word in self._known

    def _find_choices(self, word: str) -> Choices:
        given_word = (self._word_model if self.knows(word) else self._unknown_word_model)(word)
        tags = np.flatnonzero(given_word > _CUTOFF * given_word.max())
        if len(tags) > self._most_tags:
            tags = np.sort(np.argsort(-given_word, kind="stable")[: self._most_tags])
        return Choices(tags, np.log(given_word[tags] / self._divisor[tags]))
