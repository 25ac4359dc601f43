"""Lemmas for NLTK's users, who would otherwise tag the words and map the tags to WordNet's."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cache

from fst_tagger.models.loading import bundled_image, stored_path
from fst_tagger.pipeline.steps import ADD_ANNOTATIONS, ADD_TAGS, add_columns
from fst_tagger.pipeline.tagger import core_of, open_image
from fst_tagger.runtime.core import Core


def lemmatize(words: Iterable[str]) -> list[str]:
    """The lemmas of one English sentence's tokens. Their context tells *saw* from *saw*.

    >>> fst_tagger.lemmatize(["She", "has", "dogs"])
    ['she', 'have', 'dog']
    """
    (columns,) = add_columns(_english(), [words], ADD_TAGS | ADD_ANNOTATIONS)
    return [lemma or "_" for lemma in columns["lemma"]]


@cache
def _english() -> Core:
    """The bundled model, even where a folder is called `en`."""
    return core_of(open_image(bundled_image("en"), stored_path("en")))
