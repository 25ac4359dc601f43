"""Where tagged text goes: a path or an open file."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import IO, TYPE_CHECKING, Any

from fst_tagger.formats.files.saving import replacing

if TYPE_CHECKING:
    from fst_tagger.formats.files.decoding import Source


@contextmanager
def opened_target(target: Source) -> Iterator[Callable[[Any], object]]:
    """Gives a function that takes bytes: whole characters, if the target is open for text."""
    if isinstance(target, str | os.PathLike):
        with replacing(target) as stream:
            yield stream.write
    else:
        yield lambda data: _write(target, data)


def _write(stream: IO[Any], data: bytes | memoryview) -> None:
    if hasattr(stream, "encoding"):
        stream.write(str(data, "utf-8"))
        return
    data = bytes(data)  # not every file takes a view
    # An unbuffered file may take only part of what it is given.
    while data and (written := stream.write(data)) is not None:
        data = data[written:]
