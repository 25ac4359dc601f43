"""Learn the rules that tag unknown words by their spelling (Brill 1994)."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Collection, Hashable, Iterable, Mapping, Sequence
from functools import cache
from typing import Any

import numpy as np

from fst_tagger.grammar.model import Entry
from fst_tagger.grammar.rules import GuesserRule, Origin, WordTest
from fst_tagger.grammar.values import SHAPE
from fst_tagger.grammar.word_tests import WORD_TESTS, Bigrams, part_of, split_affix
from fst_tagger.learn.characters import CHARACTERS
from fst_tagger.learn.engine import Found, Problem, search
from fst_tagger.learn.templates import Slot, Template
from fst_tagger.limits import MAX_GUESSER_RULES
from fst_tagger.progress import Progress

AFFIX_LENGTHS = range(1, 5)
_MIN_SCORE = 2
_CAUTION = 1.3
_COMMON_NEIGHBOURS = 300
_STEM_TAG = "without-suffix-as"


def _templates(*written: str) -> list[Template]:
    """A star says that the rule changes any tag."""
    return [
        Template(tuple(map(Slot, each.removeprefix("* ").split())), any_old=each[0] == "*")
        for each in written
    ]


TEMPLATES = _templates(
    *("* shape", "shape", "suffix", "* suffix", "contains", "* contains", "prefix"),
    *("without-suffix", "without-prefix", "with-suffix", "with-prefix"),
    *("* with-suffix", "* without-suffix", "shape suffix", "* shape suffix"),
    *(_STEM_TAG, f"* {_STEM_TAG}", "last-part", "first-part", "* last-part", "* first-part"),
    *("after", "before", "* after", "* before"),
)


def learn_guesser(
    examples: Sequence[tuple[str, int]],
    tags: Sequence[str],
    spelling: Spelling,
    progress: Progress,
    weights: Sequence[int] = (),
    most: int = MAX_GUESSER_RULES,
) -> tuple[tuple[GuesserRule, ...], dict[str, str]]:
    """The rules, and what they guess for each example, which is a word and a tag's number."""
    words = list(dict.fromkeys(word for word, _ in examples))
    types = {word: number for number, word in enumerate(words, 1)}
    gold = np.array([tag for _, tag in examples], np.uint32)
    commonest = int(np.bincount(gold, minlength=2)[1:].argmax()) + 1
    problem = Problem(
        tags,
        np.full(len(examples), commonest, np.uint32),
        gold,
        np.array([types[word] for word, _ in examples], np.uint32),
        lambda name: spelling.values_of_all(name, tuple(words)),
        [None] * len(words),
        np.array(weights or [1] * len(examples), np.uint32),
    )
    rules = [GuesserRule(None, tags[commonest])]

    def accept(found: Found) -> bool:
        tests = tuple(map(_test, found.template.slots, found.values))
        rules.append(GuesserRule(found.old, found.new, tests, Origin(comment=found.comment)))
        progress(f"learning the guesser: rule {len(rules)}, {found.comment}")
        return True

    least = _MIN_SCORE * max(weights, default=1)  # so that no rule is for one word alone
    search(problem, TEMPLATES, accept, most - 1, least, _CAUTION)
    guesses = zip(examples, problem.tags.tolist(), strict=True)
    return tuple(rules), {word: tags[tag] for (word, _), tag in guesses}


def held_out_guesses(
    examples: Sequence[tuple[str, int]],
    tags: Sequence[str],
    spelling: Spelling,
    folds: int,
    progress: Progress,
) -> dict[str, str]:
    """A guesser does best on its own examples, so rules learned from those trust it too far."""
    words = list(dict.fromkeys(word for word, _ in examples))
    guesses: dict[str, str] = {}
    for fold in range(folds):
        held_out = dict.fromkeys(words[fold::folds])
        weights = [int(word not in held_out) for word, _ in examples]
        found = learn_guesser(examples, tags, spelling, progress, weights)[1]
        guesses |= {word: found[word] for word in held_out}
    return guesses


def bigrams_in_use(
    rules: Iterable[GuesserRule], lexicon: Mapping[str, Entry], bigrams: Bigrams
) -> frozenset[tuple[str, str]]:
    """The pairs that can decide an unknown word's tag."""
    tested = {(test.name, test.values[0]) for rule in rules for test in rule.tests}
    return frozenset(
        (left, right)
        for left, right in bigrams
        if (("after", left) in tested and right not in lexicon)
        or (("before", right) in tested and left not in lexicon)
    )


def _test(slot: Slot, value: Any) -> WordTest:
    if slot.feature == _STEM_TAG:
        return WordTest("without-suffix", value[:1], value[1])
    return WordTest(slot.feature, (value,))


class Spelling:
    """For each test, the values that a word passes.

    `homes` has the fold of each word that occurs in one alone. Such a word does not see the others
    of its fold in the lexicon, just as the lexicon lacks the other new words of a new text.
    """

    def __init__(
        self, lexicon: Mapping[str, Entry], homes: Mapping[str, int], bigrams: Bigrams
    ) -> None:
        self._lexicon, self._homes = lexicon, homes
        self.values_of_all = cache(self._values_of_all)  # held-out guessers ask for them again
        pairs = sorted(bigrams)
        neighbours = Counter(word for pair in pairs for word in pair)
        common = dict(neighbours.most_common(_COMMON_NEIGHBOURS))
        self._listed: dict[tuple[str, str], list[str]] = defaultdict(list)
        for name, test in WORD_TESTS.items():
            for value, word in test.listing(lexicon, pairs, AFFIX_LENGTHS) if test.listing else ():
                whole = value + word if test.side == "start" else word + value
                if word in lexicon and self._entry(whole, word) if test.side else value in common:
                    self._listed[name, word].append(value)

    def _entry(self, word: str, seen_from: str) -> Entry | None:
        entry = self._lexicon.get(word)
        return None if entry and self._homes.get(word, -1) == self._homes.get(seen_from) else entry

    def _values_of_all(self, name: str, words: tuple[str, ...]) -> list[Collection[Hashable]]:
        return [self.values(name, word) for word in words]

    def values(self, name: str, word: str) -> Collection[Hashable]:
        test = WORD_TESTS[name.removesuffix("-as")]
        if test.listing:
            return self._listed.get((name, word), ())
        if test.looks_up == "part":
            part = part_of(word, test.side)
            entry = None if part is None else self._entry(part, word)
            return entry.tags[:1] if entry else ()
        if not test.side:
            return [CHARACTERS.shape(word)] if test.type is SHAPE else dict.fromkeys(word)
        cuts = [split_affix(word, test.side, length) for length in AFFIX_LENGTHS[: len(word)]]
        if not test.looks_up:
            return [affix for affix, _ in cuts]
        stems = [(x, entry) for x, stem in cuts if stem and (entry := self._entry(stem, word))]
        return [(x, entry.tags[0]) if name == _STEM_TAG else x for x, entry in stems]
