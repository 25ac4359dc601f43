import numpy as np
import pytest

from benchmarks.reproduce.unsupervised import dictionary_of, numbered
from fst_tagger.learn.unsupervised import ambiguous_text as module
from fst_tagger.learn.unsupervised.ambiguous_text import ambiguous_text, sample_of
from fst_tagger.learn.unsupervised.baum_welch import even_start, label_by_hmm, observe
from fst_tagger.learn.unsupervised.narrowing import Narrower, label_by_narrowing
from fst_tagger.progress import silent
from recipes import data
from tests.support import DATA, grammar_of, needs_data


def text_of(lexicon, *lines):
    dictionary = grammar_of("", lexicon, settings="case-fallback = entry")
    return ambiguous_text([line.split() for line in lines], dictionary)


def first_rule(text):
    return str(next(Narrower(text).rules()))


def test_a_rule_is_scored_on_the_unambiguous_words_in_its_context():
    lexicon = "the AT\na AT\ndog NN\nmust MD\ncan MD NN\nis BEZ\nwas BEDZ"
    text = text_of(lexicon, "the dog is", "a dog is", "a dog is", "must", "the can was")
    assert first_rule(text) == "MD or NN -> NN if tag[-1] = AT"


def test_a_tag_gains_nothing_by_being_common_everywhere():
    # After "x" there are 4 of A and 3 of B. But those are all of B's tokens, and few of A's.
    lines = *["x a y"] * 4, *["x b y"] * 3, *["y a y"] * 30, "x either z"
    text = text_of("x X\ny Y\nz Z\na A\nb B\neither A B", *lines)
    assert first_rule(text) == "A or B -> B if tag[-1] = X"


def test_a_word_that_one_rule_settles_is_context_for_the_next():
    lexicon = "x X\ny Y\nb B\nd D\nab A B\ncd C D\nz Z\na A\nc C"
    text = text_of(lexicon, *["x b y", "y b d y"] * 5, *["z a z c z"] * 20, "x ab cd x")
    assert [text.tags[tag] for tag in label_by_narrowing(text, silent)[-3:-1]] == ["B", "D"]


def test_jelineks_and_kupiecs_starts_give_the_values_worked_out_on_paper():
    text = text_of("a X\nb X Y\nc X Y", "a b b b c c")
    found = []
    for own_words in (3, 0):
        observations, choices = observe(text, own_words)
        emissions = even_start(observations, choices, 3).emissions
        found.append(emissions[choices.cells(observations[[0, 1, 4]])])
    assert found[0] == pytest.approx([2 / 7, 3 / 7, 3 / 5, 2 / 7, 2 / 5], abs=1e-4)
    assert found[1] == pytest.approx([2 / 7, 5 / 7, 1, 5 / 7, 1], abs=1e-4)


def test_an_unlisted_word_takes_the_tags_of_its_headword_or_of_words_like_it():
    lexicon = "".join(f"{x}ly RB\n{x}s NNS VBZ\n" for x in "abcdefghijkl")
    text = text_of(lexicon, "ALY oddly cats")
    allowed = [[text.tags[tag] for tag in tags] for tags in text.allowed]
    assert allowed == [["RB"], ["RB"], ["NNS", "VBZ"]]


def test_a_long_text_is_sampled_from_end_to_end_and_long_sentences_are_cut(monkeypatch):
    dictionary = grammar_of("", "a X\nb X")
    assert list(map(len, sample_of([["a"] * 600], dictionary, silent))) == [250, 250, 100]
    monkeypatch.setattr(module, "_BUDGET", 500)
    said = []
    sample = sample_of([["a"]] * 500 + [["b"]] * 500, dictionary, said.append)
    assert sample == sorted(sample) and 30 < sample.count(["a"]) < 70
    assert said == ["sampling: 100 of 1,000 tokens are enough"]


@needs_data
def test_both_methods_label_brown_better_than_88_percent():
    corpus = data.tagged(DATA / "brown" / "train.txt")
    text, gold = numbered(corpus[::10], dictionary_of(corpus, 0.01))
    tbl, hmm = (np.mean(f(text, silent) == gold) for f in (label_by_narrowing, label_by_hmm))
    assert 0.88 < tbl < hmm
