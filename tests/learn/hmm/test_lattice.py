from itertools import pairwise, product

import numpy as np
import pytest

from fst_tagger.learn.hmm.lattice import Choices, Hmm, Lattice

TAGS = 5


def paths(observations, choices, hmm):
    """Every way to tag one sentence: its probability, its cells and its pairs of tags."""
    for cells in product(*(np.flatnonzero(choices.owners == each) for each in observations)):
        pairs = list(pairwise([0, *choices.tags[list(cells)], 0]))
        steps = np.prod([hmm.transitions[pair] for pair in pairs])
        yield steps * hmm.emissions[list(cells)].prod(), list(cells), pairs


@pytest.mark.parametrize("seed", range(20))
def test_both_algorithms_find_what_trying_every_path_finds(seed):
    random = np.random.default_rng(seed)
    choices = Choices.of(random.permutation(np.arange(1, TAGS))[:n] for n in (1, 1, 2, 2, 3, 4))
    hmm = Hmm(random.random((TAGS, TAGS)), random.random(len(choices.tags)))
    sentences = [random.integers(1, 7, length) for length in random.integers(1, 6, 4)]
    best, of_pairs, of_cells = [], np.zeros((TAGS, TAGS)), np.zeros(len(choices.tags))
    for sentence in sentences:
        ways = list(paths(sentence, choices, hmm))
        best += choices.tags[max(ways)[1]].tolist()
        total = sum(way[0] for way in ways)
        for probability, cells, pairs in ways:
            np.add.at(of_cells, cells, probability / total)
            np.add.at(of_pairs, tuple(np.transpose(pairs)), probability / total)

    numbers = np.repeat(np.arange(4), list(map(len, sentences)))
    lattice = Lattice(np.concatenate(sentences), numbers, choices, TAGS)
    assert lattice.viterbi(hmm).tolist() == best
    pairs, cells = lattice.expected_counts(hmm)
    assert pairs == pytest.approx(of_pairs)
    assert cells[1:] == pytest.approx(of_cells[1:])


def test_a_long_run_of_ambiguous_words_does_not_underflow():
    choices = Choices.of([(1, 2)])
    hmm = Hmm(np.full((3, 3), 1 / 3), np.array([1, 1e-9, 3e-9]))
    lattice = Lattice(np.ones(500, int), np.zeros(500, int), choices, 3)
    assert lattice.viterbi(hmm).tolist() == [2] * 500
    assert lattice.expected_counts(hmm)[1][1:] == pytest.approx([125, 375])
