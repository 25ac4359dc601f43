import random
import subprocess
import sys

import numpy as np
import pytest

from benchmarks.reproduce.charniak import percent_right, report
from fst_tagger.errors import TaggerError
from fst_tagger.evaluation.baselines.counts import count
from fst_tagger.evaluation.baselines.names import NAMES
from fst_tagger.evaluation.baselines.smoothing import relative_frequencies, smoothed_frequencies
from fst_tagger.evaluation.baselines.train import train_baseline
from fst_tagger.evaluation.baselines.transitions import bigram_transitions, trigram_transitions
from fst_tagger.formats.readers.corpus import read_corpus
from fst_tagger.formats.readers.plain import read_tagged
from fst_tagger.formats.sentence import Sentence
from tests.support import DATA, ROOT, needs_data

# Numerical warnings would reach the user, and would mean a probability of zero.
pytestmark = pytest.mark.filterwarnings("error")


def corpus(*lines):
    return list(read_tagged(enumerate(lines), "corpus"))


def tagged(name, sentences, text):
    return " ".join(train_baseline(name, sentences).tags(text.split()))


@pytest.mark.parametrize("name", NAMES)
def test_all_but_the_most_frequent_tag_heed_the_tag_before(name):
    sentences = corpus("the/DT run/NN", "to/TO run/VB", "to/TO run/VB")
    assert tagged(name, sentences, "the run") == ("DT VB" if name == "most-frequent" else "DT NN")


def test_only_trigrams_see_two_tags_back():
    sentences = corpus(*["is/BEZ clearly/RB marked/VBN"] * 9, *["he/PN clearly/RB marked/VBD"] * 5)
    assert tagged("bigram", sentences, "he clearly marked") == "PN RB VBN"
    assert tagged("trigram", sentences, "he clearly marked") == "PN RB VBD"


def test_equation_20_counts_a_common_tag_twice():
    sentences = corpus(*["other/A"] * 8, "w/A", "w/B", "w/B")
    assert tagged("bigram-tag-given-word", sentences, "w") == "A"
    assert tagged("bigram", sentences, "w") == "B"


def test_smoothing_lets_a_rare_word_take_a_new_tag():
    sentences = corpus(*["to/TO go/VB"] * 5, "the/DT run/NN", "the/DT walk/NN", "to/TO walk/VB")
    assert tagged("bigram", sentences, "to run") == "TO NN"
    assert tagged("bigram-smoothed", sentences, "to run") == "TO VB"


@pytest.mark.parametrize("name", ["bigram-endings", "trigram"])
def test_an_unknown_word_is_tagged_by_its_ending(name):
    sentences = corpus(
        *(f"{root}{rest}" for root in ("bold", "calm") for rest in ("/JJ", "ly/RB", "ness/NN"))
    )
    guesses = [tagged(name, sentences, word) for word in ("rakishly", "rakishness")]
    assert guesses == ["RB", "NN"]


def test_equations_16_23_and_26_give_the_values_worked_out_on_paper():
    counts = count(corpus("a/X a/X a/Y", "b/X b/X c/Z"))
    plain, smoothed = relative_frequencies(counts), smoothed_frequencies(counts.tokens, 4)
    assert plain("a") == pytest.approx([0, 2 / 3, 1 / 3, 0])
    assert plain("new") == pytest.approx([0, 1 / 2, 1 / 4, 1 / 4])
    assert smoothed("new") == pytest.approx(plain("new"))
    # The one word met a third time took a new tag then, and none met a second time did.
    assert smoothed("b") == pytest.approx([0, 1 / 2, 1 / 4, 1 / 4])
    assert smoothed("c") == pytest.approx([0, 0, 0, 1])
    after_x = np.exp(bigram_transitions(counts).scores(np.array([1]), np.arange(4)))[0]
    assert after_x == pytest.approx([0, 1 / 2, 1 / 4, 1 / 4], abs=1e-4)


