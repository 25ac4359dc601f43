"""Show each token's start tag and its source, then every rule that changed it."""

from __future__ import annotations

import argparse

from fst_tagger.cli import options
from fst_tagger.errors import TaggerError
from fst_tagger.explanation.explaining import as_json, as_text, expecting, grammar_behind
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
    parser.add_argument(
        "--expect",
        action="append",
        metavar="WORD/TAG",
        help="say what kept this tag from this word, and suggest a rule that gives it; "
        "only the sentences with the word are shown",
    )
    parser.add_argument("--k-best", action="store_true", help="show the added tags too")
    parser.add_argument("--json", action="store_true", help="print one JSON object a sentence")
    options.add_encoding(parser)


def run(arguments: argparse.Namespace) -> None:
    expect, *more = arguments.expect or [None]
    if more:
        raise TaggerError("--expect takes one word and its tag; ask about the others afterwards")
    grammar = followed_by(grammar_behind(arguments.model, arguments.grammar), arguments.rules)
    words = [arguments.words] if arguments.words else []
    check_standard_output([*grammar.files, *model_files(arguments.model), *words])
    sentences = explain_files(
        grammar,
        arguments.files or ["-"],
        reads=arguments.input,
        lines=arguments.lines,
        k_best=arguments.k_best,
        encoding=arguments.encoding,
        words=arguments.words,
        pretagged=arguments.pretagged,
        keep_hyphens=arguments.keep_hyphens,
    )
    for sentence in expecting(grammar, sentences, expect):
        if expect is None or any(token.why_not for token in sentence):
            print(as_json(sentence) if arguments.json else as_text(sentence), flush=True)
