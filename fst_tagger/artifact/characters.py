"""How an artifact sees characters. Its own tables say so, and no version of Unicode is named."""

from __future__ import annotations

from functools import partial

from fst_tagger.artifact.image import Image
from fst_tagger.text.characters import NEWEST_SHAPES, Characters
from fst_tagger.text.unicode_data import UnicodeTables


def shape_count(image: Image) -> int:
    """The guesser has a mask for each shape, and one more."""
    return len(image.guesser.shape_masks) // (len(image.guesser.new_tags) // 64 + 1) - 1


def characters_in(image: Image) -> Characters:
    shapes = NEWEST_SHAPES[: shape_count(image)]
    return Characters("", shapes, partial(UnicodeTables, *image.unicode), {})
