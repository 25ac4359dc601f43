"""Options that several commands share."""

from __future__ import annotations

from fst_tagger.formats.readers.detection import FORMATS, SYNONYMS
from fst_tagger.limits import DEFAULT_STATES
from fst_tagger.models.loading import BUNDLED, DEFAULT_MODEL

TYPE_CHECKING = False
if TYPE_CHECKING:
    import argparse

MODEL_HELP = f"{', '.join(BUNDLED)}, a .fst artifact, or a grammar"
GRAMMAR_HELP = "a grammar folder, or a rule file in our syntax or Brill's"


def add_files(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "files",
        nargs="*",
        metavar="FILE",
        help="files or folders, which may be compressed (default: standard input)",
    )


def add_grammar_output(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "-o", "--output", required=True, metavar="DIR", help="the grammar folder to write"
    )


def add_model(parser: argparse.ArgumentParser, default: str = DEFAULT_MODEL) -> None:
    parser.add_argument(
        "-m", "--model", default=default, help=f"{MODEL_HELP} (default: %(default)s)"
    )


def add_input(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--input",
        choices=(*FORMATS, *SYNONYMS),
        help="how the input is written; `corpus` is any format that train reads (default: text, "
        "unless it is plainly CoNLL-U or JSON with tokens; tagged for a bare rule list)",
    )
    parser.add_argument(
        "--lines",
        action="store_true",
        help="end a sentence of raw text at every line end (default: only on a terminal)",
    )


def add_own_rules(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--rules", metavar="FILE", help="your own rules, to run after the model's")


def add_own_words(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--words", metavar="FILE", help="your own words: lines of a word, a tag and any lemma")
    add("--pretagged", action="store_true", help="a token written word//TAG keeps that tag")
    add("--keep-hyphens", action="store_true", help="leave hyphenated words of raw text whole")


def add_corpus_input(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--input",
        choices=(*FORMATS[1:], *SYNONYMS),
        help="how the corpus is written (default: told from its content)",
    )


def add_column(parser: argparse.ArgumentParser, default: str) -> None:
    parser.add_argument(
        "--column",
        choices=("upos", "xpos", "chunk"),
        help=f"which tags to use, or chunk for a chunker's labels (default: {default})",
    )


def add_encoding(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--encoding",
        metavar="NAME",
        help="the input's encoding, such as cp1252 (default: UTF-8, or UTF-16 if marked)",
    )


def add_max_states(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--max-states",
        type=positive,
        default=DEFAULT_STATES,
        metavar="N",
        help="the budget of states for one machine (default: %(default)s)",
    )


def named_files(*arguments: str | list[str] | None) -> list[str]:
    """The files that these arguments name, with those of any folder."""
    from fst_tagger.formats.files.decoding import files_in

    lists = ([each] if isinstance(each, str) else each or [] for each in arguments)
    return [file for paths in lists for path in paths for file in files_in(path)]


def positive(text: str) -> int:
    return _at_least(text, 1)


def natural(text: str) -> int:
    return _at_least(text, 0)


def _at_least(text: str, least: int) -> int:
    if not (text.isascii() and text.isdigit()) or int(text) < least:
        from argparse import ArgumentTypeError

        raise ArgumentTypeError(f"expected a whole number from {least} up, not {text!r}")
    return int(text)
