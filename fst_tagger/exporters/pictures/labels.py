"""Say in a grammar's own terms which tokens an arrow reads."""

from __future__ import annotations

import json
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from fst_tagger.compiler.alphabet import Inputs
from fst_tagger.compiler.kinds import Flags, Kinds
from fst_tagger.grammar.fields import KEYWORDS, quote
from fst_tagger.grammar.rules import EDGE, Condition, Rule
from fst_tagger.grammar.syntax import format_value

_RESERVED = KEYWORDS | {"any", "not"}
_PUNCTUATION = frozenset(",;[]→")


def tag_label(tag: str) -> str:
    """Quoted as in a grammar, and also where it could be taken for part of a label."""
    if tag.isprintable() and not _PUNCTUATION.isdisjoint(tag):
        return json.dumps(tag, ensure_ascii=False)
    return quote(tag, _RESERVED)


class _Test(NamedTuple):
    passed: str
    failed: str
    kinds: Flags


class Sample:
    """One token of each sort that some rules tell apart, out of the possible inputs."""

    def __init__(self, kinds: Kinds, inputs: Inputs, rules: Sequence[Rule]) -> None:
        self._names = list(kinds.tags)
        self._tests = list({test.passed: test for test in _static_tests(kinds, rules)}.values())
        kind, tag = np.nonzero(inputs.T)
        traits = np.column_stack([tag, *(test.kinds[kind] for test in self._tests)])
        distinct, members = np.unique(traits, axis=0, return_index=True)
        self.kind, self.tag = kind[members], tag[members]
        self._passes = distinct[:, 1:]

    def describe(self, tokens: Iterable[int]) -> list[str]:
        """Phrases that between them cover exactly these tokens. Each is made as wide as it can."""
        wanted = np.zeros(len(self.tag), bool)
        wanted[list(tokens)] = True
        left, phrases = wanted.copy(), []
        while left.any():
            seed = int(np.argmax(left))
            tests = self._needed_tests(seed, (self.tag == self.tag[seed]) & ~wanted)
            alike = self._agreeing(seed, tests)
            barred = np.unique(self.tag[alike & ~wanted])
            covered = alike & ~np.isin(self.tag, barred)
            left &= ~covered
            notes = [self._tests[test][1 - self._passes[seed, test]] for test in tests]
            phrase = self._tag_phrase(np.unique(self.tag[covered]).tolist(), barred.tolist())
            phrases.append(phrase + "".join(f" [{note}]" for note in notes))
        return phrases

    def _needed_tests(self, seed: int, unwanted: Flags) -> list[int]:
        tests = list(range(len(self._tests)))
        # A test that is passed says more than one that is failed, so those are dropped last.
        for test in sorted(tests, key=lambda test: self._passes[seed, test]):
            others = [other for other in tests if other != test]
            if not (self._agreeing(seed, others) & unwanted).any():
                tests = others
        return tests

    def _agreeing(self, seed: int, tests: list[int]) -> Flags:
        return np.asarray((self._passes[:, tests] == self._passes[seed, tests]).all(axis=1))

    def _tag_phrase(self, tags: list[int], barred: list[int]) -> str:
        # Tag 0, for the tags that a bare list never mentions, has no name to list.
        if not barred:
            return "any"
        if 0 in tags or (len(barred) < len(tags) and 0 not in barred):
            return f"not {self._listed(barred)}"
        return self._listed(tags)

    def _listed(self, tags: list[int]) -> str:
        return ", ".join(tag_label(str(self._names[tag])) for tag in tags)


def _static_tests(kinds: Kinds, rules: Sequence[Rule]) -> Iterable[_Test]:
    for rule in rules:
        for condition in rule.conditions:
            if condition.attribute != "tag" and condition.values != (EDGE,):
                yield _condition_test(kinds, condition)
        if kinds.grammar.settings.restricted:
            allowed, new = kinds.may_fire(Rule(rule.old, rule.new)), tag_label(rule.new)
            yield _Test(f"may be {new}", f"may not be {new}", allowed)


def _condition_test(kinds: Kinds, condition: Condition) -> _Test:
    values = [format_value(x, condition.attribute) for x in condition.values if x is not EDGE]
    passed = f"{condition.attribute} = {' or '.join(values)}"
    failed = f"{condition.attribute} ≠ {' nor '.join(values)}"
    return _Test(passed, failed, kinds.passing(condition))
