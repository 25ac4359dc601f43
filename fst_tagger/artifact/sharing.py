"""Store one artifact as the sections that it adds to another, and put the two together again.

The bundled `en` is `en-ptb` and a few more parts. Only the package stores it so. What is opened,
saved or pickled is always the whole artifact, which depends on no other file.
"""

from __future__ import annotations

from zlib import crc32

from fst_tagger.artifact.header import (
    CHECKED_FROM,
    ENTRY_BYTES,
    FINGERPRINT,
    HEADER_BYTES,
    check_header,
    checksum_matches,
    damaged,
    directory_end,
)
from fst_tagger.errors import ArtifactError

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

_BASE = "shared.fingerprint"  # a required section, so that no reader takes the file for a model
_NAME, _OFFSET = slice(0, 46), slice(48, 56)
_Sections = dict[bytes, tuple[bytes, memoryview]]  # by name: the directory's entry, and the bytes


def difference(whole: bytes, base: bytes) -> bytes:
    from fst_tagger.artifact.directory import Stored, write_sections
    from fst_tagger.artifact.parts import stored_sections

    shared = stored_sections(base)
    added = {name: each for name, each in stored_sections(whole).items() if name not in shared}
    stored = write_sections(added | {_BASE: Stored(base[FINGERPRINT], 1)}, whole[FINGERPRINT])
    if joined(stored, base, None, lambda size: memoryview(bytearray(size))) != whole:
        raise ArtifactError("this model does not tag as the one that it is to share tables with")
    return stored


def joined(
    added: bytes | memoryview,
    base: bytes | memoryview,
    path: str | None,
    allocate: Callable[[int], memoryview],
) -> memoryview:
    """Sections move with their checksums, so damage to either file is found as usual."""
    sections = _sections(base, path) | _sections(added, path)
    _, wanted = sections.pop(_BASE.encode().ljust(_NAME.stop, b"\0"), (b"", b""))
    if wanted != base[FINGERPRINT]:
        cause = "this model was made for another version of the one whose tables it shares"
        raise ArtifactError(f"{cause}; install fst-tagger again, or run `make compiled`", path)
    entry_at, start = HEADER_BYTES, HEADER_BYTES + ENTRY_BYTES * len(sections)
    whole = allocate(start + sum(len(data) for _, data in sections.values()))
    for name in sorted(sections):
        entry, data = sections[name]
        moved = entry[: _OFFSET.start] + start.to_bytes(8, "little") + entry[_OFFSET.stop :]
        whole[entry_at : entry_at + ENTRY_BYTES] = moved
        whole[start : start + len(data)] = data
        entry_at, start = entry_at + ENTRY_BYTES, start + len(data)
    whole[:HEADER_BYTES] = added[:HEADER_BYTES]
    whole[16:32] = len(whole).to_bytes(8, "little") + len(sections).to_bytes(8, "little")
    whole[12:16] = crc32(whole[CHECKED_FROM:entry_at]).to_bytes(4, "little")
    return whole


def _sections(image: bytes | memoryview, path: str | None) -> _Sections:
    check_header(image, path)
    if not checksum_matches(image) or directory_end(image) > len(image):
        raise damaged("its checksum does not match", path)
    places = range(HEADER_BYTES, directory_end(image), ENTRY_BYTES)
    entries = [bytes(image[at : at + ENTRY_BYTES]) for at in places]
    starts = [*(int.from_bytes(entry[_OFFSET], "little") for entry in entries), len(image)]
    view = memoryview(image)
    return {x[_NAME]: (x, view[starts[i] : starts[i + 1]]) for i, x in enumerate(entries)}
