"""Search files or standard input for a pattern of words, lemmas and tags."""

from __future__ import annotations

import os
import sys

from fst_tagger.cli import tag
from fst_tagger.errors import TaggerError
from fst_tagger.formats.writers.match_reports import REPORTS
from fst_tagger.pipeline.search.files import find_in_files

TYPE_CHECKING = False
if TYPE_CHECKING:
    import argparse

EXAMPLE = """fst-tagger find '[lemma="be"] RB* VBN "by"' notes.txt"""
_NOTHING_FOUND = 1


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("pattern", metavar="PATTERN", help="""in CQL, as in 'ADJ+ [lemma="price"]'""")
    tag.add_reading(parser, "en")
    add("--count", action="store_true", help="show only how many matches each file has")
    add(
        "--output",
        choices=[name for name in REPORTS if name != "count"],
        help="each match in its sentence, a concordance, the matches' lemmas by frequency, or "
        "JSON (default: lines)",
    )
    add(
        "--color",
        choices=("auto", "always", "never"),
        default="auto",
        help="whether to colour the matches (default: on a terminal)",
    )


def run(arguments: argparse.Namespace) -> int:
    core, settings = tag.model_and_settings(arguments)
    pattern, output, colour = (settings.pop(name) for name in ("pattern", "output", "color"))
    if settings.pop("count"):
        if output:
            raise TaggerError("--count shows no matches, so it takes no --output; leave one out")
        output = "count"
    if colour == "always" and output in ("frequencies", "jsonl"):
        raise TaggerError(f"--output {output} has no colours; leave out --color")
    settings["has_colour"] = colour == "always" or (colour == "auto" and _shows_colours())
    settings |= {"output": output or "lines", "written_to": sys.stdout}
    found = find_in_files(core, pattern, arguments.files or ["-"], tag.write_out, **settings)
    return 0 if found else _NOTHING_FOUND


def _shows_colours() -> bool:
    return sys.stdout.isatty() and not os.environ.get("NO_COLOR") and os.getenv("TERM") != "dumb"
