import json
import os
import random

import pytest

from fst_tagger import (
    GrammarError,
    TaggerError,
    compile_grammar,
    evaluate,
    info,
    load,
    read_grammar,
    train,
    write_grammar,
)
from fst_tagger.grammar.syntax import format_guesser_rule, format_rule
from fst_tagger.models.reference_engine import reference_tagger
from tests.support import DATA, needs_data, run


def invented_sentences(count, seed=0):
    """`run` is a verb after `to`, and the ending of a made-up word tells its tag."""
    chance = random.Random(seed)

    def made_up(ending):
        return "".join(chance.choices("bcfkmnp", k=5)) + ending

    forms = (
        lambda: [("the", "DT"), ("run", "NN"), (made_up("ed"), "VBD")],
        lambda: [("the", "DT"), ("run", "NN"), ("of", "IN"), (made_up(""), "NN")],
        lambda: [(made_up("").title(), "NNP"), ("tries", "VBZ"), ("to", "TO"), ("run", "VB")],
    )
    return [chance.choice(forms)() for _ in range(count)]


def as_text(sentences, form):
    if form == "tagged":
        return "".join(" ".join(map("/".join, each)) + "\n" for each in sentences)
    row = "{1}\t{2}\n" if form == "columns" else "{0}\t{1}\t_\t_\t{2}\t_\t_\t_\t_\t_\n"
    return "".join(
        "".join(row.format(i, *pair) for i, pair in enumerate(each, 1)) + "\n" for each in sentences
    )


