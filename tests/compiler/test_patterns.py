"""A compiled pattern answers as `re.match` does, or is refused by name."""

import re
from functools import reduce
from random import Random

import pytest

from fst_tagger import Grammar, GrammarError
from fst_tagger.grammar.model import Settings
from fst_tagger.grammar.pattern_threads import Pattern
from fst_tagger.grammar.rules import GuesserRule, WordTest
from tests.random_patterns import random_pattern, random_words
from tests.support import all_taggers


def matches(pattern, word):
    return pattern.accepts(reduce(pattern.step, map(ord, word), pattern.start))


@pytest.mark.parametrize("seed", range(2))
def test_random_patterns_match_as_in_re(seed):
    random = Random(seed)
    for _ in range(250):
        source = random_pattern(random)
        pattern = Pattern(source)
        for word in random_words(random, 60):
            assert matches(pattern, word) == bool(re.match(source, word)), (source, word)


@pytest.mark.parametrize("seed", range(8))
def test_every_runtime_matches_random_patterns_alike(seed):
    random = Random(seed)
    # Each rule adds one bit to the tag, so that no pattern hides another.
    guesser = [GuesserRule(None, "0")]
    for bit in (1, 2, 4):
        test = WordTest("pattern", (random_pattern(random),))
        guesser += (GuesserRule(str(old), str(old + bit), (test,)) for old in range(bit))
    grammar = Grammar(Settings(normalized=False), lexicon={}, guesser=tuple(guesser))
    words = random_words(random, 500)
    expected, *compiled = (tagger.tags(words) for tagger in all_taggers(grammar))
    assert compiled == [expected, expected]


@pytest.mark.parametrize(
    "source", [r"a$", r"a$\n", r"a$\n$", r"a$\n\n", r"a\Z", r"(?m)a$\n^a", r"\B", r"a$\b\n\B"]
)
def test_anchors_beside_newlines(source):
    for word in ("", "a", "a\n", "a\n\n", "a\na", "\n", "aa"):
        assert matches(Pattern(source), word) == bool(re.match(source, word)), word


@pytest.mark.parametrize(
    ("source", "cause"),
    [
        ("(?=ab)", "look-ahead"),
        ("a(?<!ab)", "look-behind"),
        ("(?!)", "look-ahead"),
        (r"(a)\1", "back-reference"),
        ("(a)?(?(1)b)", "conditional group"),
        ("(?>a)", "atomic group"),
        ("a*+", "possessive repeat"),
        ("(a{100}){100}", "too large"),
        ("(){4000000000}", "too large"),
        ("(" * 150 + ")" * 150, "nested too deeply"),
        ("(", "cannot read it"),
    ],
)
def test_what_cannot_be_compiled_is_named(source, cause):
    with pytest.raises(GrammarError, match=cause):
        Pattern(source)
