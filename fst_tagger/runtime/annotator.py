"""What gives tagged words their lemmas and features. The C binding has the same interface."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Sequence

from fst_tagger.artifact.header import HAS_LEMMAS
from fst_tagger.formats.analyses import columns_of
from fst_tagger.runtime.word import Word


class Annotator(ABC):
    flags: int  # which of lemmas, features and the other column's tags the model has
    gives_upos: bool  # whether the model's own tags are UPOS

    @abstractmethod
    def lemma(self, word: str, tag: str) -> str: ...

    @abstractmethod
    def analyses(self, words: Sequence[str], tags: Sequence[str]) -> list[str]:
        """Of one sentence, after the feature rules."""

    def words(self, tokens: Sequence[tuple[str, str, int, int]], word: type[Word], /) -> list[Word]:
        """`tokens` is a list, of one sentence's texts with their tags, starts and ends."""
        analyses = self.analyses([token[0] for token in tokens], [token[1] for token in tokens])
        words = []
        for (text, tag, start, end), analysis in zip(tokens, analyses, strict=True):
            lemma = self.lemma(text, tag) if self.flags & HAS_LEMMAS else None
            other, features = columns_of(analysis)
            upos, xpos = (tag, other or None) if self.gives_upos else (other or None, tag)
            words.append(word(text, start, end, lemma, upos, xpos, features))
        return words
