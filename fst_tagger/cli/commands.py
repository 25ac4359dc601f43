"""Choose the subcommand, and read its arguments."""

from __future__ import annotations

import argparse
from itertools import takewhile

from fst_tagger import __version__
from fst_tagger.cli.console import say

# Each command's module has EXAMPLE, add_arguments and run, and is imported only if it is chosen.
COMMANDS = {
    "tag": "tag text",
    "find": "search text for a pattern of words, lemmas and tags",
    "train": "learn a grammar from tagged text",
    "evaluate": "score a model on tagged text",
    "compile": "compile a grammar into a .fst artifact",
    "verify": "check that an artifact tags as its grammar does",
    "import": "turn another tagger's files into a grammar",
    "info": "describe a model",
    "explain": "say which rules gave each token its tag",
    "draw": "draw a short rule list after each compiler step",
    "export": "write a model for OpenFst, or as C source",
}


def run_command(arguments: list[str]) -> int:
    name = arguments[0] if arguments else ""
    if name not in COMMANDS:
        _overview().parse_args(arguments)
        return 2
    module = "import_" if name == "import" else name
    command = __import__(f"fst_tagger.cli.{module}", fromlist=["run"])
    parser = argparse.ArgumentParser(
        f"fst-tagger {name}",
        description=command.__doc__,
        epilog=f"example:\n  {command.EXAMPLE}",
        formatter_class=_formatter,
        allow_abbrev=False,
    )
    command.add_arguments(parser)
    parsed, left_over = parser.parse_known_args(arguments[1:])
    if left_over:
        # Files may stand between options. The parser for that is slow and ignores `--`, so it is
        # tried second.
        parse = parser.parse_args if name == "import" else parser.parse_intermixed_args
        parsed = parse(arguments[1:])
    _check_repeats(parser, arguments)
    return int(command.run(parsed) or 0)


def _check_repeats(parser: argparse.ArgumentParser, arguments: list[str]) -> None:
    """A user may well expect two files to add up, but argparse keeps only the last."""
    names = [each.partition("=")[0] for each in takewhile("--".__ne__, arguments)]
    if names.count("--rules") > 1:
        parser.error("--rules takes one file; put all your rules in it, in the order to run them")
    if names.count("--words") > 1:  # earlier releases allowed it
        say("warning: only the last --words is used; put all your words in one file")


def _overview() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        "fst-tagger",
        description="Part-of-speech tagging with rules that are compiled into one transducer.",
        epilog='example:\n  echo "Time flies." | fst-tagger tag',
        formatter_class=_formatter,
    )
    parser.add_argument("--version", action="version", version=f"fst-tagger {__version__}")
    commands = parser.add_subparsers(metavar="COMMAND", required=True)
    for name, summary in COMMANDS.items():
        commands.add_parser(name, help=summary)
    return parser


def _formatter(prog: str) -> argparse.HelpFormatter:
    # Asking the terminal for its width imports shutil, which takes longer than loading a model.
    return argparse.RawDescriptionHelpFormatter(prog, width=100, max_help_position=30)
