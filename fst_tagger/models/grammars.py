"""Read a grammar by its path, or by a bundled model's name."""

from __future__ import annotations

import os

from fst_tagger.artifact.header import FINGERPRINT, damaged
from fst_tagger.errors import TaggerError
from fst_tagger.grammar import read
from fst_tagger.grammar.model import Grammar
from fst_tagger.grammar.own_rules import from_stored_source
from fst_tagger.grammar.write import fingerprint
from fst_tagger.models.loading import (
    BUNDLED,
    SHARING,
    bundled_image,
    grammar_path,
    has_namesake,
    is_bundled,
    stored_path,
)
from fst_tagger.models.reference_engine import ReferenceEngine
from fst_tagger.pipeline.tagger import Tagger, core_of


def read_grammar(path: str | os.PathLike[str], *, encoding: str | None = None) -> Grammar:
    """Read and check a grammar folder, a rule file, or the grammar of a bundled model.

    A model in the current folder wins over a bundled model of the same name.

    >>> fst_tagger.read_grammar("my.rules")
    <Grammar of 0 words, 0 guesser rules, 1 contextual rules, 0 k-best rules>
    """
    if path in BUNDLED and not has_namesake(str(path)):
        path = grammar_path(path)
    return read.read_grammar(path, encoding=encoding)


def model_files(model: Tagger | Grammar | str | os.PathLike[str]) -> list[str]:
    """The files that a model is read from. A bundled model has an artifact and a grammar."""
    if isinstance(model, Tagger):
        core = core_of(model)
        if isinstance(core.engine, ReferenceEngine):
            return model_files(core.engine.grammar)
        return list(dict.fromkeys(filter(None, [core.path, *core.files])))
    if isinstance(model, Grammar):
        return list(model.files)
    names = (str(model), SHARING.get(str(model))) if is_bundled(model) else ()
    artifacts = [stored_path(name) for name in names if name]
    try:
        return artifacts + read.grammar_files(grammar_path(model))
    except TaggerError:  # whoever opens the model reports that
        return artifacts


def own_rules_of(tagger: Tagger) -> Grammar | None:
    """Unlike a model's rules, these are kept as text in an artifact too."""
    core = core_of(tagger)
    if isinstance(core.engine, ReferenceEngine):
        return core.engine.grammar.own_rules
    try:
        part = core.part("own_rules") if core.has_part("own_rules") else None
        return part and from_stored_source(bytes(part.source))
    except ValueError:
        raise damaged("the text of its own rules is malformed", core.path) from None


def bundled_image_of(grammar: Grammar) -> bytes | memoryview | None:
    """The artifact of this very grammar, if it is one whose tables a bundled model shares."""
    wanted = fingerprint(grammar)
    same = (name for name in SHARING.values() if stored_fingerprint(name) == wanted)
    return next(map(bundled_image, same), None)


def stored_fingerprint(name: str) -> bytes | None:
    """That of the grammar which a bundled model was compiled from, if the model is there."""
    if not os.path.isfile(path := stored_path(name)):
        return None
    with open(path, "rb") as stream:
        return stream.read(FINGERPRINT.stop)[FINGERPRINT]
