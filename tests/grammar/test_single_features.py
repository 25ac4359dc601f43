"""Feature rules that test and set one feature at a time."""

import warnings
from itertools import product
from random import Random

import pytest

from fst_tagger import (
    GrammarError,
    GrammarWarning,
    compile_grammar,
    explain,
    read_grammar,
    verify,
    write_grammar,
)
from fst_tagger.formats.analyses import with_features
from fst_tagger.grammar import whole_analyses
from tests.support import ROOT, RUNTIMES, all_taggers, grammar_of, tagger_of

FROZEN = ROOT / "tests" / "frozen" / "single-features"
TABLE = """a A -> Case=Nom|Number=Sing
b A -> X|Number=Plur
suffix "" B -> Case=Gen"""


def with_rules(rules, **parts):
    return grammar_of(
        "", "a A\nb A\nc B\nd C", "* -> A", features=TABLE, **{"feature-rules": rules}, **parts
    )


def features(tagger, text):
    return [word.feats for word in tagger.annotate_tokens(text.split())]


@pytest.mark.parametrize("runtime", RUNTIMES)
def test_a_rule_changes_only_what_it_names(runtime):
    tagger = tagger_of(read_grammar(FROZEN), runtime)
    assert features(tagger, "la jeune artiste") == ["Gender=Fem|Number=Sing"] * 3
    assert features(tagger, "jeune artiste") == ["Gender=Masc|Number=Sing"] * 2
    assert features(tagger, "filles jeunes") == ["Gender=Fem|Number=Plur"] * 2
    assert features(tagger, "les jeunes filles")[0] == "Gender=Fem|Number=Plur"
    assert features(tagger, "rouge rouge") == ["Degree=Pos|Number=Sing", "Gender=Masc|Number=Sing"]


@pytest.mark.parametrize(
    ("old", "items", "new"),
    [
        ("A/_", "Case=Nom", "A/Case=Nom"),
        ("A/Case=Nom", "Case=", "A/_"),
        ("A/X|NumType=Ord", "Number=Sing Case=Nom", "A/X|Case=Nom|Number=Sing|NumType=Ord"),
        ("A/Number[psor]=Plur", "Number=Sing", "A/Number=Sing|Number[psor]=Plur"),
        ("A/B/Z=1|Y=2", "Y=2 X=", "A/B/Z=1|Y=2"),
    ],
)
def test_features_are_set_in_the_order_of_ud(old, items, new):
    assert with_features(old, items.split()) == new


def random_rule(chance):
    parts = "A B C X Case=Nom Case=Gen Case= Number=Sing Number=Plur Number=".split()

    def test():
        place = chance.choice(["0", "0", "-1", "1", "-2,-1", "0,1"])
        values = [" ".join(chance.sample(parts, chance.choice([1, 1, 2]))), "EDGE", "Case=Gen"]
        whole = "A/Case=Nom|Number=Sing or B/Case=Gen or A/X|Case=Gen|Number=Plur"
        partial = " or ".join(values[: chance.choice([1, 1, 2, 3])])
        options = ("has", partial), ("had", partial), ("tag", whole), ("word", "a or c")
        return "{0}[{2}] = {1}".format(*chance.choice(options * 2 + options[:2] * 2), place)

    change = chance.choice(
        [*(f"set {x}" for x in parts[4:]), "set Case=Nom Number=", "C/_ -> C/Case=Gen"]
    )
    return f"{change} if {' and '.join(test() for _ in range(chance.randint(1, 2)))}"


@pytest.mark.parametrize("seed", range(12))
def test_random_rules_compile_to_what_the_reference_does(seed, tmp_path):
    chance = Random(seed)
    lines = [
        f"effect = {('delayed', 'immediate')[seed % 2]}",
        *(random_rule(chance) for _ in range(5)),
    ]
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", GrammarWarning)
        grammar = with_rules("\n".join(lines))
        write_grammar(grammar, tmp_path / "again")
        assert read_grammar(tmp_path / "again") == grammar
    reference, *compiled = all_taggers(grammar)
    for text in map(" ".join, product("abcde", repeat=3)):
        assert [features(each, text) for each in compiled] == [features(reference, text)] * len(
            compiled
        )
    assert verify(grammar, compiled[0], prove=True)


