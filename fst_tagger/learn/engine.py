"""The greedy search that learns guesser, contextual and k-best rules. csrc/learner.c runs it.

It knows tokens only by number. Tokens of one *type* agree in every static feature, and type 0 is
the padding between sentences, whose tag is 0 and whose every feature has the value 0.
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import chain
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from fst_tagger.learn import _learner
from fst_tagger.learn.templates import MAX_SLOTS, Template
from fst_tagger.limits import MAX_OFFSET

Words = NDArray[np.uint32]
_CURRENT_TAG = 0xFFFFFFFF
_FIRST_SCAN = 1 << 16
_LEEWAY = 1.2
_LARGEST_SCORE = 2**31 - 1


@dataclass(frozen=True)
class Problem:
    """`feature` gives the values of one static feature for each type from 1 on."""

    tag_names: Sequence[str]
    tags: Words  # changed in place
    gold: Words
    types: Words
    feature: Callable[[str], Iterable[Collection[Hashable]]]
    allowed: Sequence[Collection[int] | None]  # for each type from 1 on; None allows any tag
    weights: Words  # how many times each token counts
    # For a feature that depends on the tokens before: its values, and the number of each token's.
    scans: Mapping[str, tuple[list[str], Words]] = field(default_factory=dict)


class Found(NamedTuple):
    """A rule, with one value for each slot of its template. A value of None is the edge."""

    template: Template
    old: str | None
    new: str
    values: tuple[Any, ...]
    good: int
    harm: int
    score: float

    @property
    def comment(self) -> str:
        return f"score {round(self.score, 3):.10g}: {self.good} right, {self.harm} wrong"


def search(
    problem: Problem,
    templates: Sequence[Template],
    accept: Callable[[Found], bool],
    most: int,
    min_score: int,
    caution: float = 1,
    adding: bool = False,
    charge: Callable[[Found], float] = lambda found: 0,
    applied: Callable[[Words], object] = lambda places: None,
) -> None:
    """Offer the best rule to `accept` and apply it, `most` times or until one is refused.

    A change scores `good - caution * harm - cost`. An added tag scores
    `(good - cost) / (good + harm + caution)`, and `min_score` then bounds `good - cost`.
    `charge` is a further cost, which is asked for only when a rule would be the best without it.
    `applied` gets the places that each accepted rule has changed.
    """
    arrays, names = _tables(problem, templates)
    offered = 0
    charged: dict[Hashable, float] = {}

    def offer(
        number: int, old: int, new: int, values: tuple[int, ...], good: int, harm: int, score: float
    ) -> bool | float:
        nonlocal offered
        template, tags = templates[number], names["tag"]
        pairs = zip(template.slots, values, strict=False)
        named = tuple(names[slot.feature][value] for slot, value in pairs)
        found = Found(template, tags[old], tags[new], named, good, harm, score)
        # A small rise is let pass, or rules would queue again whenever one before them is taken.
        unpaid = charge(found) - _LEEWAY * charged.get(key := (number, old, values), 0)
        if unpaid > 0:
            rise = unpaid + (_LEEWAY - 1) * charged.get(key, 0)
            charged[key] = charged.get(key, 0) + rise
            return float(rise)
        offered += 1
        return offered <= most and accept(found)

    arrays = problem.tags, problem.gold, problem.weights, problem.types, *arrays
    least = min(min_score, _LARGEST_SCORE)
    _learner.learn(
        arrays, adding, least, caution, offer, lambda data: applied(np.frombuffer(data, np.uint32))
    )


def _tables(
    problem: Problem, templates: Sequence[Template]
) -> tuple[tuple[Words, ...], dict[str, list[Any]]]:
    """What the kernel reads, and for each feature what its numbers stand for."""
    used = sorted({slot.feature for each in templates for slot in each.slots} - {"tag"})
    scans = [name for name in used if name in problem.scans]
    features = [name for name in used if name not in scans]
    columns = {"tag": _CURRENT_TAG} | {name: n for n, name in enumerate(features)}
    columns |= {name: n for n, name in enumerate(scans, _FIRST_SCAN)}
    names: dict[str, list[Any]] = {"tag": [None, *problem.tag_names[1:]]}
    names |= {name: problem.scans[name][0] for name in scans}
    rows: list[Iterable[int]] = []
    starts = []
    total = 0
    for name in features:
        by_type = [(None,), *problem.feature(name)]
        values = list(chain.from_iterable(by_type))
        numbers = {value: number for number, value in enumerate(dict.fromkeys(values))}
        names[name] = list(numbers)
        rows.append(map(numbers.__getitem__, values))
        starts.append(total + _starts(by_type))
        total += len(values)
    allowed = [(), *(tags or () for tags in problem.allowed)]
    return (
        np.array([problem.scans[name][1] for name in scans], np.uint32),
        _words(word for each in templates for word in _encode(each, columns)),
        np.array(starts, np.uint32),
        _words(chain.from_iterable(rows)),
        _starts(allowed),
        _words(chain.from_iterable(allowed)),
        _words(tags is None for tags in [(), *problem.allowed]),
    ), names


def _encode(template: Template, columns: Mapping[str, int]) -> list[int]:
    words = [len(template.slots), template.any_old, round(10 * template.cost)]
    for feature, offsets in template.slots:
        words += columns[feature], sum(1 << offset + MAX_OFFSET for offset in offsets)
    return words + [0, 0] * (MAX_SLOTS - len(template.slots))


def _words(values: Iterable[int]) -> Words:
    return np.fromiter(values, np.uint32)


def _starts(collections: Sequence[Collection[Any]]) -> Words:
    return np.cumsum(_words(chain([0], map(len, collections))), dtype=np.uint32)
