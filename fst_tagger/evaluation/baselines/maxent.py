"""Ratnaparkhi's maximum entropy tagger (1996): a log-linear model of each tag, and a beam search.

A weight belongs to a *predicate*, such as "the suffix is -ing", together with a tag that it was
seen with. The paper fits them by iterative scaling; here L-BFGS does, under a Gaussian prior.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import chain, groupby

import numpy as np

from fst_tagger.evaluation.baselines.counts import Counts
from fst_tagger.evaluation.baselines.viterbi import EDGE, Floats
from fst_tagger.formats.sentence import Sentence

_BEAM = 5
_AFFIX_LENGTHS = range(1, 5)
# A word that was seen more often than this keeps to the tags that it was seen with.
_RARE = 20
# The table of weights has a cell for each predicate and tag. The rarest predicates make room.
_MOST_CELLS = 40_000_000


class Maxent:
    def __init__(self, sentences: Sequence[Sentence], counts: Counts) -> None:
        from fst_tagger.evaluation.baselines.log_linear import fit_weights  # needs scipy

        self._names, self._lexicon = counts.names, counts.lexicon
        tag_numbers = {name: number for number, name in enumerate(counts.names)}
        numbers: dict[str, int] = {}
        rows, gold = [], []
        for sentence in sentences:
            tags = [EDGE, EDGE, *(tag_numbers[tag] for tag in sentence.tags or ())]
            for i, static in enumerate(_of_words(sentence.words)):
                if tags[i + 2] != EDGE:
                    predicates = *static, *_of_tags(tags[i], tags[i + 1], sentence.words[i])
                    rows.append([numbers.setdefault(each, len(numbers)) for each in predicates])
                    gold.append(tags[i + 2])
        common = Counter(chain.from_iterable(rows)).most_common(_MOST_CELLS // len(self._names))
        kept = [number for number, _ in common]
        names = list(numbers)
        self._rows = {names[number]: row for row, number in enumerate(kept)}
        self._weights = fit_weights(rows, kept, np.array(gold), len(self._names))

    def knows(self, word: str) -> bool:
        return word in self._lexicon

    def tags(self, words: Iterable[str]) -> list[str]:
        words = list(words)
        beam, totals = [(EDGE, EDGE)], np.zeros(1)  # each path's last two tags, and its score
        steps = []
        for word, static in zip(words, _of_words(words), strict=True):
            scores = self._sum(static) + [self._sum(_of_tags(*last, word)) for last in beam]
            scores += (totals - np.logaddexp.reduce(scores[:, 1:], axis=1))[:, None]
            seen = self._lexicon.get(word)
            tags = list(seen if seen and seen.total() > _RARE else range(1, len(self._names)))
            # Of the paths that end in the same two tags, only the best can win.
            best: dict[tuple[int, int], tuple[int, int]] = {}
            for cell in np.argsort(-scores[:, tags], axis=None, kind="stable").tolist():
                path, tag = cell // len(tags), tags[cell % len(tags)]
                best.setdefault((beam[path][1], tag), (path, tag))
                if len(best) == _BEAM:
                    break
            beam, totals = list(best), np.array([scores[step] for step in best.values()])
            steps.append(list(best.values()))
        path, found = 0, []
        for step in reversed(steps):
            path, tag = step[path]
            found.append(self._names[tag])
        return found[::-1]

    def _sum(self, predicates: Iterable[str]) -> Floats:
        rows = [self._rows[each] for each in predicates if each in self._rows]
        total: Floats = self._weights[rows].sum(axis=0)
        return total


def _of_tags(first: int, second: int, word: str) -> tuple[str, ...]:
    return f"tag {second}", f"tags {first} {second}", f"tag+word {second} {word.lower()}"


def _of_words(words: Sequence[str]) -> Iterable[list[str]]:
    """For each token, the predicates that no tag changes."""
    lower = ["", "", *(word.lower() for word in words), "", ""]
    shapes = ["", *map(_shape, words), ""]
    for i, word in enumerate(words):
        own = lower[i + 2]
        yield [
            f"word {word}",
            *(f"word{at} {lower[i + 2 + at]}" for at in range(-2, 3)),
            *(f"prefix {own[:length]}" for length in _AFFIX_LENGTHS[: len(own)]),
            *(f"suffix {own[-length:]}" for length in _AFFIX_LENGTHS[: len(own)]),
            f"shape {shapes[i + 1]}",
            f"shapes-1 {shapes[i]} {shapes[i + 1]}",
            f"shapes1 {shapes[i + 1]} {shapes[i + 2]}",
            f"suffix1 {lower[i + 3][-2:]}",
        ]


def _shape(word: str) -> str:
    """Shows capitals, digits and hyphens: "Mig-29" has the shape Aa-0."""
    letters = (
        "A" if c.isupper() else "a" if c.isalpha() else "0" if c.isdigit() else c for c in word
    )
    return "".join(letter for letter, _ in groupby(letters))[:5]
