"""Python's own normal form C, for output. Look-up uses a model's tables instead: composing.py.

`unicodedata` puts a run of marks in order by insertion, in time that grows as its square. So a long
run is put in order here first, which leaves the result the same.
"""

from __future__ import annotations

import re
from itertools import groupby
from unicodedata import combining, is_normalized, normalize

# There is no mark below U+0300.
_LONG_RUN = re.compile("[^\0-\u02ff]{64,}")


def nfc(text: str) -> str:
    if is_normalized("NFC", text):
        return text
    return normalize("NFC", _LONG_RUN.sub(_in_order, text))


def _in_order(found: re.Match[str]) -> str:
    apart = "".join([normalize("NFD", character) for character in found[0]])
    runs = groupby(apart, lambda character: combining(character) > 0)
    return "".join(["".join(sorted(run, key=combining)) for _, run in runs])
