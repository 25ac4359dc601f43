"""Rules such as `A -> X and B -> Y if ...`, which change several tags in one pass."""

import itertools
import random
from dataclasses import replace

import pytest

from fst_tagger import draw, verify
from fst_tagger.errors import GrammarError, TaggerError
from fst_tagger.grammar.model import Settings
from fst_tagger.grammar.syntax import format_rule
from tests.random_grammars import TAGS, WORDS, random_grammar, random_scanning_grammar
from tests.support import all_taggers, grammar_of, retag, tagger_of

SWAP = "A -> B and B -> A if tag[-1] = A"


@pytest.mark.parametrize("effect, tags", [("delayed", "A A A A"), ("immediate", "A A B B")])
def test_all_changes_happen_in_one_pass(effect, tags):
    grammar = grammar_of(SWAP, settings=f"effect = {effect}")
    assert format_rule(grammar.rules[0]) == SWAP
    assert [retag(each, "A B A B") for each in all_taggers(grammar)] == [tags] * 3


def with_more_changes(chance, grammar):
    def extended(rule):
        olds = chance.sample([tag for tag in TAGS if tag != rule.old], chance.randint(0, 2))
        more = ((old, chance.choice([tag for tag in TAGS if tag != old])) for old in olds)
        return replace(rule, more=tuple(more))

    return replace(grammar, rules=tuple(map(extended, grammar.rules)))


@pytest.mark.parametrize("seed", range(12))
def test_random_rules_compile_and_are_proved(seed):
    chance = random.Random(seed)
    make = random_grammar if seed % 3 else random_scanning_grammar
    grammar = with_more_changes(chance, make(chance, Settings(immediate=bool(seed % 2)), 4))
    reference, compiled = tagger_of(grammar, "reference"), tagger_of(grammar, "c")
    for words in itertools.product(WORDS, repeat=4):
        assert compiled.tags(words) == reference.tags(words)
    assert verify(grammar, compiled, prove=True).proved


def test_the_proof_finds_a_wrong_second_change():
    right, wrong = (grammar_of(f"A -> B and B -> {new} if tag[1] = C") for new in "AC")
    assert not verify(right, tagger_of(wrong, "c"), prove=True)


@pytest.mark.parametrize(
    "rule, settings, cause",
    [
        ("A -> B and A -> C", "", "each old tag once"),
        ("* -> B and A -> C", "", "each old tag once"),
        ("A -> B and C -> C", "", "each old tag once"),
        ("A also B and B -> C", "", "adds one tag"),
        ("A -> B and tag[1] = C", "", "expected `if`"),
        (SWAP, "restriction = yes", "needs `restriction = no`"),
        (SWAP + " and tag[-2] = A" * 4, "effect = immediate", "counts twice"),
    ],
)
def test_refusals(rule, settings, cause):
    with pytest.raises(GrammarError, match=cause):
        grammar_of(rule, "a A B C", "* -> A", settings)


def test_it_is_not_drawn():
    with pytest.raises(TaggerError, match="cannot be drawn"):
        draw(grammar_of(SWAP))
