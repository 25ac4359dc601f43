"""Learning from a corpus together with text that a teacher has labelled."""

import random
from dataclasses import replace

import pytest

from fst_tagger import TaggerError, compile_grammar, info, train, verify
from fst_tagger.grammar.syntax import format_rule
from fst_tagger.learn.labels import Labels
from fst_tagger.learn.symbols import SymbolCounter
from tests.random_grammars import EVERY_SETTING, random_scanning_grammar
from tests.support import run

CORPUS = [[("the", "DT"), ("cat", "NN"), ("sleeps", "VBZ"), (".", ".")]] * 20
TAGS = {"the": "DT", "to": "TO", "tries": "VBZ", "sleeps": "VBZ", ".": ".", "Oslo": "NNP"}
RAW = "the lily tries to swim .\nthe swim sleeps .\nthe swim tries Oslo .\n" * 30


def teacher(sentences):
    return [
        [
            "VB" if before == "to" else TAGS.get(word, "NN")
            for before, word in zip(["", *words], words, strict=False)
        ]
        for words in sentences
    ]


def wide_corpus():
    return [*CORPUS, [("to", "TO"), ("go", "VB"), ("Rome", "NNP")]]


def labelled(text):
    sentences = [line.split() for line in text.splitlines()]
    pairs = map(zip, sentences, teacher(sentences))
    return "".join(" ".join(map("/".join, each)) + "\n" for each in pairs)


def test_a_function_teaches_words_and_rules_that_the_corpus_lacks(tmp_path):
    (tmp_path / "raw.txt").write_text(RAW)
    grammar = train(wide_corpus(), raw=[tmp_path / "raw.txt"], teacher=teacher)
    tagger = compile_grammar(grammar, single=True)
    for recase in str, str.upper, str.title:
        words = recase("the lily tries to swim .").split()
        assert tagger.tags(words) == "DT NN VBZ TO VB .".split()
    assert verify(grammar, tagger, prove=True).proved


def test_the_command_lists_only_words_that_two_sources_attest(tmp_path):
    (tmp_path / "corpus").write_text(labelled("the cat tries to go Oslo .\n" * 9))
    (tmp_path / "one").write_text(labelled(RAW + "the jargon .\n" * 50 + "the slip .\n"))
    (tmp_path / "two").write_text(labelled(RAW + "the slip .\n"))
    run("train", "corpus", "--labelled", "one", "two", "-o", "grammar", cwd=tmp_path)
    lexicon = (tmp_path / "grammar" / "lexicon.txt").read_text()
    assert "swim NN VB\n" in lexicon and "jargon" not in lexicon and "slip" not in lexicon
    assert not (tmp_path / "grammar.work").exists()


def test_labels_from_another_tag_set_are_refused(tmp_path):
    (tmp_path / "upos.txt").write_text("the/DET cat/NOUN sleeps/VERB\n" * 9)
    with pytest.raises(TaggerError, match="upos.txt: 100% of the labels .* such as DET"):
        train(CORPUS, labelled=tmp_path / "upos.txt")


def test_the_sample_is_bounded_and_prefers_the_higher_rank():
    labels = Labels(sample_tokens=30)
    for number in range(1000):
        labels.offer([f"w{number}", "x", "y"], ["A"] * 3, rank=int(number % 200 == 7))
    firsts = [sentence.words[0] for sentence in labels.sentences()]
    assert len(firsts) == 10 and {f"w{n}" for n in range(7, 1000, 200)} <= set(firsts)


def test_templates_may_test_a_scan(tmp_path):
    (tmp_path / "templates").write_text("scan verb: * -> modal if start[0] = MD\nlast[verb]\n")
    gaps = ([("new", "JJ")] * length for length in range(20))
    corpus = [
        [first, *gap, ("work", tag)]
        for gap in gaps
        for first, tag in [(("will", "MD"), "VB"), *[(("the", "DT"), "NN")] * 2]
    ]
    grammar = train(corpus, templates=tmp_path / "templates")
    assert list(map(format_rule, grammar.rules)) == ["NN -> VB if last[verb] = modal"]


def test_a_rule_pays_for_its_symbols(tmp_path):
    corpus = [[("to", "TO"), ("run", "VB")]] * 20 + [[("a", "DT"), ("run", "NN")]] * 40
    for cost, wanted in ("0", "word[-1]"), ("1", "tag[-1]"):
        (tmp_path / "templates").write_text(f"symbol-cost = {cost}\nword[-1]\ntag[-1]\n")
        (rule,) = train(corpus + [[("so", "TO")]] * 9, templates=tmp_path / "templates").rules
        assert wanted in format_rule(rule)


@pytest.mark.parametrize("seed", range(6))
def test_the_count_of_symbols_is_near_the_compilers(seed):
    grammar = random_scanning_grammar(random.Random(seed), EVERY_SETTING[3], 6)
    grammar = replace(grammar, k_best=())
    counter = SymbolCounter(grammar, ())
    for rule in grammar.rules:
        counter.add(rule)
    actual = info(compile_grammar(grammar))["symbols"]
    assert actual / 4 <= len(counter) <= 2 * actual
