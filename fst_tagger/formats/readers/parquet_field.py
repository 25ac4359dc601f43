"""Recognize a Parquet file. pyarrow is imported only if there is one."""

from __future__ import annotations

import os
import stat

from fst_tagger.errors import TaggerError
from fst_tagger.formats.files.decoding import display_name

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from fst_tagger.formats.files.decoding import Source
    from fst_tagger.formats.readers.reader import Reader
    from fst_tagger.formats.settings import Settings

_MARK = b"PAR1\x15"


def is_parquet(source: Source) -> bool:
    """Parquet is read from its end, so it cannot come through a pipe."""
    try:
        if not isinstance(source, str | os.PathLike):
            start = source.tell()
            found = source.read(len(_MARK))
            source.seek(start)
            return bool(found == _MARK)
        if not stat.S_ISREG(os.stat(0 if source == "-" else source).st_mode):
            return False
        with _opened(source) as file:
            return is_parquet(file)
    except (OSError, AttributeError, ValueError):  # the reader of text reports that
        return False


def _opened(source: Any) -> Any:
    return open(0 if source == "-" else source, "rb", buffering=0, closefd=source != "-")


def open_parquet(source: Source, settings: Settings) -> Reader:
    from fst_tagger.extras import needing_extras

    name = display_name(source)
    for option in "input", "encoding", "quoting":
        if getattr(settings, option):
            raise TaggerError(f"this is Parquet, which takes no --{option}; leave that out", name)
    with needing_extras("reading Parquet"):
        from fst_tagger.formats.readers.parquet_rows import parquet_reader
    return parquet_reader(_opened(source) if source == "-" else source, name, settings)
