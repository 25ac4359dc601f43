import random

import pytest

from fst_tagger import BudgetError, TaggerError, compile_grammar, info
from fst_tagger.artifact.image import from_bytes
from fst_tagger.compiler import stages as stages_module
from fst_tagger.compiler.build import analyse
from fst_tagger.compiler.stages import build_stages
from fst_tagger.pipeline.tagger import core_of
from tests.support import all_taggers, grammar_of

RULES = "".join(f"A{n} -> B{n} if tag[-3,-2,-1] = C{n}\n" for n in range(6))


def test_one_machine_exactly_when_it_fits():
    grammar = grammar_of(RULES)
    states = info(compile_grammar(grammar))["states"]
    assert info(compile_grammar(grammar, max_states=states))["machines"] == 1
    staged = info(compile_grammar(grammar, max_states=states - 1))
    assert staged["machines"] == 2
    assert all(stage["states"] < states for stage in staged["stages"])


def test_single_names_the_rule_at_which_the_budget_ran_out():
    with pytest.raises(BudgetError, match=r"rules.txt:3: .* rule 3 of 6, `A2 -> B2 if"):
        compile_grammar(grammar_of(RULES), max_states=20, single=True)


def test_a_rule_that_alone_passes_the_budget_is_refused():
    with pytest.raises(BudgetError, match=r"rules.txt:1: .*simplify the rule"):
        compile_grammar(grammar_of(RULES), max_states=2)


def test_a_rule_whose_own_machine_explodes_is_refused():
    tests = " and ".join(f"tag[{n}] = T{n}" for n in (-10, -9, -8, -7, 7, 8, 9, 10))
    with pytest.raises(BudgetError, match=r"rules.txt:1: this rule's own machine"):
        compile_grammar(grammar_of(f"A -> B if {tests}"))


def test_the_budget_has_a_limit():
    with pytest.raises(TaggerError, match="limit of 10,000,000"):
        compile_grammar(grammar_of(RULES), max_states=10**9)


def word_rules(count, tags):
    return "".join(
        f"T{n % tags} -> T{(n + 1) % tags} if word[-1] = w{n} and tag[1] = T{n * 7 % tags}\n"
        for n in range(count)
    )


def test_a_stage_has_only_the_symbols_of_its_own_rules():
    grammar = grammar_of(word_rules(12, 3))
    stages = build_stages(analyse(grammar)[0], 12)
    assert len(stages) > 1
    for stage in stages:
        assert stage.alphabet.size == 1 + (len(stage.rules) + 1) * 4


def test_a_small_allowance_makes_more_stages_but_never_splits_one_machine(monkeypatch):
    grammar = grammar_of(word_rules(16, 4))
    states = info(compile_grammar(grammar))["states"]
    assert info(compile_grammar(grammar, max_states=states - 1))["machines"] == 2
    monkeypatch.setattr(stages_module, "_SMALLEST_ALLOWANCE", 3000)
    monkeypatch.setattr(stages_module, "_ALLOWANCE_PER_RULE", 0)
    assert info(compile_grammar(grammar, max_states=states))["machines"] == 1
    assert info(compile_grammar(grammar, max_states=states - 1))["machines"] > 2


def test_a_bare_list_may_have_more_kinds_than_16_bits_hold():
    """Nine rules tell 512 words apart, and each word can come with 130 tags."""
    named = [" or ".join(f"w{n}" for n in range(512) if n >> bit & 1) for bit in range(9)]
    rules = "".join(f"T{n} -> T{n + 1} if word[-1] = {words}\n" for n, words in enumerate(named))
    tags = " or ".join(f"T{n}" for n in range(130))
    expected, *compiled = all_taggers(grammar_of(f"{rules}T99 also T3 if tag[1] = {tags}\n"))
    assert from_bytes(core_of(compiled[0]).artifact()).wide_kinds
    chance = random.Random(0)
    words = [f"w{chance.randrange(600)}" for _ in range(300)]
    given = [f"T{chance.choice((0, 1, 2, 3, 8, 97, 98, 99, 99, 200))}" for _ in words]
    for tagger in compiled:
        assert tagger.k_best(words, given) == expected.k_best(words, given)


def test_words_that_a_bare_list_treats_alike_share_a_column_of_kinds():
    def cells(count):
        words = " or ".join(f"w{n}" for n in range(count))
        tagger = compile_grammar(grammar_of(f"A -> B if word[0] = {words}\n"))
        assert tagger.retag([("w0", "A"), ("v", "A")]) == [("w0", "B"), ("v", "A")]
        return len(from_bytes(core_of(tagger).artifact()).general.kind_table)

    assert cells(300) == cells(1)
