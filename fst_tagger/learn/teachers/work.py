"""The folder in which long steps keep their results, so that an interrupted run resumes."""

from __future__ import annotations

import hashlib
import json
import os
import re
from collections.abc import Iterable
from pathlib import Path

from fst_tagger.errors import TaggerError
from fst_tagger.formats.files.saving import check_folder, write_file

_RESULT = re.compile(r"[a-z]+-[0-9a-f]{24}\b")  # a kind of result, and a digest


def digest(*inputs: Iterable[object]) -> str:
    """Name a result after all that it depends on, so that a changed input finds no stale work."""
    total = hashlib.sha256()
    for items in inputs:
        for item in items:
            total.update(json.dumps(item).encode() + b"\n")
        total.update(b"\n")
    return total.hexdigest()[:24]


class Work:
    """Named results, each written whole or not at all. Without a folder, nothing is kept."""

    def __init__(self, folder: str | os.PathLike[str] | None) -> None:
        if folder is not None:
            check_folder(folder)
        self.folder = None if folder is None else Path(folder)

    def check_apart(self, inputs: Iterable[str | os.PathLike[str]]) -> None:
        """A folder of text may hold this one, whose results a second run would then read."""
        for path in map(Path, inputs if self.folder else ()):
            if (kept := self.find(path.name)) and _RESULT.match(path.name) and kept.samefile(path):
                remedy = "move the work, and the output beside it, out of the folder of text"
                raise TaggerError(f"this is an earlier run's work, not text; {remedy}", path)

    def find(self, name: str) -> Path | None:
        if self.folder is not None and (self.folder / name).is_file():
            return self.folder / name
        return None

    def keep(self, name: str, data: bytes) -> None:
        if self.folder is not None:
            write_file(self.folder / name, data)


def damaged(path: Path) -> TaggerError:
    return TaggerError("this saved work is damaged; delete the file, and it is made again", path)
