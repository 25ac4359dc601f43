"""What gives tagged words their lemmas and features. csrc/annotate.c does the same in C."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Sequence

from fst_tagger.artifact.header import HAS_FEATURES, HAS_LEMMAS, HAS_OTHER_TAGS
from fst_tagger.formats.analyses import columns_of


class Annotator(ABC):
    flags: int  # which of lemmas, features and the other column's tags the model has
    gives_upos: bool  # whether the model's own tags are UPOS

    @abstractmethod
    def lemma(self, word: str, tag: str) -> str: ...

    @abstractmethod
    def analyses(self, words: Sequence[str], tags: Sequence[str]) -> list[str]:
        """Of one sentence, after the feature rules."""

    def columns(self, words: Sequence[str], tags: Sequence[str]) -> dict[str, list[str]]:
        """Those that the model has, for one sentence."""
        pairs = list(map(columns_of, self.analyses(words, tags)))
        columns = {}
        if self.flags & HAS_LEMMAS:
            columns["lemma"] = list(map(self.lemma, words, tags))
        if self.flags & HAS_OTHER_TAGS:
            columns["xpos" if self.gives_upos else "upos"] = [other or "_" for other, _ in pairs]
        if self.flags & HAS_FEATURES:
            columns["feats"] = [features or "_" for _, features in pairs]
        return columns
