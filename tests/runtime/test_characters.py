"""The reference and both runtimes read characters alike, under each version of Unicode."""

from itertools import pairwise
from random import Random

import pytest

from fst_tagger.text.characters import NEWEST, OLDEST, VERSIONS, characters_of
from tests.support import all_taggers, grammar_of


def taggers_of(version, entries, settings=""):
    """Each entry has a tag of its own, and any other word gets its shape."""
    guesser = "* -> NN\n" + "".join(
        f"* -> {shape} if shape = {shape}\n" for shape in characters_of(version).shapes
    )
    quoted = (word.replace("\\", "\\\\").replace('"', '\\"') for word in entries)
    lexicon = "".join(f'"{word}" T{number % 97}\n' for number, word in enumerate(quoted))
    return all_taggers(grammar_of("", lexicon, guesser, f"unicode = {version}\n{settings}"))


def assert_alike(taggers, words):
    expected, *others = (tagger.tags(words) for tagger in taggers)
    for tags in others:
        assert [ascii(w) for w, a, b in zip(words, expected, tags, strict=True) if a != b] == []
    return expected


def listable(words):
    return sorted({word for word in words if word.isprintable()})


@pytest.mark.parametrize("version", VERSIONS)
def test_every_code_point(version):
    characters = characters_of(version)
    tables = characters.tables
    edges = (code - step for code in tables.range_starts[1:] for step in (0, 1))
    changed = [*map(chr, [*tables.decompositions[::5], *tables.quotes, *tables.lowercase])]
    taggers = taggers_of(version, listable(characters.normalize(f"__{x}") for x in changed[::2]))
    assert_alike(taggers, [*map(chr, edges), *changed, *(f"__{x}" for x in changed)])
    # The slow ones treat a range alike, so only C needs to see it all.
    tags = taggers[1].tags(map(chr, range(0x110000)))
    expected = []
    for start, end in pairwise([*tables.range_starts, 0x110000]):
        expected += [characters.shape(chr(start))] * (end - start)
    for code in map(ord, changed):
        expected[code] = tags[code]
    assert tags == expected


@pytest.mark.parametrize("version", VERSIONS)
@pytest.mark.parametrize("settings", ["", "normalize = no"])
def test_random_words(version, settings):
    characters, random = characters_of(version), Random(0)
    tables = characters.tables
    pools = ["``aeA1$#'´\xad\u200d\ufe0f\u20e3\u0301\u0323€🎉🏽ﬁＡ｀\u1100\u1161\u11a8가"] * 3
    pools += ["".join(map(chr, each)) for each in (tables.compositions, tables.decompositions[::5])]
    words = [
        "".join(random.choice(random.choice(pools)) for _ in range(random.randint(1, 4)))
        for _ in range(6000)
    ]
    taggers = taggers_of(version, listable(map(characters.normalize, words[::2])), settings)
    assert set(assert_alike(taggers, words)) > set(characters.shapes)


@pytest.mark.parametrize(
    "version, tags",
    [
        (NEWEST, "T0 T0 T1 T1 T2 symbol currency emoji"),
        (OLDEST, "lower " * 4 + "T2" + " symbol" * 3),
    ],
)
def test_text_as_it_is_written(version, tags):
    for tagger in taggers_of(version, ["n't", "find", "``"]):
        assert tagger.tags("n´t n`t ﬁnd fi\xadnd `` ` ₹ 🎉".split()) == tags.split()


def test_a_bare_list_sees_the_same():
    rules = "A -> B if word[0] = n't\nA -> C if shape[0] = emoji"
    for tagger in all_taggers(grammar_of(rules, settings=f"unicode = {NEWEST}")):
        pairs = tagger.retag([("n`t", "A"), ("🎉", "A"), ("€", "A")])
        assert [tag for _, tag in pairs] == ["B", "C", "A"]
