"""Names for OpenFst's symbol tables, which cannot hold white space.

A tag or word keeps its spelling, but for `%`, `<`, spaces and unprintable characters, which are
percent-encoded. Every name that contains `<` is therefore ours.
"""

from __future__ import annotations

from fst_tagger.artifact.image import encode

EPSILON, EDGE, OTHER = "<eps>", "</s>", "<other>"


def safe_name(text: str) -> str:
    return "".join(map(_safe_character, text)) or "<empty>"


def _safe_character(character: str) -> str:
    if character.isprintable() and character not in "%< ":
        return character
    return "".join(f"%{byte:02X}" for byte in encode(character))


def symbol_name(symbol: int) -> str:
    return f"s{symbol}" if symbol else EDGE
