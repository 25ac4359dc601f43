import pytest

from fst_tagger import evaluate, info, load, verify
from fst_tagger.formats.sentence import Sentence
from fst_tagger.learn.labels import Labels
from fst_tagger.learn.learner import RuleOptions
from fst_tagger.learn.templates import read_built_in
from recipes.vocabulary import choose_vocabulary
from tests.models.test_bundled_models import DEV
from tests.support import needs_data, write_folder


def test_en_small_is_one_machine_of_the_papers_size():
    facts = info(load("en-small"))
    assert facts["machines"] == 1 and facts["bytes"] <= 815_000 and "CC BY-SA" in facts["credit"]
    assert load("en-small").tags(["It", "costs", "€", "5", "🎉"]) == [
        "PRP",
        "VBZ",
        "$",
        "CD",
        "NFP",
    ]


@needs_data
def test_en_small_is_accurate_on_ewt_dev():
    assert evaluate(DEV, "en-small").accuracy >= 0.94


@pytest.mark.slow
def test_en_small_is_proved_equal_to_its_grammar():
    assert verify("en-small", "en-small", prove=True).proved


def test_a_folder_called_en_small_wins_over_the_bundled_model(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write_folder("en-small", "", "the MINE")
    assert load("en-small").tags(["the"]) == ["MINE"]


def test_a_small_lexicon_prefers_the_word_that_the_guesser_gets_wrong():
    stems = [first + second for first in "bcdfg" for second in "aeiou"]
    corpus = [Sentence([f"{stem}ting"], ["VBG"]) for stem in stems]
    corpus += [Sentence(["walking"], ["VBG"])] * 30 + [Sentence(["ceiling"], ["NN"])] * 8
    options = RuleOptions(read_built_in("k-best"), 0, 1, guesser_rules=9)
    assert choose_vocabulary(corpus, Labels(), options, 1) == {"ceiling"}
