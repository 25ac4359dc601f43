from itertools import product

import numpy as np
import pytest

from fst_tagger.evaluation.baselines.viterbi import EDGE, Choices, Transitions, viterbi

TAGS = 5


def total_score(tags, words, table):
    chain = [EDGE] * (table.ndim - 1) + [*tags, EDGE]
    steps = sum(table[tuple(chain[i : i + table.ndim])] for i in range(len(tags) + 1))
    return steps + sum(w.scores[list(w.tags).index(t)] for w, t in zip(words, tags, strict=True))


@pytest.mark.parametrize("order", [1, 2, 3])
@pytest.mark.parametrize("length", range(7))
def test_viterbi_finds_what_exhaustive_search_finds(order, length):
    random = np.random.default_rng([order, length])
    for _ in range(25):
        table = random.normal(size=(TAGS,) * (order + 1))
        words = [
            Choices(random.permutation(np.arange(1, TAGS))[:size], random.normal(size=size))
            for size in random.integers(1, TAGS, length)
        ]
        scores = {
            tags: total_score(tags, words, table) for tags in product(*(w.tags for w in words))
        }
        transitions = Transitions(order, lambda *tags, table=table: table[np.ix_(*tags)])
        assert tuple(viterbi(words, transitions)) == max(scores, key=scores.get)
