"""The words that the splitter knows. csrc/words.h lists them, and says what each list means."""

from __future__ import annotations

import re

from fst_tagger.text.outline import run_end
from fst_tagger.text.shared_data import read_shared

LISTS: dict[str, frozenset[str]] = {
    name: frozenset(literals.replace('"', " ").split())
    for name, literals in re.findall(r"\{(\w+),([^}]*)\}", read_shared("words.h"))
}
ABBREVIATION = LISTS["ABBREVIATION"]
NAME = LISTS["NAME"]
SHORT_NAME = LISTS["SHORT_NAME"]
OFTEN_LAST = LISTS["OFTEN_LAST"]
MEASURE = LISTS["MEASURE"]
LEADING = LISTS["LEADING"]
NUMBERED = LISTS["NUMBERED"]
CITED = LISTS["CITED"]
VERSED = LISTS["VERSED"]
SHORTENED = LISTS["SHORTENED"]
UNSHORTENED = LISTS["UNSHORTENED"]
EXCLAIMED = LISTS["EXCLAIMED"]
LINK = LISTS["LINK"]
FRONTED = LISTS["FRONTED"]
WHEN = LISTS["WHEN"]
MONTH = LISTS["MONTH"]
SPEECH = LISTS["SPEECH"]
ROMAN = LISTS["ROMAN"]
STARTER = LISTS["STARTER"]
PACKAGE = LISTS["PACKAGE"]
PREFIX = LISTS["PREFIX"]
UNIT = LISTS["UNIT"]
CLITIC = LISTS["CLITIC"]
ELISION = LISTS["ELISION"]
CLIPPED = LISTS["CLIPPED"]
DOMAIN_NAME = LISTS["DOMAIN_NAME"]
BRACKET = LISTS["BRACKET"]
FUSED = LISTS["FUSED"]

LONGEST = 8


def key_at(outline: str, start: int) -> str:
    """The letters and digits from `start` on, as the lists with longer words have them."""
    return outline[start : run_end(outline, start)][:LONGEST].lower()
