"""Names for OpenFst's symbol tables, which cannot hold white space.

A tag or word keeps its spelling, but for `%`, `<`, spaces and unprintable characters, which are
percent-encoded. Every name that contains `<` is therefore ours.
"""

from __future__ import annotations

from fst_tagger.artifact.image import encode
from fst_tagger.errors import TaggerError

EPSILON, EDGE, OTHER = "<eps>", "</s>", "<other>"


def check_epsilon(name: str) -> None:
    if not name or " " in name or not name.isprintable():
        cause = f"--epsilon {name!r} cannot stand in a symbol table"
        raise TaggerError(f"{cause}; give a printable name without spaces, such as @0@")


def with_epsilon(names: list[str], epsilon: str) -> list[str]:
    """A symbol table with another name for label 0."""
    if epsilon in names[1:]:
        raise TaggerError(f"`{epsilon}` already names another label; choose another --epsilon")
    return [epsilon, *names[1:]]


def safe_name(text: str) -> str:
    return "".join(map(_safe_character, text)) or "<empty>"


def _safe_character(character: str) -> str:
    if character.isprintable() and character not in "%< ":
        return character
    return "".join(f"%{byte:02X}" for byte in encode(character))


def symbol_name(symbol: int) -> str:
    return f"s{symbol}" if symbol else EDGE
