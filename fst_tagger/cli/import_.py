"""Turn another tagger's files into a grammar folder that tags as that tagger does."""

from __future__ import annotations

import argparse
from collections.abc import Callable
from inspect import signature
from typing import NamedTuple

from fst_tagger.adapters.pattern_import import import_pattern
from fst_tagger.cli import options
from fst_tagger.cli.console import say
from fst_tagger.formats.files.saving import protecting
from fst_tagger.grammar.importers.brill import DEFAULT_TAGS, import_brill
from fst_tagger.grammar.importers.cg.importing import import_cg
from fst_tagger.grammar.importers.hepple import import_hepple
from fst_tagger.grammar.importers.nltk import import_nltk
from fst_tagger.grammar.model import Grammar
from fst_tagger.grammar.write import check_replaceable, write_grammar

_FILE_ARGUMENTS = "path", "contextual", "lexicon", "lexical", "bigrams", "k_best"


class _Source(NamedTuple):
    help: str
    example: str
    add_arguments: Callable[[argparse.ArgumentParser], None]
    read: Callable[..., Grammar]  # takes those arguments by name, and `encoding`
    note: str = ""


def _add_rules_and_lexicon(parser: argparse.ArgumentParser, needs_lexicon: bool = True) -> None:
    parser.add_argument("--contextual", required=True, metavar="F", help="the contextual rules")
    without = "" if needs_lexicon else "; without it, the result is a bare rule list"
    parser.add_argument(
        "--lexicon", required=needs_lexicon, metavar="F", help=f"the words and their tags{without}"
    )


def _add_brill(parser: argparse.ArgumentParser) -> None:
    _add_rules_and_lexicon(parser, needs_lexicon=False)
    parser.add_argument("--lexical", metavar="F", help="the rules for unknown words")
    parser.add_argument("--bigrams", metavar="F", help="the word pairs that lexical rules test")
    parser.add_argument("--k-best", metavar="F", help="the add-a-tag rules")
    parser.add_argument(
        "--no-restriction",
        dest="restriction",
        action="store_false",
        help="let a rule give a word a tag that its entry in the lexicon lacks",
    )
    parser.add_argument(
        "--default",
        nargs=2,
        default=DEFAULT_TAGS,
        metavar=("NOUN", "NAME"),
        help="the first tag of an unknown word, and of one with a capital (default: NN NNP)",
    )


def _add_pattern(parser: argparse.ArgumentParser) -> None:
    _add_rules_and_lexicon(parser)
    parser.add_argument("--lexical", metavar="F", help="the morphology rules, for unknown words")
    parser.add_argument(
        "--default",
        nargs=3,
        metavar=("NOUN", "NAME", "NUMBER"),
        help="the tags of unknown words (default: the language's own, else NN NNP CD)",
    )
    parser.add_argument(
        "--language", metavar="CODE", help="such as de (default: as the lexicon's name begins)"
    )


def _add_nltk(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "path", metavar="FILE.json", help="a tagger, as NLTK's JSONTaggedEncoder writes it"
    )


def _add_cg(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("path", metavar="FILE", help="SELECT and REMOVE rules, in CG-3's syntax")
    parser.add_argument("--lexicon", required=True, metavar="F", help="the words and their tags")
    parser.add_argument(
        "--unknown",
        type=str.split,
        metavar="TAGS",
        help='the tags of unlisted words, as in "NN VB" (default: the commonest entry)',
    )
    parser.add_argument(
        "--one-tag",
        action="store_true",
        help="give the first tag that a word has left, rather than all of them, as in NN|VB",
    )


_SOURCES = {
    "brill": _Source(
        "Brill's tagger 1.14",
        "--contextual CONTEXTUALRULEFILE --lexicon LEXICON --lexical LEXICALRULEFILE",
        _add_brill,
        import_brill,
    ),
    "hepple": _Source(
        "GATE's tagger",
        "--contextual ruleset --lexicon lexicon",
        _add_rules_and_lexicon,
        import_hepple,
    ),
    "pattern": _Source(
        "pattern and TextBlob",
        "--contextual en-context.txt --lexicon en-lexicon.txt --lexical en-morphology.txt",
        _add_pattern,
        import_pattern,
        "These rules apply one at a time, in Brill's order. pattern's own order goes token by "
        "token, so a few tags in a hundred may differ from its tags.",
    ),
    "cg": _Source(
        "a VISL CG-3 constraint grammar", "english.cg --lexicon lexicon.txt", _add_cg, import_cg
    ),
    "nltk": _Source("NLTK's BrillTagger", "tagger.json", _add_nltk, import_nltk),
}


def _example(name: str) -> str:
    return f"fst-tagger import {name} {_SOURCES[name].example} -o my-grammar"


EXAMPLE = "\n  ".join(map(_example, _SOURCES))


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parsers = parser.add_subparsers(dest="source", required=True, help="whose files to read")
    for name, source in _SOURCES.items():
        own = parsers.add_parser(name, help=source.help, epilog=f"example: {_example(name)}")
        source.add_arguments(own)
        options.add_grammar_output(own)
        options.add_encoding(own)


def run(arguments: argparse.Namespace) -> None:
    source = _SOURCES[arguments.source]
    wanted = signature(source.read).parameters
    given = {name: getattr(arguments, name) for name in wanted}
    with protecting(filter(None, map(given.get, _FILE_ARGUMENTS))):
        check_replaceable(arguments.output)
        grammar = source.read(**given)
        write_grammar(grammar, arguments.output)
    if source.note:
        say(source.note)
    say(f"{arguments.output}: {grammar.summary()}")
