"""Which characters end a corpus's sentences, and which may close a quotation after those."""

from __future__ import annotations

from collections import Counter
from itertools import pairwise
from typing import NamedTuple

from fst_tagger.learn.splitter.gold import GoldText
from fst_tagger.learn.splitter.rule_list import seen

_STOPS = ".", "!", "?", "…"
_CLOSERS = ")", "]", '"', "'", "»", "«"
# Any other character is a stop if it ends this many sentences, in this share of its uses.
_LEAST_COUNT, _LEAST_SHARE = 3, 0.8


class Marks(NamedTuple):
    stops: tuple[str, ...]
    closers: tuple[str, ...]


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
    return Marks(*(tuple(dict.fromkeys(x)) for x in ((*_STOPS, *more), (*_CLOSERS, *closers))))
