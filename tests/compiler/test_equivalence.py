"""Compiled machines equal the reference on all short sentences."""

import random
from dataclasses import replace

import pytest

from fst_tagger import BudgetError, info
from fst_tagger.grammar.model import Grammar
from tests.random_grammars import (
    EVERY_SETTING,
    TAGS,
    WORDS,
    all_sentences,
    random_grammar,
    random_rules,
    with_any_tags,
)
from tests.support import all_taggers, grammar_of, retag, tagger_of


def forced_into_stages(grammar):
    """The C tagger under the smallest budget that every single rule fits."""
    for budget in (2, 4, 8, 16, 32, 64, 128, 256, 1024):
        try:
            return tagger_of(grammar, "c", max_states=budget)
        except BudgetError:
            continue
    raise AssertionError("no budget fits")


@pytest.mark.parametrize("settings", [each for each in EVERY_SETTING if not each.restricted])
def test_bare_lists_on_all_short_sentences(settings):
    sentences = list(all_sentences(TAGS, 6)) + list(all_sentences(TAGS + "Z", 3))
    staged_lists = 0
    for seed in range(25):
        chance = random.Random(seed)
        grammar = Grammar(settings, random_rules(chance, chance.randint(1, 6)))
        expected, compiled, _ = all_taggers(grammar)
        staged = forced_into_stages(grammar)
        staged_lists += info(staged)["machines"] > 1
        assert info(compiled)["machines"] == 1
        for tags in map(" ".join, sentences):
            assert retag(expected, tags) == retag(compiled, tags) == retag(staged, tags), (
                seed,
                tags,
            )
    assert staged_lists > 5


@pytest.mark.parametrize("settings", EVERY_SETTING)
def test_whole_grammars_on_all_short_sentences_and_some_long(settings):
    staged_lists = 0
    for seed in range(15):
        chance = random.Random(seed)
        grammar = random_grammar(chance, settings, chance.randint(2, 8))
        expected, *others = all_taggers(grammar)
        others.append(forced_into_stages(grammar))
        staged_lists += info(others[-1])["machines"] > 1
        long = [chance.choices(WORDS, k=chance.randint(5, 30)) for _ in range(100)]
        for words in [*all_sentences(WORDS, 4), *long]:
            right = expected.k_best(words)
            assert all(tagger.k_best(words) == right for tagger in others), (seed, words)
    assert staged_lists > 4


@pytest.mark.parametrize("settings", [each for each in EVERY_SETTING if each.visible_edge])
def test_rules_for_any_tag(settings):
    for seed in range(20):
        chance = random.Random(seed)
        grammar = with_any_tags(chance, random_grammar(chance, settings, chance.randint(1, 6)))
        if not settings.restricted:
            grammar = Grammar(settings, random_rules(chance, chance.randint(1, 6)))
            grammar = with_any_tags(chance, grammar)
        expected, compiled, _ = all_taggers(grammar)
        staged = forced_into_stages(grammar)
        for _ in range(150):
            pairs = [(chance.choice(WORDS), chance.choice(TAGS + "YZ")) for _ in range(12)]
            pairs = pairs[: chance.randint(1, 12)]
            assert expected.retag(pairs) == compiled.retag(pairs) == staged.retag(pairs), seed


def test_rules_for_any_tag_leave_the_minimal_machine():
    grammar = grammar_of("* -> B if tag[1] = C\n* -> A if tag[1,2] = B\n* -> D\n")
    assert info(tagger_of(grammar, "c"))["states"] == 1


def test_a_change_can_travel_back_through_many_rules():
    rules = "".join(f"A -> T{n + 1} if tag[1] = T{n}\n" for n in range(30))
    expected, *compiled = all_taggers(grammar_of(rules))
    tags = "A " * 35 + "T0"
    assert retag(expected, tags).startswith("A A A A A T30 T29")
    for tagger in compiled:
        assert info(tagger)["machines"] == 1
        assert retag(tagger, tags) == retag(expected, tags)


def test_patches_too_deep_for_one_machine_start_a_stage():
    rules = "".join(f"A -> T{n + 1} if tag[1] = T{n}\n" for n in range(70))
    expected, compiled, _ = all_taggers(grammar_of(rules))
    assert info(compiled)["machines"] == 2
    assert retag(compiled, "A " * 75 + "T0") == retag(expected, "A " * 75 + "T0")


def test_rules_that_cancel_out_leave_one_state():
    grammar = grammar_of("A -> B if tag[1,2] = C\nB -> A\n")
    assert info(tagger_of(replace(grammar, rules=grammar.rules[:1]), "c"))["states"] > 1
    assert info(tagger_of(grammar, "c"))["states"] == 1
