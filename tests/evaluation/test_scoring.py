import json

import pytest

from fst_tagger import TaggerError, evaluate
from tests.support import RUNTIMES, grammar_of, run, tagger_of, write_folder

PARTS = "NN -> VB if tag[-1] = TO\nNN also VB if word[0] = run", "to TO\nrun NN VB\n"
GOLD = "to/TO run/VB\nrun/VB fast/RB dog/NN\n"


@pytest.fixture
def gold(tmp_path):
    (tmp_path / "gold.txt").write_text(GOLD)
    return tmp_path / "gold.txt"


@pytest.mark.parametrize("runtime", RUNTIMES)
def test_every_figure_of_a_small_example(gold, runtime):
    tagger = tagger_of(grammar_of(*PARTS), runtime)
    result = evaluate(gold, tagger)
    assert (result.tokens, result.unknown_tokens, result.tags_per_word) == (5, 2, 1)
    assert (result.accuracy, result.known_accuracy, result.unknown_accuracy) == (3 / 5, 2 / 3, 0.5)
    assert result.tags["NN"] == {"count": 1, "precision": 1 / 3, "recall": 1}
    assert result.tags["RB"] == {"count": 1, "precision": None, "recall": 0}
    assert result.confusions[0] == {"gold": "VB", "given": "NN", "count": 1}
    wider = evaluate(gold, tagger, k_best=True)
    assert (wider.accuracy, wider.tags_per_word) == (4 / 5, 6 / 5)


def test_the_command_prints_a_table_or_json(gold, tmp_path):
    model = write_folder(tmp_path / "model", *PARTS)
    rows = [line.split() for line in run("evaluate", gold, "-m", model).stdout.splitlines()]
    assert ["accuracy", "60.00%"] in rows and ["VB", "2", "100.00%", "50.00%"] in rows
    facts = json.loads(run("evaluate", gold, "-m", model, "--json", "--k-best").stdout)
    assert (facts["accuracy"], facts["tags_per_word"]) == (0.8, 1.2)


def test_one_command_trains_a_grammar_and_a_baseline(gold, tmp_path):
    (tmp_path / "train.txt").write_text("to/TO run/VB\nthe/DT run/NN\nthe/DT run/NN\n" * 20)
    (tmp_path / "test.txt").write_text("to/TO run/VB\n")
    options = "--train", tmp_path / "train.txt", "--baseline", "most-frequent", "--json"
    facts = json.loads(run("evaluate", tmp_path / "test.txt", *options).stdout)
    assert (facts["accuracy"], facts["baselines"]["most-frequent"]["accuracy"]) == (1, 0.5)
    assert "--train" in run("evaluate", gold, "--baseline", "trigram", status=2).stderr


def test_a_bare_list_is_refused(gold):
    with pytest.raises(TaggerError, match="bare rule list"):
        evaluate(gold, grammar_of("A -> B"))


def test_a_word_with_no_tag_is_context_but_is_not_scored():
    with pytest.warns(UserWarning, match="1 of 2 words have the tag `_`"):
        result = evaluate([[("to", "_"), ("run", "VB")]], grammar_of(*PARTS))
    assert (result.tokens, result.accuracy, list(result.tags)) == (1, 1, ["VB"])


@pytest.mark.parametrize("tag, remedy", [("VERB", "choose another model"), ("vb", "letter case")])
def test_tags_that_are_not_the_models_get_a_warning(tag, remedy):
    with pytest.warns(UserWarning, match=f"50% .* not the model's, such as {tag}; .*{remedy}"):
        assert evaluate([[("to", "TO"), ("run", tag)]], grammar_of(*PARTS)).accuracy == 0.5


def test_the_format_of_standard_input_is_told_or_named(tmp_path):
    command = "evaluate", "-", "-m", write_folder(tmp_path, *PARTS), "--json"
    assert json.loads(run(*command, stdin="word,tag\nto,TO\nrun,VB\n").stdout)["accuracy"] == 1
    assert json.loads(run(*command, "--input", "vertical", stdin="a/b c/d").stdout)["tokens"] == 1
