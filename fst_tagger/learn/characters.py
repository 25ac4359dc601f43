"""The version of Unicode that learned grammars pin."""

from functools import lru_cache

from fst_tagger.text.characters import NEWEST, characters_of

CHARACTERS = characters_of(NEWEST)


@lru_cache(maxsize=1 << 16)
def seen(text: str) -> str:
    """A piece or a token as a splitter's rules see it."""
    return CHARACTERS.lowercase(CHARACTERS.normalize(text))
