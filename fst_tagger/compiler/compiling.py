"""Compile a grammar. The compiler itself is imported only when it is called."""

from __future__ import annotations

import os

from fst_tagger.errors import TaggerError
from fst_tagger.extras import needing_extras
from fst_tagger.grammar.checks import warn_of_slips
from fst_tagger.grammar.model import Grammar
from fst_tagger.grammar.read import read_grammar
from fst_tagger.limits import DEFAULT_STATES
from fst_tagger.models.loading import grammar_path, name_of
from fst_tagger.pipeline.tagger import Tagger, core_of, open_image
from fst_tagger.progress import Progress, silent

ENGINES = ("native", "openfst")
GOALS = ("time", "size")


def compile_grammar(
    grammar: Grammar | str | os.PathLike[str],
    *,
    max_states: int = DEFAULT_STATES,
    single: bool = False,
    engine: str = "native",
    optimize: str = "time",
    progress: Progress = silent,
) -> Tagger:
    """Compile into one machine if that fits `max_states`, else into stages.

    With `single`, raises BudgetError instead of making stages. `Tagger.save` writes the artifact.
    The `engine` "openfst" needs pynini, and takes only a short list, as one machine.
    To `optimize` "size" is to pack each machine in several ways, and keep the smallest.

    >>> fst_tagger.compile_grammar("my-grammar").save("my.fst")
    """
    if engine not in ENGINES:
        raise TaggerError(f"there is no engine `{engine}`; choose {' or '.join(ENGINES)}")
    if optimize not in GOALS:
        raise TaggerError(f"cannot optimize `{optimize}`; choose {' or '.join(GOALS)}")
    source = as_grammar(grammar)
    warn_of_slips(source)
    with needing_extras("compiling"):
        from fst_tagger.compiler.build import build_image
    image = build_image(source, max_states, single, progress, engine, optimize == "size")
    tagger = open_image(image)
    core_of(tagger).files += source.files
    core_of(tagger).name = "" if isinstance(grammar, Grammar) else name_of(grammar)
    return tagger


def compile_within(
    grammar: Grammar, max_states: int, max_cells: float, progress: Progress
) -> Tagger:
    """Into stages that each have at most `max_cells` pairs of a state and a symbol."""
    warn_of_slips(grammar)
    with needing_extras("compiling"):
        from fst_tagger.compiler.build import build_image
    return open_image(build_image(grammar, max_states, progress=progress, max_cells=max_cells))


def as_grammar(grammar: Grammar | str | os.PathLike[str]) -> Grammar:
    return grammar if isinstance(grammar, Grammar) else read_grammar(grammar_path(grammar))
