"""What gives tagged words their lemmas and features. csrc/annotate.c does the same in C."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Sequence

from fst_tagger.artifact.header import HAS_FEATURES, HAS_LEMMAS, HAS_OTHER_TAGS
from fst_tagger.formats.analyses import Meaning


class Annotator(ABC):
    flags: int  # which of lemmas, features and the other column's tags the model has
    gives_upos: bool  # whether the model's own tags are UPOS

    @abstractmethod
    def lemma(self, word: str, tag: str) -> str:
        """Out of context."""

    @abstractmethod
    def meaning(self, analysis: str) -> Meaning: ...

    @abstractmethod
    def analyses(self, words: Sequence[str], tags: Sequence[str]) -> list[str]:
        """Of one sentence, after the feature rules."""

    def columns(self, words: Sequence[str], tags: Sequence[str]) -> dict[str, list[str]]:
        """Those that the model has, for one sentence."""
        meanings = list(map(self.meaning, self.analyses(words, tags)))
        columns = {}
        if self.flags & HAS_LEMMAS:
            tokens = zip(meanings, words, tags, strict=True)
            columns["lemma"] = [each.lemma or self.lemma(word, tag) for each, word, tag in tokens]
        if self.flags & HAS_OTHER_TAGS:
            columns["xpos" if self.gives_upos else "upos"] = [x.other_tag or "_" for x in meanings]
        if self.flags & HAS_FEATURES:
            columns["feats"] = [each.features or "_" for each in meanings]
        return columns
