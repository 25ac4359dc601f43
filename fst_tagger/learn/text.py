"""Tagged text in numbers, cut into folds."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence
from copy import copy
from itertools import chain

import numpy as np
from numpy.typing import NDArray

from fst_tagger.errors import TaggerError
from fst_tagger.formats.sentence import Sentence
from fst_tagger.learn.characters import CHARACTERS
from fst_tagger.limits import MAX_TAGS

FOLDS = 10
# A longer sentence is cut between folds, so that a corpus with no sentence breaks has them too.
_LONGEST_PIECE = 250


class TaggedText:
    """Tags are numbered from 1, commonest first. The arrays have an item for each token.

    A word with no tag has number 0. It is context for its neighbours, and nothing is learned of it.

    Sentences that a teacher has `labelled` come last, in fold number FOLDS, which is never held
    out. Beside them, each token of the corpus has the given `weight`.
    """

    def __init__(
        self,
        corpus: Sequence[Sentence],
        labelled: Sequence[Sentence] = (),
        weight: int = 1,
        more_tags: Iterable[str] = (),
    ) -> None:
        sentences = [*corpus, *labelled]
        spellings, spelling = _numbered(chain.from_iterable(each.words for each in sentences))
        self.words, normal_form = _numbered(map(CHARACTERS.normalize, spellings))
        self.word = normal_form[spelling]

        tags = list(chain.from_iterable(each.tags or () for each in sentences))
        counted = Counter(filter(None, chain(tags, more_tags)))
        self.tags = ["", *(tag for tag, _ in counted.most_common())]
        if len(self.tags) - 1 > MAX_TAGS:
            raise TaggerError(
                f"{len(self.tags) - 1:,} tags are more than the limit of {MAX_TAGS:,}; "
                "are the words and the tags swapped?"
            )
        self.tag_numbers = {tag: number for number, tag in enumerate(self.tags)}
        self.gold = np.fromiter(map(self.tag_numbers.__getitem__, tags), np.int64)

        lengths = np.array([len(each.words) for each in sentences])
        self.sentence = np.repeat(np.arange(len(sentences)), lengths)
        self.place = np.arange(len(tags)) - (np.cumsum(lengths) - lengths)[self.sentence]
        in_corpus = self.sentence < len(corpus)
        piece = np.cumsum(self.place % _LONGEST_PIECE == 0) - 1
        # Folds are runs of sentences: a name that one document repeats is still new to the others.
        self.fold = np.minimum(piece * FOLDS // (piece[in_corpus][-1] + 1), FOLDS)
        self.weights = np.where(in_corpus, weight, 1)

    def repeated(self, times: int) -> TaggedText:
        whole = copy(self)
        for name in "word", "gold", "place", "fold", "weights":
            setattr(whole, name, np.tile(getattr(self, name), times))
        whole.sentence = np.cumsum(whole.place == 0) - 1
        return whole

    def counts(self, fold: int | None = None) -> dict[str, dict[int, int]]:
        """How often each word has each tag, in one fold or in the whole corpus."""
        chosen = self.fold < FOLDS if fold is None else self.fold == fold
        chosen &= self.gold > 0
        pairs = self.word[chosen] * len(self.tags) + self.gold[chosen]
        pairs, times = np.unique(pairs, return_counts=True)
        words, tags = np.divmod(pairs, len(self.tags))
        counts: dict[str, dict[int, int]] = {}
        for word, tag, count in zip(words.tolist(), tags.tolist(), times.tolist(), strict=True):
            counts.setdefault(self.words[word], {})[tag] = count
        return counts

    def homes(self) -> dict[str, int]:
        """The fold of each word that occurs in one alone."""
        folds = np.zeros((len(self.words), FOLDS + 1), bool)
        folds[self.word[self.gold > 0], self.fold[self.gold > 0]] = True
        confined = np.flatnonzero((folds.sum(axis=1) == 1) & ~folds[:, FOLDS])
        words = map(self.words.__getitem__, confined.tolist())
        return dict(zip(words, folds[confined].argmax(axis=1).tolist(), strict=True))


def _numbered(items: Iterable[str]) -> tuple[list[str], NDArray[np.int64]]:
    listed = list(items)
    numbers = {item: number for number, item in enumerate(dict.fromkeys(listed))}
    return list(numbers), np.fromiter(map(numbers.__getitem__, listed), np.int64)
