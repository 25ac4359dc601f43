"""Brill's unsupervised learner (1995): rules that narrow a word's set of tags to one.

Every word starts with all its tags. To decide between MD and NN after AT, the learner counts the
*settled* tokens after AT, which have one tag. Say that there are 900 of NN and 2 of MD, and that in
the whole text NN is settled ten times as often as MD. Then the rule "MD or NN becomes NN after AT"
scores 900 - 10 * 2. The best rule is applied, which settles more tokens, and so on.

A context is the word or the settled tag just before or just after.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from fst_tagger.learn.hmm.lattice import (
    Choices,
    Floats,
    Ints,
    between_edges,
    first_maxima,
    starts_of,
)
from fst_tagger.learn.unsupervised.ambiguous_text import AmbiguousText
from fst_tagger.progress import Progress

_CONTEXT_WORDS = 300  # the commonest
_LEAST_SCORE = 1
# Rules that score this share of the best or more are all applied before any is scored again.
_NEAR_BEST = 0.7


class Narrowing(NamedTuple):
    """Tokens that have just these `tags` keep only `tag`, where the test holds."""

    tags: list[str]
    tag: str
    test: str

    def __str__(self) -> str:
        return f"{' or '.join(self.tags)} -> {self.tag} if {self.test}"


def label_by_narrowing(text: AmbiguousText, progress: Progress) -> Ints:
    """Each token's tag."""
    narrower = Narrower(text)
    for number, rule in enumerate(narrower.rules(), 1):
        progress(f"narrowing: rule {number}, {rule}")
    return narrower.labels()


class Narrower:
    def __init__(self, text: AmbiguousText) -> None:
        self._text = text
        classes, by_word = text.classes()
        self._choices = Choices.of(classes)
        self._class, self._places = between_edges(by_word[text.word] + 1, text.sentence)
        # What a token shows its neighbours: a tag's number, or a common word's after those.
        self._common = np.argsort(-np.bincount(text.word), kind="stable")[:_CONTEXT_WORDS]
        self._nothing = len(text.tags) + len(self._common)
        shown = np.full(len(text.words), self._nothing)
        shown[self._common] = len(text.tags) + np.arange(len(self._common))
        self._word = np.full(len(self._class), self._nothing)
        self._word[self._places] = shown[text.word]
        sizes = self._choices.sizes
        only_tags = np.where(sizes == 1, self._choices.tags[starts_of(sizes)], self._nothing)
        self._tag = only_tags[self._class]

        # For each context, the count of settled tokens by tag, and of the others by class.
        self._width = 2 * (self._nothing + 1)
        self._settled = np.zeros((len(text.tags), self._width), np.int32)
        self._waiting = np.zeros((len(sizes), self._width), np.int32)
        self._count(self._places, 1)
        self._frequency = np.bincount(self._tag, minlength=self._nothing)[: len(text.tags)]
        by_class = np.argsort(self._class, kind="stable")
        ends = np.cumsum(np.bincount(self._class, minlength=len(sizes)))
        self._unsettled = np.split(by_class, ends[:-1])

    def rules(self) -> Iterator[Narrowing]:
        """Find the best rule and apply it, until none is worth having."""
        names = [*self._text.tags, *(self._text.words[word] for word in self._common)]
        while True:
            classes, contexts = np.divmod(np.flatnonzero(self._waiting > 0), self._width)
            real = contexts < 2 * self._nothing
            classes, contexts = classes[real], contexts[real]
            if not len(classes):
                return
            tags, scores = self._score(classes, contexts)
            if scores.max() < _LEAST_SCORE:
                return
            near = np.flatnonzero(scores >= _NEAR_BEST * scores.max())
            for best in near[np.argsort(-scores[near], kind="stable")].tolist():
                if self._waiting[classes[best], contexts[best]]:
                    self._apply(classes[best], contexts[best], tags[best])
                    old = self._choices.tags[self._choices.cells(classes[[best]])]
                    value, side = divmod(int(contexts[best]), 2)
                    attribute = "tag" if value < len(self._text.tags) else "word"
                    test = f"{attribute}[{2 * side - 1}] = {names[value] or 'EDGE'}"
                    yield Narrowing([names[tag] for tag in old], names[tags[best]], test)

    def labels(self) -> Ints:
        """Each token's tag. One that is still open gets the tag that is settled most often."""
        choices = self._choices
        frequencies = self._frequency[choices.tags].astype(float)
        commonest = choices.tags[first_maxima(frequencies, choices.sizes)]
        tags = np.where(self._tag == self._nothing, commonest[self._class], self._tag)
        return tags[self._places]

    def _score(self, classes: Ints, contexts: Ints) -> tuple[Ints, Floats]:
        """The best tag for each class in its context, and by how many tokens it beats the next."""
        sizes = self._choices.sizes[classes]
        tags = self._choices.tags[self._choices.cells(classes)]
        frequency = self._frequency + 1
        rates = (
            self._settled.take(tags * self._width + np.repeat(contexts, sizes)) / frequency[tags]
        )
        best = first_maxima(rates, sizes)
        highest = rates[best]
        rates[best] = 0
        lead = highest - np.maximum.reduceat(rates, starts_of(sizes))
        return tags[best], lead * frequency[tags[best]]

    def _apply(self, class_: int, context: int, tag: int) -> None:
        places = self._unsettled[class_]
        matches = (self._contexts(places) == context).any(axis=0)
        changed, self._unsettled[class_] = places[matches], places[~matches]
        touched = np.unique([changed - 1, changed, changed + 1])
        touched = touched[self._class[touched] > 0]
        self._count(touched, -1)
        self._tag[changed] = tag
        self._frequency[tag] += len(changed)
        self._count(touched, 1)

    def _contexts(self, places: Ints) -> Ints:
        """A row for each of a token's four contexts. Those before it are even."""
        shown = self._tag, self._word
        return np.array([2 * each[places + at] + (at > 0) for each in shown for at in (-1, 1)])

    def _count(self, places: Ints, change: int) -> None:
        is_open = self._tag[places] == self._nothing
        for table, rows, chosen in (
            (self._settled, self._tag, places[~is_open]),
            (self._waiting, self._class, places[is_open]),
        ):
            cells = rows[chosen] * self._width + self._contexts(chosen)
            np.add.at(table.reshape(-1), cells.ravel(), np.int32(change))
