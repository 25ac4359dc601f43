"""The tokens that generated sentences are made of: every listed word, and many unknown ones."""

from __future__ import annotations

import random
from collections.abc import Iterator
from itertools import product

from fst_tagger.check.comparison import Sample
from fst_tagger.grammar.checks import tag_set
from fst_tagger.grammar.model import Grammar
from fst_tagger.grammar.rules import GuesserRule, WordTest

# One of every shape, and some that are long or not ASCII.
_STEMS = (
    *("zq", "Zq", "ZQ", "zQ", "97", "z9", "Z9", "%~", "", "q", "Q", "zqxvk", "Zqxvk", "9.7", "-97"),
    *(
        "zqxvkzqxvkzqxvkz",
        "\u00e9q",
        "E\u0301q",
        "z\u2019q",
        "\u0416\u0436",
        "\u6f22",
        "\U0001f600",
    ),
)
_UNSEEN_TAG = "UNSEEN-TAG"
_TRIES_PER_RULE = 6


def named(grammar: Grammar, attribute: str) -> list[str]:
    conditions = (c for rule in grammar.rules + grammar.k_best for c in rule.conditions)
    values = {value for c in conditions if c.attribute == attribute for value in c.values}
    return sorted(value for value in values if isinstance(value, str))


def vocabulary(grammar: Grammar, more_words: list[str], more_tags: list[str]) -> list[Sample]:
    """`more_words` and `more_tags` are the artifact's own, which the grammar may lack."""
    endings = ["", *named(grammar, "suffix")]
    words = [*named(grammar, "word"), *more_words]
    if grammar.lexicon is None:
        stems = _STEMS if len(endings) > 1 or named(grammar, "shape") else _STEMS[:1]
        words = [stem + ending for stem, ending in product(stems, endings) if stem + ending] + words
        tags = [*sorted(tag_set(grammar) | set(more_tags)), _UNSEEN_TAG]
        return [Sample(word, tag) for word in dict.fromkeys(words) for tag in tags]
    words += [stem + ending for stem, ending in product(_STEMS, endings)]
    words += _unknown_words(grammar, random.Random(0))
    return [Sample(word) for word in dict.fromkeys([*grammar.lexicon, *words]) if word]


def _unknown_words(grammar: Grammar, chance: random.Random) -> Iterator[str]:
    lexicon = grammar.lexicon or {}
    by_tag: dict[str | None, list[str]] = {None: list(lexicon) or ["zq"]}
    by_entry: dict[object, list[str]] = {}
    for word, entry in lexicon.items():
        by_tag.setdefault(entry.tags[0], []).append(word)
        by_entry.setdefault((entry, word.isalpha()), []).append(word)
    for words in by_entry.values() if grammar.settings.case_fallback else ():
        for word in words[:3] + words[-3:]:
            yield from (word.lower(), word.title(), word.upper(), word.title().swapcase())
    yield from (word for pair in sorted(grammar.bigrams) for word in pair)

    earlier: dict[str | None, list[GuesserRule]] = {}
    for rule in grammar.guesser:
        for stem in _STEMS + ("zq", "Zq") * _TRIES_PER_RULE:
            # A rule that needs a tag is tried after some rule that gives it.
            feeder = chance.choice(earlier.get(rule.old, [rule]))
            word = stem
            for test in feeder.tests + rule.tests if feeder is not rule else rule.tests:
                word = _made_to_pass(test, word, by_tag, chance)
            yield word
        earlier.setdefault(rule.new, []).append(rule)


def _made_to_pass(
    test: WordTest, word: str, by_tag: dict[str | None, list[str]], chance: random.Random
) -> str:
    x = chance.choice(test.values)
    wanted = x if test.kind.endswith("part") else test.stem_tag
    listed = chance.choice(by_tag.get(wanted) or by_tag[None])
    if test.kind in ("with-prefix", "with-suffix"):
        cut = str.removeprefix if test.kind == "with-prefix" else str.removesuffix
        sample = chance.sample(by_tag[None], min(300, len(by_tag[None])))
        return next((cut(each, x) for each in sample if cut(each, x) != each), word)
    if test.kind == "min-length":
        return word.rjust(int(x) - chance.randrange(2), "z")
    spellings = {
        "prefix": x + word,
        "suffix": word + x,
        "contains": word[:1] + x + word[1:],
        "without-prefix": x + listed,
        "without-suffix": listed + x,
        "first-part": f"{listed}-{word}",
        "last-part": f"{word}-{listed}",
        "pattern": "".join(c for c in x if c.isalnum()) + word * chance.randrange(2),
    }
    return spellings.get(test.kind, word)
