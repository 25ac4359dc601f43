"""Keep tests within their window, although a sentence may hold several.

(NOT -2 Noun) holds if the token 2 back is no noun, or if the window starts nearer than that. A rule
has no "or" between offsets, so each distance from an end of the window is a *case* with a pass of
its own. The cases come in the order of their tokens, so each sees what one pass would show it.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from itertools import product
from typing import NamedTuple, TypeAlias

from fst_tagger.grammar.importers.cg.constraints import WINDOW_START, Cohort

Passes: TypeAlias = Callable[[Cohort], bool]


class Test(NamedTuple):
    offset: int
    passes: Passes
    outside: bool  # its result past the window's ends


class Place(NamedTuple):
    """What may stand at an offset."""

    inner: bool = False  # a cohort that passes the tests, and is no delimiter
    last: bool = False  # a delimiter that passes them
    opening: bool = False  # any delimiter, since it stands for the start of the next window
    edge: bool = False


Case: TypeAlias = dict[int, Place]


def cases(tests: Sequence[Test]) -> Iterator[Case]:
    return (left | right for left, right in product(_left(tests), _right(tests)))


def fits(cohort: Cohort, offset: int, place: Place, tests: Sequence[Test]) -> bool:
    if cohort.ends_window and place.opening:
        return True
    return (place.last if cohort.ends_window else place.inner) and _pass(tests, offset, cohort)


def _pass(tests: Sequence[Test], offset: int, cohort: Cohort) -> bool:
    return all(test.passes(cohort) for test in tests if test.offset == offset)


def _left(tests: Sequence[Test]) -> Iterator[Case]:
    furthest = min([0, *(test.offset for test in tests)])
    if not furthest:
        yield {}
    for start in range(-1, furthest - 1, -1):
        if all(test.outside for test in tests if test.offset < start):
            opens = _pass(tests, start, WINDOW_START)
            between = dict.fromkeys(range(start + 1, 0), Place(inner=True))
            yield {start: Place(inner=start == furthest, opening=opens, edge=opens)} | between


def _right(tests: Sequence[Test]) -> Iterator[Case]:
    def may_end_at(end: int) -> bool:
        return all(test.outside for test in tests if test.offset > end)

    def up_to(offset: int, place: Place) -> Case:
        return dict.fromkeys(range(offset), Place(inner=True)) | {offset: place}

    furthest = max([0, *(test.offset for test in tests)])
    yield up_to(furthest, Place(inner=True, last=True, edge=may_end_at(furthest - 1)))
    for end in filter(may_end_at, reversed(range(furthest))):
        yield up_to(end, Place(last=True))
        if end + 1 < furthest:
            yield up_to(end + 1, Place(edge=True))
