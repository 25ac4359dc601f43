"""The version of Unicode that learned grammars pin."""

from fst_tagger.text.characters import NEWEST, characters_of

CHARACTERS = characters_of(NEWEST)
