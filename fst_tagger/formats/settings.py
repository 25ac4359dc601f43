"""What readers and writers need to know of a job. csrc/settings.h is the twin."""

from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

    from fst_tagger.formats.sentence import Sentence


class Settings:
    # The command's options.
    input: str | None = None
    output: str | None = None
    field: str | None = None
    encoding: str | None = None
    quoting: str | None = None
    lines = k_best = chunks = pretagged = overwrite = verbatim = keep_going = False
    threads: int | None = 1  # None chooses by the size of the input
    # No line is taken for a header or for markup, whatever it says.
    plain_layout = False
    # For `find`, whose output is "matches": the step that finds them, and how they are shown.
    matcher: Any = None
    report: Any = None

    # What follows from the model, and from the sources.
    tag_column = "xpos"
    needs_tags = gives_labels = has_several_files = False
    native: Any = None  # the C module, if the model runs in it
    # The names of the columns that a writer will get, if it shows lemmas and features.
    column_names: Callable[[], list[str]]
    # The splitter. Each takes `lines` too, and the last two are the engine's methods.
    split: Callable[[str, bool], list[Sentence]]
    last_sentence: Callable[[bytes, bool], tuple[int, int]]
    may_be_in_term: Callable[[bytes, int, bool], bool] | None = None  # None without own words
    has_stretches = False  # whether `last_sentence` gives ends that only their neighbours decide

    def __init__(self, **options: object) -> None:
        vars(self).update(options)
