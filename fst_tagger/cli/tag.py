"""Tag files or standard input."""

from __future__ import annotations

import argparse
import os
import sys

from fst_tagger.cli import options
from fst_tagger.errors import TaggerError
from fst_tagger.limits import MAX_THREADS
from fst_tagger.models import load
from fst_tagger.streaming import tag_file

EXAMPLE = 'echo "Time flies." | fst-tagger tag --output tsv'
_SYNONYMS = {"slash": "tagged", "tsv": "vertical"}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("files", nargs="*", metavar="FILE", help="default: standard input")
    options.add_model(parser)
    parser.add_argument(
        "--input",
        choices=("text", "tokens", "tagged", "vertical", "conllu", "jsonl", *_SYNONYMS),
        help="default: conllu for *.conllu, tagged for a bare rule list, else text",
    )
    parser.add_argument(
        "--output",
        choices=("slash", "tsv", "conllu", "jsonl"),
        help="default: conllu for conllu input, else slash",
    )
    parser.add_argument(
        "--threads", type=options.positive, default=1, metavar="N", help="output stays in order"
    )
    parser.add_argument(
        "--lines",
        action="store_true",
        help="end a sentence of raw text at every line end (default: only on a terminal)",
    )
    parser.add_argument("--k-best", action="store_true", help="add the other likely tags")
    options.add_encoding(parser)


def run(arguments: argparse.Namespace) -> None:
    if arguments.threads > MAX_THREADS:
        raise TaggerError(f"--threads is past the limit of {MAX_THREADS}")
    tagger = load(arguments.model)
    for path in arguments.files or ["-"]:
        usual = "conllu" if path.endswith(".conllu") else "tagged" if tagger._bare else "text"
        reads = _SYNONYMS.get(arguments.input, arguments.input) or usual
        tag_file(
            tagger,
            path,
            _write,
            reads=reads,
            writes=arguments.output or ("conllu" if reads == "conllu" else "slash"),
            lines=arguments.lines or (path == "-" and os.isatty(0)),
            k_best=arguments.k_best,
            threads=arguments.threads,
            encoding=arguments.encoding,
        )


def _write(data: bytes) -> None:
    sys.stdout.buffer.write(data)
    sys.stdout.buffer.flush()
