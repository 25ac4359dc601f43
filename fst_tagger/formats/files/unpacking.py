"""Files that are not plain text: unpack the compressed ones, and name the others."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from itertools import chain
from typing import Any

from fst_tagger.errors import TaggerError

_AS_TEXT = "save it as plain text, or as CSV if it is a table"
_REFUSED = {
    b"%PDF-": "a PDF file; take its text out first, with a program such as pdftotext",
    b"PK\x03\x04": f"a Word, Excel or zip file; unpack it, or {_AS_TEXT}",
    b"\xd0\xcf\x11\xe0": f"a Word or Excel file; {_AS_TEXT}",
    b"{\\rtf": "an RTF file, as Word writes them; save it as plain text",
    b"(\xb5/\xfd": "compressed with zstd; unpack it first, or use gzip, bzip2 or xz",
    b"7z\xbc\xaf": "a 7z archive; unpack it, and name the folder",
    b"PAR1\x15": "a Parquet file; use `tag --field COLUMN` on the file itself, not piped or packed",
}
_TAR_MARK = slice(257, 262)
# What follows `BZh9`: the start of a block, or the end of an empty file.
_BZIP2_MARKS = b"1AY&SY", b"\x17rE8P\x90"
# `xz -9` needs 65 MiB. A damaged header could ask for 4 GiB.
_XZ_MEMORY = 1 << 30


def unpacked(head: bytes, rest: Iterator[bytes], name: str, size: int) -> Iterator[bytes]:
    """The file's content, at most `size` bytes at a time however far it expands."""
    chunks: Iterator[bytes] = chain([head], rest)
    try:
        method = _method(head)
    except ImportError as error:
        cause = f"this Python was built without {error.name}; unpack the file first"
        raise TaggerError(cause, name) from None
    return _expand(chunks, *method, name, size) if method else chunks


def refuse_documents(head: bytes, name: str) -> None:
    for mark, cause in _REFUSED.items():
        if head.startswith(mark):
            raise TaggerError(f"this is {cause}", name)
    before = head[: _TAR_MARK.start]
    if head[_TAR_MARK] == b"ustar" and b"\0" in before and len(before.splitlines()) == 1:
        raise TaggerError("this is a tar archive; unpack it, and name the folder", name)


def _method(head: bytes) -> tuple[Callable[[], Any], type[Exception]] | None:
    """What makes a decompressor, and the error that it raises."""
    if head.startswith(b"\x1f\x8b"):
        import zlib

        return lambda: zlib.decompressobj(zlib.MAX_WBITS + 16), zlib.error
    if head.startswith(b"\xfd7zX"):
        import lzma

        return lambda: lzma.LZMADecompressor(memlimit=_XZ_MEMORY), lzma.LZMAError
    if head[:3] == b"BZh" and head[3:4].isdigit():
        import bz2

        if any(mark.startswith(head[4:10]) for mark in _BZIP2_MARKS):
            return bz2.BZ2Decompressor, OSError
    return None


def _expand(
    chunks: Iterator[bytes], start: Callable[[], Any], fault: type[Exception], name: str, size: int
) -> Iterator[bytes]:
    """The modules' own file classes wait for a full buffer, which would stall a pipe."""
    stream = None
    for data in chunks:
        # Compressed files may be joined with `cat`, and padded with zeros.
        while stream or (data := data.lstrip(b"\0")):
            stream = stream or start()
            try:
                part = stream.decompress(data, size)
            except fault:
                raise TaggerError("the compressed data is damaged; copy it again", name) from None
            if part:
                yield part
            if stream.eof:
                data, stream = stream.unused_data, None
            elif not (data := getattr(stream, "unconsumed_tail", b"")) and not part:
                break
    if stream:
        raise TaggerError("the compressed data ends too soon; copy the file again", name)
