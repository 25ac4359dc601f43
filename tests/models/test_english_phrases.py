"""The noun phrases of `en`. The expected phrases are model-labelled."""

import itertools
import random

import pytest

from fst_tagger import compile_grammar, evaluate, info, load, read_grammar
from fst_tagger.formats.iob import chunks_of
from recipes.english_chunker import FOLDER, chunked_ewt
from tests.support import needs_data


@pytest.fixture(scope="module")
def chunker():
    return compile_grammar(read_grammar(FOLDER), single=True)


def phrases_of(chunker, pairs):
    labels = [label for _, label in chunker.retag(pairs)]
    return [[word for word, _ in pairs[start:stop]] for _, start, stop in chunks_of(labels)]


@pytest.mark.parametrize(
    "tagged, expected",
    [
        ("We/PRP grow/VBP potted/VBN herbs/NNS", "We | potted herbs"),
        ("We/PRP grow/VBP potted/VBD herbs/NNS", "We | potted herbs"),
        ("We/PRP have/VBP potted/VBN herbs/NNS", "We | herbs"),
        ("It/PRP has/VBZ flowing/VBG water/NN", "It | flowing water"),
        ("a/DT rock/NN crushing/VBG machine/NN ./.", "a rock crushing machine"),
        ("a/DT girl/NN drinking/VBG water/NN ./.", "a girl | water"),
        ("I/PRP owe/VBP Lena/NNP money/NN ./.", "I | Lena | money"),
        ("a/DT hard/JJ -/HYPH to/IN -/HYPH find/VB part/NN ./.", "a hard - to - find part"),
        ("a/DT where/WRB -/HYPH to/TO list/VB ./.", "a where - to list"),
        ("a/DT build/VB -/, it/PRP -/, yourself/PRP shed/NN", "a build - it - yourself shed"),
        ("I/PRP like/VBP off/IN -/HYPH road/NN bikes/NNS ./.", "I | off - road bikes"),
        ("the/DT plan/NN -/, it/PRP failed/VBD ./.", "the plan | it"),
        ("the/DT gene/NN (/-LRB- TNF/NNP )/-RRB- ./.", "the gene | TNF"),
    ],
)
def test_phrases_are_whole(chunker, tagged, expected):
    pairs = [tuple(token.split("/")) for token in tagged.split()]
    assert " | ".join(map(" ".join, phrases_of(chunker, pairs))) == expected


def test_no_phrase_ends_in_a_hyphen_or_an_open_bracket_under_any_tags(chunker):
    signs = ["-", "--", "pre-", "\u2010", "\u2011", "\u2013", "\uff0d", "(", "[", "{", "\uff08"]
    tags = ["HYPH", "-LRB-", "-RRB-", ",", ".", "NN", "JJ", "DT", "PRP", "VB", "IN", "AFX", "POS"]
    tokens = list(itertools.product([*signs, *["-", "a", "it", "cat"] * 4], tags))
    chance = random.Random(0)
    sentences = (chance.choices(tokens, k=chance.randint(1, 8)) for _ in range(20_000))
    ends = {words[-1] for pairs in sentences for words in phrases_of(chunker, pairs)}
    assert ends == {"a", "it", "cat"}


def test_the_chunker_is_small(chunker):
    assert info(chunker)["bytes"] < 600_000


@needs_data
def test_it_is_accurate_on_ewt_dev(chunker):
    corpus = [sentence.triples() for sentence in chunked_ewt("dev", load("en-ptb"))]
    assert evaluate(corpus, chunker).f1 > 0.916
