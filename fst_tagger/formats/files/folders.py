"""The files that a folder stands for."""

from __future__ import annotations

import os

from fst_tagger.errors import TaggerError

_NOTES = {"readme", "license", "licence", "copying", "changelog", "contributing", "contents"}
_SYSTEM_FILES = {"thumbs.db", "desktop.ini", "__macosx"}
# What UD's treebanks and NLTK's corpora keep beside their text.
_RECORDS = {"stats.xml", "eval.log", "cats.txt"}


def list_folder(folder: str | os.PathLike[str]) -> list[str]:
    """Files at any depth, in the order of their names, less hidden ones and notes like README."""
    found = []
    for parent, folders, names in os.walk(folder, onerror=_refuse):
        folders[:] = filter(_is_shown, folders)
        for name in filter(_is_shown, names):
            if name.lower().partition(".")[0] not in _NOTES and name not in _RECORDS:
                found.append(os.path.join(parent, name))
    if not found:
        raise TaggerError("the folder has no files to read", folder)
    return sorted(found, key=lambda path: path.split(os.sep))


def _is_shown(name: str) -> bool:
    return not (name.startswith((".", "~$")) or name.endswith("~") or name.lower() in _SYSTEM_FILES)


def _refuse(error: OSError) -> None:
    raise TaggerError(f"cannot read it: {error.strerror}", error.filename)
