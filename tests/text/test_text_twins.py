"""The splitter in C and its twin in Python."""

import re
from random import Random

import pytest

import fst_tagger
from fst_tagger.pipeline.tagger import core_of, open_image
from fst_tagger.runtime.token import Token
from fst_tagger.text import words
from fst_tagger.text.characters import NEWEST, characters_of
from fst_tagger.text.sentences import split
from tests.random_texts import random_text
from tests.support import CHAPMAN_FST

TAGGER = open_image(CHAPMAN_FST.read_bytes(), runtime="c")
TYPES = Token, fst_tagger.TaggedSentence, fst_tagger.TaggedText


def split_in_c(text, lines=False):
    return [
        [token[2:] for token in tokens]
        for tokens in core_of(TAGGER).engine.objects(0, 0, TYPES, lines, None, None, text)
    ]


def test_every_listed_word_fits_a_key_and_is_known_to_both():
    listed = sorted(word.replace("|", "") for each in words.LISTS.values() for word in each)
    assert max(map(len, listed)) == words.LONGEST
    uses = "5 {0}. x {1}. 5 x. {1} {0}.Tom {0}-x 5{0} a'{0} '{0} {0}' a.{0}/b -{0}- {0} Inc. {1} "
    text = "".join(uses.format(word, word.title()) for word in listed)
    assert split_in_c(text) == list(split(text))


@pytest.mark.parametrize("pieces, texts", [(4, 6000), (30, 3000), (8000, 8)])
def test_both_split_nasty_strings_alike(pieces, texts):
    random = Random(pieces)
    for _ in range(texts):
        text, lines = random_text(random, pieces, "\0\ud800\udfff"), random.random() < 0.2
        assert split_in_c(text, lines) == list(split(text, lines)), ascii(text)


def test_the_short_cut_in_c_changes_nothing():
    random = Random(3)
    pieces = [*"  \n\r\t\xa0.,-1a", "\r\n", "The", "word", "cannot", "Mr", "no"]
    for _ in range(4000):
        text = "".join(random.choices(pieces, [random.random() ** 2 for _ in pieces], k=60))
        lines = random.random() < 0.2
        assert split_in_c(text, lines) == list(split(text, lines)), ascii(text)


def test_both_class_characters_alike():
    tables = characters_of(NEWEST).tables
    codes = {*range(0x3100), *tables.range_starts, *tables.decompositions[::5]}
    text = "".join(f"a{chr(code)}b. {chr(code)}. " for code in sorted(codes | {0x10FFFF}))
    assert split_in_c(text) == list(split(text))


def test_text_may_be_cut_where_any_sentence_ends():
    random = Random(2)
    for _ in range(3000):
        text = random_text(random, 12)
        whole = split_in_c(text)
        for number, (*_, (_, cut)) in enumerate(whole, 1):
            rest = [[(a + cut, b + cut) for a, b in spans] for spans in split_in_c(text[cut:])]
            assert (split_in_c(text[:cut]), rest) == (whole[:number], whole[number:]), ascii(text)


def test_tokens_are_in_order_and_leave_only_spaces_out():
    random = Random(1)
    for _ in range(1000):
        text = random_text(random, 30, "\0\ud800")
        edges = [edge for spans in split_in_c(text) for span in spans for edge in span]
        assert edges == sorted(edges)
        tokens = [text[start:end] for start, end in zip(edges[::2], edges[1::2], strict=True)]
        assert all(tokens)
        visible = re.sub("[ \t-\r\xa0\u2003\u200b\x85\ufeff]", "", text)
        assert "".join(tokens).replace("\u200b", "") == visible


@pytest.mark.parametrize(
    "unit",
    [
        "a",
        "a.",
        "a-",
        "a+",
        "1,",
        "'a",
        "a@",
        ":)",
        ")",
        ".",
        "a://.",
        "\u0301",
        "Go.\xa0",
        "so.We",
        "a.B",
        "](a",
        "](a(",
        "so.1,",
        "so.[",
        "1-May-",
        "1.",
    ],
)
def test_long_runs_do_not_take_quadratic_time(unit):
    text = unit * 1_000_000 + "x"
    assert (
        core_of(TAGGER).engine.last_sentence(f"{text}\n\nx".encode(), False)[1]
        == len(text.encode()) + 2
    )
    assert split_in_c(text[-50_000:]) == list(split(text[-50_000:]))
