"""Tag files or standard input."""

from __future__ import annotations

import sys

from fst_tagger.cli import options
from fst_tagger.errors import TaggerError
from fst_tagger.formats.readers.opening import QUOTINGS
from fst_tagger.formats.writers.opening import OUTPUTS
from fst_tagger.loading import load
from fst_tagger.models.loading import DEFAULT_MODEL
from fst_tagger.pipeline.files import tag_file
from fst_tagger.pipeline.tagger import core_of

TYPE_CHECKING = False
if TYPE_CHECKING:
    import argparse
    from typing import Any

    from fst_tagger.runtime.core import Core

EXAMPLE = 'echo "Time flies." | fst-tagger tag --output tsv'


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_reading(parser, DEFAULT_MODEL)
    parser.add_argument(
        "--output",
        choices=OUTPUTS,
        help="how to write the tags (default: conllu for conllu input, CSV or JSON with --field, "
        "else slash)",
    )
    parser.add_argument("--k-best", action="store_true", help="add the other likely tags")
    parser.add_argument(
        "--chunks",
        action="store_true",
        help="add the labels of the model's chunker, such as B-NP; the model en has one",
    )
    parser.add_argument(
        "--overwrite", action="store_true", help="replace CoNLL-U's lemmas, features and other tags"
    )


def add_reading(parser: argparse.ArgumentParser, model: str) -> None:
    """The options that `find` has too."""
    options.add_files(parser)
    options.add_model(parser, model)
    options.add_input(parser)
    options.add_own_words(parser)
    options.add_own_rules(parser)
    add = parser.add_argument
    add(
        "--field",
        metavar="NAME",
        help="read this column of CSV or Parquet, or this key of JSON; `tag` keeps the others",
    )
    add(
        "--threads",
        type=options.positive,
        metavar="N",
        help="tag on N threads, in order (default: all cores for large files, else 1)",
    )
    add("--keep-going", action="store_true", help="skip a file that has an error, and go on")
    add(
        "--verbatim",
        action="store_true",
        help="put no ' before a CSV cell that looks like a formula, and take none away",
    )
    add(
        "--quoting",
        choices=QUOTINGS,
        help="with --field, whether cells may be in quotes (default: csv; for TSV, as it looks)",
    )
    options.add_encoding(parser)


def run(arguments: argparse.Namespace) -> int:
    if arguments.output == "parquet" and sys.stdout.isatty():
        raise TaggerError("Parquet is not text; send it to a file, as in `> tokens.parquet`")
    core, settings = model_and_settings(arguments)
    tag_file(core, arguments.files or ["-"], write_out, written_to=sys.stdout, **settings)
    return 0


def model_and_settings(arguments: argparse.Namespace) -> tuple[Core, dict[str, Any]]:
    settings = dict(vars(arguments))
    own = {name: settings.pop(name) for name in ("words", "keep_hyphens", "rules")}
    del settings["files"]
    return core_of(load(settings.pop("model"), **own)), settings


def write_out(data: bytes | memoryview) -> None:
    # Under PYTHONUNBUFFERED, a write that fills the disk stops short without an error.
    rest = memoryview(data)
    while rest:
        rest = rest[sys.stdout.buffer.write(rest) or 0 :]
    sys.stdout.buffer.flush()
