"""Spare the reference the rules that plainly cannot fire on a sentence, or on a word.

The reference still applies all the others. A wrong shortlist would show as a difference, and the
whole grammar is asked before any difference counts.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from functools import reduce
from operator import or_

import numpy as np

from fst_tagger import reference
from fst_tagger.grammar.attributes import TokenFacts
from fst_tagger.grammar.model import Grammar
from fst_tagger.verification.abstraction.tables import Flags
from fst_tagger.verification.samples import Tagging

Stems = dict[tuple[str, str], list[str]]  # by the name of a test, and its affix
WITH_TESTS = ("with-prefix", "with-suffix")
_FEATURES = {
    "with-prefix": "word",
    "with-suffix": "word",
    "suffix": "suffix",
    "without-suffix": "suffix",
    "prefix": "prefix",
    "without-prefix": "prefix",
    "contains": "contains",
    "shape": "shape",
}


class RuleShortlist:
    """K-best rules are numbered on from the contextual ones. A set of rules is a bit mask."""

    def __init__(self, grammar: Grammar, needs: list[dict[int, Flags]], classes: int) -> None:
        """`needs` has, for each rule, the classes that it must find at some single offsets."""
        self._grammar = grammar
        self._by_offset: dict[int, list[int]] = {}
        for offset in {0}.union(*needs):
            refusing = np.zeros((len(needs) // 8 + 1, classes), np.uint8)
            for rule, need in enumerate(needs):
                if offset in need:
                    refusing[rule // 8] |= (~need[offset]).view(np.uint8) << rule % 8
            self._by_offset[offset] = [
                int.from_bytes(row.tobytes(), "little") for row in refusing.T.copy()
            ]
        self._all = (1 << len(needs)) - 1
        self._rules = grammar.rules + grammar.k_best
        self._contextual = (1 << len(grammar.rules)) - 1
        self._adding_to: dict[str | None, int] = defaultdict(int)
        for index, each in enumerate(grammar.k_best, len(grammar.rules)):
            self._adding_to[each.old] |= 1 << index

    def apply(
        self, sentence: Sequence[int], tokens: Sequence[TokenFacts]
    ) -> tuple[Tagging, set[int]]:
        """The reference's tags for a sentence of these classes, and the rules that fire."""
        settings, fired = self._grammar.settings, set()
        possible = [self._possible(sentence, position) for position in range(len(sentence))]
        first = _members(mask & self._contextual for mask in possible)
        part = Grammar(settings, tuple(self._rules[index] for index in first))
        best = reference.apply_rules(part, tokens, lambda i, _: fired.add(first[i]))
        then = _members(m & self._adding_to[tag] for m, tag in zip(possible, best, strict=True))
        part = Grammar(settings, k_best=tuple(self._rules[index] for index in then))
        return reference.add_tags(part, tokens, best, lambda i, _: fired.add(then[i])), fired

    def _possible(self, sentence: Sequence[int], position: int) -> int:
        refused = 0
        for offset, refusing in self._by_offset.items():
            if 0 <= position + offset < len(sentence):
                refused |= refusing[sentence[position + offset]]
        return self._all ^ refused


def _members(masks: Iterable[int]) -> list[int]:
    """The rules that are in any of the masks, in order."""
    union, indices = reduce(or_, masks, 0), []
    while union:
        indices.append(union.bit_length() - 1)
        union ^= 1 << indices[-1]
    return indices[::-1]


def stems_of(grammar: Grammar) -> Stems:
    """The words that pass each `with-prefix` and `with-suffix` test of the guesser."""
    tests = (test for rule in grammar.guesser for test in rule.tests)
    stems: Stems = {(t.name, x): [] for t in tests if t.name in WITH_TESTS for x in t.values}
    for name, length in {(name, len(affix)) for name, affix in stems}:
        front = name == "with-prefix"
        affix = slice(length) if front else slice(-length, None)
        for word in grammar.lexicon or ():
            if (key := (name, word[affix])) in stems:
                stems[key].append(word[length:] if front else word[:-length])
    return stems


def guesser_shortlist(grammar: Grammar, stems: Stems) -> Callable[[str], Grammar]:
    """For a normalized word, a guesser without the rules that need a feature which it lacks."""
    always: list[int] = []
    needing: dict[tuple[str, str], list[int]] = defaultdict(list)
    for index, rule in enumerate(grammar.guesser):
        tests = (test for name in _FEATURES for test in rule.tests if test.name == name)
        if test := next(tests, None):
            for value in test.values:
                for each in stems.get((test.name, value), [value]):
                    needing[_FEATURES[test.name], each].append(index)
        else:
            always.append(index)
    lengths = {len(value) for feature, value in needing if feature in ("prefix", "suffix")}
    characters = grammar.settings.characters

    def for_word(word: str) -> Grammar:
        features = [
            ("word", word),
            ("shape", characters.shape(word)),
            *(("contains", letter) for letter in word),
        ]
        for length in lengths:
            features += ("prefix", word[:length]), ("suffix", word[-length:])
        indices = {index for feature in features for index in needing.get(feature, ())}
        rules = tuple([grammar.guesser[i] for i in sorted(indices.union(always))])
        return Grammar(grammar.settings, (), grammar.lexicon, rules, grammar.bigrams)

    return for_word
