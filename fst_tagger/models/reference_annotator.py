"""The reference's lemmas and features, behind the interface of an annotator."""

from __future__ import annotations

from collections.abc import Sequence

from fst_tagger import reference_morphology
from fst_tagger.artifact.header import HAS_FEATURES, HAS_LEMMAS, HAS_OTHER_TAGS
from fst_tagger.formats.analyses import Meaning, columns_of
from fst_tagger.grammar.model import Grammar
from fst_tagger.runtime.annotator import Annotator


def annotation_flags(grammar: Grammar) -> int:
    table = grammar.features
    values = {*table.words.values(), *table.endings.values()} if table else set()
    has_other_tags = any(columns_of(value)[0] for value in values)
    flags = HAS_LEMMAS * bool(grammar.lemmas) | HAS_FEATURES * bool(table)
    return flags | HAS_OTHER_TAGS * has_other_tags


class ReferenceAnnotator(Annotator):
    def __init__(self, grammar: Grammar) -> None:
        self._grammar = grammar
        self.flags, self.gives_upos = annotation_flags(grammar), grammar.settings.column == "upos"

    def lemma(self, word: str, tag: str) -> str:
        return reference_morphology.lemma(self._grammar, word, tag)[0]

    def meaning(self, analysis: str) -> Meaning:
        return reference_morphology.meaning(self._grammar, analysis)

    def analyses(self, words: Sequence[str], tags: Sequence[str]) -> list[str]:
        return reference_morphology.analyses(self._grammar, words, tags)