def test_verify_finds_a_changed_rule_and_a_wrong_rewriting(monkeypatch):
    rule = "set Case=Acc if has[0] = A Case=Nom and has[-1] = Case=Gen"
    compiled = compile_grammar(with_rules(rule))
    assert not verify(with_rules(rule.replace("Acc", "Dat")), compiled)
    assert not verify(with_rules(rule.replace("has[-1]", "has[-2]")), compiled)
    monkeypatch.setattr(whole_analyses, "with_features", lambda old, items: "A/Case=Acc")
    grammar = with_rules(rule)
    assert "compiled to something else" in str(verify(grammar, compile_grammar(grammar)))


def test_explain_shows_the_rule_as_it_is_written_and_the_mark_that_it_sets():
    rule = "set Lemma=be if has[0] = A Case=Nom"
    grammar = with_rules(rule, lemmas="mark Lemma=be A -> be")
    (word,) = explain("a", grammar)
    assert rule in str(word) and "be, by mark" in str(word)
    (word,) = compile_grammar(grammar).annotate_tokens(["a"])
    assert (word.lemma, word.feats) == ("be", "Case=Nom|Number=Sing")


@pytest.mark.parametrize(
    ("rule", "cause"),
    [
        ("set Case if has[0] = A", "a feature such as"),
        ("set if has[0] = A", "a feature such as"),
        ("set Case=Nom|Number=Sing", "a feature such as"),
        ("set Case=a/b", "a feature such as"),
        ("set Case=Nom Case=Gen", "one value"),
        ("set Case=Nom if has[0] =", "expected a tag"),
        ("set Case=Nom if can[0] = A", "needs a lexicon"),
        ("scan s: * -> x if had[0] = A", "a scan cannot test `had`"),
        ("A/_ also A/Case=Nom if has[0] = A", "k-best rule"),
    ],
)
def test_a_bad_rule_is_refused_with_its_line(rule, cause):
    with pytest.raises(GrammarError, match=cause) as caught:
        with_rules("# first\n" + rule)
    assert caught.value.line == 2


@pytest.mark.parametrize("rule", ["set Case=Nom", "A -> B if has[1] = C", "A -> B if had[1] = C"])
def test_other_rules_know_no_features(rule):
    with pytest.raises(GrammarError, match="use them in its `feature-rules`"):
        grammar_of(rule)


def test_set_may_still_be_a_tag():
    assert tagger_of(grammar_of("set -> B"), "reference").retag([("w", "set")]) == [("w", "B")]


def test_a_misspelt_feature_draws_a_warning_and_the_grammar_still_compiles():
    with pytest.warns(GrammarWarning, match=":1: warning: no analysis lets"):
        grammar = with_rules("set Case=Gen if has[-1] = Numbr=Plur")
    compiled = compile_grammar(grammar)
    assert features(compiled, "b a")[1] == "Case=Nom|Number=Sing"
    assert verify(grammar, compiled, prove=True)


def test_rules_that_multiply_the_analyses_are_refused(monkeypatch):
    rules = "\n".join(f"set F{n}=Yes if word[0] = w{n}" for n in range(30))
    monkeypatch.setattr(whole_analyses, "MAX_TAGS", 100)
    with pytest.raises(GrammarError, match=":5: .*limit of 100 analyses"):
        with_rules(rules)
    monkeypatch.setattr(whole_analyses, "MAX_ANALYSIS_TESTS", 20)
    with pytest.raises(GrammarError, match=":3: .*limit of 20 pairs"):
        with_rules(rules)
