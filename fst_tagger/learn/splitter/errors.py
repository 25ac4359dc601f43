"""Count a splitter's mistakes on a treebank's text."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate, pairwise
from typing import NamedTuple

from fst_tagger.learn.characters import seen
from fst_tagger.learn.splitter.gold import GoldText
from fst_tagger.reference_splitter import SplitToken


class Errors(NamedTuple):
    """Each word or sentence that is missed counts once, and so does each that is made up."""

    words: int = 0
    sentences: int = 0
    respelt: int = 0  # missed words that are no slice of their token, as those of `im` are not
    tokens: int = 0  # that were split

    def plus(self, other: Errors) -> Errors:
        return Errors(*map(sum, zip(self, other, strict=True)))


def count_errors(gold: GoldText, found: Iterable[Sequence[SplitToken]]) -> Errors:
    right: list[list[SplitToken]] = []
    for token in gold.tokens:
        right += [[]] * token.is_first
        right[-1].append(SplitToken(token.start, token.end, token.written.words))
    both = right, list(found)
    spans = [{(each[0].start, each[-1].end) for each in sentences} for sentences in both]
    words = [{x for y in each for z in y for x in _words(gold.text, z)} for each in both]
    respelt = sum(len(word) > 2 for word in words[0] - words[1])
    return Errors(len(words[0] ^ words[1]), len(spans[0] ^ spans[1]), respelt, len(gold.tokens))


def _words(text: str, token: SplitToken) -> Iterator[tuple[int | str, ...]]:
    """Words that spell their token are slices of it, as the English splitter's `do` `n't` are."""
    if not token.words:
        yield token.start, token.end
    elif seen("".join(token.words)) == seen(text[token.start : token.end]):
        yield from pairwise(accumulate(map(len, token.words), initial=token.start))
    else:
        yield from ((token.start, token.end, at, seen(x)) for at, x in enumerate(token.words))
