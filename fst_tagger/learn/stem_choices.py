"""Learn which other edits an ending should try, when its usual one leaves no known stem."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Set
from os.path import commonprefix
from typing import NamedTuple

from fst_tagger.learn.endings import by_ending, endings_of

# The least gain, in words, of a new choice, and of moving or dropping one.
_TO_ADD, _TO_CHANGE = 0.5, 2
# A new choice must also mend this share of the ending's words, or "fed" would give "-ed" an *-eed*.
_LEAST_SHARE = 0.002


class Edit(NamedTuple):
    cut: str = ""
    add: str = ""

    @classmethod
    def between(cls, word: str, lemma: str) -> Edit:
        kept = len(commonprefix([word, lemma]))
        return cls(word[kept:], lemma[kept:])

    def apply(self, word: str) -> str:
        return word.removesuffix(self.cut) + self.add


Choices = tuple[Edit, ...]


class _Case(NamedTuple):
    right: Edit
    leave_stems: frozenset[Edit]


def learn_choices(
    edits: Mapping[str, Edit], usual: Mapping[str, Edit], stems: Set[str], sole_forms: Set[str]
) -> dict[str, Choices]:
    """Each word has its right edit, and the `usual` edits of endings stay the first choices.

    A new word may find its lemma missing from the stems, and another one there. So do the
    `sole_forms`, without which their lemmas would be unknown: they count half as if that were so.
    """
    by_cut = defaultdict(set)
    for edit in edits.values():
        by_cut[edit.cut].add(edit)
    cases: dict[str, dict[_Case, float]] = defaultdict(lambda: defaultdict(float))
    for word, right in edits.items():
        endings = endings_of(word)
        found = frozenset(x for cut in endings for x in by_cut[cut] if x.apply(word) in stems)
        halves = _Case(right, found), _Case(right, found - {right} if word in sole_forms else found)
        for ending in endings:
            for half in halves:
                cases[ending][half] += 0.5
            if usual.get(ending) == right:
                break  # or "-tted" would teach "-ted" to lose a `t`
    rules: dict[str, Choices] = {}
    for ending in sorted(cases.keys() | usual.keys(), key=lambda ending: (len(ending), ending)):
        inherited = by_ending(rules, " " + ending, (Edit(),))
        first = usual.get(ending, inherited[0])
        start = (first, *(x for x in inherited if x != first))
        if (choices := _improved(start, ending, cases[ending])) != inherited:
            rules[ending] = choices
    return rules


def _improved(choices: Choices, ending: str, cases: Mapping[_Case, float]) -> Choices:
    wrong = {case for case in cases if _chosen(choices, case) != case.right}
    to_add = max(_TO_ADD, _LEAST_SHARE * sum(cases.values()))
    suspects: Counter[Edit] = Counter()
    for case in wrong:
        suspects.update((case.right, _chosen(choices, case)))
    for edit in sorted(suspects, key=lambda edit: (-suspects[edit], edit)):
        if edit != choices[0] and ending.endswith(edit.cut):
            touched = [each for each in cases.items() if edit in each[0].leave_stems]
            least = _score(choices, touched) + (_TO_CHANGE if edit in choices else to_add)
            best = max(_moves(choices, edit), key=lambda each: _score(each, touched))
            choices = best if _score(best, touched) >= least else choices
    return choices


def _moves(choices: Choices, edit: Edit) -> Iterator[Choices]:
    """Without the edit, with it last, and with it second."""
    first, *others = (each for each in choices if each != edit)
    yield from ((first, *others), (first, *others, edit), (first, edit, *others))


def _score(choices: Choices, cases: Iterable[tuple[_Case, float]]) -> float:
    return sum(weight for case, weight in cases if _chosen(choices, case) == case.right)


def _chosen(choices: Choices, case: _Case) -> Edit:
    return next((edit for edit in choices if edit in case.leave_stems), choices[0])
