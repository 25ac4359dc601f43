"""What a grammar gives beside its tags, by the reference: lemmas, features and chunks."""

from __future__ import annotations

from collections.abc import Sequence

from fst_tagger import reference
from fst_tagger.artifact.header import HAS_FEATURES, HAS_LEMMAS, HAS_OTHER_TAGS
from fst_tagger.grammar.model import Grammar
from fst_tagger.models.reference_annotator import ReferenceAnnotator
from fst_tagger.runtime.word import Word


class ReferenceColumns:
    def __init__(self, grammar: Grammar) -> None:
        self._annotator, self._chunker = ReferenceAnnotator(grammar), grammar.chunker
        other = "xpos" if grammar.settings.column == "upos" else "upos"
        flags = {"lemma": HAS_LEMMAS, other: HAS_OTHER_TAGS, "feats": HAS_FEATURES}
        self._annotations = [name for name in flags if self._annotator.flags & flags[name]]
        self.names = (*self._annotations, *["chunk"] * bool(grammar.chunker))

    def of(self, words: Sequence[str], tags: Sequence[str]) -> dict[str, list[str]]:
        """By name, as files show them."""
        tokens = [(word, tag, 0, 0) for word, tag in zip(words, tags, strict=True)]
        found = self._annotator.words(tokens, Word) if self._annotations else []
        columns = {name: [getattr(x, name) or "_" for x in found] for name in self._annotations}
        if self._chunker:
            columns["chunk"] = reference.tag(self._chunker, words, tags)
        return columns
