"""A bigram model over ambiguity classes, counted on a tagged corpus (Kempe 1997).

It knows a word only by its class: its start tag and the tags that its entry allows. Unlisted words
are classed by the guesser's tag. So the model reads a finite alphabet, as a transducer does.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Hashable, Sequence
from itertools import pairwise

import numpy as np

from fst_tagger.grammar.attributes import TokenFacts
from fst_tagger.learn.hmm.lattice import Choices, Hmm, Ints, Lattice, between_edges, transitions
from fst_tagger.learn.text import TaggedText

# A class may take this many of its commonest tags, less those far rarer than its first.
_MOST_TAGS, _LEAST_SHARE = 12, 0.002
_TOKENS_AT_ONCE = 200_000


class ClassModel:
    def __init__(self, text: TaggedText, tokens: Sequence[TokenFacts], numbers: Ints) -> None:
        """The text's token `i` is `tokens[numbers[i]]`."""
        size = len(text.tags)
        self.tags, self._tag_numbers = text.tags, text.tag_numbers
        path, _ = between_edges(text.gold, text.sentence)
        pairs = np.bincount(path[:-1] * size + path[1:], minlength=size * size).reshape(size, size)
        self._transitions, self._totals = transitions(pairs.astype(float)), pairs.sum(axis=1) + 1
        self._seen: dict[Hashable, Counter[int]] = defaultdict(Counter)
        cells, times = np.unique((numbers * size + text.gold)[text.gold > 0], return_counts=True)
        for cell, count in zip(cells.tolist(), times.tolist(), strict=True):
            self._seen[_class_of(tokens[cell // size])][cell % size] += count

    def observe(self, tokens: Sequence[TokenFacts]) -> tuple[Ints, Choices, Hmm]:
        """The number of each token's class, and the model of those classes."""
        examples = {_class_of(token): token for token in tokens}
        numbers = {each: number for number, each in enumerate(examples, 1)}
        counts = [self._counts(token) for token in examples.values()]
        choices = Choices.of(map(list, counts))
        cells = np.array([1, *(count for each in counts for count in each.values())])
        hmm = Hmm(self._transitions, cells / self._totals[choices.tags])
        return np.array([numbers[_class_of(token)] for token in tokens]), choices, hmm

    def viterbi(self, tokens: Sequence[TokenFacts], numbers: Ints, sentence: Ints) -> Ints:
        """The likeliest tags of any text. The arrays have an item for each of its tokens."""
        classes, choices, hmm = self.observe(tokens)
        cuts = np.unique([*sentence.searchsorted(sentence[::_TOKENS_AT_ONCE]), len(sentence)])
        lattices = (
            Lattice(classes[numbers[a:b]], sentence[a:b] - sentence[a], choices, len(self._totals))
            for a, b in pairwise(cuts)
        )
        return np.concatenate([lattice.viterbi(hmm) for lattice in lattices])

    def _counts(self, token: TokenFacts) -> dict[int, int]:
        # One more of each listed tag, since the corpus may never have shown this very class.
        listed = [self._tag_numbers[tag] for tag in (token.start, *sorted(token.allowed))]
        counts = Counter(listed) + self._seen.get(_class_of(token), Counter())
        possible = [each for each in counts.most_common() if token.open or each[0] in listed]
        least = _LEAST_SHARE * possible[0][1]
        return {tag: count for tag, count in possible[:_MOST_TAGS] if count >= least}


def _class_of(token: TokenFacts) -> Hashable:
    return token.start, token.allowed, token.open, token.source
