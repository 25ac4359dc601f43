"""A second opinion: OpenFst composes the local extensions, and determinizes last."""

import random
import sys

import pytest

from fst_tagger import BudgetError, TaggerError, compile_grammar, info, limits, verify
from tests.random_grammars import (
    EVERY_SETTING,
    TAGS,
    all_sentences,
    random_grammar,
    random_scanning_grammar,
)
from tests.support import CHAPMAN, grammar_of, retag, run, tagger_of

pynini = pytest.importorskip("pynini")
pytestmark = pytest.mark.filterwarnings("ignore::fst_tagger.GrammarWarning")


@pytest.mark.parametrize("seed", range(11))
def test_both_engines_make_the_same_machine(seed):
    make = random_grammar if seed < 8 else random_scanning_grammar
    grammar = make(random.Random(seed), EVERY_SETTING[seed % 8], 5)
    tagger = compile_grammar(grammar, engine="openfst")
    assert verify(grammar, tagger, prove=True).equal
    assert info(tagger)["states"] == info(compile_grammar(grammar))["states"]


@pytest.mark.parametrize(
    "rules, given, expected",
    [
        ("", "A X", "A X"),
        ("A -> B if tag[2] = EDGE\nB -> C if tag[-1] = EDGE", "A X", "C X"),
        ("A -> B if tag[1] = C\nB -> A if tag[2] = C", "A C X A C C", "B C X A C C"),
    ],
)
def test_a_bare_list(rules, given, expected):
    assert retag(compile_grammar(grammar_of(rules), engine="openfst"), given) == expected


def test_the_command(tmp_path):
    run("compile", CHAPMAN, "-o", tmp_path / "x.fst", "--engine", "openfst")
    run("verify", CHAPMAN, tmp_path / "x.fst", "--prove")


def test_refusals():
    rule = "A -> B if tag[1] = C\n"
    with pytest.raises(BudgetError, match=r"rules.txt:31: 31 rules .* leave out --engine"):
        compile_grammar(grammar_of(rule * (limits.MAX_OPENFST_RULES + 1)), engine="openfst")
    with pytest.raises(BudgetError, match="2 states, more than --max-states"):
        compile_grammar(grammar_of(rule), engine="openfst", max_states=1)
    with pytest.raises(TaggerError, match="no engine `foma`; choose native or openfst"):
        compile_grammar(grammar_of(rule), engine="foma")


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces the cap")
def test_a_list_that_outgrows_memory_is_refused(monkeypatch):
    monkeypatch.setattr("fst_tagger.compiler.textbook.MAX_OPENFST_BYTES", 200_000_000)
    rules = "".join(f"A{n} -> B{n} if tag[1,2,3,4,5] = C{n}\n" for n in range(12))
    with pytest.raises(BudgetError, match=r"rules.txt: OpenFst .* bytes of memory; leave out"):
        compile_grammar(grammar_of(rules), engine="openfst")


@pytest.mark.parametrize("effect, direction", [("immediate", "ltr"), ("delayed", "sim")])
def test_against_pyninis_own_rewrite_rules(effect, direction):
    rules = [("A", "B", "A", "A"), ("B", "C", "C", "A"), ("C", "A", "C", "B"), ("A", "C", "B", "B")]
    text = "".join("{} -> {} if tag[-1] = {} and tag[1] = {}\n".format(*rule) for rule in rules)
    whole = any_tags = pynini.union(*TAGS).closure().optimize()
    for old, new, left, right in rules:
        whole @= pynini.cdrewrite(
            pynini.cross(old, new), left, right, any_tags, direction=direction
        )
    tagger = tagger_of(grammar_of(text, settings=f"effect = {effect}"), "c")
    for tags in all_sentences(TAGS, 5):
        expected = pynini.compose("".join(tags), whole).string()
        assert retag(tagger, " ".join(tags)).replace(" ", "") == expected
