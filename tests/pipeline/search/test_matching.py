"""Patterns against the plain matcher, values against `re`, and the faults of both."""

import io
import json
import pickle
import re
from random import Random

import pytest

from fst_tagger import TaggerError, limits, load
from fst_tagger.models.loading import bundled_image
from fst_tagger.pipeline.search.matcher import Matcher
from fst_tagger.pipeline.search.values import Budget, Value
from fst_tagger.pipeline.tagger import core_of, open_image
from tests import random_patterns
from tests.pipeline.search import plain_matcher
from tests.support import CHAPMAN

TEXT = """The old dog was quickly seen by the very old man. It's been eaten, and they're not
amused! Élodie's café sells extraordinarily expensive coffee; THE PRICE is high, very high.
Was it stolen by them? Dogs chase dogs that chase cats. "Yes," she said. Her 3 big red dog
toys were being made in Köln by hand, and the prices of the toys of the dogs rose."""
EN = load("en")
PURE = open_image(bundled_image("en"), runtime="python")


def found(pattern, text=TEXT, tagger=EN):
    return [span.text for span in tagger.find(pattern, text)]


def annotated(text):
    output = io.BytesIO()
    EN.tag_file(io.BytesIO(text.encode()), output, output="jsonl", chunks=True)
    keys = "tokens", "lemmas", "tags", "upos", "feats", "chunks", "offsets"
    names = *plain_matcher.ATTRIBUTES, "offsets"
    sentences = (map(json.loads(line).get, keys) for line in output.getvalue().splitlines())
    return [[dict(zip(names, x, strict=True)) for x in zip(*s, strict=True)] for s in sentences]


@pytest.mark.parametrize("tagger, count", [(EN, 500), (PURE, 60)], ids=("c", "python"))
def test_random_patterns_match_as_the_plain_matcher_does(tagger, count):
    random, sentences = Random(count), annotated(TEXT)
    words, sizes = [word for sentence in sentences for word in sentence], []
    for _ in range(count):
        source, ends = plain_matcher.random_pattern(random, words)
        wanted = [
            (each[start]["offsets"][0], each[stop - 1]["offsets"][1])
            for each in sentences
            for start, stop in plain_matcher.matches(ends, each)
        ]
        try:
            spans = tagger.find(source, TEXT)
        except TaggerError as error:
            assert "512 tests" in str(error) or ("no word at all" in str(error) and not wanted)
            continue
        assert spans == [(TEXT[start:end], start, end) for start, end in wanted], source
        sizes.append(len(wanted))
    assert sum(map(bool, sizes)) > count / 2


def test_random_values_match_as_re_does():
    random = Random(0)
    for _ in range(80):
        source = random_patterns.random_pattern(random)
        value, regex = Value(source, False, Budget()), re.compile(source)
        words = random_patterns.random_words(
            random, 30, random_patterns.CHARACTERS + "😀\U000e0041"
        )
        wanted = [bool(regex.fullmatch(word)) for word in words]
        assert list(map(value.matches, words)) == wanted, source


@pytest.mark.parametrize("tagger", [EN, PURE], ids=("c", "python"))
@pytest.mark.parametrize(
    "pattern, wanted",
    [
        ('[lemma="be"] RB* VBN "by"', ["was quickly seen by"]),
        ('"the"%c | "the"%c "price"%c', ["The", "the", "THE PRICE", "the", "the", "the"]),
        ("'ÉLODIE|KÖLN'%c", ["Élodie", "Köln"]),
        (r'"\"" UH', ['"Yes']),
        ("PRP$ CD", ["Her 3"]),
        ('"cats" [] []', []),  # which would cross a sentence's end
        ('"Was" []{0,200} "them"', ["Was it stolen by them"]),
        ('[xpos="JJ" & word=".{9}"]', ["expensive"]),
    ],
)
def test_examples(tagger, pattern, wanted):
    assert found(pattern, TEXT, tagger) == wanted


def test_spans_are_like_noun_phrases():
    text = "\ufeffÉl has 😀 old\ufeff dogs."
    (span,) = spans = EN.find('"old" NOUN', text)
    assert span.text == text[span.start : span.end] == "old\ufeff dogs"
    assert span.head.lemma == "dog" and pickle.loads(pickle.dumps(spans)) == [span]
    assert "1 matching phrase" in spans._repr_html_()
    with pytest.raises(TypeError, match="missing value"):
        EN.find("NN", None)
    with pytest.raises(TypeError, match="a pattern must be a str"):
        EN.find([{"TAG": "NN"}], "")


