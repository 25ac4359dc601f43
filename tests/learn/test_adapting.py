"""train --from adds to a model, and keeps what it had."""

import random
from dataclasses import replace

import numpy as np
import pytest

from fst_tagger import TaggerError, compile_grammar, info, read_grammar, reference, train
from fst_tagger.formats.sentence import Sentence
from fst_tagger.grammar.model import Entry
from fst_tagger.learn import contextual
from fst_tagger.learn.text import TaggedText
from fst_tagger.progress import silent
from tests.random_grammars import EVERY_SETTING, TAGS, WORDS, random_scanning_grammar
from tests.support import grammar_of, run, write_folder

RULES = """
scan seen: * -> to if word[0] = to
NN -> VB if tag[-1] = TO
NN -> JJ if last[seen] = to and word[1] = !
NN also VB
"""
LEXICON = "to TO\nthe DT\nwill MD\nrun NN VB\nwalk NN VB\nred JJ\nGate NNP\n! .\n"
SETTINGS = 'restriction = yes\ncase-fallback = yes\ncredit = "Base."'
LINES = (
    "will/MD run/VB",
    "will/MD titrate/VB",
    "the/DT run/NN the/DT run/NN",
    "to/TO run/VB",
    "the/DT p53/GENE gate/NN",
    "the/DT red/NN walk/_",
)
CORPUS = [[tuple(token.split("/")) for token in line.split()] for line in LINES] * 10
pytestmark = pytest.mark.filterwarnings("ignore:.*have the tag `_`")


def base():
    return grammar_of(RULES, LEXICON, settings=SETTINGS)


def test_it_learns_words_and_rules_and_keeps_the_rest():
    old = base()
    new = train(CORPUS, base=old, credit="Mine.")
    assert new.rules[:2] == old.rules and len(new.rules) == 3
    assert (new.scans, new.guesser, new.k_best) == (old.scans, old.guesser, old.k_best)
    assert new.settings == replace(old.settings, credit="Base. Mine.")
    assert new.lexicon["red"] == Entry(("NN", "JJ")) and new.lexicon["walk"] == old.lexicon["walk"]
    tagger = compile_grammar(new, single=True)
    words = "will walk to walk the p53 titrate gate GATE".split()
    assert tagger.tags(words) == "MD VB TO VB DT GENE VB NN NNP".split()


def test_the_new_rules_stop_at_the_budget():
    old = base()
    states = info(compile_grammar(train(CORPUS, base=old, max_rules=0)))["states"]
    assert train(CORPUS, base=old, max_states=states).rules == old.rules
    assert len(train(CORPUS, base=old, max_states=1).rules) == 3  # it had stages already


def test_the_command_follows_the_column_of_its_base(tmp_path):
    folder = write_folder(tmp_path / "base", RULES, LEXICON, settings=SETTINGS)
    (tmp_path / "x.conllu").write_text("1\ttitrate\t_\tVERB\tVB\t_\t_\t_\t_\t_\n\n")
    corpus, output = tmp_path / "x.conllu", tmp_path / "new"
    result = run("train", corpus, "--from", folder, "--dev", corpus, "-o", output)
    assert read_grammar(output).lexicon["titrate"] == Entry(("VB",), open=True)
    assert "100.00" in result.stderr


@pytest.mark.parametrize(
    "corpus, options, cause",
    [
        ([[("a", "DET"), ("run", "NOUN")]], {}, "tags that the model lacks, such as DET"),
        (CORPUS, {"base": grammar_of("A -> B")}, "bare rule list"),
        (CORPUS, {"raw": "x.txt"}, "leave out"),
    ],
)
def test_what_cannot_be_adapted_is_refused(corpus, options, cause):
    with pytest.raises(TaggerError, match=cause):
        train(corpus, **{"base": base(), **options})


@pytest.mark.parametrize("seed", range(32))
def test_learning_starts_from_the_tags_of_the_reference(seed, monkeypatch):
    chance = random.Random(seed)
    grammar = random_scanning_grammar(chance, EVERY_SETTING[seed % 8], 12)
    sentences = [chance.choices(WORDS, k=chance.randint(1, 12)) for _ in range(60)]
    corpus = [Sentence(words, reference.tag(grammar, words)) for words in sentences]
    tokens = [reference.look_up(grammar, word) for word in WORDS]
    numbers = np.array([WORDS.index(word) for words in sentences for word in words])
    text, problems = TaggedText(corpus, more_tags=TAGS), []
    monkeypatch.setattr(contextual, "search", lambda problem, *_, **__: problems.append(problem))
    contextual.RuleLearner(grammar, text, tokens, numbers, (), silent).rules((), 1, 1)
    assert problems[0].tags.tolist() == problems[0].gold.tolist()
