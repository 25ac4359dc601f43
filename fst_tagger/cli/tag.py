"""Tag files or standard input."""

from __future__ import annotations

import sys

from fst_tagger.cli import options
from fst_tagger.errors import TaggerError
from fst_tagger.limits import MAX_THREADS
from fst_tagger.models.loading import load
from fst_tagger.runtime.streaming import tag_file
from fst_tagger.runtime.tagger import core_of

TYPE_CHECKING = False
if TYPE_CHECKING:
    import argparse

EXAMPLE = 'echo "Time flies." | fst-tagger tag --output tsv'


def add_arguments(parser: argparse.ArgumentParser) -> None:
    options.add_files(parser)
    options.add_model(parser)
    options.add_input(parser)
    parser.add_argument(
        "--output",
        choices=("slash", "tsv", "conllu", "jsonl"),
        help="how to write the tags (default: conllu for conllu input, else slash)",
    )
    parser.add_argument(
        "--threads",
        type=options.positive,
        default=1,
        metavar="N",
        help="tag on N threads; the output keeps its order (default: 1)",
    )
    parser.add_argument("--k-best", action="store_true", help="add the other likely tags")
    options.add_encoding(parser)


def run(arguments: argparse.Namespace) -> None:
    if arguments.threads > MAX_THREADS:
        raise TaggerError(f"--threads is past the limit of {MAX_THREADS}")
    core = core_of(load(arguments.model))
    for path in arguments.files or ["-"]:
        reads = options.input_format(arguments.input, path, core.bare)
        tag_file(
            core,
            path,
            _write,
            reads=reads,
            writes=arguments.output or ("conllu" if reads == "conllu" else "slash"),
            lines=options.by_lines(arguments.lines, path),
            k_best=arguments.k_best,
            threads=arguments.threads,
            encoding=arguments.encoding,
        )


def _write(data: bytes) -> None:
    # Under PYTHONUNBUFFERED, a write that fills the disk stops short without an error.
    rest = memoryview(data)
    while rest:
        rest = rest[sys.stdout.buffer.write(rest) or 0 :]
    sys.stdout.buffer.flush()
