"""spaCy has one token for German `im`, where a model with a learned splitter knows two words."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import accumulate, pairwise

from spacy.tokens import Span, Token

from fst_tagger.pipeline.objects import spelled_words, split_text
from fst_tagger.runtime.core import Core


class Words:
    """A token has several words if the model's splitter finds the same token, and says so."""

    def __init__(self, core: Core, sentence: Span, tokens: Sequence[Token]) -> None:
        several: dict[tuple[int, int], list[str]] = {}
        for words in split_text(core, sentence.text, False) if core.has_part("splitter") else ():
            for text, _, start, end in map(words.__getitem__, sorted(spelled_words(words))):
                several.setdefault((sentence.start_char + start, end - start), []).append(text)
        self.texts = [token.text for token in tokens]
        self.tokens = tokens  # each word's
        self._bounds: list[tuple[int, int]] = []
        if several:
            groups = [several.get((x.idx, len(x))) or [x.text] for x in tokens]
            self.texts = [text for each in groups for text in each]
            self.tokens = [x for x, each in zip(tokens, groups, strict=True) for _ in each]
            self._bounds = list(pairwise(accumulate(map(len, groups), initial=0)))

    def by_token(self, attribute: str, values: Sequence[str]) -> Sequence[str]:
        """`pos_` holds only one tag, so it gets the first word's. A feature's first value wins."""
        if not self._bounds:
            return values
        return [_joined(attribute, values[start:end]) for start, end in self._bounds]


def _joined(attribute: str, values: Sequence[str]) -> str:
    if attribute == "pos" or len(values) == 1:
        return values[0]
    if attribute != "morph":
        return "+".join(values)
    items = (item for each in reversed(values) if each != "_" for item in each.split("|"))
    return "|".join(sorted({item.partition("=")[0]: item for item in items}.values())) or "_"
