"""The compiler's steps, in order."""

from __future__ import annotations

import math
from dataclasses import replace

from fst_tagger.artifact.image import OwnRules, from_bytes, to_bytes
from fst_tagger.artifact.own_rules import replacing_own_rules
from fst_tagger.compiler.alphabet import check_symbol_count
from fst_tagger.compiler.annotations import with_annotations
from fst_tagger.compiler.guesser import CompiledGuesser
from fst_tagger.compiler.kinds import Kinds
from fst_tagger.compiler.pack import pack
from fst_tagger.compiler.splitter import with_splitter
from fst_tagger.compiler.stages import build_stages, rules_that_fit
from fst_tagger.errors import BudgetError, TaggerError
from fst_tagger.extras import needing_extras
from fst_tagger.grammar.annotations import has_annotations, tags_alone
from fst_tagger.grammar.model import Grammar
from fst_tagger.grammar.own_rules import stored_source
from fst_tagger.grammar.write import fingerprint
from fst_tagger.limits import DEFAULT_STATES, MAX_OPENFST_RULES, MAX_STATES
from fst_tagger.models.grammars import bundled_image_of
from fst_tagger.progress import Progress, silent


def build_image(
    grammar: Grammar,
    max_states: int = DEFAULT_STATES,
    single: bool = False,
    progress: Progress = silent,
    engine: str = "native",
    smallest: bool = False,
    max_cells: float = math.inf,
) -> bytes:
    check_budget(max_states)
    if own := grammar.own_rules:
        options = max_states, single, progress, engine, smallest, max_cells
        part = OwnRules(build_image(own, *options), stored_source(own))
        model = build_image(replace(grammar, own_rules=None), *options)
        return replacing_own_rules(model, part, None)
    if splitter := grammar.splitter:
        options = max_states, single, progress, engine, smallest, max_cells
        tagger = from_bytes(build_image(replace(grammar, splitter=None), *options))
        tagger = with_splitter(tagger, splitter, lambda x: build_image(x, progress=progress))
        return to_bytes(tagger._replace(fingerprint=fingerprint(grammar)))
    if has_annotations(grammar):
        return _build_annotated(grammar, max_states, single, progress, engine, smallest, max_cells)
    if engine == "openfst":
        _check_length(grammar)
        with needing_extras("--engine openfst"):
            from fst_tagger.compiler.textbook import textbook_stage
    kinds, guesser = analyse(grammar)
    if engine == "openfst":
        stages = [textbook_stage(kinds, max_states, progress)]
    else:
        stages = build_stages(kinds, max_states, single, progress, max_cells)
    progress("packing: lexicon, guesser and machines")
    return to_bytes(pack(kinds, guesser, stages, smallest))


def _build_annotated(
    grammar: Grammar,
    max_states: int,
    single: bool,
    progress: Progress,
    engine: str,
    smallest: bool,
    max_cells: float,
) -> bytes:
    """The options are for the machine that tags, which need not be compiled if it is bundled."""
    alone = tags_alone(grammar)
    is_usual = (max_states, engine, smallest) == (DEFAULT_STATES, "native", False)
    stored = is_usual and bundled_image_of(alone)
    tagger = from_bytes(
        stored or build_image(alone, max_states, single, progress, engine, smallest, max_cells)
    )
    return to_bytes(with_annotations(tagger, grammar, lambda x: build_image(x, progress=progress)))


def rules_in_one_machine(grammar: Grammar, max_states: int, progress: Progress = silent) -> int:
    """How many rules from the top of the list compile to one machine."""
    try:
        kinds, _ = analyse(grammar)
        check_symbol_count(len(kinds.variants))
        return rules_that_fit(kinds, max_states, progress)
    except BudgetError:
        if not grammar.rules:
            raise
        # The rules tell too many classes of tokens apart.
        half = replace(grammar, rules=grammar.rules[: len(grammar.rules) // 2])
        return rules_in_one_machine(half, max_states, progress)


def analyse(grammar: Grammar) -> tuple[Kinds, CompiledGuesser]:
    guesser = CompiledGuesser(grammar)
    return Kinds(grammar, guesser.guess, guesser.special_words), guesser


def _check_length(grammar: Grammar) -> None:
    if len(grammar.rules) > MAX_OPENFST_RULES:
        first_too_many = grammar.rules[MAX_OPENFST_RULES].origin
        raise BudgetError(
            f"{len(grammar.rules):,} rules pass the limit of {MAX_OPENFST_RULES} for --engine "
            "openfst, whose machines outgrow memory; leave out --engine, or end the list here",
            first_too_many.path,
            first_too_many.line,
        )


def check_budget(max_states: int) -> None:
    if not 1 <= max_states <= MAX_STATES:
        raise TaggerError(f"--max-states must be from 1 to the limit of {MAX_STATES:,}")
