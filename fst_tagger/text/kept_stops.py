"""Tell from its neighbours that a stop belongs to its word, as in `dil. acid` and `Ezek. 4:9`.

A small letter after a period is not enough, since chat has no capitals. So most of these tests ask
for a sentence that did not itself start with a small letter.
"""

from __future__ import annotations

import re
from collections.abc import Sequence

from fst_tagger.text import words
from fst_tagger.text.outline import is_lower, run_end

_WORD = re.compile("[A-Za-z][a-z]*")
_NO_VOWEL = re.compile("[^aeiouyAEIOUY]+")
_LABEL = re.compile("[(\\[A-Z][0-9]")
_ROMAN = re.compile("[IVX]{2}")
_VERSE = re.compile("[0-9]{1,3}[:.][0-9]")
# A chapter and verse that are no likely time of day, or a year or a page that ends a citation.
_CITED = re.compile(r"[0-9]{1,3}:(?!00|15|30|45)[0-9]|[0-9]{3,4}[]).,;:](?![0-9])")
_LONGEST_GUESSED = 5
_LONGEST_GREETING = 4  # in tokens: `Happy Birthday Tom!`


def keeps_stop(text: str, spans: Sequence[tuple[int, int]], chunk: str, is_number: bool) -> bool:
    """`spans` are a sentence that ends in a stop. The outline `chunk` follows it."""
    is_label = _is_label(chunk)
    if len(spans) < 2 or not (is_number or is_label or is_lower(chunk[0])):
        return False
    word, stop = text[slice(*spans[-2])], text[spans[-2][1] : spans[-1][1]]
    if not _WORD.fullmatch(word):
        return False
    key, is_title = word.lower(), not is_lower(word[0])
    before = text[spans[-3][0]] if len(spans) > 2 else ""
    is_cased = not "a" <= text[spans[0][0]] <= "z"
    if len(word) == 1:
        return stop == "." and before == "(" and is_number  # `(b. 1901)`
    if stop == "!":
        is_inner = "a" <= before <= "z" or ("A" <= before <= "Z" and len(spans) > _LONGEST_GREETING)
        goes_on = chunk[: run_end(chunk, 0)].lower() in words.LINK
        return is_cased and is_title and is_inner and goes_on
    if stop != ".":
        return False
    if is_label:
        return is_title and key != "no" and (key in words.NUMBERED or key in words.CITED)
    if is_title and is_number:
        if key in words.CITED or (key in words.VERSED and _VERSE.match(chunk)):
            return True
    if is_cased and key in words.SHORTENED:
        return True
    if not before or len(word) > _LONGEST_GUESSED:
        return False
    if before == "(" or (is_title and _CITED.match(chunk)):
        return True
    return is_cased and bool(_NO_VOWEL.fullmatch(word)) and key not in words.UNSHORTENED


def _is_label(chunk: str) -> bool:
    """As `S1`, `(3)`, `[4]` and `III` are."""
    if _ROMAN.match(chunk):
        return chunk[: run_end(chunk, 0)].lower() in words.ROMAN
    return bool(_LABEL.match(chunk))
