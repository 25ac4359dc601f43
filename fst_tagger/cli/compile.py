"""Compile a grammar into a .fst artifact: one machine if it fits the budget, else stages."""

from __future__ import annotations

import argparse

from fst_tagger import compile_grammar, info, read_grammar
from fst_tagger.cli import options
from fst_tagger.cli.console import ProgressLine, say
from fst_tagger.compiler.compiling import ENGINES, GOALS
from fst_tagger.formats.files.saving import check_output, protecting
from fst_tagger.models.loading import grammar_path

EXAMPLE = "fst-tagger compile my-grammar -o my.fst"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("grammar", metavar="GRAMMAR", help=options.GRAMMAR_HELP)
    parser.add_argument(
        "-o", "--output", required=True, metavar="X.fst", help="the artifact to write"
    )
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
    grammar = read_grammar(grammar_path(arguments.grammar), encoding=arguments.encoding)
    with protecting(grammar.files):
        check_output(arguments.output)
    tagger = compile_grammar(
        grammar,
        max_states=arguments.max_states,
        single=arguments.single,
        engine=arguments.engine,
        optimize=arguments.optimize,
        progress=ProgressLine(),
    )
    tagger.save(arguments.output)
    facts = info(tagger)
    machines = "one machine"
    if facts["machines"] > 1:
        machines = f"{facts['machines']} stages"
        say(f"The rules do not fit one machine of {arguments.max_states:,} states (--max-states).")
        for number, stage in enumerate(facts["stages"], 1):
            say(f"  stage {number}: {stage['rules']} rules, {stage['states']:,} states")
    say(
        f"{arguments.output}: {facts['rules']} rules in {machines}, {facts['states']:,} states, "
        f"{facts['symbols']:,} symbols, {facts['bytes']:,} bytes"
    )