def test_other_models_and_own_words(tmp_path):
    assert found("ADJ+ NOUN", "I like big red dogs.", load("en-upos")) == ["big red dogs"]
    assert found('vbd [word="J.*"]', "Chapman killed John Lennon", load(CHAPMAN)) == ["killed John"]
    (tmp_path / "rules").write_text('NNS -> PET if word[0] = "dogs"\n')
    own = load("en", words={"New York": ("NNP", "NYC")}, rules=tmp_path / "rules")
    text = "It rains. So it does. New\n York dogs bark. Cats do not."
    assert found('[word="New York" & lemma="NYC"] [tag="PET" & lemma="dog"]', text, own) == [
        "New\n York dogs"
    ]


def test_only_the_steps_that_a_pattern_names_are_run():
    patterns = '"a" NN', "NOUN", '[lemma="a"]', '[chunk="O"]'
    assert [Matcher(x, core_of(EN)).steps for x in patterns] == [0, 4, 4, 8]


@pytest.mark.parametrize("tagger, size", [(EN, 400_000), (PURE, 20_000)], ids=("c", "python"))
def test_what_would_make_backtracking_endless(tagger, size):
    assert len(tagger.find('"a" | ([]*)* "b"', "a " * size)) == size
    assert found('"(a+)+b|(.*a){12}c"', "a" * size, tagger) == []


@pytest.mark.parametrize(
    "pattern, column, message",
    [
        ("", 1, "expected a word"),
        ("NN |", 5, "and not the end"),
        ("* NN", 1, "and not `*`"),
        ("DT (NN", 7, "the `)` that closes column 4"),
        ("NN)", 3, "closes nothing"),
        ('[tag="NN" NN', 11, "the `]` that closes column 1"),
        ("[tag=NN]", 6, "a value in quotes"),
        ('[tag "NN"]', 6, "`=` or `!=`"),
        ("[NN]", 2, "outside square brackets"),
        ('lemma="be"', 1, "square brackets"),
        ('[lema="be"]', 2, "is it lemma?"),
        ('[pos="NN"]', 2, "is it tag?"),
        ('DT "of', 4, "never closed"),
        ("“of”", 1, "curly"),
        ('"of"%d', 5, "the only flag"),
        ("NN{3,1}", 3, "write {1,3}"),
        ("NN{a}", 3, "no count"),
        ("NN*?", 4, "always the longest"),
        ("DT NNX", 4, "is it NN"),
        ("noun", 1, "is it NOUN"),
        ('[tag!="VBX"]', 7, "is it VB"),
        ('[upos="ADJECTIVE"]', 7, "is it ADJ"),
        ('[chunk="NP"]', 8, "B-NP"),
        ('NN "?"', 4, "nothing to repeat"),
        (r'"(a)\1"', 1, "back-reference"),
        ('"[[:alpha:]]"', 1, "nested set"),
        ("NN \x1b", 4, r"`\x1b`"),
        ("[]{513}", 3, "limit of 512 tests"),
        ("(([]{99}){99}){999999999}", 10, "limit of 512 tests"),
        ("[" + "&".join(['(word="a"|word="b")'] * 40) + "]", 141, "limit of 512 tests"),
        ("(" * 41 + "NN" + ")" * 41, 41, "limit of 40"),
        ('".*a.{30}"', 1, "limit of 500,000 steps"),
        ("NN " * 7000, 20_001, "limit of 20,000 characters"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_a_fault_has_its_column_and_a_remedy(pattern, column, message):
    with pytest.raises(TaggerError, match=f"^column {column} of .*{re.escape(message)}"):
        EN.find(pattern, "")


def test_a_pattern_may_reach_the_limit():
    count = limits.MAX_SEARCH_TESTS
    assert found(f'"a"{{{count}}}', "a " * (2 * count - 1)) == ["a " * (count - 1) + "a"]


def test_what_a_model_lacks_is_refused():
    for pattern in "ADJ", '[lemma="a"]', '[chunk="O"]':
        with pytest.raises(TaggerError, match="this model gives no"):
            load("en-ptb").find(pattern, "")


@pytest.mark.parametrize(
    "pattern, message",
    [('[tag="PRP$"]', r'"PRP\\\$"'), ('[feats="Tense=Past"]', "all of a"), ('"a b"', "own quotes")],
)
def test_a_likely_slip_gets_a_warning(pattern, message):
    with pytest.warns(UserWarning, match=message):
        load("en").find(pattern, "")
