"""Score lemmas and features as UD's own scorer does."""

from __future__ import annotations

from collections import Counter

from fst_tagger.formats.batch import shown
from fst_tagger.formats.readers.conllu import column_of
from fst_tagger.formats.sentence import Sentence
from fst_tagger.pipeline.steps import ADD_TAGS, add_columns, annotation_step
from fst_tagger.runtime.core import Core

# The scorer leaves out the others, such as Typo.
_UNIVERSAL_FEATURES = frozenset(
    "PronType NumType Poss Reflex Foreign Abbr Gender Animacy Number Case Definite Degree VerbForm "
    "Mood Tense Aspect Voice Evident Polarity Person Polite".split()
)


class AnnotationScores:
    """Counts, for each further column of CoNLL-U that the model fills, the words that are right."""

    def __init__(self, core: Core) -> None:
        self._core = core
        self._right: Counter[str] = Counter()
        self._words: Counter[str] = Counter()
        self._filled: set[str] = set()  # the columns in which the corpus has anything but `_`

    def add(self, sentence: Sentence) -> Sentence:
        if sentence.rows is None or not (step := annotation_step(self._core)):
            return sentence
        (columns,) = add_columns(self._core, [sentence.words], ADD_TAGS | step)
        del columns["tag"]
        for name, values in shown(columns).items():
            if gold := column_of(sentence, name.upper()):
                self._words[name] += len(gold)
                self._right[name] += sum(map(agree, [name] * len(gold), gold, values))
                self._filled.update([name] if set(gold) != {"_"} else [])
        return sentence

    def accuracies(self) -> dict[str, float]:
        return {x: self._right[x] / words for x, words in self._words.items() if x in self._filled}


def agree(column: str, gold: str, given: str) -> bool:
    if column == "feats":
        return _universal(gold) == _universal(given)
    return gold == given or (column == "lemma" and gold == "_")


def _universal(features: str) -> set[str]:
    return {x for x in features.split("|") if x.partition("=")[0] in _UNIVERSAL_FEATURES}
