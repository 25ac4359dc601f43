"""How often a word takes a tag: in the lexicon, in rules, and in all that reads them."""

import random
from dataclasses import replace

import pytest

from fst_tagger import (
    GrammarError,
    compile_grammar,
    explain,
    read_grammar,
    reference,
    train,
    verify,
    write_grammar,
)
from fst_tagger.grammar.checks import check_grammar, find_slips
from fst_tagger.grammar.model import Entry
from tests.random_grammars import EVERY_SETTING, WORDS, all_sentences, random_sharing_grammar
from tests.support import RUNTIMES, all_taggers, grammar_of, tagger_of, with_settings

SHARES = "shares = yes\nrestriction = yes\n"
LEXICON = "to TO\nwalk NN VB 40%\nplan NN JJ 4% VB 10%\nbook NN VB 9%\nschool NN VB\n"
RULE = "NN -> VB if tag[-1] = TO and share[0] = VB 10%"


def tags_after_to(tagger, words):
    return " ".join(tagger.tags(["to", word])[1] for word in words.split())


@pytest.mark.parametrize("runtime", RUNTIMES)
@pytest.mark.parametrize(
    "fallback, borrowed", [("no", "NN"), ("yes", "NN"), ("entry", "VB")], ids=str
)
def test_a_rule_asks_for_at_least_its_share(runtime, fallback, borrowed):
    grammar = grammar_of(RULE, LEXICON, settings=f"{SHARES}case-fallback = {fallback}")
    tagger = tagger_of(grammar, runtime)
    assert tags_after_to(tagger, "walk plan book school zorp") == "VB VB NN NN NN"
    assert tags_after_to(tagger, "WALK BOOK") == f"{borrowed} NN"


def test_without_the_setting_a_percentage_is_a_tag(tmp_path):
    grammar = grammar_of("", "half NN 50%")
    assert grammar.lexicon == {"half": Entry(("NN", "50%"))}
    write_grammar(grammar, tmp_path / "old")
    assert (tmp_path / "old" / "lexicon.txt").read_text() == "half NN 50%\n"
    assert "shares" not in (tmp_path / "old" / "settings.txt").read_text()


def test_odd_tags_and_shares_read_back_as_they_were_written(tmp_path):
    lexicon = '5% NN "50%" 12% "a b" 30% *\nrun NN VB 5%\nrun VB JJ 7% VBP\nrun NN VB 60%'
    grammar = grammar_of(
        'NN -> VB if share[0,1] = "a b" 25% or "or" 3% or EDGE', lexicon, settings=SHARES
    )
    assert grammar.lexicon == {
        "5%": Entry(("NN", "50%", "a b"), True, (("50%", 12), ("a b", 30))),
        "run": Entry(("NN", "VB", "JJ", "VBP"), False, (("VB", 5), ("JJ", 7))),
    }
    write_grammar(grammar, tmp_path / "grammar")
    assert read_grammar(tmp_path / "grammar") == grammar


@pytest.mark.parametrize(
    "rules, lexicon, settings, cause",
    [
        ("", "a A\nb A 60% B", SHARES, r"lexicon.txt:2: .*other than the start tag"),
        ("", "b 60% B", SHARES, "other than the start tag"),
        ("", "b A B 5% 6%", SHARES, "once"),
        ("", "b A B 101%", SHARES, "whole number from 0% to 100%"),
        ("", "b A B 2.5%", SHARES, "whole number"),
        ("A -> B if share[0] = B 7%", "b A B", SHARES, r"rules.txt:1: .*3% or 10% or 25%"),
        ("A -> B if share[0] = B", "b A B", SHARES, "expected a share after the tag"),
        ("A -> B if share[0] = B 3%", "b A B", "", r"rules.txt:1: .*`shares = yes`"),
        ("A -> B if share[0] = B 3%", None, "shares = yes", "needs a lexicon"),
        ("", "b A B", "shares = some", "yes or no"),
    ],
)
def test_mistakes_are_named(rules, lexicon, settings, cause):
    with pytest.raises(GrammarError, match=cause):
        grammar_of(rules, lexicon, settings=settings)


