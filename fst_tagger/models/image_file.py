"""Read an artifact into memory that the runtime can use in place."""

from __future__ import annotations

from fst_tagger.artifact.header import MAGIC, check_magic
from fst_tagger.errors import ArtifactError

_LARGE = 1 << 20


def read_image(path: str) -> bytes | memoryview:
    """Read a whole artifact, so that nothing done to the file later can affect tagging."""
    try:
        with open(path, "rb", buffering=0) as stream:
            if stream.seekable():
                check_magic(stream.read(len(MAGIC)), path)
                buffer = _large_buffer(stream.seek(0, 2))
                stream.seek(0)
                if buffer and stream.readinto(buffer) == len(buffer):
                    return buffer
                stream.seek(0)
            return stream.readall()
    except OSError as error:
        raise ArtifactError(f"cannot read it: {error.strerror}", path) from None


def map_image(path: str) -> bytes | memoryview:
    """For an artifact that is only to be copied, which then needs no memory of its own."""
    try:
        import mmap

        with open(path, "rb") as stream:
            return memoryview(mmap.mmap(stream.fileno(), 0, access=mmap.ACCESS_READ))
    except (ImportError, OSError, ValueError):
        return read_image(path)


def new_image(size: int) -> memoryview:
    return _large_buffer(size) or memoryview(bytearray(size))


def _large_buffer(size: int) -> memoryview | None:
    try:
        from fst_tagger.pipeline._native import large_buffer
    except ImportError:
        return None
    return large_buffer(size) if size >= _LARGE else None
