"""Where tagged text goes: a path or an open file, but never a file that is being read."""

from __future__ import annotations

import os
import stat
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import IO, TYPE_CHECKING, Any

from fst_tagger.errors import TaggerError
from fst_tagger.formats.files.decoding import display_name
from fst_tagger.formats.files.saving import replacing

if TYPE_CHECKING:
    from fst_tagger.formats.files.decoding import Source


@contextmanager
def opened_target(target: Source, sources: Sequence[Source]) -> Iterator[Callable[[bytes], object]]:
    """Gives a function that takes whole characters of UTF-8."""
    if (identity := _identity(target)) and identity in map(_identity, sources):
        cause = "this is an input, so it stays; name another file to write"
        raise TaggerError(cause, display_name(target))
    if isinstance(target, str | os.PathLike):
        with replacing(target) as stream:
            yield stream.write
    else:
        yield lambda data: _write(target, data)


def _write(stream: IO[Any], data: bytes) -> None:
    if hasattr(stream, "encoding"):
        stream.write(data.decode())
        return
    # An unbuffered file may take only part of what it is given.
    while data and (written := stream.write(data)) is not None:
        data = data[written:]


def _identity(file: Source) -> tuple[int, int] | None:
    try:
        found = os.stat(file if isinstance(file, str | os.PathLike) else file.fileno())
    except (OSError, AttributeError, ValueError):
        return None
    return (found.st_dev, found.st_ino) if stat.S_ISREG(found.st_mode) else None
