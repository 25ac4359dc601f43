"""A file as named sections, whatever they mean. csrc/directory.c is the reader's twin.

The header's checksum covers the directory, and the directory has a checksum for each section. So
every byte is covered, yet a large optional section costs no checking until it is asked for.
"""

from __future__ import annotations

import struct
from collections.abc import Mapping
from typing import NamedTuple
from zlib import crc32

from fst_tagger.artifact.header import (
    ENTRY_BYTES,
    FORMAT_VERSION,
    HEADER_BYTES,
    MAGIC,
    directory_end,
)

ALIGNMENT = 16
LONGEST_NAME = 45
LARGE_BYTES = 1 << 16  # an optional section that is smaller is checked on opening, like the rest
_ENTRY = struct.Struct("<46sBBQII")  # name, width, required, offset, count, checksum


class Stored(NamedTuple):
    """One section of a file. `unchecked` is a checksum that has yet to be compared."""

    data: bytes | memoryview
    width: int
    required: bool = True
    padding: bytes | memoryview = b""
    unchecked: int | None = None

    def checked(self) -> Stored:
        if self.unchecked is not None and self.unchecked != crc32(self.padding, crc32(self.data)):
            raise ValueError("its checksum does not match")
        return self._replace(unchecked=None)


def write_sections(sections: Mapping[str, Stored], fingerprint: bytes) -> bytes:
    directory, body = bytearray(), bytearray()
    for name, section in sorted(sections.items()):
        assert len(name) <= LONGEST_NAME
        offset = HEADER_BYTES + ENTRY_BYTES * len(sections) + len(body)
        padded = bytes(section.data) + bytes(-len(section.data) % ALIGNMENT)
        count = len(section.data) // section.width
        directory += _ENTRY.pack(
            name.encode("ascii"), section.width, section.required, offset, count, crc32(padded)
        )
        body += padded
    size = HEADER_BYTES + len(directory) + len(body)
    checked = struct.pack("<QQ32s", size, len(sections), fingerprint) + directory
    return MAGIC + struct.pack("<II", FORMAT_VERSION, crc32(checked)) + checked + body


def read_sections(data: memoryview) -> dict[str, Stored]:
    """The header is sound. Raises ValueError unless the sections fill the rest, in order."""
    sections: dict[str, Stored] = {}
    position, previous = directory_end(data), b""
    if position > len(data):
        raise ValueError("its directory does not fit its contents")
    entries = _ENTRY.iter_unpack(data[HEADER_BYTES:position])
    for name, width, required, offset, count, checksum in entries:
        end = offset + count * width
        after = end + -end % ALIGNMENT
        if name <= previous or name[-1] or not width or offset != position or after > len(data):
            raise ValueError("its directory does not fit its contents")
        section = Stored(data[offset:end], width, bool(required), data[end:after], checksum)
        if required or end - offset < LARGE_BYTES:
            section = section.checked()
        sections[name.rstrip(b"\0").decode("latin-1")] = section
        position, previous = after, name
    if position != len(data):
        raise ValueError("its directory does not fit its contents")
    return sections
