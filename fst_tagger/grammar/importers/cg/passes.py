"""Turn constraints into rules whose tags are cohorts.

Where words can have the readings DT, NN VB and JJ VB, `REMOVE (VB) IF (-1C (DT))` is one rule:

    JJ|VB -> JJ and NN|VB -> NN if tag[-1] = DT

A scan takes a pass of its own, which hands a *note* on from each token to the next. The constraint
then tests the note, and a last pass clears it. For (-1* (DT) BARRIER (NN)):

    JJ|VB -> JJ|VB|~1 and NN|VB -> NN|VB|~1 and ... if tag[-1] = DT or DT|~1 or JJ|VB|~1
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from typing import TypeAlias

from fst_tagger.errors import GrammarError
from fst_tagger.grammar.importers.cg.constraints import Cohort, Constraint, Context
from fst_tagger.grammar.importers.cg.lacks import Lack, Unreadable
from fst_tagger.grammar.importers.cg.windows import Test, cases, fits
from fst_tagger.grammar.rules import EDGE, Condition, Origin, Rule
from fst_tagger.limits import MAX_CONDITIONS, MAX_RULES, MAX_TABLE_CELLS, MAX_TAGS

SEPARATOR, MARK = "|", "~"
_READY = "ready"  # the note that all of a constraint's tests hold, but for one scan

_Change: TypeAlias = Callable[[Cohort], Cohort]


def name_of(cohort: Cohort) -> str:
    marks = [cohort.form.strip('"'), "end" * cohort.ends_window, *cohort.notes]
    if cohort.order not in ((), cohort.readings):
        marks.append("order" + "".join(f"-{cohort.readings.index(x) + 1}" for x in cohort.order))
    return SEPARATOR.join([*map(spelt, cohort.readings), *(MARK + mark for mark in marks if mark)])


def spelt(reading: str) -> str:
    """As V+PAST, since a space would end the token in tagged text."""
    return "+".join(reading.split())


class RuleWriter:
    """Keeps the cohorts that a token can be after the rules so far."""

    def __init__(self, cohorts: Iterable[Cohort]) -> None:
        self._cohorts = set(cohorts)
        self._size = 0
        self.rules: list[Rule] = []

    def add(self, constraint: Constraint) -> None:
        fixed = [Test(c.offset, c.holds, c.negated) for c in constraint.contexts if not c.scans]
        targets = [
            cohort
            for cohort in self._cohorts
            if constraint.narrowed(cohort) != cohort
            and all(test.passes(cohort) for test in fixed if not test.offset)
        ]
        if not targets:
            return
        # A delimiter is hidden from the tokens after it, so what happens to it feeds nothing.
        changes = [(each, constraint.narrowed(each)) for each in targets if not each.ends_window]
        scans = [context for context in constraint.contexts if context.scans]
        fed = [scan for scan in scans if any(_feeds(scan, *change) for change in changes)]
        left = [test.passes for test in fixed if test.offset < 0]
        if fed and (
            fed[1:]
            or fed[0].offset != -1
            or any(passes(old) != passes(new) for passes in left for old, new in changes)
        ):
            kind = "a rule whose own changes alter a scan not from -1, or a scan and another test"
            remedy = "split the rule, or narrow its target with a test at 0"
            raise Unreadable(Lack(constraint.origin.line or 0, 0, kind, "", remedy))
        noting = replace(constraint.origin, comment=f"notes {constraint.origin.comment}")
        tests = list(fixed)
        for number, scan in enumerate((each for each in scans if each not in fed), 1):
            tests.append(self._scan(scan, str(number), lambda cohort: cohort, noting))
        if fed:
            self._narrow_while_scanning(constraint, fed[0], tests, noting)
        else:
            self._where(tests, constraint.narrowed, constraint.origin)
        self.everywhere(lambda cohort: cohort._replace(notes=()), noting)

    def mark_last_words(self, origin: Origin) -> None:
        """A sentence's last word ends a window too, which only a test for <<< can tell."""
        nothing_follows = Test(1, lambda _: False, True)
        self._where([nothing_follows], lambda cohort: cohort._replace(ends_window=True), origin)

    def everywhere(self, change: _Change, origin: Origin) -> None:
        self._where([], change, origin)

    def _narrow_while_scanning(
        self, constraint: Constraint, scan: Context, others: Sequence[Test], noting: Origin
    ) -> None:
        """The scan's pass takes each token as narrowed if it is going to be."""

        def ready(cohort: Cohort) -> Cohort:
            return cohort if constraint.narrowed(cohort) == cohort else _noted(cohort, _READY)

        def outcome(cohort: Cohort) -> Cohort:
            fires = _READY in cohort.notes and ("0" in cohort.notes) != scan.negated
            return constraint.narrowed(cohort) if fires else cohort

        self._where(others, ready, noting)
        self._scan(scan, "0", outcome, noting)
        self.everywhere(outcome, constraint.origin)

    def _scan(self, scan: Context, note: str, seen_as: _Change, origin: Origin) -> Test:
        """Notes the tokens from which the scan, begun at -1, finds what it looks for."""

        def hands_on(cohort: Cohort) -> bool:
            verdict = scan.verdict(seen_as(cohort))
            return note in cohort.notes if verdict is None else verdict != scan.negated

        def holds(cohort: Cohort) -> bool:
            return (note in cohort.notes) != scan.negated

        self._where([Test(-1, hands_on, False)], lambda cohort: _noted(cohort, note), origin)
        return Test(scan.offset + 1, holds, scan.negated)

    def _where(self, tests: Sequence[Test], change: _Change, origin: Origin) -> None:
        for case in cases(tests):
            own = case.pop(0)
            olds = (each for each in self._cohorts if fits(each, 0, own, tests))
            changes = {old: new for old in olds if name_of(new := change(old)) != name_of(old)}
            cohorts = self._cohorts.union(changes.values())
            conditions = []
            for offset, place in case.items():
                names = sorted(name_of(x) for x in cohorts if fits(x, offset, place, tests))
                conditions.append(Condition("tag", (offset,), (*names, *[EDGE] * place.edge)))
            if changes and all(condition.values for condition in conditions):
                first, *more = sorted((name_of(old), name_of(new)) for old, new in changes.items())
                self._append(Rule(*first, tuple(conditions), origin, tuple(more)), len(cohorts))
                gone = () if conditions else changes.keys() - changes.values()
                self._cohorts = cohorts.difference(gone)

    def _append(self, rule: Rule, cohorts: int) -> None:
        if len(rule.conditions) + len(rule.fed_tests()) > MAX_CONDITIONS:
            kind = f"a rule that reaches past the limit of {MAX_CONDITIONS} tests"
            raise Unreadable(Lack(rule.origin.line or 0, 0, kind, "", "test fewer offsets"))
        self.rules.append(rule)
        self._size += cohorts * (1 + len(rule.conditions))
        for count, limit, what in (
            (cohorts, MAX_TAGS, "sets of readings"),
            (len(self.rules), MAX_RULES, "passes"),
            (self._size, MAX_TABLE_CELLS, "tests of a set of readings"),
        ):
            if count > limit:
                cause = f"by this rule, the grammar passes the limit of {limit:,} {what}"
                remedy = "use fewer scans, sections or tags"
                raise GrammarError(f"{cause}; {remedy}", rule.origin.path, rule.origin.line)


def _feeds(scan: Context, old: Cohort, new: Cohort) -> bool:
    before, after = scan.verdict(old), scan.verdict(new)
    if scan.offset == -1:  # it has held for this token, so to pass over the token is to hold
        return (before is False) != (after is False)
    return before != after


def _noted(cohort: Cohort, note: str) -> Cohort:
    return cohort._replace(notes=tuple(sorted({*cohort.notes, note})))
