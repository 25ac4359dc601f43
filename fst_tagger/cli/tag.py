"""Tag files or standard input."""

from __future__ import annotations

import sys

from fst_tagger.cli import options
from fst_tagger.errors import TaggerError
from fst_tagger.formats.readers.opening import QUOTINGS
from fst_tagger.formats.writers.opening import OUTPUTS
from fst_tagger.loading import load
from fst_tagger.pipeline.files import tag_file
from fst_tagger.pipeline.tagger import core_of

TYPE_CHECKING = False
if TYPE_CHECKING:
    import argparse

EXAMPLE = 'echo "Time flies." | fst-tagger tag --output tsv'


def add_arguments(parser: argparse.ArgumentParser) -> None:
    options.add_files(parser)
    options.add_model(parser)
    options.add_input(parser)
    options.add_own_words(parser)
    options.add_own_rules(parser)
    parser.add_argument(
        "--output",
        choices=OUTPUTS,
        help="how to write the tags (default: conllu for conllu input, CSV or JSON with --field, "
        "else slash)",
    )
    parser.add_argument(
        "--field",
        metavar="NAME",
        help="tag this column of CSV or Parquet, or this key of JSON, and keep the others",
    )
    parser.add_argument(
        "--threads",
        type=options.positive,
        metavar="N",
        help="tag on N threads, in order (default: all cores for large files, else 1)",
    )
    parser.add_argument("--k-best", action="store_true", help="add the other likely tags")
    parser.add_argument(
        "--chunks",
        action="store_true",
        help="add the labels of the model's chunker, such as B-NP; the model en has one",
    )
    add = parser.add_argument
    add("--keep-going", action="store_true", help="skip a file that has an error, and go on")
    add(
        "--overwrite", action="store_true", help="replace CoNLL-U's lemmas, features and other tags"
    )
    add(
        "--verbatim",
        action="store_true",
        help="put no ' before a CSV cell that looks like a formula",
    )
    add(
        "--quoting",
        choices=QUOTINGS,
        help="with --field, whether cells may be in quotes (default: csv; for TSV, as it looks)",
    )
    options.add_encoding(parser)


def run(arguments: argparse.Namespace) -> None:
    if arguments.output == "parquet" and sys.stdout.isatty():
        raise TaggerError("Parquet is not text; send it to a file, as in `> tokens.parquet`")
    settings = dict(vars(arguments))
    own = {name: settings.pop(name) for name in ("words", "keep_hyphens", "rules")}
    model = load(settings.pop("model"), **own)
    del settings["files"]
    tag_file(core_of(model), arguments.files or ["-"], _write, written_to=sys.stdout, **settings)


def _write(data: bytes | memoryview) -> None:
    # Under PYTHONUNBUFFERED, a write that fills the disk stops short without an error.
    rest = memoryview(data)
    while rest:
        rest = rest[sys.stdout.buffer.write(rest) or 0 :]
    sys.stdout.buffer.flush()
