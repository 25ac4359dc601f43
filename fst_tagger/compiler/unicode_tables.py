"""The tables from which the runtimes compute what `Characters` does."""

from __future__ import annotations

from fst_tagger.artifact.image import Unicode
from fst_tagger.text.characters import OLDEST, characters_of


def unicode_tables(version: str = OLDEST) -> Unicode:
    return Unicode(*characters_of(version).tables)
