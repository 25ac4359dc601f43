"""Lemmas for NLTK's users, who would otherwise tag the words and map the tags to WordNet's."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cache

from fst_tagger.models.loading import bundled_image, stored_path
from fst_tagger.runtime.annotating import more_columns
from fst_tagger.runtime.core import Core
from fst_tagger.runtime.tagger import core_of, open_image


def lemmatize(words: Iterable[str]) -> list[str]:
    """The lemmas of one English sentence's tokens. Their context tells *saw* from *saw*."""
    core = _english()
    pairs = core.engine.tag(words)
    return more_columns(core, [word for word, _ in pairs], [tag for _, tag in pairs])["lemma"]


@cache
def _english() -> Core:
    """The bundled model, even where a folder is called `en`."""
    return core_of(open_image(bundled_image("en"), stored_path("en")))
