"""Hold a file's output back until all of it is known to be good, in flat memory."""

from __future__ import annotations

import pickle
from collections.abc import Iterator
from tempfile import SpooledTemporaryFile
from typing import Any

_MEMORY_BYTES = 1 << 24


class Spool:
    def __init__(self) -> None:
        self._file, self._count = SpooledTemporaryFile(_MEMORY_BYTES), 0

    def add(self, piece: Any) -> None:
        pickler = pickle.Pickler(self._file, protocol=5)
        pickler.dispatch_table = {memoryview: lambda view: (bytearray, (bytes(view),))}
        pickler.dump(piece)
        self._count += 1

    def __iter__(self) -> Iterator[Any]:
        self._file.seek(0)
        return (pickle.load(self._file) for _ in range(self._count))

    def close(self) -> None:
        self._file.close()
