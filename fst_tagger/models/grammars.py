"""Read a grammar by its path, or by a bundled model's name."""

from __future__ import annotations

import os

from fst_tagger.grammar import read
from fst_tagger.grammar.model import Grammar
from fst_tagger.models.loading import grammar_path


def read_grammar(path: str | os.PathLike[str], *, encoding: str | None = None) -> Grammar:
    """Read and check a grammar folder, a rule file, or the grammar of a bundled model.

    A file or folder that exists wins over a bundled model of the same name.
    """
    return read.read_grammar(
        path if os.path.exists(path) else grammar_path(path), encoding=encoding
    )