def test_shares_cannot_be_kept_without_their_setting():
    with pytest.raises(GrammarError, match="`shares = yes`"):
        check_grammar(with_settings(grammar_of("", LEXICON, settings=SHARES), shares=False))


def test_a_misspelt_tag_draws_a_warning():
    grammar = grammar_of("NN -> VB if share[0] = VBB 3%", LEXICON, settings=SHARES)
    assert "nothing produces the tag VBB" in next(find_slips(grammar))


@pytest.mark.filterwarnings("ignore::fst_tagger.GrammarWarning")
@pytest.mark.parametrize("seed", range(8))
def test_random_grammars_compile_to_what_they_mean_and_are_proved(seed):
    grammar = random_sharing_grammar(random.Random(seed), EVERY_SETTING[seed], 6)
    sentences = list(all_sentences((*WORDS, "B"), 3))
    expected, *others = ([*map(each.k_best, sentences)] for each in all_taggers(grammar))
    assert others == [expected, expected]
    verdict = verify(grammar, compile_grammar(grammar), prove=True)
    assert verdict.proved and "Warning" not in str(verdict), str(verdict)


def test_verify_finds_a_share_that_has_crossed_a_grade():
    grammar = grammar_of(RULE, LEXICON, settings=SHARES)
    edited = grammar_of(RULE, LEXICON.replace("VB 9%", "VB 11%"), settings=SHARES)
    assert list(verify(edited, compile_grammar(grammar)).difference.words) == ["to", "book"]


def test_explain_shows_the_entry_and_the_rule():
    told = str(explain("to plan", grammar_of(RULE, LEXICON, settings=SHARES)))
    assert "plan NN JJ 4% VB 10%" in told and RULE in told


def test_an_own_word_has_no_shares():
    grammar = grammar_of(
        "TO -> IN if share[1] = VB 25%", "to TO IN\nwalk NN VB 40%", settings=SHARES
    )
    for own, expected in ({}, ["IN", "NN"]), ({"walk": "NN"}, ["TO", "NN"]):
        tokens = reference.look_up_all(grammar, ["to", "walk"], None, own)
        assert reference.apply_rules(grammar, tokens) == expected
    assert verify(grammar, compile_grammar(grammar), prove=True).proved


def two_sorts_of_words():
    """After `to`, a word that is often a verb is one, and a word that is seldom a verb is not."""
    corpus = []
    for _ in range(10):
        for n in range(4):
            corpus += [[("to", "TO"), (f"walk{n}", "VB")]] * 4 + [[(f"walk{n}", "NN")]] * 6
            corpus += [[("to", "TO"), (f"school{n}", "NN")]] * 5 + [[(f"school{n}", "NN")]] * 14
            corpus += [[("will", "MD"), (f"school{n}", "VB")]]
    return corpus


def test_shares_are_learned_only_for_templates_that_test_them(tmp_path):
    (tmp_path / "with").write_text("tag[-1]\nshare[0] tag[-1]")
    (tmp_path / "without").write_text("tag[-1]")
    grammar = train(two_sorts_of_words(), templates=tmp_path / "with")
    assert grammar.lexicon["walk0"].shares == (("VB", 39),)
    assert tags_after_to(compile_grammar(grammar), "walk0 school0") == "VB NN"
    plain = train(two_sorts_of_words(), templates=tmp_path / "without")
    assert not plain.settings.shares and not plain.lexicon["walk0"].shares
    assert tags_after_to(compile_grammar(plain), "walk0 school0") == "NN NN"


def test_adapting_moves_shares_towards_the_corpus():
    original = grammar_of(RULE, LEXICON, settings=SHARES)
    corpus = [[("to", "TO"), ("school", "VB")], [("school", "NN")], [("school", "NN")]] * 10
    adapted = train([*corpus, [("plan", "NN")]], base=original, max_rules=0)
    assert adapted.lexicon["school"] == Entry(("NN", "VB"), False, (("VB", 20),))
    assert adapted.lexicon["plan"].shares == (("JJ", 3), ("VB", 9))
    assert adapted.lexicon["walk"] == original.lexicon["walk"]
    assert tags_after_to(compile_grammar(replace(adapted, rules=original.rules)), "school") == "VB"
