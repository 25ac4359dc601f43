"""Write a model for other tools. exports.md and embedding.md describe the files."""

from __future__ import annotations

import math
import os
import warnings
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import count

from fst_tagger.compiler.compiling import compile_within
from fst_tagger.errors import TaggerError
from fst_tagger.explanation.explaining import NoGrammar, grammar_behind
from fst_tagger.exporters.c_source import c_files
from fst_tagger.exporters.names import EPSILON, check_epsilon
from fst_tagger.extras import needing_extras
from fst_tagger.formats.files.saving import (
    check_folder,
    check_output,
    protecting,
    write_file,
    write_files,
)
from fst_tagger.grammar.model import Grammar
from fst_tagger.grammar.read import SETTINGS_FILE, read_settings
from fst_tagger.grammar.write import check_replaceable, write_grammar
from fst_tagger.limits import DEFAULT_STATES, MAX_EXPORT_CELLS
from fst_tagger.models.describing import info
from fst_tagger.models.grammars import model_files
from fst_tagger.models.loading import load
from fst_tagger.models.reference_engine import ReferenceEngine
from fst_tagger.pipeline.tagger import Tagger, core_of
from fst_tagger.progress import Progress, silent
from fst_tagger.runtime.engine import as_words

FORMATS = ("openfst", "att", "c", "grammar")


@dataclass(frozen=True)
class Export:
    """What was written. `form` says in which style: classical, guess-and-patch, c or grammar."""

    form: str
    files: tuple[str, ...]
    summary: str

    def __str__(self) -> str:
        return "\n  ".join([self.summary, *self.files])


def export(
    model: Tagger | Grammar | str | os.PathLike[str],
    output: str | os.PathLike[str],
    *,
    format: str = "openfst",
    max_states: int = DEFAULT_STATES,
    tags: Iterable[str] = (),
    words: Iterable[str] = (),
    epsilon: str = EPSILON,
    progress: Progress = silent,
) -> Export:
    """Write a model as "openfst" or "att" to a file, or as "c" or "grammar" into a folder.

    For the first three, a grammar is compiled first.
    `tags` are further tags for a bare list to pass through, and
    `words` are further words for the word table. Files beside `output` have names that extend it.
    `epsilon` names the empty label: foma and HFST need "@0@".

    >>> written = fst_tagger.export("my.rules", "my.att", format="att")
    """
    if format not in FORMATS:
        raise TaggerError(f"there is no format `{format}`; choose {', '.join(FORMATS)}")
    path, tags, words = os.fspath(output), as_words(tags), as_words(words)
    if format == "grammar":
        if tags or words or epsilon != EPSILON:
            raise TaggerError("a grammar is written whole; leave out --tags, --words and --epsilon")
        return _export_grammar(model, path)
    with protecting(model_files(model)):
        if format == "c":
            if tags or words:
                raise TaggerError("C source holds the whole model; leave out --tags and --words")
            if epsilon != EPSILON:
                raise TaggerError("C source has no empty label; leave out --epsilon")
            check_folder(path)
            tagger = as_compiled(model, max_states, progress)
            named = c_files(core_of(tagger).artifact(), info(tagger)["credit"])
            files = {os.path.join(path, name): data for name, data in named.items()}
            form, summary = "c", "The runtime, and the model as an array:"
        else:
            check_epsilon(epsilon)
            check_output(path)
            with needing_extras("exporting a transducer"):
                from fst_tagger.exporters.openfst import openfst_files, stage_ending
            tagger = as_compiled(model, max_states, progress, MAX_EXPORT_CELLS)
            refuse_own_rules(tagger)
            form, summary, named = openfst_files(
                tagger, format, epsilon, max_states, tags, words, progress
            )
            files = {path + ending: data for ending, data in named.items()}
            next_stage = next(each for each in map(stage_ending, count()) if each not in named)
            _warn_of_stale(path + each for each in (".scans", next_stage) if each not in named)
        if len(files) == 1:
            write_file(path, files[path])
        else:
            write_files(files)
    return Export(form, tuple(files), summary)


def _warn_of_stale(paths: Iterable[str]) -> None:
    """A reader would take such a file for a part of the new export."""
    for path in filter(os.path.exists, paths):
        cause = "warning: this file is no part of the new export, and does not fit it; remove it"
        warnings.warn(str(TaggerError(cause, path)), stacklevel=3)


def _export_grammar(model: Tagger | Grammar | str | os.PathLike[str], folder: str) -> Export:
    _refuse_own_words(model)
    if os.path.exists(os.path.join(folder, SETTINGS_FILE)):
        cause = "this folder has a grammar already, which may hold your edits; choose another name"
        raise TaggerError(cause, folder)
    check_replaceable(folder)
    try:
        grammar = grammar_behind(model)
    except NoGrammar as error:
        remedy = "name a bundled model, or edit the grammar that it was compiled from"
        raise TaggerError(f"an artifact holds no rule text; {remedy}", error.path) from None
    write_grammar(grammar, folder)
    files = os.path.join(folder, SETTINGS_FILE), *read_settings(folder)[1].values()
    return Export("grammar", files, f"A grammar of {grammar.summary()}:")


def _refuse_own_words(model: object) -> None:
    if isinstance(model, Tagger) and core_of(model).own_words:
        remedy = "add them to the grammar's lexicon, or load the model without them"
        raise TaggerError(f"an export cannot hold own words; {remedy}")


def refuse_own_rules(tagger: Tagger) -> None:
    if core_of(tagger).has_part("own_rules"):
        cause = "own rules read words and tags, so they are a transducer of their own"
        raise TaggerError(f"{cause}; export the model without them, and then their file as a model")


def as_compiled(
    model: Tagger | Grammar | str | os.PathLike[str],
    max_states: int,
    progress: Progress,
    max_cells: float = math.inf,
) -> Tagger:
    _refuse_own_words(model)
    if not isinstance(model, Tagger | Grammar):
        model = load(model)
    if isinstance(model, Tagger):
        engine = core_of(model).engine
        if not isinstance(engine, ReferenceEngine):
            return model
        model = engine.grammar
    return compile_within(model, max_states, max_cells, progress)
