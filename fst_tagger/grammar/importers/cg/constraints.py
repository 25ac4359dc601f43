"""What a constraint grammar says, and what each part means to `vislcg3` 1.3.9.

A *reading* is one of a word's tags in the lexicon, and a *cohort* is a word with the readings that
it has left. A *window* is the stretch up to a delimiter. No test sees past its ends.
"""

from __future__ import annotations

from typing import NamedTuple

from fst_tagger.grammar.importers.cg.tag_sets import TagSet
from fst_tagger.grammar.rules import Origin

WINDOW_END = "<<<"  # a tag of the last word


class Cohort(NamedTuple):
    """All that the constraints can tell of a token."""

    readings: tuple[str, ...]
    form: str = ""  # only if a constraint names it
    ends_window: bool = False
    order: tuple[str, ...] = ()  # of the readings inside vislcg3, if a test depends on it
    notes: tuple[str, ...] = ()  # which one pass leaves for the next

    def matches(self, wanted: TagSet) -> list[bool]:
        shared = self.form, WINDOW_END * self.ends_window
        return [wanted.has(frozenset((*shared, *reading.split()))) for reading in self.readings]


WINDOW_START = Cohort((">>>",), order=(">>>",))


def form_of(word: str) -> str:
    return f'"<{word}>"'


class Context(NamedTuple):
    """A test such as (NOT -1C Noun), or a scan such as (-1* Verb BARRIER Comma)."""

    offset: int
    wanted: TagSet
    careful: bool = False
    negated: bool = False
    scans: bool = False
    barrier: TagSet | None = None

    @property
    def heeds_order(self) -> bool:
        """Under NOT, vislcg3 takes C to mean the first reading rather than all."""
        return self.negated and self.careful

    def holds(self, cohort: Cohort) -> bool:
        matches = cohort.matches(self.wanted)
        if self.heeds_order:
            return not matches[cohort.readings.index(cohort.order[0])]
        return all(matches) if self.careful else any(matches) != self.negated

    def verdict(self, cohort: Cohort) -> bool | None:
        """A scan's result if it stops here. Under NOT, vislcg3 negates the barrier too."""
        if any(cohort.matches(self.wanted)):
            return self.holds(cohort)
        if self.barrier is not None and any(cohort.matches(self.barrier)) != self.negated:
            return self.negated
        return None


class Constraint(NamedTuple):
    selects: bool  # or else it removes
    target: TagSet
    contexts: tuple[Context, ...]
    origin: Origin

    def narrowed(self, cohort: Cohort) -> Cohort:
        """A cohort never loses its last reading."""
        pairs = zip(cohort.readings, cohort.matches(self.target), strict=True)
        kept = tuple(reading for reading, matches in pairs if matches == self.selects)
        if not kept:
            return cohort
        if self.selects:
            order = [reading for reading in cohort.order if reading in kept]
        else:  # from the back, the last reading fills each gap
            order = list(cohort.order)
            for place in reversed(range(len(order))):
                if order[place] not in kept:
                    order[place] = order[-1]
                    order.pop()
        return cohort._replace(readings=kept, order=tuple(order))


class ConstraintGrammar(NamedTuple):
    delimiters: TagSet
    before_sections: list[Constraint]
    sections: list[list[Constraint]]

    @property
    def constraints(self) -> list[Constraint]:
        return [each for part in (self.before_sections, *self.sections) for each in part]
