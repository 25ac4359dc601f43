"""What the recipes add to a learned grammar, and what they drop from it."""

from collections import Counter

import numpy as np
import pytest

from fst_tagger import compile_grammar, reference, verify
from fst_tagger.formats.sentence import Sentence
from fst_tagger.grammar.model import Entry
from fst_tagger.learn.learner import Start
from fst_tagger.learn.teachers.examples import Example
from fst_tagger.learn.text import TaggedText
from recipes import wordnet
from recipes.harvest import harvest_words
from recipes.idle_rules import without_idle_rules
from recipes.implied_tags import with_implied_tags
from recipes.rare_words import with_rare_words
from tests.support import grammar_of

SETTINGS = "restriction = yes\ncase-fallback = entry\nshares = yes\ncolumn = xpos"


def test_a_verb_s_other_forms_imply_tags_that_have_no_share():
    lexicon = "graze NN\ngrazes NNS\ngrazed VBN VBD 30%\ngrazing VBG\ntable NN\ntables NNS"
    grammar = grammar_of("", lexicon, settings=SETTINGS)
    tokens = [reference.look_up(grammar, word) for word in ("Grazes", "tables")]
    start = with_implied_tags(Start(grammar, tokens, np.arange(2), ()), "xpos")
    assert start.grammar.lexicon == grammar.lexicon | {
        "graze": Entry(("NN", "VB", "VBP")),
        "grazes": Entry(("NNS", "VBZ")),
    }
    assert [token.allowed for token in start.tokens] == [{"NNS", "VBZ"}, {"NNS"}]


@pytest.mark.skipif(not wordnet.FOLDER.exists(), reason="WordNet is absent")
def test_only_rare_words_that_would_start_wrong_are_listed():
    guesser = "* -> NN\n* -> RB if suffix = ly\n* -> NNS if suffix = s"
    grammar = grammar_of("", "Otter NNP\nBerlin NNP", guesser=guesser, settings=SETTINGS)
    labelled = {"zorply": Counter(JJ=2), "blorply": Counter(JJ=1), "zorp": Counter(NN=3)}
    whole = with_rare_words(grammar, labelled)
    words = "mayfly otter zorply slunk OTTER berlin blorply".split()
    assert compile_grammar(whole).tags(words) == "NN NN JJ VBN NNP NNP RB".split()
    assert whole.lexicon.keys().isdisjoint({"zorp", "kettle", "kettles", "softly"})


def test_rules_that_can_never_fire_are_dropped():
    rules = "NN -> VB if tag[-1] = TO\nNN -> JJ if word[0] = run\nVB -> NN if tag[1] = TO"
    guesser = "* -> NN\nNN -> JJ if with-suffix = ly\nNN -> JJ if suffix = y"
    grammar = grammar_of(rules, "to TO\nrun NN VB", guesser=guesser, settings=SETTINGS)
    text = TaggedText([Sentence("to run to".split(), "TO NN TO".split())], more_tags=["VB", "JJ"])
    kept = without_idle_rules(grammar, text)
    assert (kept.rules, kept.guesser) == (grammar.rules[::2], grammar.guesser[::2])
    before, after = (str(verify(each, compile_grammar(each))) for each in (grammar, kept))
    assert "can never fire" in before and "never fire" not in after


def test_words_are_harvested_for_the_places_in_which_they_were_seen():
    sentences = ["wash/VB the/DT cup/NN ./.", "cups/NNS are/VBP washed/VBN", "a/DT fog/NN ./."]
    pairs = ([token.split("/") for token in each.split()] for each in sentences * 2)
    examples = [Example([x for x, _ in each], [[x for _, x in each]] * 2) for each in pairs]
    lists = harvest_words(examples)
    assert (set(lists["verb"]), set(lists["noun"])) == ({"wash"}, {"cup"})
    assert "happen" not in lists
