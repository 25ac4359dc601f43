"""Tag files or standard input."""

from __future__ import annotations

import sys

from fst_tagger.cli import options
from fst_tagger.models.loading import load
from fst_tagger.runtime.streaming import OUTPUTS, tag_file
from fst_tagger.runtime.tagger import core_of, open_chunker

TYPE_CHECKING = False
if TYPE_CHECKING:
    import argparse

EXAMPLE = 'echo "Time flies." | fst-tagger tag --output tsv'


def add_arguments(parser: argparse.ArgumentParser) -> None:
    options.add_files(parser)
    options.add_model(parser)
    options.add_input(parser)
    options.add_own_words(parser)
    parser.add_argument(
        "--output",
        choices=OUTPUTS,
        help="how to write the tags (default: conllu for conllu input, else slash)",
    )
    parser.add_argument(
        "--field",
        metavar="NAME",
        help="tag this column of a CSV file, or this key of JSON lines, and keep the others",
    )
    parser.add_argument(
        "--threads",
        type=options.positive,
        default=1,
        metavar="N",
        help="tag on N threads; the output keeps its order (default: 1)",
    )
    parser.add_argument("--k-best", action="store_true", help="add the other likely tags")
    parser.add_argument(
        "--chunks",
        action="store_true",
        help="add the labels of the model's chunker, such as B-NP; the model en has one",
    )
    options.add_encoding(parser)


def run(arguments: argparse.Namespace) -> None:
    model = load(arguments.model, words=arguments.words, keep_hyphens=arguments.keep_hyphens)
    tag_file(
        core_of(model),
        arguments.files or ["-"],
        _write,
        reads=arguments.input,
        writes=arguments.output,
        field=arguments.field,
        lines=arguments.lines,
        k_best=arguments.k_best,
        threads=arguments.threads,
        encoding=arguments.encoding,
        pretagged=arguments.pretagged,
        chunker=open_chunker(core_of(model)) if arguments.chunks else None,
    )


def _write(data: bytes) -> None:
    # Under PYTHONUNBUFFERED, a write that fills the disk stops short without an error.
    rest = memoryview(data)
    while rest:
        rest = rest[sys.stdout.buffer.write(rest) or 0 :]
    sys.stdout.buffer.flush()
