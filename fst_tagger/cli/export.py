"""Write a model as an OpenFst transducer, in binary or AT&T text, as C source or as a grammar."""

from __future__ import annotations

import argparse

from fst_tagger.cli import options
from fst_tagger.cli.console import ProgressLine, say
from fst_tagger.exporters.export import FORMATS, export
from fst_tagger.exporters.names import EPSILON
from fst_tagger.formats.files.decoding import WHITE_SPACE, read_lines
from fst_tagger.formats.files.saving import protecting
from fst_tagger.loading import load

EXAMPLE = "fst-tagger export my.rules --format openfst -o rules.ofst --tags DT JJ"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("model", metavar="MODEL", help=options.MODEL_HELP)
    parser.add_argument(
        "--format",
        choices=FORMATS,
        required=True,
        help="OpenFst's binary file, AT&T text, C source, or a grammar to edit",
    )
    parser.add_argument(
        "-o",
        "--output",
        required=True,
        metavar="PATH",
        help="a file, or a folder for c and grammar",
    )
    options.add_own_rules(parser)
    options.add_max_states(parser)
    parser.add_argument(
        "--tags",
        nargs="+",
        action="extend",
        default=[],
        metavar="TAG",
        help="further tags that a bare list passes through",
    )
    parser.add_argument(
        "--words", metavar="FILE", help="further words for the word table, one a line"
    )
    parser.add_argument(
        "--epsilon",
        default=EPSILON,
        metavar="NAME",
        help="the name of the empty label; foma and HFST need @0@ (default: %(default)s)",
    )
    options.add_encoding(parser)


def run(arguments: argparse.Namespace) -> None:
    lines = read_lines(arguments.words, arguments.encoding) if arguments.words else ()
    model = load(arguments.model, rules=arguments.rules) if arguments.rules else arguments.model
    with protecting(filter(None, (arguments.words, arguments.rules))):
        result = export(
            model,
            arguments.output,
            format=arguments.format,
            max_states=arguments.max_states,
            tags=arguments.tags,
            words=filter(None, (text.strip(WHITE_SPACE) for _, text in lines)),
            epsilon=arguments.epsilon,
            progress=ProgressLine(),
        )
    say(str(result))
