"""The trigram tagger's model of unknown words: they behave as rare words of like spelling do."""

from __future__ import annotations

from fst_tagger.evaluation.baselines.counts import Counts, lexicon_of, shares
from fst_tagger.evaluation.baselines.smoothing import WordModel
from fst_tagger.evaluation.baselines.viterbi import Floats
from fst_tagger.learn.spelling_classes import spelling_classes

_RARE = 10
# A class of this many words counts for as much as all the wider classes together.
_BACK_OFF = 5


def shapes_and_suffixes(counts: Counts) -> WordModel:
    size = len(counts.names)
    rare = max(_RARE, min(seen.total() for seen in counts.lexicon.values()))
    by_clue = lexicon_of(
        (clue, tag)
        for word, seen in counts.lexicon.items()
        if seen.total() <= rare
        for clue in spelling_classes(word)
        for tag in seen
    )

    def model(word: str) -> Floats:
        estimate = shares(by_clue[""], size)
        for clue in spelling_classes(word)[1:]:
            if seen := by_clue.get(clue):
                trust = seen.total() / (seen.total() + _BACK_OFF)
                estimate = trust * shares(seen, size) + (1 - trust) * estimate
        if seen := counts.lexicon.get(word.lower()):
            estimate = (estimate + shares(seen, size)) / 2
        return estimate

    return model
