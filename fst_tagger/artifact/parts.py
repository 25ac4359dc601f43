"""Turn a named tuple of arrays, which is a *part*, into sections, and back.

The field `arcs` of the first of an image's `stages` is the section `stages.0.arcs`. Everything is
taken from the annotations in image.py, so this file names no section.
"""

from __future__ import annotations

import sys
from array import array
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from functools import cache
from itertools import count, takewhile
from typing import Annotated, Any, NamedTuple, get_args, get_origin, get_type_hints

from fst_tagger.artifact import directory, format_1
from fst_tagger.artifact.directory import Stored
from fst_tagger.artifact.header import check_header, checksum_matches, damaged, format_version
from fst_tagger.errors import ArtifactError

OPTIONAL = "optional"  # marks a part without which a reader still gives the right tags


class Section(NamedTuple):
    name: str
    type_codes: str  # of the `array` module: those that a file may use, narrowest first
    meaning: str

    @property
    def widths(self) -> dict[int, str]:
        return {array(code).itemsize: code for code in self.type_codes}

    def array_of(self, values: Sequence[int]) -> array[int]:
        *narrower, widest = self.widths.values()
        # Given bytes, a wider array would take several of them for each item.
        if isinstance(values, bytes | bytearray) and widest != "B":
            values = list(values)
        for code in narrower:
            with suppress(OverflowError):
                return array(code, values)
        return array(widest, values)


class Part(NamedTuple):
    name: str
    arrays: type
    sections: tuple[Section, ...]
    repeated: bool
    may_be_absent: bool
    optional: bool


@cache
def parts_of(image_type: type) -> dict[str, Part]:
    """The table of sections. The fingerprint is in the header, and so is no part."""
    parts = {}
    for name, hint in get_type_hints(image_type, include_extras=True).items():
        if optional := get_origin(hint) is Annotated:
            hint = get_args(hint)[0]
        if hint is not bytes:
            arrays, *absent = get_args(hint) or [hint]
            hints = get_type_hints(arrays, include_extras=True)
            sections = tuple(Section(field, *hints[field].__metadata__) for field in hints)
            repeated = get_origin(hint) is Sequence
            parts[name] = Part(name, arrays, sections, repeated, bool(absent), optional)
    return parts


def sections_of(image: tuple[Any, ...]) -> Iterator[tuple[str, Stored]]:
    for part in parts_of(type(image)).values():
        value = getattr(image, part.name)
        copies = enumerate(value) if part.repeated else [] if value is None else [(None, value)]
        for number, arrays in copies:
            prefix = f"{part.name}.{number}" if part.repeated else part.name
            for section, values in zip(part.sections, arrays, strict=True):
                items = _swapped(section.array_of(values))
                stored = Stored(items.tobytes(), items.itemsize, not part.optional)
                yield f"{prefix}.{section.name}", stored


class Reader:
    """An open file, from which parts are read by name. All its errors are ArtifactErrors."""

    def __init__(self, image_type: type, data: bytes | memoryview, path: str | None) -> None:
        self._parts, self._path = parts_of(image_type), path
        self._stored = stored_sections(data, path)
        self._present = {name.rpartition(".")[0] for name in self._stored}
        known = {
            f"{prefix}.{section.name}"
            for part in self._parts.values()
            for prefix in self._prefixes(part)
            for section in part.sections
        }
        for name, stored in self._stored.items():
            if stored.required and name not in known:
                cause = (
                    f"this artifact needs the section {name!a}, which this release does not know"
                )
                raise ArtifactError(f"{cause}; upgrade fst-tagger, or compile it again", path)

    def read(self, name: str) -> Any:
        """A part's arrays, a list of them if it is repeated, or None if it is absent."""
        part = self._parts[name]
        copies = [
            part.arrays(*(self._items(prefix, section) for section in part.sections))
            for prefix in self._prefixes(part)
        ]
        return copies if part.repeated else next(iter(copies), None)

    def _prefixes(self, part: Part) -> list[str]:
        if part.repeated:
            numbered = (f"{part.name}.{number}" for number in count())
            return list(takewhile(self._present.__contains__, numbered))
        return [part.name] if part.name in self._present or not part.may_be_absent else []

    def _items(self, prefix: str, section: Section) -> array[int]:
        stored = self._stored.get(f"{prefix}.{section.name}")
        if stored is None or stored.width not in section.widths:
            raise damaged("a section is missing, or has the wrong width", self._path)
        items = array(section.widths[stored.width])
        try:
            items.frombytes(stored.checked().data)
        except ValueError as error:
            raise damaged(str(error), self._path) from None
        return _swapped(items)


def stored_sections(data: bytes | memoryview, path: str | None = None) -> Mapping[str, Stored]:
    """The sections of a file in either format, known or not."""
    check_header(data, path)
    if not checksum_matches(data):
        raise damaged("its checksum does not match", path)
    read = format_1.read_sections if format_version(data) == 1 else directory.read_sections
    try:
        return read(memoryview(data))
    except ValueError as error:
        raise damaged(str(error), path) from None


def _swapped(items: array[int]) -> array[int]:
    """Between this machine's byte order and the file's."""
    if sys.byteorder == "big":
        items.byteswap()
    return items
