import random

import numpy as np
import pytest

from fst_tagger.evaluation.baselines.counts import count
from fst_tagger.evaluation.baselines.log_linear import fit_weights
from fst_tagger.evaluation.baselines.train import train_baseline
from fst_tagger.evaluation.baselines.variable_memory import variable_memory
from fst_tagger.formats.sentence import Sentence


def corpus(*lines):
    pairs = (zip(*(token.split("/") for token in line.split()), strict=True) for line in lines)
    return [Sentence(list(words), list(tags)) for words, tags in pairs]


def test_variable_memory_sees_three_tags_back_where_that_helps():
    lines = ["is/BEZ very/QL well/RB made/VBN"] * 40 + ["he/PN very/QL well/RB made/VBD"] * 30
    words = "he very well made".split()
    assert train_baseline("trigram", corpus(*lines)).tags(words)[-1] == "VBN"
    assert train_baseline("variable-memory", corpus(*lines)).tags(words)[-1] == "VBD"


def test_variable_memory_forgets_what_tells_nothing():
    choose = random.Random(0)
    noise = Sentence(["w"] * 3000, choose.choices("XYZ", k=3000))
    transitions = variable_memory(count([noise]))
    table = np.exp(transitions.scores(*[np.arange(4)] * (transitions.order + 1)))
    assert table.sum(axis=-1) == pytest.approx(1)
    assert np.allclose(table, table.reshape(-1, 4, 4)[0])


def test_fitted_weights_give_each_tag_its_observed_share():
    gold = np.repeat([1, 2, 1, 2], [300, 100, 100, 400])
    odds = np.exp(fit_weights([[0]] * 400 + [[1]] * 500, [0, 1], gold, 3)[:, 1:])
    assert odds[:, 0] / odds.sum(axis=1) == pytest.approx([0.75, 0.2], abs=0.005)


def test_maxent_heeds_the_words_ahead_and_the_spelling():
    lines = ["as/RB tall/JJ as/IN", "as/IN tall/JJ men/NNS"] * 10
    lines += [f"{x}{rest}" for x in ("bold", "calm", "dim") for rest in ("ly/RB", "ness/NN")]
    tagger = train_baseline("maxent", corpus(*lines))
    texts = "as tall as", "as tall men", "oddly", "oddness"
    assert [tagger.tags(text.split())[0] for text in texts] == ["RB", "IN", "RB", "NN"]


@pytest.mark.parametrize("name", ["variable-memory", "maxent"])
def test_a_word_without_a_tag_is_not_learned(name):
    tagger = train_baseline(name, corpus("a/X b/ c/Y", "b/ b/"))
    assert not tagger.knows("b") and set(tagger.tags("b a b c".split())) == {"X", "Y"}
