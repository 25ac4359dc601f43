from dataclasses import replace

import pytest

from fst_tagger import evaluate, info, load, read_grammar, train, verify
from tests.support import DATA, ROOT, needs_data

each_model = pytest.mark.parametrize("name, column", [("en-ptb", "xpos"), ("en-upos", "upos")])
UNCHECKED = ROOT / "fst_tagger" / "learn" / "template_sets" / "default.txt"


@each_model
def test_it_is_one_small_machine_with_its_credit(name, column):
    facts = info(load(name))
    assert (facts["machines"], facts["column"]) == (1, column)
    assert facts["bytes"] <= 5_000_000 and facts["k_best_rules"] > 0
    assert "Silveira" in facts["credit"] and "CC BY-SA 4.0" in facts["credit"]


def test_the_smaller_one_is_proved_equal_to_its_grammar():
    assert verify("en-upos", "en-upos", prove=True).proved


@needs_data
@each_model
def test_its_grammar_is_what_the_defaults_learn_from_ewt_train(name, column):
    stored = read_grammar(ROOT / "grammars" / name)
    corpus = DATA / "ewt" / "en_ewt-ud-train.conllu"
    learned = train(corpus, column=column, templates=UNCHECKED, k_best=True)
    is_fresh = learned == replace(stored, settings=replace(stored.settings, credit=""))
    assert is_fresh, "grammars/ is stale; run `make models`"


@needs_data
@pytest.mark.parametrize("name, least", [("en-ptb", 0.933), ("en-upos", 0.94)])
def test_it_is_accurate_and_equals_the_reference_on_ewt_dev(name, least):
    dev = DATA / "ewt" / "en_ewt-ud-dev.conllu"
    assert evaluate(dev, name).accuracy >= least
    assert evaluate(dev, name, k_best=True).accuracy >= 0.97
    assert verify(name, name, corpus=dev).equal
