"""The first 64 bytes of an artifact, and what is wrong with a file that lacks them."""

from __future__ import annotations

from fst_tagger.errors import ArtifactError

MAGIC = b"\x89FSTTAG\n"
FORMAT_VERSION = 2
HEADER_BYTES = 64
ENTRY_BYTES = 64  # of the directory, which follows the header
CHECKED_FROM = 16
FINGERPRINT = slice(32, 64)
BARE, NORMALIZED = 1, 2  # the flags of a model
COLUMN_FLAGS = {"xpos": 0, "upos": 4, "chunk": 8}
HAS_LEMMAS, HAS_FEATURES, HAS_OTHER_TAGS = 1, 2, 4  # the flags of its annotations
OPENFST_MAGIC = (2125659606).to_bytes(4, "little")
RECOMPILE = "copy or compile it again"


def check_header(image: bytes | memoryview, path: str | None) -> None:
    check_magic(bytes(image[: len(MAGIC)]), path)
    version = format_version(image)
    if len(image) >= 12 and version > FORMAT_VERSION:
        raise ArtifactError(
            f"this artifact has format version {version}, which is newer than version "
            f"{FORMAT_VERSION} that this release reads; upgrade fst-tagger, or compile it again",
            path,
        )
    size = int.from_bytes(image[16:24], "little")
    if len(image) < HEADER_BYTES or (len(image) < size and not _only_size_is_wrong(bytes(image))):
        whole = f" of {size:,}" if len(image) >= HEADER_BYTES else ""
        cause = f"the artifact is truncated at {len(image):,}{whole} bytes; {RECOMPILE}"
        raise ArtifactError(cause, path)
    if len(image) != size or version < 1:
        raise damaged("its header does not fit its contents", path)


def format_version(image: bytes | memoryview) -> int:
    return int.from_bytes(image[8:12], "little")


def damaged(detail: str, path: str | None) -> ArtifactError:
    return ArtifactError(f"the artifact is altered or damaged: {detail}; {RECOMPILE}", path)


def directory_end(image: bytes | memoryview) -> int:
    return HEADER_BYTES + ENTRY_BYTES * int.from_bytes(image[24:32], "little")


def has_part(image: bytes | memoryview, name: str) -> bool:
    """Of an image that has been opened. This spares a model that lacks the part any imports."""
    places, start = range(HEADER_BYTES, directory_end(image), ENTRY_BYTES), f"{name}.".encode()
    return any(image[at : at + len(start)] == start for at in places)


def checksum_matches(image: bytes | memoryview) -> bool:
    """The header's checksum covers the directory. In format 1 it covers the whole file."""
    from zlib import crc32

    end = len(image) if format_version(image) == 1 else directory_end(image)
    return crc32(memoryview(image)[CHECKED_FROM:end]) == int.from_bytes(image[12:16], "little")


def _only_size_is_wrong(image: bytes) -> bool:
    return checksum_matches(image[:16] + len(image).to_bytes(8, "little") + image[24:])


def check_magic(start: bytes, path: str | None) -> None:
    if not start:
        raise ArtifactError(f"the file is empty; {RECOMPILE}", path)
    if start.startswith(OPENFST_MAGIC):
        cause = "this is an OpenFst file, not a fst-tagger artifact; use `fst-tagger compile`"
        raise ArtifactError(cause, path)
    if not MAGIC.startswith(start):
        cause = "this is not a fst-tagger artifact; make one with `fst-tagger compile`"
        raise ArtifactError(cause, path)
