"""Search files. This is `fst-tagger find`."""

from __future__ import annotations

from fst_tagger.formats.files.decoding import warn
from fst_tagger.formats.writers.match_reports import REPORTS
from fst_tagger.pipeline import steps
from fst_tagger.pipeline.files import tag_file
from fst_tagger.pipeline.search.matcher import Matcher

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

    from fst_tagger.formats.files.decoding import Source
    from fst_tagger.runtime.core import Core


def find_in_files(
    core: Core,
    pattern: str,
    sources: list[Source],
    write: Callable[[Any], object],
    *,
    output: str = "lines",
    has_colour: bool = False,
    **options: Any,
) -> int:
    """Returns the number of matches. The options are those of `tag_file`."""
    matcher, report = Matcher(pattern, core), REPORTS[output](has_colour)
    if report.shows == "lemma" and matcher.has("lemma"):
        matcher.steps |= steps.ADD_ANNOTATIONS
    elif report.shows == "lemma":
        warn("this model has no lemmas, so matches are counted by their words", None)
        report.shows = "word"
    tag_file(core, sources, write, matcher=matcher, report=report, **options)
    return report.total
