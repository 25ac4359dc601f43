from benchmarks.adapting import TOKENS, newspaper
from fst_tagger import train
from fst_tagger.grammar.checks import find_slips
from recipes.data import first_tokens
from tests.support import needs_data


@needs_data
def test_train_leaves_no_rule_that_compile_would_warn_of():
    grammar = train(first_tokens(newspaper("train"), TOKENS))
    assert len(grammar.rules) > 50 and list(find_slips(grammar)) == []
