"""A training corpus with its tags numbered, and the counts that every model starts from."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np

from fst_tagger.errors import TaggerError
from fst_tagger.evaluation.baselines.viterbi import EDGE, Floats, Tags
from fst_tagger.formats.sentence import Sentence

Lexicon: TypeAlias = dict[str, Counter[int]]

# The models hold a few tables with a cell for each pair of tags.
_MOST_TAGS = 5_000


@dataclass(frozen=True)
class Counts:
    names: list[str]  # Of the tags, by number. The edge's is empty.
    tokens: list[tuple[str, int]]  # Each word and its tag, in the order of the text.
    chain: Tags  # The text's tags, with an edge before, between and after the sentences.
    lexicon: Lexicon
    prior: Floats  # P(t) among the tokens.


def count(sentences: Iterable[Sentence]) -> Counts:
    numbers = {"": EDGE}
    tokens: list[tuple[str, int]] = []
    chain = [EDGE]
    for sentence in sentences:
        if sentence.tags is None or len(sentence.tags) != len(sentence.words):
            raise TaggerError("a training sentence lacks tags; give every word one")
        # A word with no tag gets the edge's number, so no transition is counted across it.
        tags = [numbers.setdefault(tag, len(numbers)) for tag in sentence.tags]
        tokens += (pair for pair in zip(sentence.words, tags, strict=True) if pair[1] != EDGE)
        for tag in (*tags, EDGE):
            if tag != EDGE or chain[-1] != EDGE:
                chain.append(tag)
    if not tokens:
        raise TaggerError("there is nothing to train on; give at least one tagged sentence")
    if (found := len(numbers) - 1) > _MOST_TAGS:
        cause = f"the training text has {found:,} tags and a baseline takes at most {_MOST_TAGS:,}"
        raise TaggerError(f"{cause}; check that words come before their tags, or merge tags")
    prior = shares(Counter(tag for _, tag in tokens), len(numbers))
    return Counts(list(numbers), tokens, np.array(chain), lexicon_of(tokens), prior)


def lexicon_of(tokens: Iterable[tuple[str, int]]) -> Lexicon:
    lexicon: Lexicon = defaultdict(Counter)
    for word, tag in tokens:
        lexicon[word][tag] += 1
    return dict(lexicon)


def shares(seen: Counter[int], size: int) -> Floats:
    """Each tag's share of the counts, as a vector over all `size` tags."""
    vector = np.zeros(size)
    vector[list(seen)] = list(seen.values())
    return vector / seen.total()
