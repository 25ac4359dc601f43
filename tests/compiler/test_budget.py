import pytest

from fst_tagger import BudgetError, TaggerError, compile_grammar, info
from tests.support import grammar_of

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
