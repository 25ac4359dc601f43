"""Read a grammar by its path, or by a bundled model's name."""

from __future__ import annotations

import os

from fst_tagger.artifact.header import FINGERPRINT
from fst_tagger.grammar import read
from fst_tagger.grammar.model import Grammar
from fst_tagger.grammar.write import fingerprint
from fst_tagger.models.loading import (
    BUNDLED,
    SHARING,
    bundled_image,
    grammar_path,
    has_namesake,
    stored_path,
)


def read_grammar(path: str | os.PathLike[str], *, encoding: str | None = None) -> Grammar:
    """Read and check a grammar folder, a rule file, or the grammar of a bundled model.

    A model in the current folder wins over a bundled model of the same name.
    """
    if path in BUNDLED and not has_namesake(str(path)):
        path = grammar_path(path)
    return read.read_grammar(path, encoding=encoding)


def bundled_image_of(grammar: Grammar) -> bytes | memoryview | None:
    """The artifact of this very grammar, if it is one whose tables a bundled model shares."""
    wanted = fingerprint(grammar)
    stored = (name for name in SHARING.values() if os.path.exists(stored_path(name)))
    return next((x for x in map(bundled_image, stored) if x[FINGERPRINT] == wanted), None)
