"""Learn the rules that tag unknown words by their spelling (Brill 1994)."""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Collection, Hashable, Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from fst_tagger.grammar.model import Entry
from fst_tagger.grammar.rules import BIGRAM_TESTS, GuesserRule, Origin, WordTest
from fst_tagger.learn.engine import Found, Problem, search
from fst_tagger.learn.templates import Slot, Template
from fst_tagger.limits import MAX_GUESSER_RULES
from fst_tagger.progress import Progress
from fst_tagger.text.characters import PART_SEPARATORS, shape

Bigrams = Collection[tuple[str, str]]

AFFIX_LENGTHS = range(1, 5)
_MIN_SCORE = 2
_CAUTION = 1.3
_COMMON_NEIGHBOURS = 300
_SEPARATOR = re.compile(f"[{re.escape(PART_SEPARATORS)}]")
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
        lambda kind: [spelling.values(kind, word) for word in words],
        [None] * len(words),
    )
    rules = [GuesserRule(None, tags[commonest])]

    def accept(found: Found) -> bool:
        tests = tuple(map(_test, found.template.slots, found.values))
        rules.append(GuesserRule(found.old, found.new, tests, Origin(comment=found.comment)))
        progress(f"learning the guesser: rule {len(rules)}, {found.comment}")
        return True

    search(problem, TEMPLATES, accept, MAX_GUESSER_RULES - 1, _MIN_SCORE, _CAUTION)
    guesses = zip(examples, problem.tags.tolist(), strict=True)
    return tuple(rules), {word: tags[tag] for (word, _), tag in guesses}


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
    """For each kind of test, the values that a word passes.

    `homes` has the fold of each word that occurs in one alone. Such a word does not see the others
    of its fold in the lexicon, just as the lexicon lacks the other new words of a new text.
    """

    def __init__(
        self, lexicon: Mapping[str, Entry], homes: Mapping[str, int], bigrams: Bigrams
    ) -> None:
        self._lexicon, self._homes = lexicon, homes
        self._listed: dict[str, dict[str, list[str]]] = {
            kind: defaultdict(list) for kind in ("with-prefix", "with-suffix", *BIGRAM_TESTS)
        }
        for word in lexicon:
            for length in AFFIX_LENGTHS[: len(word) - 1]:
                if word[length:] in lexicon and self._entry(word, word[length:]):
                    self._listed["with-prefix"][word[length:]].append(word[:length])
                if word[:-length] in lexicon and self._entry(word, word[:-length]):
                    self._listed["with-suffix"][word[:-length]].append(word[-length:])
        pairs = sorted(bigrams)
        neighbours = Counter(word for pair in pairs for word in pair)
        common = dict(neighbours.most_common(_COMMON_NEIGHBOURS))
        for left, right in pairs:
            if left in common:
                self._listed["after"][right].append(left)
            if right in common:
                self._listed["before"][left].append(right)

    def _entry(self, word: str, seen_from: str) -> Entry | None:
        entry = self._lexicon.get(word)
        return None if entry and self._homes.get(word, -1) == self._homes.get(seen_from) else entry

    def values(self, kind: str, word: str) -> Collection[Hashable]:
        proper = AFFIX_LENGTHS[: max(0, len(word) - 1)]
        match kind:
            case "shape":
                return [shape(word)]
            case "prefix":
                return [word[:length] for length in AFFIX_LENGTHS[: len(word)]]
            case "suffix":
                return suffixes(word)
            case "contains":
                return dict.fromkeys(word)
            case "without-prefix":
                return [word[:length] for length in proper if self._entry(word[length:], word)]
            case "without-suffix":
                return [word[-length:] for length in proper if self._entry(word[:-length], word)]
            case "without-suffix-as":
                stems = ((word[-length:], self._entry(word[:-length], word)) for length in proper)
                return [(suffix, entry.tags[0]) for suffix, entry in stems if entry]
            case "first-part" | "last-part":
                parts = _SEPARATOR.split(word)
                entry = self._entry(parts[0 if kind == "first-part" else -1], word)
                return entry.tags[:1] if entry and len(parts) > 1 else ()
            case _:
                return self._listed[kind].get(word, ())


def suffixes(word: str) -> list[str]:
    return [word[-length:] for length in AFFIX_LENGTHS[: len(word)]]
