"""Rules that look further left, and words in any case, mean the same in every runtime."""

import random

import pytest

from fst_tagger import BudgetError, GrammarError, compile_grammar, info, read_grammar, write_grammar
from tests.random_grammars import EVERY_SETTING, WORDS, all_sentences, random_scanning_grammar
from tests.support import RUNTIMES, all_taggers, grammar_of, retag, tagger_of

each_runtime = pytest.mark.parametrize("runtime", RUNTIMES)
LEXICON = 'does VBZ\nwill MD\nthe DT\nnew JJ\nprinter NN\nwork NN VB\nis VBZ\n"\\"" OPEN CLOSE\n'
QUESTIONS = """
scan verb: none -> asks if caseless[0] = does or will
scan verb: * -> other if start[0] = VBZ
scan quote: none -> open if word[0] = "\\""
scan quote: open -> none if word[0] = "\\""
NN -> VB if last[verb] = asks and tag[-1] = NN
OPEN -> CLOSE if last[quote] = open
"""


@each_runtime
def test_a_scan_reaches_any_distance_within_its_sentence(runtime):
    tagger = tagger_of(grammar_of(QUESTIONS, LEXICON, settings="case-fallback = yes"), runtime)
    question = ["DOES", "the", *["new"] * 40, "printer", "work"]
    statement = ["printer", "work"]
    tagged = tagger.tag_sents([question, statement, ["is", *question]] * 100)
    assert [each[-1][1] for each in tagged] == ["VB", "NN", "NN"] * 100
    assert tagger.tags('" new " the " work "'.split())[::2] == ["OPEN", "CLOSE"] * 2


@each_runtime
def test_a_bare_list_scans_the_given_tags(runtime):
    grammar = grammar_of("scan s: * -> seen if start[0] = A\nA -> C\nB -> D if last[s] = seen")
    assert retag(tagger_of(grammar, runtime), "B A Z Z B") == "B C Z Z D"


def test_a_scan_adds_no_states():
    assert info(compile_grammar(grammar_of(QUESTIONS, LEXICON)))["states"] == 2


@each_runtime
def test_another_case_borrows_the_entry_of_its_headword(runtime):
    grammar = grammar_of(
        "NN -> NNP if shape[0] = upper\nNN -> JJ\nNNP -> NN if usual[0] = NN and word[1] = .",
        "bush NN\nBush NNP\ngate NN\nGate NNP NN\n. .",
        settings="case-fallback = entry\ncase-tags = NNP\nrestriction = yes",
        headwords="Bush",
    )
    words = "bush bUSH gate gATE GATE Gate . Bush .".split()
    assert tagger_of(grammar, runtime).tags(words) == "NN NNP NN NN NNP NN . NNP .".split()


@pytest.mark.parametrize("seed", range(24))
def test_random_grammars_compile_to_what_they_mean(seed, tmp_path):
    chance = random.Random(seed)
    grammar = random_scanning_grammar(chance, EVERY_SETTING[seed % 8], 6)
    write_grammar(grammar, tmp_path / "grammar")
    assert read_grammar(tmp_path / "grammar") == grammar
    try:
        expected, *compiled = all_taggers(grammar, max_states=12 if seed % 3 else 100_000)
    except BudgetError:
        expected, *compiled = all_taggers(grammar)
    words = (*WORDS, "Cs", "CS")
    longer = [chance.choices(words, k=chance.randint(3, 14)) for _ in range(150)]
    for sentence in [*all_sentences(words, 2), *longer]:
        for tagger in compiled:
            assert tagger.k_best(sentence) == expected.k_best(sentence)


@pytest.mark.parametrize(
    "rules, line, cause",
    [
        ("A -> B if last[s] = x", 1, "there is no scan `s`"),
        ("scan s: * -> x\nA -> B if last[s] = y", 2, "never `y`; use one of none, x"),
        ("scan s: y -> x", 1, "never `y`"),
        ("scan s: * -> x if tag[0] = A", 1, "runs before the rules"),
        ("scan s: * -> x if start[-1] = A", 1, "one word at a time"),
        ("scan s * -> x", 1, "a colon"),
        ("scan s: * -> x\nA also B if last[s] = x", 2, "k-best rule cannot"),
    ],
)
def test_a_faulty_scan_is_refused_with_its_line(rules, line, cause):
    with pytest.raises(GrammarError, match=cause) as raised:
        grammar_of(rules)
    assert raised.value.line == line


def test_a_tag_may_be_called_scan():
    assert retag(tagger_of(grammar_of("scan -> B"), "c"), "scan") == "B"


def test_too_many_combinations_are_refused():
    scans = "".join(f"scan s{n}: * -> x if word[0] = w{n}\n" for n in range(30))
    with pytest.raises(BudgetError, match="limit of 1,000 combinations"):
        compile_grammar(grammar_of(scans))
