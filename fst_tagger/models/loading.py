"""Find a model by name or path, and open it."""

from __future__ import annotations

import os

from fst_tagger.artifact.header import MAGIC, OPENFST_MAGIC
from fst_tagger.errors import ArtifactError, TaggerError
from fst_tagger.models.image_file import map_image, new_image, read_image
from fst_tagger.pipeline.tagger import Tagger, core_of, open_image

TYPE_CHECKING = False
if TYPE_CHECKING:
    from fst_tagger.grammar.model import Grammar
    from fst_tagger.runtime.own_words import WordsSource

BUNDLED = ("en-ptb", "en-upos", "en", "en-small")
_FIRST_NAMES = BUNDLED[:2]
# Each is stored as the sections that it adds to another.
SHARING = {"en": "en-ptb"}
DEFAULT_MODEL = BUNDLED[0]


def load(
    model: str | os.PathLike[str] = DEFAULT_MODEL,
    *,
    runtime: str | None = None,
    words: WordsSource | None = None,
    keep_hyphens: bool = False,
) -> Tagger:
    """What `fst_tagger.load` does without own rules."""
    bundled = is_bundled(model)
    path = stored_path(str(model)) if bundled else os.fspath(model)
    if not os.path.exists(path):
        remedy = f"name {', '.join(BUNDLED)}, a .fst file or a grammar"
        raise TaggerError(f"no such model; {remedy}", path)
    files = [path]
    if bundled:
        files += [stored_path(SHARING[str(model)])] if model in SHARING else []
        tagger = open_image(bundled_image(str(model)), path, runtime)
    elif is_artifact(path):
        tagger = open_image(read_image(path), path, runtime)
    else:
        from fst_tagger.grammar.checks import warn_of_slips
        from fst_tagger.models.reference_engine import reference_tagger

        grammar = _read_model(path)
        warn_of_slips(grammar)
        tagger, files = reference_tagger(grammar), list(grammar.files)

    core = core_of(tagger)
    core.files, core.overwrites, core.name = files, bundled, name_of(model)
    return customized(tagger, words, keep_hyphens)


def customized(tagger: Tagger, words: WordsSource | None, keep_hyphens: bool) -> Tagger:
    core = core_of(tagger)
    core.customize(None if words is None else core.read_own_words(words), keep_hyphens)
    return tagger


def name_of(model: str | os.PathLike[str]) -> str:
    return os.path.basename(os.path.abspath(os.fsdecode(model)))


def is_bundled(model: object) -> bool:
    """A program may be older than a later name, and have a model of its own that is called so."""
    return model in _FIRST_NAMES or (model in BUNDLED and not has_namesake(str(model)))


def has_namesake(name: str) -> bool:
    """Whether the current folder has a model of this name."""
    if not os.path.exists(name):
        return False
    from fst_tagger.models.recognizing import is_model

    return is_model(name)


def stored_path(name: str) -> str:
    return bundled_path("compiled", name + (".sections" if name in SHARING else ".fst"))


def bundled_image(name: str) -> bytes | memoryview:
    path = stored_path(name)
    if name not in SHARING:
        return read_image(path)
    from fst_tagger.artifact.sharing import joined

    return joined(map_image(path), map_image(stored_path(SHARING[name])), path, new_image)


def _read_model(path: str) -> Grammar:
    from fst_tagger.formats.files.decoding import ENCODING_HINT
    from fst_tagger.grammar.read import read_grammar

    try:
        return read_grammar(path)
    except TaggerError as error:
        cause = error.cause.removesuffix(ENCODING_HINT)  # that option is for the text alone
        if os.path.isdir(path):
            raise type(error)(cause, error.path, error.line) from None
        cause = f"this is not a fst-tagger artifact, nor a rule file: {cause}"
        raise ArtifactError(cause, path, error.line) from None


def grammar_path(name: str | os.PathLike[str]) -> str:
    """A bundled model's name stands for its grammar."""
    return bundled_path("grammars", str(name)) if is_bundled(name) else os.fspath(name)


def bundled_path(folder: str, name: str) -> str:
    """Inside the package when it is installed, and beside it in a checkout."""
    package = os.path.dirname(os.path.dirname(__file__))
    root = package if os.path.isdir(os.path.join(package, folder)) else os.path.dirname(package)
    return os.path.join(root, folder, name)


def is_artifact(path: str) -> bool:
    if os.path.isdir(path):
        return False
    if path.endswith(".fst") or not os.path.isfile(path) or not os.access(path, os.R_OK):
        return True
    with open(path, "rb") as stream:
        start = stream.read(4)
    return not start or start[:1] == MAGIC[:1] or start == OPENFST_MAGIC
