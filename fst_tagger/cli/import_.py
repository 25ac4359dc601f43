"""Turn another tagger's files into a grammar folder that tags exactly as that tagger does."""

from __future__ import annotations

import argparse

from fst_tagger import import_brill, import_nltk, write_grammar
from fst_tagger.cli import options
from fst_tagger.cli.console import say

_BRILL_EXAMPLE = (
    "fst-tagger import brill --contextual CONTEXTUALRULEFILE --lexicon LEXICON "
    "--lexical LEXICALRULEFILE -o my-grammar"
)
_NLTK_EXAMPLE = "fst-tagger import nltk tagger.json -o my-grammar"
EXAMPLE = f"{_BRILL_EXAMPLE}\n  {_NLTK_EXAMPLE}"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    sources = parser.add_subparsers(dest="source", required=True, help="whose files to read")
    brill = sources.add_parser(
        "brill", help="Brill's tagger 1.14", epilog=f"example: {_BRILL_EXAMPLE}"
    )
    brill.add_argument("--contextual", required=True, metavar="F", help="the contextual rules")
    brill.add_argument(
        "--lexicon",
        metavar="F",
        help="the words and their tags; without it, the result is a bare rule list",
    )
    brill.add_argument("--lexical", metavar="F", help="the rules for unknown words")
    brill.add_argument("--bigrams", metavar="F", help="the word pairs that lexical rules test")
    brill.add_argument("--k-best", metavar="F", help="the add-a-tag rules")
    options.add_grammar_output(brill)
    options.add_encoding(brill)
    nltk = sources.add_parser("nltk", help="NLTK's BrillTagger", epilog=f"example: {_NLTK_EXAMPLE}")
    nltk.add_argument(
        "file", metavar="FILE.json", help="a tagger, as NLTK's JSONTaggedEncoder writes it"
    )
    options.add_grammar_output(nltk)
    options.add_encoding(nltk)


def run(arguments: argparse.Namespace) -> None:
    if arguments.source == "nltk":
        grammar = import_nltk(arguments.file, encoding=arguments.encoding)
    else:
        grammar = import_brill(
            arguments.contextual,
            lexicon=arguments.lexicon,
            lexical=arguments.lexical,
            bigrams=arguments.bigrams,
            k_best=arguments.k_best,
            encoding=arguments.encoding,
        )
    write_grammar(grammar, arguments.output)
    say(f"{arguments.output}: {grammar.summary()}")
