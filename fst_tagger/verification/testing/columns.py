"""What a grammar gives beside its tags, by the reference: lemmas, features and chunks."""

from __future__ import annotations

from collections.abc import Sequence

from fst_tagger import reference
from fst_tagger.artifact.header import HAS_FEATURES, HAS_LEMMAS, HAS_OTHER_TAGS
from fst_tagger.formats.batch import shown
from fst_tagger.grammar.model import Grammar
from fst_tagger.models.reference_annotator import ReferenceAnnotator


class ReferenceColumns:
    def __init__(self, grammar: Grammar) -> None:
        self._annotator, self._chunker = ReferenceAnnotator(grammar), grammar.chunker
        other = "xpos" if grammar.settings.column == "upos" else "upos"
        flags = {"lemma": HAS_LEMMAS, other: HAS_OTHER_TAGS, "feats": HAS_FEATURES}
        self._annotations = [name for name in flags if self._annotator.flags & flags[name]]
        self.names = (*self._annotations, *["chunk"] * bool(grammar.chunker))

    def of(self, words: Sequence[str], tags: Sequence[str]) -> dict[str, list[str]]:
        """By name, as files show them."""
        columns = shown(self._annotator.columns(words, tags)) if self._annotations else {}
        if self._chunker:
            columns["chunk"] = reference.tag(self._chunker, words, tags)
        return columns
