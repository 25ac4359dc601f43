"""Compile a grammar into a .fst artifact: one machine if it fits the budget, else stages."""

from __future__ import annotations

import argparse
from functools import partial

from fst_tagger import compile_grammar, info, load, read_grammar
from fst_tagger.cli import options
from fst_tagger.cli.console import ProgressLine, say
from fst_tagger.compiler.compiling import ENGINES, GOALS
from fst_tagger.compiler.own_rules import with_own_rules
from fst_tagger.formats.files.saving import check_output, protecting
from fst_tagger.grammar.own_rules import followed_by
from fst_tagger.models.grammars import model_files
from fst_tagger.models.loading import grammar_path, is_artifact, is_bundled
from fst_tagger.pipeline.tagger import core_of

EXAMPLE = "fst-tagger compile my-grammar -o my.fst"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "grammar", metavar="GRAMMAR", help=f"{options.GRAMMAR_HELP}; with --rules, any model"
    )
    parser.add_argument(
        "-o", "--output", required=True, metavar="X.fst", help="the artifact to write"
    )
    options.add_own_rules(parser)
    options.add_max_states(parser)
    parser.add_argument("--single", action="store_true", help="refuse instead of making stages")
    parser.add_argument(
        "--engine",
        choices=ENGINES,
        default="native",
        help="openfst takes the paper's route with pynini, for a short list (default: %(default)s)",
    )
    parser.add_argument(
        "--optimize",
        choices=GOALS,
        default="time",
        help="size packs in several ways, and keeps the smallest file (default: %(default)s)",
    )
    options.add_encoding(parser)


def run(arguments: argparse.Namespace) -> None:
    compiled = partial(
        compile_grammar,
        max_states=arguments.max_states,
        single=arguments.single,
        engine=arguments.engine,
        optimize=arguments.optimize,
        progress=ProgressLine(),
    )
    model, rules = arguments.grammar, arguments.rules
    if rules is not None and arguments.encoding:
        rules = read_grammar(rules, encoding=arguments.encoding)
    if rules is not None and (is_bundled(model) or is_artifact(model)):
        # The model's machine stays as it is, so the options are for the own rules alone.
        with protecting([*model_files(model), arguments.rules]):
            check_output(arguments.output)
        tagger = with_own_rules(load(model), rules, lambda own: core_of(compiled(own)).artifact())
    else:
        grammar = followed_by(read_grammar(grammar_path(model), encoding=arguments.encoding), rules)
        with protecting(grammar.files):
            check_output(arguments.output)
        tagger = compiled(grammar)
    tagger.save(arguments.output)
    facts = info(tagger)
    machines = "one machine"
    if facts["machines"] > 1:
        machines = f"{facts['machines']} stages"
        say(f"The rules do not fit one machine of {arguments.max_states:,} states (--max-states).")
        for number, stage in enumerate(facts["stages"], 1):
            say(f"  stage {number}: {stage['rules']} rules, {stage['states']:,} states")
    own = f"then own rules: {facts['own_rules']}, " if "own_rules" in facts else ""
    say(
        f"{arguments.output}: {facts['rules']} rules in {machines}, {facts['states']:,} states, "
        f"{facts['symbols']:,} symbols, {own}{facts['bytes']:,} bytes"
    )
