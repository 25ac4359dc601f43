"""Brill's own files give exactly the output of Brill's own program."""

import warnings
from dataclasses import replace
from functools import cache

import pytest

from fst_tagger import compile_grammar, import_brill, info, read_grammar, write_grammar
from tests.support import DATA, all_taggers, needs_data

pytestmark = needs_data
BRILL = DATA / "brill-1.14"


def expected(name):
    lines = (BRILL / "expected" / name).read_text(encoding="utf-8").splitlines()
    return [[token.rpartition("/")[::2] for token in line.split()] for line in lines]


@cache
def imported(name):
    corpus = "BROWN" if name == "brown" else "WSJ"
    with warnings.catch_warnings(action="ignore"):
        grammar = import_brill(
            BRILL / f"CONTEXTUALRULEFILE.{corpus}{'.NOLEX' * (name == 'wsj_nolex')}",
            lexicon=BRILL / ("LEXICON.BROWN" if name == "brown" else "LEXICON.BROWN.AND.WSJ"),
            lexical=BRILL / f"LEXICALRULEFILE.{corpus}",
            bigrams=BRILL / ("expected/unknown_bigrams.txt" if "unknown" in name else "BIGRAMS"),
            k_best=BRILL / "NBEST-RULES" if name == "wsj" else None,
        )
    return replace(grammar, rules=()) if name in ("wsj_start", "unknown_words") else grammar


@cache
def taggers(name):
    return all_taggers(imported(name))


@pytest.mark.parametrize("name", ["wsj", "wsj_nolex", "wsj_start", "brown", "unknown_words"])
def test_every_tag(name):
    sentences = expected(f"{name}.out")
    assert sum(map(len, sentences)) == (5985 if name == "unknown_words" else 47056)
    for tagger in taggers(name):
        assert tagger.tag_sents([word for word, _ in pairs] for pairs in sentences) == sentences


@pytest.mark.slow
def test_every_k_best_tag_in_order():
    for tagger in taggers("wsj"):
        for pairs in expected("wsj_kbest.out"):
            choices = tagger.k_best([word for word, _ in pairs])
            assert choices == [tags.split("_") for _, tags in pairs]


def test_the_bare_list_is_one_minimal_machine():
    facts = info(compile_grammar(BRILL / "CONTEXTUALRULEFILE.WSJ.NOLEX"))
    assert (facts["rules"], facts["machines"], facts["states"]) == (177, 1, 8848)


def test_machines_of_the_whole_grammars():
    assert info(taggers("wsj_nolex")[1])["machines"] == 1
    assert info(taggers("wsj")[1])["machines"] <= 2


def test_the_import_survives_being_written(tmp_path):
    write_grammar(imported("wsj"), tmp_path / "wsj")
    assert read_grammar(tmp_path / "wsj") == imported("wsj")
