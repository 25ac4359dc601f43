"""Draw a short rule list after each compiler step, with Graphviz."""

from __future__ import annotations

import argparse

from fst_tagger import read_grammar
from fst_tagger.cli import options
from fst_tagger.cli.console import say
from fst_tagger.exporters.pictures.draw import FORMATS, STEPS, draw, draw_into
from fst_tagger.formats.files.saving import check_standard_output
from fst_tagger.models.loading import grammar_path

EXAMPLE = "fst-tagger draw my.rules --step minimized | dot -Tpng -o machines.png"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("grammar", metavar="GRAMMAR", help=options.GRAMMAR_HELP)
    parser.add_argument(
        "--step",
        action="append",
        choices=STEPS,
        help="the compiler step to draw; may be repeated (default: all)",
    )
    parser.add_argument(
        "--first", type=options.positive, metavar="N", help="draw the first N rules only"
    )
    parser.add_argument(
        "--format",
        choices=FORMATS,
        default="dot",
        help="svg needs Graphviz's dot (default: %(default)s)",
    )
    parser.add_argument(
        "-o", "--output", metavar="DIR", help="a file for each picture (default: standard output)"
    )
    options.add_encoding(parser)


def run(arguments: argparse.Namespace) -> None:
    grammar = read_grammar(grammar_path(arguments.grammar), encoding=arguments.encoding)
    choices = {"steps": arguments.step, "first": arguments.first, "format": arguments.format}
    if arguments.output is None:
        check_standard_output(grammar.files)
        print(draw(grammar, **choices), end="")
    else:
        say("\n".join(draw_into(arguments.output, grammar, **choices)))
