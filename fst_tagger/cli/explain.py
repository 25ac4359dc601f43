"""Show each token's start tag and its source, then every rule that changed it."""

from __future__ import annotations

import argparse

from fst_tagger.cli import options
from fst_tagger.explanation.explaining import as_json, grammar_behind
from fst_tagger.explanation.explaining_files import explain_files
from fst_tagger.formats.files.saving import check_standard_output
from fst_tagger.grammar.own_rules import followed_by
from fst_tagger.models.grammars import model_files

EXAMPLE = 'echo "I want to book a flight." | fst-tagger explain'


def add_arguments(parser: argparse.ArgumentParser) -> None:
    options.add_files(parser)
    options.add_model(parser)
    parser.add_argument("--grammar", help="the grammar that a .fst model was compiled from")
    options.add_input(parser)
    options.add_own_words(parser)
    options.add_own_rules(parser)
    parser.add_argument("--k-best", action="store_true", help="show the added tags too")
    parser.add_argument("--json", action="store_true", help="print one JSON object a sentence")
    options.add_encoding(parser)


def run(arguments: argparse.Namespace) -> None:
    grammar = followed_by(grammar_behind(arguments.model, arguments.grammar), arguments.rules)
    words = [arguments.words] if arguments.words else []
    check_standard_output([*grammar.files, *model_files(arguments.model), *words])
    for sentence in explain_files(
        grammar,
        arguments.files or ["-"],
        reads=arguments.input,
        lines=arguments.lines,
        k_best=arguments.k_best,
        encoding=arguments.encoding,
        words=arguments.words,
        pretagged=arguments.pretagged,
        keep_hyphens=arguments.keep_hyphens,
    ):
        text = as_json(sentence) if arguments.json else "".join(f"{t}\n" for t in sentence)
        print(text, flush=True)
