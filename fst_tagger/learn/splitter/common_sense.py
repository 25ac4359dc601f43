"""The rules that a learned splitter starts from, which common_sense.txt lists in parts."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable
from functools import cache

from fst_tagger.grammar.fields import Line, quote
from fst_tagger.grammar.rules import Rule
from fst_tagger.grammar.syntax import parse_rule
from fst_tagger.learn.splitter.marks import Marks
from fst_tagger.text.pieces import CAPITAL_KINDS, NUMBER_KINDS, QUOTE_KINDS, SMALL_KINDS

CAPITALS = (*CAPITAL_KINDS, "upper")
_OPENING = (*CAPITALS, *NUMBER_KINDS, "symbol", *QUOTE_KINDS.values(), "address")
SPACED = (*SMALL_KINDS, *_OPENING)
_GROUPS = {
    "small": SMALL_KINDS,
    "capital": CAPITALS,
    "opening": _OPENING,
    "spaced": SPACED,
    "title": ("dr", "mr", "mrs", "prof", "sr", "sra", "st", "vs"),  # of many languages
}


def common_sense(parts: Iterable[str], marks: Marks) -> list[Rule]:
    groups = _GROUPS | {"stop": marks.stops, "closer": marks.closers, "starter": marks.starters}
    values = {name: " or ".join(map(quote, group)) for name, group in groups.items()}
    return [rule for part in parts for rule in rules_of(_parts()[part].format_map(values))]


def rules_of(text: str) -> list[Rule]:
    lines = (Line(each, None, 0) for each in text.split("\n"))
    return [parse_rule(line)[0] for line in lines if line.fields]


@cache
def _parts() -> dict[str, str]:
    with open(os.path.splitext(__file__)[0] + ".txt", encoding="utf-8") as stream:
        _, *named = re.split(r"^\[(\w+)\]$", stream.read(), flags=re.MULTILINE)
    return dict(zip(named[::2], named[1::2], strict=True))