def files_of(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def test_a_learned_grammar_tags_new_text_and_its_rules_carry_scores():
    grammar = train(invented_sentences(200))
    assert [format_rule(rule) for rule in grammar.rules] == ["NN -> VB if tag[-1] = TO"]
    assert all(r.origin.comment.startswith("score ") for r in grammar.rules + grammar.guesser[1:])
    result = evaluate(invented_sentences(50, seed=1), compile_grammar(grammar, single=True))
    assert (result.accuracy, result.unknown_tokens) == (1, 50)


def test_every_format_and_hash_seed_gives_the_same_bytes(tmp_path):
    chance = random.Random(0)
    noisy = [
        [(word, chance.choice([tag] * 4 + ["X", "Y"])) for word, tag in each]
        for each in invented_sentences(300)
    ]
    results = []
    for seed, form in enumerate(("tagged", "columns", "conllu")):
        (tmp_path / form).write_text(as_text(noisy, form))
        arguments = tmp_path / form, "--column", "xpos", "--k-best", "-o", tmp_path / str(seed)
        run("train", *arguments, env=os.environ | {"PYTHONHASHSEED": str(seed)})
        results.append(files_of(tmp_path / str(seed)))
    assert results[0] == results[1] == results[2]
    assert results[0]["contextual.rules"] and results[0]["k-best.rules"]


def test_the_command_reports_dev_accuracy_and_evaluate_agrees(tmp_path):
    corpus, dev, out = tmp_path / "train.txt", tmp_path / "dev.txt", tmp_path / "out"
    corpus.write_text(as_text(invented_sentences(200), "tagged"))
    dev.write_text("to/TO run/VB\nthe/DT run/VB\n")
    report = run("train", corpus, "-o", out, "--dev", dev).stderr
    assert ["accuracy", "50.00%", "75.00%"] in [line.split() for line in report.splitlines()]
    assert json.loads(run("evaluate", dev, "-m", out, "--json").stdout)["accuracy"] == 0.75


def test_the_list_ends_where_one_machine_would_outgrow_the_budget():
    chance = random.Random(0)
    sentences = [
        [(word, chance.choice("ABCD")) for word in chance.choices("abcdefgh", k=8)]
        for _ in range(150)
    ]
    whole = train(sentences, max_rules=40)
    cut = train(sentences, max_rules=40, max_states=30, k_best=True)
    assert 0 < len(cut.rules) < len(whole.rules) and cut.rules == whole.rules[: len(cut.rules)]
    assert info(compile_grammar(cut, max_states=30))["machines"] == 1
    one_more = train(sentences, max_rules=len(cut.rules) + 1)
    assert info(compile_grammar(one_more))["states"] > 30


def test_limits_on_rules_and_scores():
    sentences = invented_sentences(200)
    assert not train(sentences, max_rules=0).rules
    assert not train(sentences, min_score=10**12).rules


def test_a_larger_corpus_needs_a_higher_score(monkeypatch):
    chance = random.Random(0)
    sentences = [[(word, chance.choice("ABCD")) for word in "abcdefgh"] for _ in range(50)]
    low, high = (train(sentences, min_score=score).rules for score in (2, 5))
    assert train(sentences).rules == low != high
    monkeypatch.setattr("fst_tagger.learn.learner.TOKENS_PER_SCORE", 80)
    assert train(sentences).rules == high


def test_a_corpus_with_no_sentence_breaks_is_still_jackknifed():
    pattern = [("to", "TO"), ("run", "VB"), ("a", "DT"), ("run", "NN"), ("run", "NN")]
    grammar = train([pattern * 1000])
    assert [format_rule(rule) for rule in grammar.rules] == ["NN -> VB if tag[-1] = TO"]
    assert evaluate([pattern], compile_grammar(grammar)).accuracy == 1


@pytest.mark.parametrize("sentences", [[[("a", "X")]], [[("a", "X"), ("b", "Y")], [], [("", "Z")]]])
def test_the_smallest_corpora_train(sentences):
    assert evaluate(sentences, compile_grammar(train(sentences, k_best=True))).accuracy == 1


def test_a_users_templates_are_the_only_ones(tmp_path):
    (tmp_path / "mine").write_text("restriction = no\n\nword[-2]  # two back\ntag[-1] cost 900\n")
    grammar = train(invented_sentences(200), templates=tmp_path / "mine")
    assert [format_rule(rule) for rule in grammar.rules] == ["NN -> VB if word[-2] = tries"]
    assert not grammar.settings.restricted


@pytest.mark.parametrize(
    "text, cause",
    [
        ("tag[-1]\nlemma[0]", "mine:2: unknown attribute `lemma`"),
        ("tag[-11]", "mine:1: an offset is past the limit"),
        ("tag[1] cost much", "mine:1: a line ends with a cost"),
        ("tag[1] " * 5, "mine:1: a template has more than"),
        ("restriction = maybe", "mine:1: expected `restriction = yes`"),
        ("# none", "there is no template"),
    ],
)
def test_a_malformed_template_is_refused(tmp_path, text, cause):
    (tmp_path / "mine").write_text(text)
    with pytest.raises(GrammarError, match=cause):
        train(invented_sentences(5), templates=tmp_path / "mine")


def test_untagged_text_lets_the_guesser_use_neighbours(tmp_path):
    chance = random.Random(0)
    words = {"".join(chance.choices("abc", k=9)): chance.choice("NV") for _ in range(300)}
    pairs = [f"{'the' if tag == 'N' else 'to'} {word}\n" for word, tag in words.items()]
    (tmp_path / "text").write_text("".join(pairs) + "the xxx\nto yyy\n")
    grammar = train([[pair] for pair in words.items()], untagged=tmp_path / "text")
    assert "if after = t" in format_guesser_rule(grammar.guesser[1])
    assert len(grammar.bigrams) == 1
    assert compile_grammar(grammar).tags(["xxx", "yyy"]) == ["N", "V"]


def test_awkward_tokens_train_and_come_back_from_the_files(tmp_path):
    words = ["STAART", "<eps>", "#", "[x]", "\\", "->", "=", '"', "__class__", "a b", "\U0001f600"]
    words += ["EDGE", "*", "or", "\0", "\ud800"]
    sentences = [[(word, "W"), ("x", word)] for word in words] * 10
    grammar = train(sentences, k_best=True)
    write_grammar(grammar, tmp_path / "out")
    assert read_grammar(tmp_path / "out") == grammar
    for tagger in reference_tagger(grammar), compile_grammar(grammar), load(tmp_path / "out"):
        assert evaluate(sentences, tagger).accuracy == 1


@pytest.mark.parametrize(
    "name, text, cause",
    [
        ("a.txt", "a/DT cat/NN\nthe/DT dog barks/VBZ\n", "a.txt:2: `dog` has no tag"),
        ("a.tsv", "a\tDT\ncat\tNN\ndog\n", "a.tsv:3: `dog` has no tag"),
        ("a.conllu", as_text([[("a", "DT")]], "conllu"), "a.conllu:1: no word has a tag"),
        ("a.txt", "\n", "a.txt: the file has no sentences"),
    ],
)
def test_a_missing_tag_is_refused_and_nothing_is_written(tmp_path, name, text, cause):
    (tmp_path / name).write_text(text)
    assert cause in run("train", tmp_path / name, "-o", tmp_path / "out", status=2).stderr
    assert not (tmp_path / "out").exists()


def test_sentences_in_memory_must_be_pairs():
    with pytest.raises(TypeError, match="pairs"):
        train([["ab", "cd"]])
    with pytest.raises(TaggerError, match="no sentences"):
        train([])


@needs_data
def test_vietnamese_beats_the_perceptron_in_one_machine():
    folder = DATA / "vietnamese"
    tagger = compile_grammar(train(folder / "vi_vtb-ud-train.conllu"), single=True)
    assert tagger.column == "upos"
    assert evaluate(folder / "vi_vtb-ud-dev.conllu", tagger).accuracy > 0.84
