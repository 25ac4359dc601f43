"""The files that a job reads, none of which may be its output."""

from __future__ import annotations

import os
import stat

from fst_tagger.errors import TaggerError
from fst_tagger.formats.files.decoding import display_name, files_in, warn

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable

    from fst_tagger.formats.files.decoding import Source


def plain_file(file: Source | int) -> os.stat_result | None:
    """The facts of a regular file. `-` is standard input, and a number is a descriptor."""
    try:
        is_named = isinstance(file, str | os.PathLike | int)
        found = os.stat(0 if file == "-" else file if is_named else file.fileno())  # type: ignore[arg-type, union-attr]
    except (OSError, AttributeError, ValueError):
        return None
    return found if stat.S_ISREG(found.st_mode) else None


def files_to_read(
    sources: Iterable[Source], output: Source | None, others: Iterable[str] = ()
) -> list[Source]:
    """The sources, with each folder's files in its place. Nor may the `others` be the output.

    A folder's empty files are left out. One may be this job's output, by way of `>` or `tee`.
    """
    written = None if output is None else plain_file(output)

    def check(file: Source, found: os.stat_result | None) -> None:
        if written and found and os.path.samestat(written, found):
            cause = "this is an input, so it stays; name another file to write"
            raise TaggerError(cause, display_name(file))

    for path in others:
        check(path, plain_file(path))
    files: list[Source] = []
    for source in sources:
        for file in files_in(source):
            found = plain_file(file)
            if file is source or not found or found.st_size:
                check(file, found)
                files.append(file)
            elif written and os.path.samestat(written, found):
                warn("this is the output, so it is not read", display_name(file))
    return files
