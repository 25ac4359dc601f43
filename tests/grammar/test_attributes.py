"""The table of attributes and the reference say the same, each in its own way."""

import pytest

from fst_tagger import reference
from fst_tagger.grammar.attributes import ATTRIBUTES
from fst_tagger.grammar.rules import Condition
from tests.support import grammar_of

LEXICON = "run NN VB\nRun NNP NN\nruns VBZ NNS *\nOslo NNP\n9 CD\n"
WORDS = "run Run RUN runs Runs oslo 9 zorps B52 ?".split()


@pytest.mark.parametrize("name", [name for name in ATTRIBUTES if name != "tag"])
def test_a_token_passes_the_tests_for_its_values_and_no_others(name):
    grammar = grammar_of("", LEXICON, settings="case-fallback = yes")
    tokens = reference.look_up_all(grammar, WORDS, None)
    every_value = {value for token in tokens for value in ATTRIBUTES[name].values(token)}
    assert len(every_value) > 1
    for token in tokens:
        passed = {x for x in every_value if reference.holds(Condition(name, (0,), (x,)), token, "")}
        assert passed == set(ATTRIBUTES[name].values(token))
