"""A Tagger behind NLTK's `TaggerI`, which adds accuracy(), confusion() and the like."""

from __future__ import annotations

from collections.abc import Iterable

from nltk.tag.api import TaggerI

from fst_tagger.pipeline.tagger import Tagger


class NltkTagger(TaggerI):  # type: ignore[misc]
    def __init__(self, tagger: Tagger) -> None:
        self.tagger = tagger

    def tag(self, tokens: Iterable[str]) -> list[tuple[str, str]]:
        return self.tagger.tag(tokens)

    def tag_sents(self, sentences: Iterable[Iterable[str]]) -> list[list[tuple[str, str]]]:
        return self.tagger.tag_sents(sentences)
