"""The tables from which the C runtime computes what `characters` does."""

from __future__ import annotations

from functools import cache
from unicodedata import ucd_3_2_0 as ucd

from fst_tagger.artifact.image import Unicode
from fst_tagger.text.characters import PLAIN_QUOTES, UPPER, category, lowercase

_LAST_ASSIGNED = 0x30000  # from here on, all characters have the same properties
_HANGUL = range(0xAC00, 0xD7A4)  # composed by arithmetic


@cache
def unicode_tables() -> Unicode:
    starts: list[int] = []
    properties: list[int] = []
    lower: list[int] = []
    decompositions: list[int] = []
    compositions = []
    for code in range(_LAST_ASSIGNED + 1):
        character = chr(code)
        kind = category.__wrapped__(character)
        if properties[-1:] != [both := kind | ucd.combining(character) << 8]:
            starts.append(code)
            properties.append(both)
        if kind == UPPER and lowercase(character) != character:
            lower += code, ord(lowercase(character))
        mapping = ucd.decomposition(character).split()
        if mapping and not mapping[0].startswith("<") and code not in _HANGUL:
            parts = [*map(ord, ucd.normalize("NFD", character)), 0, 0, 0]
            decompositions += code, *parts[:4]
            if len(mapping) == 2 and ucd.normalize("NFC", character) == character:
                compositions.append((int(mapping[0], 16), int(mapping[1], 16), code))
    quotes = [code for item in sorted(PLAIN_QUOTES.items()) for code in (item[0], ord(item[1]))]
    flat = [code for triple in sorted(compositions) for code in triple]
    return Unicode(starts, properties, lower, quotes, decompositions, flat)
