"""Check that an artifact tags as its grammar does.

The exit status is 1 if it does not, and 3 if --prove can neither prove nor refute it.
"""

from __future__ import annotations

import argparse

from fst_tagger import read_grammar, verify
from fst_tagger.cli import options
from fst_tagger.cli.console import ProgressLine, say
from fst_tagger.formats.files.saving import check_standard_output
from fst_tagger.models.grammars import model_files
from fst_tagger.models.loading import grammar_path

EXAMPLE = "fst-tagger verify my-grammar my.fst --prove"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("grammar", metavar="GRAMMAR", help=options.GRAMMAR_HELP)
    parser.add_argument(
        "artifact", metavar="X.fst", help="the compiled file to check, or a bundled model"
    )
    parser.add_argument(
        "--corpus",
        metavar="FILE",
        help="compare on this file's sentences, in place of generated ones",
    )
    options.add_own_rules(parser)
    options.add_corpus_input(parser)
    parser.add_argument(
        "--prove",
        action="store_true",
        help="also prove that the machines equal the rules on every sentence; slower",
    )
    options.add_encoding(parser)


def run(arguments: argparse.Namespace) -> int:
    grammar = read_grammar(grammar_path(arguments.grammar), encoding=arguments.encoding)
    corpus = options.named_files(arguments.corpus, arguments.rules)
    check_standard_output([*grammar.files, *model_files(arguments.artifact), *corpus])
    verdict = verify(
        grammar,
        arguments.artifact,
        corpus=arguments.corpus,
        prove=arguments.prove,
        encoding=arguments.encoding,
        input=arguments.input,
        rules=arguments.rules,
        progress=ProgressLine(),
    )
    say("verifying: done")
    print(verdict)
    return 0 if verdict.equal else 1 if verdict.difference else 3
