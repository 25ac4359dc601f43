"""The trigram tagger's model of unknown words: they behave as rare words of like spelling do."""

from __future__ import annotations

from fst_tagger.evaluation.baselines.counts import Counts, lexicon_of, shares
from fst_tagger.evaluation.baselines.smoothing import WordModel
from fst_tagger.evaluation.baselines.viterbi import Floats

_RARE = 10
_LONGEST_SUFFIX = 5
# A class of this many words counts for as much as all the wider classes together.
_BACK_OFF = 5


def shapes_and_suffixes(counts: Counts) -> WordModel:
    size = len(counts.names)
    rare = max(_RARE, min(seen.total() for seen in counts.lexicon.values()))
    by_clue = lexicon_of(
        (clue, tag)
        for word, seen in counts.lexicon.items()
        if seen.total() <= rare
        for clue in _clues(word)
        for tag in seen
    )

    def model(word: str) -> Floats:
        estimate = shares(by_clue[""], size)
        for clue in _clues(word)[1:]:
            if seen := by_clue.get(clue):
                trust = seen.total() / (seen.total() + _BACK_OFF)
                estimate = trust * shares(seen, size) + (1 - trust) * estimate
        if seen := counts.lexicon.get(word.lower()):
            estimate = (estimate + shares(seen, size)) / 2
        return estimate

    return model


def _clues(word: str) -> list[str]:
    """Ever narrower classes of words: all, those of this shape, then with ever longer suffixes."""
    tests = (word[:1].isupper(), any(map(str.isdigit, word)), "-" in word)
    shape = "".join("+" if test else "-" for test in tests)
    lengths = range(1, min(len(word), _LONGEST_SUFFIX) + 1)
    return ["", shape, *(shape + word[-length:].lower() for length in lengths)]
