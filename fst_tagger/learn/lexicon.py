"""Learn the lexicon, and look the training text up as if it were new (jackknifing)."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from fst_tagger.grammar.model import Entry
from fst_tagger.learn.text import FOLDS, TaggedText
from fst_tagger.text.characters import lowercase

# A word that is seen this often or less may well have tags that it was not seen with.
RARE = 5
# A tag with less of a word's tokens than this is likely a slip of the annotators.
_LEAST_SHARE = 0.01

_Counts = Mapping[str, Mapping[int, int]]


class Sighting(NamedTuple):
    """What the lexicon says of a word. The entry is None if it is left to the guesser."""

    word: str
    entry: Entry | None
    source: str


class LexiconLearner:
    def __init__(self, text: TaggedText) -> None:
        self._text, self.counts = text, text.counts()
        self._spellings: dict[str, list[str]] = defaultdict(list)
        for word in sorted(self.counts, reverse=True):
            self._spellings[lowercase(word)].append(word)

    def lexicon(self) -> dict[str, Entry]:
        return {word: self._entry(word, tags, {}) for word, tags in self.counts.items()}

    def common_spellings(self) -> dict[str, list[str]]:
        """For each lower-cased word, those of its spellings that are not rare."""
        return {
            lower: [word for word in words if sum(self.counts[word].values()) > RARE]
            for lower, words in self._spellings.items()
        }

    def jackknife(self) -> tuple[list[Sighting], NDArray[np.int64]]:
        """Look each fold up in the lexicon of the others. Gives the results, and each token's."""
        text = self._text
        word_numbers = {word: number for number, word in enumerate(text.words)}
        numbers: dict[Sighting, int] = {}
        table = np.zeros((FOLDS, len(text.words)), np.int64)
        for fold in range(FOLDS):
            held_out = text.counts(fold)
            sightings = (self._look_up(word, held_out) for word in held_out)
            table[fold, [word_numbers[word] for word in held_out]] = [
                numbers.setdefault(sighting, len(numbers)) for sighting in sightings
            ]
        return list(numbers), table[text.fold, text.word]

    def _look_up(self, word: str, held_out: _Counts) -> Sighting:
        if tags := self._remaining(word, held_out):
            return Sighting(word, self._entry(word, tags, held_out), "lexicon")
        for headword in self._spellings[lowercase(word)]:
            if tags := self._remaining(headword, held_out):
                return Sighting(word, self._entry(headword, tags, held_out), "case")
        return Sighting(word, None, "guesser")

    def _remaining(self, word: str, held_out: _Counts) -> Mapping[int, int]:
        tags, less = self.counts.get(word, {}), held_out.get(word)
        if less is None:
            return tags
        return {tag: left for tag, count in tags.items() if (left := count - less.get(tag, 0))}

    def _entry(self, word: str, tags: Mapping[int, int], held_out: _Counts) -> Entry:
        seen = sum(tags.values())
        weights: dict[int, float] = dict(tags)
        if (lower := lowercase(word)) != word:
            # The lower-case word counts as one more sighting, shared among its tags.
            others = self._remaining(lower, held_out)
            for tag, count in others.items():
                weights[tag] = weights.get(tag, 0) + count / sum(others.values())
        ranked = sorted(weights, key=lambda tag: (-weights[tag], tag))
        least = min(_LEAST_SHARE * seen, weights[ranked[0]])
        return Entry(tuple(self._text.tags[t] for t in ranked if weights[t] >= least), seen <= RARE)
