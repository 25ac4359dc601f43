"""Check that an artifact tags as its grammar does. The exit status is 1 if it does not."""

from __future__ import annotations

import argparse

from fst_tagger import read_grammar, verify
from fst_tagger.cli import options
from fst_tagger.cli.console import ProgressLine, say
from fst_tagger.models import grammar_path

EXAMPLE = "fst-tagger verify my-grammar my.fst"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("grammar", metavar="GRAMMAR", help=options.GRAMMAR_HELP)
    parser.add_argument("artifact", metavar="X.fst")
    parser.add_argument("--corpus", metavar="FILE", help="compare on this file's sentences instead")
    options.add_encoding(parser)


def run(arguments: argparse.Namespace) -> int:
    grammar = read_grammar(grammar_path(arguments.grammar), encoding=arguments.encoding)
    verdict = verify(
        grammar,
        arguments.artifact,
        corpus=arguments.corpus,
        encoding=arguments.encoding,
        progress=ProgressLine(),
    )
    say("verifying: done")
    print(verdict)
    return 0 if verdict.equal else 1
