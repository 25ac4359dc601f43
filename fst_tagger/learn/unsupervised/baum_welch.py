"""Train a bigram model on untagged text (Manning and Schütze, section 10.3)."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice

import numpy as np

from fst_tagger.learn.hmm.lattice import Choices, Hmm, Ints, Lattice, estimate
from fst_tagger.learn.unsupervised.ambiguous_text import AmbiguousText
from fst_tagger.progress import Progress

KUPIECS_OWN_WORDS = 100
# The likelihood goes on rising after this, but accuracy hardly does.
ROUNDS = 30


def label_by_hmm(text: AmbiguousText, progress: Progress) -> Ints:
    """Each token's tag."""
    observations, choices = observe(text, KUPIECS_OWN_WORDS)
    lattice = Lattice(observations, text.sentence, choices, len(text.tags))
    hmm = even_start(observations, choices, len(text.tags))
    for done, trained in enumerate(islice(baum_welch(lattice, hmm, choices), ROUNDS), 1):
        progress(f"training the HMM: round {done} of {ROUNDS}")
        hmm = trained
    return lattice.viterbi(hmm)


def observe(text: AmbiguousText, own_words: int) -> tuple[Ints, Choices]:
    """Each token's observation. Only so many of the commonest words have one of their own.

    Kupiec pools the other words by their allowed tags. In Jelinek's model every word has its own.
    """
    classes, by_word = text.classes()
    commonest = np.argsort(-np.bincount(text.word), kind="stable")[:own_words]
    by_word[commonest] = len(classes) + np.arange(len(commonest))
    choices = Choices.of([*classes, *(text.allowed[word] for word in commonest.tolist())])
    return by_word[text.word] + 1, choices


def even_start(observations: Ints, choices: Choices, tags: int) -> Hmm:
    """Jelinek's and Kupiec's: an observation's tokens are shared evenly among its tags."""
    shares = np.bincount(observations, minlength=len(choices.sizes)) / choices.sizes
    return estimate(np.ones((tags, tags)), shares[choices.owners], choices)


def baum_welch(lattice: Lattice, hmm: Hmm, choices: Choices) -> Iterator[Hmm]:
    """The model after each round, without end."""
    while True:
        hmm = estimate(*lattice.expected_counts(hmm), choices)
        yield hmm