def test_trigram_probabilities_sum_to_one_after_a_history_that_occurs():
    counts = count(corpus("a/X b/Y c/Z", "a/X b/Y a/X", "b/Y b/Y c/Z", "c/Z"))
    tags = np.arange(4)
    sums = np.exp(trigram_transitions(counts).scores(tags, tags, tags)).sum(axis=2)
    occurring = [(0, 0), (0, 1), (0, 2), (0, 3), (1, 2), (2, 1), (2, 2), (2, 3)]
    assert [tuple(pair) for pair in np.argwhere(np.isclose(sums, 1))] == occurring


@pytest.mark.parametrize("name", NAMES)
def test_any_corpus_gives_every_word_one_of_its_tags(name):
    choose = random.Random(0)

    def words(most):
        lengths = choose.choices(range(7), k=choose.randint(1, most))
        return ["".join(choose.choices("aaaaaaÉ-1", k=length)) for length in lengths]

    for _ in range(100):
        texts = [words(4) for _ in range(choose.randint(1, 4))] * choose.choice([1, 40])
        sentences = [Sentence(text, choose.choices("XYZ", k=len(text))) for text in texts]
        tagger = train_baseline(name, [*sentences, Sentence([], [])])
        text = [*words(6), *texts[0], "a" * 2000]
        tags = tagger.tags(text)
        assert len(tags) == len(text)
        assert set(tags) <= {tag for each in sentences for tag in each.tags}
        assert all(map(tagger.knows, texts[0])) and not tagger.knows(text[-1])
        assert tagger.tags([]) == []


def test_unknown_words_in_a_row_do_not_try_every_triple_of_a_large_tag_set():
    sentences = corpus(*(f"w{i}/T{i}" for i in range(2000)), "x/N y/N z/N")
    assert tagged("trigram", sentences, "p q r") == "N N N"


@pytest.mark.parametrize(
    ("name", "sentences", "message"),
    [
        ("tri", corpus("a/X"), "no baseline `tri`; choose one of most-frequent, "),
        ("bigram", [], "nothing to train on"),
        ("bigram", [Sentence(["a"])], "lacks tags"),
        ("bigram", [Sentence(["a", "b"], ["X"])], "lacks tags"),
        ("bigram", [Sentence(["a"], [""])], "nothing to train on"),
        ("bigram", corpus(*(f"NN/w{i}" for i in range(5001))), "5,001 tags .* words come before"),
    ],
)
def test_bad_input_is_refused(name, sentences, message):
    with pytest.raises(TaggerError, match=message):
        train_baseline(name, sentences)


def test_the_names_need_no_numpy():
    code = "import sys, fst_tagger.evaluation.baselines.names; sys.exit('numpy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], cwd=ROOT).returncode == 0


def test_the_report_sets_our_figures_beside_the_papers(tmp_path):
    for name in ("train", "train-full"):
        (tmp_path / f"{name}.txt").write_text("a/X b/Y\n")
    (tmp_path / "test.txt").write_text("a/X b/Y\n")
    (tmp_path / "test-full.txt").write_text("a/X b/Y-TL\n")
    rows = report(tmp_path).splitlines()[2:]
    assert len(rows) == 8
    assert rows[0] == "| all | `most-frequent` | 12, 16 | 90.25 | 50.00 | -40.25 |"
    assert rows[-1] == "| reduced | `bigram-endings` | 36, 26, 23 | 96.45 | 100.00 | +3.55 |"


@needs_data
@pytest.mark.parametrize(("name", "paper"), [("bigram", 95.97), ("bigram-endings", 96.45)])
def test_brown_gives_charniaks_figure(name, paper):
    train, test = (
        read_corpus(DATA / "brown" / f"{part}.txt", "xpos") for part in ("train", "test")
    )
    assert percent_right(train_baseline(name, train), test) == pytest.approx(paper, abs=0.5)
