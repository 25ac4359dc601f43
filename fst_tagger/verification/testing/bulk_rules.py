"""Apply the contextual rules to a whole batch with numpy, some hundred times as fast as the
reference does.

This only picks the sentences worth a look. The reference confirms each difference, and checks
this code too, since the sentences that the reference tags also pass through here.
"""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from fst_tagger.limits import MAX_OFFSET
from fst_tagger.verification.abstraction.batches import kinds_of
from fst_tagger.verification.abstraction.classes import TokenClasses
from fst_tagger.verification.abstraction.definitions import Definition
from fst_tagger.verification.abstraction.tables import END, Flags, Numbers, Test


def tags_by_rules(classes: TokenClasses, rules: Sequence[Definition], text: Numbers) -> Numbers:
    """`text` has sentences of classes one after another, each with its END."""
    return _Text(classes, text).tagged(rules)


def mistagged(classes: TokenClasses, rules: Sequence[Definition], text: Numbers) -> Numbers:
    """The places in a text at which the runtime's walk gives another tag than the rules."""
    artifact = classes.artifact
    found = np.array(artifact.engine.walk(kinds_of(classes, text).tolist()))
    numbers = np.array([classes.tag_numbers.get(name, -1) for name in artifact.tags])
    found = np.where(artifact.bare & (found == 0), classes.start[text], numbers[found])
    return np.flatnonzero((found != tags_by_rules(classes, rules, text)) & (text != END))


class _Text:
    def __init__(self, classes: TokenClasses, text: Numbers) -> None:
        self._immediate = classes.grammar.settings.immediate
        self._classes = np.pad(text, MAX_OFFSET, constant_values=END)
        self._states = classes.register.states_in(self._classes)
        ends = self._classes == END
        self._sentences = np.where(ends, -1, np.cumsum(ends))
        self._tags = np.where(ends, -1, classes.start[self._classes])
        # Where each tag stands, so that a rule looks only at the tokens that have its old one.
        self._places = [np.flatnonzero(self._tags == tag) for tag in range(len(classes.tags))]

    def tagged(self, rules: Sequence[Definition]) -> Numbers:
        for rule in rules:
            places = np.concatenate([self._places[old] for old in rule.olds])
            fitting = places[rule.own[self._classes[places]]]
            if rule.states is not None:
                fitting = fitting[rule.states[self._states[fitting]]]
            changed = self._changed(rule, fitting)
            if len(changed):
                olds = np.unique(self._tags[changed]).tolist()
                self._tags[changed] = news = self._new_tags(rule, changed)
                for old in olds:
                    self._places[old] = self._places[old][self._tags[self._places[old]] == old]
                for new in np.unique(news).tolist():
                    self._places[new] = np.append(self._places[new], changed[news == new])
        return self._tags[MAX_OFFSET:-MAX_OFFSET]

    def _new_tags(self, rule: Definition, places: Numbers) -> Numbers:
        by_old = np.zeros(len(self._places), np.int64)
        by_old[list(rule.olds)] = rule.news or rule.new
        return by_old[self._tags[places]]

    def _changed(self, rule: Definition, places: Numbers) -> Numbers:
        """With immediate effect a rule sees its own changes on its left. It is then applied
        again and again to what it last wrote, and each round settles at least one more token.
        """
        fed = []
        for test in rule.tests:
            if self._immediate and test.on_tags and _sees_own_changes(rule, test):
                fed.append(test)
            elif len(places):
                places = places[self._holds(test, places, self._tags)]
        changed = places[:0] if fed else places
        while fed:
            left = self._tags.copy()
            left[changed] = self._new_tags(rule, changed)
            again = places[np.all([self._holds(test, places, left) for test in fed], axis=0)]
            if np.array_equal(again, changed):
                break
            changed = again
        return changed

    def _holds(self, test: Test, places: Numbers, left_tags: Numbers) -> Flags:
        holds, own = np.zeros(len(places), bool), self._sentences[places]
        for offset in test.offsets:
            tags, at = left_tags if offset < 0 else self._tags, places + offset
            passing = test.passing[(tags if test.on_tags else self._classes)[at]]
            inside = self._sentences[at] == own
            holds |= passing | ~inside if test.edge else passing & inside
        return holds


def _sees_own_changes(rule: Definition, test: Test) -> bool:
    differs = any(test.passing[old] != test.passing[new] for old, new in rule.changes.items())
    return min(test.offsets, default=0) < 0 and differs
