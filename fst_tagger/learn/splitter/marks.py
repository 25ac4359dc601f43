"""What marks the ends of a corpus's sentences: stops, closing quotes, and words that start one."""

from __future__ import annotations

from collections import Counter
from itertools import pairwise
from typing import NamedTuple

from fst_tagger.learn.characters import seen
from fst_tagger.learn.splitter.gold import GoldText

_STOPS = ".", "!", "?", "..."
_CLOSERS = ")", "]", '"', "'"
# Any other character is a stop if it ends this many sentences, in this share of its uses.
_LEAST_COUNT, _LEAST_SHARE = 3, 0.8
_MOST_STARTERS = 100


class Marks(NamedTuple):
    stops: tuple[str, ...]
    closers: tuple[str, ...]
    starters: tuple[str, ...]
    keeps_periods: bool  # whether an abbreviation's period is part of it


def marks_of(gold: GoldText) -> Marks:
    uses, ends, after_stop = Counter[str](), Counter[str](), Counter[str]()
    before = ""
    for token, following in pairwise(gold.tokens):
        word = seen(token.written.form)
        if not any(map(str.isalnum, word)):
            uses[word] += 1
            ends[word] += following.is_first
            after_stop[word] += following.is_first and before in _STOPS
        before = word
    closers = [x for x in sorted(after_stop) if after_stop[x] >= max(_LEAST_COUNT, ends[x] / 2)]
    closers = [x for x in closers if x[0] not in _STOPS]
    stops = (x for x in sorted(uses) if ends[x] >= max(_LEAST_COUNT, _LEAST_SHARE * uses[x]))
    more = (x for x in stops if len(x) == 1 and x not in (*_CLOSERS, *closers))
    forms = (each.written.form for each in gold.tokens)
    return Marks(
        tuple(dict.fromkeys((*_STOPS, *more))),
        tuple(dict.fromkeys((*_CLOSERS, *closers))),
        _starters(gold),
        any(form[-1] == "." and form[:-1].isalpha() for form in forms) or not gold.tokens,
    )


def _starters(gold: GoldText) -> tuple[str, ...]:
    """Common words that seldom have a capital unless they start a sentence."""
    small, first, inside = Counter[str](), Counter[str](), Counter[str]()
    for before, token in pairwise(gold.tokens):
        form = token.written.form
        if form[0].islower():
            small[seen(form)] += 1
        elif form[0].isupper() and token.is_first:
            first[seen(form)] += 1
        elif form[0].isupper() and before.written.form[-1].isalnum():
            inside[seen(form)] += 1
    fit = (x for x, n in first.most_common() if n >= max(2, 4 * inside[x]) and small[x] >= 2)
    return tuple(sorted([x for x in fit if len(x) > 1][:_MOST_STARTERS]))
