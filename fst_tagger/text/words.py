"""The words that the splitter knows. csrc/words.h lists them, and says what each list means."""

from __future__ import annotations

import re

from fst_tagger.text.shared_data import read_shared

LISTS: dict[str, frozenset[str]] = {
    name: frozenset(literals.replace('"', " ").split())
    for name, literals in re.findall(r"\{(\w+),([^}]*)\}", read_shared("words.h"))
}
ABBREVIATION = LISTS["ABBREVIATION"]
NAME = LISTS["NAME"]
SHORT_NAME = LISTS["SHORT_NAME"]
MEASURE = LISTS["MEASURE"]
LEADING = LISTS["LEADING"]
NUMBERED = LISTS["NUMBERED"]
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
