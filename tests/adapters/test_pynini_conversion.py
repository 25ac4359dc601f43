import random

import pytest

from fst_tagger import BudgetError, TaggerError, compile_grammar, export, load, reference, to_pynini
from tests.random_grammars import (
    EVERY_SETTING,
    WORDS,
    all_sentences,
    random_grammar,
    random_scanning_grammar,
)
from tests.support import CHAPMAN, CHAPMAN_FST, grammar_of
from tests.transducers import in_stages, patched, transduce

pynini = pytest.importorskip("pynini")
pytestmark = pytest.mark.filterwarnings("ignore::fst_tagger.GrammarWarning")


@pytest.mark.parametrize("model", [CHAPMAN / "contextual.rules", CHAPMAN_FST])
def test_it_is_the_exported_transducer(tmp_path, model):
    export(model, tmp_path / "x")
    fst, exported = to_pynini(model), pynini.Fst.read(str(tmp_path / "x"))
    assert isinstance(fst, pynini.Fst) and fst.verify() and pynini.equal(fst, exported)
    assert list(fst.input_symbols()) == list(exported.input_symbols())


@pytest.mark.parametrize("seed", range(4))
def test_words_in_and_tags_out(seed):
    grammar = random_grammar(random.Random(seed), EVERY_SETTING[2 * seed], 6)
    plain = to_pynini(in_stages(grammar), words=[*WORDS, *WORDS])
    patching = to_pynini(compile_grammar(grammar), words=WORDS, max_states=1)
    for words in all_sentences(WORDS, 3):
        expected = reference.tag(grammar, words)
        assert transduce(plain, words) == expected
        assert patched(transduce(patching, [*words, "</s>"])) == expected


@pytest.mark.parametrize("seed", range(4))
def test_the_register_is_part_of_the_transducer(seed):
    chance = random.Random(seed)
    grammar = random_scanning_grammar(chance, EVERY_SETTING[2 * seed], 10)
    plain = to_pynini(in_stages(grammar), words=WORDS)
    patching = to_pynini(compile_grammar(grammar), words=WORDS, max_states=1)
    for words in (chance.choices(WORDS, k=chance.randrange(12)) for _ in range(200)):
        expected = reference.tag(grammar, words)
        assert transduce(plain, words) == expected
        assert patched(transduce(patching, [*words, "</s>"])) == expected


def test_without_words_a_model_with_scans_is_what_export_writes(tmp_path):
    grammar = random_scanning_grammar(random.Random(0), EVERY_SETTING[0], 10)
    export(grammar, tmp_path / "x")
    assert pynini.equal(to_pynini(grammar), pynini.Fst.read(str(tmp_path / "x")))


def test_what_cannot_be_one_transducer_is_refused():
    rules = grammar_of("A -> B if tag[1] = C\nD -> E if tag[1] = F")
    with pytest.raises(BudgetError, match="2 stages"):
        to_pynini(rules, max_states=2)
    with pytest.raises(TaggerError, match="leave out `words`"):
        to_pynini(rules, words=["a"])
    with pytest.raises(TaggerError, match="use export"):
        to_pynini(grammar_of("A -> B if word[1] = c"))


def test_the_default_model_converts_for_a_few_words():
    words = "I want to book a flight .".split()
    fst = to_pynini("en-ptb", words=words)
    sentence = pynini.accep(" ".join(words), token_type=fst.input_symbols())
    tags = (sentence @ fst).string(token_type=fst.output_symbols())
    assert tags.split() == load().tags(words)
