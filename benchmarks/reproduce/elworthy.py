"""Elworthy's patterns of Baum-Welch training (1994), on a fifth of the Brown corpus."""

from functools import partial
from itertools import islice

import numpy as np

from benchmarks import charts
from benchmarks.pages import table
from benchmarks.reproduce.unsupervised import dictionary_of, numbered
from fst_tagger.learn.hmm.lattice import Lattice, between_edges, estimate
from fst_tagger.learn.unsupervised.baum_welch import (
    KUPIECS_OWN_WORDS,
    ROUNDS,
    baum_welch,
    even_start,
    observe,
)
from recipes import data


def curves():
    """Accuracy before training and after each round, from each starting point."""
    corpus = data.tagged(data.BROWN_PARTS[0])
    # The tags of the other four fifths give D0 and T0. Only this fifth is trained on and scored.
    part = corpus[::5]
    others = [each for number, each in enumerate(corpus) if number % 5]
    text, gold = numbered(part + others, dictionary_of(corpus, 0.01))
    size, end = len(text.tags), data.token_count(part)

    def run(own_words, start):
        observations, choices = observe(text, own_words)
        lattice = Lattice(observations[:end], text.sentence[:end], choices, size)
        hmm = start(observations, choices)
        models = hmm, *islice(baum_welch(lattice, hmm, choices), ROUNDS)
        return [100 * np.mean(lattice.viterbi(each) == gold[:end]) for each in models]

    def even(observations, choices):
        return even_start(observations[:end], choices, size)

    def counted(observations, choices, sentences=None):
        tagged = slice(end, end + data.token_count(others[:sentences]))
        path, _ = between_edges(gold[tagged], text.sentence[tagged] - len(part))
        pairs = np.bincount(path[:-1] * size + path[1:], minlength=size**2).reshape(size, size)
        seen = np.bincount(
            observations[tagged] * size + gold[tagged], minlength=len(choices.sizes) * size
        )
        return estimate(pairs, seen[choices.owners * size + choices.tags] + 0.1, choices)

    every = len(text.words)
    return {
        "D0 T0: from much tagged text": run(every, counted),
        "D0 T0: from 500 tagged sentences": run(every, partial(counted, sentences=500)),
        "D3 T1: Jelinek's start": run(every, even),
        "D3 T1: Kupiec's start": run(KUPIECS_OWN_WORDS, even),
    }


def pattern_of(curve):
    """A fall of under a tenth of a point is taken for noise."""
    if max(curve) - curve[-1] < 0.1:
        return "classical"
    return "early maximum" if np.argmax(curve) else "initial maximum"


def patterns():
    found = curves()
    charts.accuracy_against_rounds({f"{x} ({pattern_of(y)})": y for x, y in found.items()})
    rows = [
        (name, f"{y[0]:.1f}%", f"{max(y):.1f}%", np.argmax(y), f"{y[-1]:.1f}%", pattern_of(y))
        for name, y in found.items()
    ]
    return table(("Start", "At first", "Best", "In round", f"Round {ROUNDS}", "Pattern"), rows)
