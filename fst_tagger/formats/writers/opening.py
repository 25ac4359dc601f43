"""The writer of each output."""

from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

    from fst_tagger.formats.settings import Settings
    from fst_tagger.formats.writers.writer import Writer

# A module and a class. It is imported when it is chosen, so that plain tagging starts quickly.
_WRITERS = {
    "slash": ("plain", "SlashWriter"),
    "tsv": ("plain", "TsvWriter"),
    "conllu": ("conllu", "ConlluWriter"),
    "jsonl": ("jsonl", "JsonWriter"),
    "parquet": ("parquet", "ParquetWriter"),
    "csv": ("csv_table", "CsvWriter"),
    "matches": ("matches", "MatchWriter"),
}
# Users do not name the last two, which are what a table gives and what `find` does.
OUTPUTS = tuple(name for name in _WRITERS if name not in ("csv", "matches"))
FIELD_OUTPUTS = "jsonl", "parquet"


def open_writer(name: str, settings: Settings, write: Callable[[Any], object]) -> Writer:
    module, writer = _WRITERS[name]
    if name == "parquet":
        from fst_tagger.extras import needing_extras

        with needing_extras("writing Parquet"):
            import pyarrow.parquet  # noqa: F401

    found = __import__(f"fst_tagger.formats.writers.{module}", fromlist=[writer])
    opened: Writer = getattr(found, writer)(settings, write)
    return opened
