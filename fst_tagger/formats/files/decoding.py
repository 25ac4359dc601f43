"""The one place where text files are decoded.

Whatever way a file was saved or compressed, readers get valid UTF-8 in blocks of whole lines.
"""

from __future__ import annotations

import codecs
import os
import stat
import sys

from fst_tagger.errors import TaggerError
from fst_tagger.limits import MAX_HELD_BYTES, MAX_SENTENCE_BYTES

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterable, Iterator
    from os import PathLike
    from typing import IO, Any, TypeAlias, TypeVar

    StrPath: TypeAlias = str | PathLike[str]
    # `-` is standard input. An open file may give bytes or text.
    Source: TypeAlias = StrPath | IO[Any]
    AnySource = TypeVar("AnySource", bound=Source)

BLOCK_BYTES = 1 << 17  # with its copies and its output, it should fit the processor's cache
# How far `first_lines` looks, and how much `check_start` is shown.
_LOOK_BYTES, _START_BYTES = 1 << 18, 1 << 13
# How far in the mark of a compressed file ends, and that of a tar archive.
_PACKER_BYTES, _TAR_BYTES = 10, 262
WHITE_SPACE = " \t\n\v\f\r"
ENCODING_HINT = ", or name its encoding with --encoding (such as cp1252 or utf-16)"
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
    (codecs.BOM_UTF8, "utf-8"),
)
# How the files that unpacking.py unpacks or refuses begin. Plain text spares it the import.
_PACKED = (
    b"\x1f",
    b"BZh",
    b"\xfd",
    b"%PDF",
    b"PK",
    b"\xd0\xcf",
    b"{\\rt",
    b"(\xb5",
    b"PAR1",
    b"7z",
)


def display_name(path: Source) -> str:
    if isinstance(path, str | os.PathLike):
        return "<stdin>" if path == "-" else str(path)
    name = getattr(path, "name", None)
    return name if isinstance(name, str) else "<file>"


def plain_name(name: str) -> str:
    """A name to tell a format by: `A.CONLLU.gz` gives `a.conllu`."""
    return name.lower().removesuffix(".gz").removesuffix(".bz2").removesuffix(".xz")


def warn(cause: str, name: str | None, line: int | None = None) -> None:
    """For input that may be misread, but whose result could be right."""
    import warnings

    warnings.warn(str(TaggerError(f"warning: {cause}", name, line)), stacklevel=2)


class TextFile:
    """A file as chunks of UTF-8, to be read once. Its start can be looked at first.

    What a look shows depends on the file's content alone, and never on the pace of a pipe.
    """

    def __init__(self, source: Source, encoding: str | None = None) -> None:
        self.name = display_name(source)
        self._source = source
        self._rest = _utf8_chunks(source, encoding)
        self._held = [next(self._rest, b"")]
        self._check: Callable[[list[tuple[int, str]]], object] | None = None
        self._is_checked = False

    def first_lines(self) -> Iterator[tuple[int, str]]:
        """The lines that are not blank, with their numbers. Each is waited for when asked for.

        They end with the first 256 KiB, where the last may be cut short. Bad bytes become U+FFFD.
        """
        return _filled_lines(self._looked_at(), _LOOK_BYTES)

    def check_start(self, check: Callable[[list[tuple[int, str]]], object]) -> None:
        """Show `check` the `first_lines` of 8 KiB, once. A pipe is not held up for them."""
        source = self._source
        if self._is_checked:
            return
        self._is_checked = True
        if isinstance(source, str | os.PathLike) and source != "-" and os.path.isfile(source):
            check(list(_filled_lines(self._looked_at(), _START_BYTES)))
        else:
            self._check = check

    def __iter__(self) -> Iterator[bytes]:
        start, held, self._held = b"", self._held, []
        for chunk in (chunk for chunks in (held, self._rest) for chunk in chunks):
            if self._check:
                start += chunk[:_START_BYTES]
                if len(start) >= _START_BYTES:
                    self._run_check(start)
            yield chunk
        self._run_check(start)

    def _run_check(self, start: bytes) -> None:
        check, self._check = self._check, None
        if check:
            check(list(_filled_lines([start], _START_BYTES)))

    def _looked_at(self) -> Iterator[bytes]:
        at = 0
        while True:
            if at == len(self._held):
                if (chunk := next(self._rest, None)) is None:
                    return
                self._held.append(chunk)
            yield self._held[at]
            at += 1


def _filled_lines(chunks: Iterable[bytes], size: int) -> Iterator[tuple[int, str]]:
    """Those in the first `size` bytes."""

    def pieces(left: int) -> Iterator[bytes]:
        """Small ones, since most who look need one line."""
        for chunk in chunks:
            for at in range(0, min(len(chunk), left), 1024):
                yield chunk[at : min(at + 1024, left)]
            if (left := left - len(chunk)) <= 0:
                return

    number, after_return = 0, False
    for block in _whole_lines(pieces(size), b"", size):
        for line in block.removeprefix(b"\n" * after_return).splitlines():
            number += 1
            if (line := line.replace(codecs.BOM_UTF8, b"")).strip():
                yield number, line.decode(errors="replace")
        after_return = block.endswith(b"\r")


def files_in(source: AnySource) -> list[AnySource | str]:
    """The source itself, or the files of a folder."""
    if source == "-" or not isinstance(source, str | os.PathLike) or not os.path.isdir(source):
        return [source]
    from fst_tagger.formats.files.folders import list_folder

    return [*list_folder(source)]


def split_fields(line: str) -> list[str]:
    """Split at ASCII white space only: a no-break space holds a token together."""
    if line.isprintable():
        return line.split()
    return [field.decode() for field in line.encode().split()]


def read_lines(path: Source | TextFile, encoding: str | None = None) -> Iterator[tuple[int, str]]:
    """Yield each line's number and its text, without the line end."""
    return lines_of(read_blocks(path, encoding, limit=MAX_HELD_BYTES))


def lines_of(blocks: Iterable[tuple[int, bytes]]) -> Iterator[tuple[int, str]]:
    """The parts of a line that was cut all have its number."""
    for first_line, block in blocks:
        yield from enumerate(block.decode().removesuffix("\n").split("\n"), first_line)


def read_grammar_lines(path: StrPath, encoding: str | None = None) -> list[tuple[int, str]]:
    """Here `encoding` applies only to a file that is not UTF-8.

    Grammars are written as UTF-8, and the option may be meant for a corpus or for one edited file.
    """
    if encoding is not None and os.path.isfile(path):
        try:
            return list(read_lines(path))
        except TaggerError:
            pass
    return list(read_lines(path, encoding))


def count_line_ends(block: bytes) -> int:
    lone_returns = block.count(b"\r") - block.count(b"\r\n") if b"\r" in block else 0
    return block.count(b"\n") + lone_returns


def read_blocks(
    path: Source | TextFile,
    encoding: str | None = None,
    *,
    verbatim: bool = False,
    cut_lines: bool = False,
    cut_at: bytes = b" ",
    limit: int | None = None,
    count_newlines: Callable[[bytes], int] = count_line_ends,
    plain_lines: Callable[[bytes], int] | None = None,
) -> Iterator[tuple[int, bytes]]:
    """Yield a line number and the whole lines from there on, as soon as they have arrived.

    Line ends become LF and byte-order marks go. With `verbatim` only a leading mark goes, so
    that offsets into the text stay true. With `cut_lines` a very long line comes in parts, each
    ending with `cut_at`. No more of a line is held than `limit`, or than C can take. The C runtime
    has a quicker `count_newlines`, and `plain_lines`, which does all the checks in one pass.
    """
    file = path if isinstance(path, TextFile) else TextFile(path, encoding)
    line, limit = 1, limit or MAX_SENTENCE_BYTES
    after_return = False
    try:
        for block in _whole_lines(file, cut_at * cut_lines, limit):
            if plain_lines and not after_return and (count := plain_lines(block)) >= 0:
                yield line, block
                line += count
                continue
            plain = block[1:] if after_return and block.startswith(b"\n") else block
            after_return = block.endswith(b"\r")
            if not verbatim and b"\r" in plain:
                plain = plain.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
            _check_text(plain, file.name, line)
            if not verbatim:
                block = plain.replace(codecs.BOM_UTF8, b"") if b"\xef" in plain else plain
            if block:
                yield line, block
            line += count_newlines(plain)
    except OverflowError:
        raise line_too_long(limit, file.name, line) from None


def line_too_long(limit: int, name: str, line: int) -> TaggerError:
    cause = f"the line is longer than the limit of {limit:,} bytes; break it up"
    return TaggerError(cause, name, line)


def _check_text(block: bytes, name: str, first_line: int) -> None:
    position = block.find(b"\0")
    cause = "a NUL byte, so this is not plain text in the expected encoding"
    if position < 0 and not block.isascii():
        try:
            block.decode()
        except UnicodeDecodeError as error:
            position, cause = error.start, "bytes that are not valid in the expected encoding"
    if position >= 0:
        raise TaggerError(
            f"{cause}; save the file as UTF-8{ENCODING_HINT}",
            name,
            first_line + count_line_ends(block[:position]),
        )


def _whole_lines(chunks: Iterable[bytes], cut_at: bytes, limit: int) -> Iterator[bytes]:
    held: list[bytes | memoryview] = []
    held_bytes = 0
    for chunk in chunks:
        end = chunk.rfind(b"\n") + 1
        end = max(end, chunk.rfind(b"\r", end) + 1)
        if cut_at and not end and held_bytes + len(chunk) >= BLOCK_BYTES:
            end = chunk.rfind(cut_at) + 1
        if end:
            is_whole = end == len(chunk) and not held_bytes
            yield chunk if is_whole else b"".join([*held, memoryview(chunk)[:end]])
            held, held_bytes = [], 0
        held.append(chunk[end:])
        held_bytes += len(chunk) - end
        if held_bytes > limit:
            raise OverflowError
    if held_bytes:
        yield b"".join(held)


def _utf8_chunks(path: Source, encoding: str | None) -> Iterator[bytes]:
    chunks = _raw_chunks(path)
    head = _first_bytes(b"", chunks, _PACKER_BYTES)
    if head.startswith(_PACKED):
        from fst_tagger.formats.files.unpacking import unpacked

        head, chunks = b"", unpacked(head, chunks, display_name(path), BLOCK_BYTES)
    head = _first_bytes(head, chunks, _TAR_BYTES)
    if head.startswith(_PACKED) or b"ustar" in head[:_TAR_BYTES]:
        from fst_tagger.formats.files.unpacking import refuse_documents

        refuse_documents(head, display_name(path))
    if hasattr(path, "encoding"):  # an open file that gives text has done the decoding
        encoding = "utf-8"
    name, head = _detect_encoding(head, encoding)
    if name == "utf-8":
        yield head
        yield from chunks
        return
    decoder = codecs.getincrementaldecoder(name)("fst-tagger-mark")
    yield decoder.decode(head).encode(errors="surrogatepass")
    for chunk in chunks:
        yield decoder.decode(chunk).encode(errors="surrogatepass")
    yield decoder.decode(b"", True).encode(errors="surrogatepass")


def _first_bytes(head: bytes, chunks: Iterator[bytes], size: int) -> bytes:
    """Enough to tell how a file is packed and encoded: `size` bytes, or a line of plain text."""
    while len(head) < size:
        # It takes four bytes to show UTF-16, which may start with a line end.
        if (b"\n" in head[1:] or b"\r" in head[1:]) and (len(head) >= 4 or b"\0" not in head):
            break
        if (chunk := next(chunks, None)) is None:
            break
        head += chunk
    return head


def _mark_bad_bytes(error: UnicodeError) -> tuple[str, int]:
    """Leave a lone surrogate, which the UTF-8 check then reports with its line."""
    assert isinstance(error, UnicodeDecodeError)
    return "\udcff", error.end


codecs.register_error("fst-tagger-mark", _mark_bad_bytes)


def _detect_encoding(head: bytes, declared: str | None) -> tuple[str, bytes]:
    try:
        name = codecs.lookup(declared or "utf-8").name.removesuffix("-sig")
        # This refuses codecs such as base64 and idna, which are not for text files.
        "a".encode(name).decode(name, "fst-tagger-mark")
    except (LookupError, ValueError):
        cause = f"--encoding {declared} is not a known encoding; try utf-8, cp1252 or utf-16"
        raise TaggerError(cause) from None
    for mark, marked in _MARKS:
        if head.startswith(mark):
            return marked, head[len(mark) :]
    if name in ("utf-16", "utf-32"):
        return name + ("-be" if head.startswith(b"\0") else "-le"), head
    if declared is None:
        zeros = [byte == 0 for byte in head[:4]]
        if zeros == [False, True, False, True]:
            return "utf-16-le", head
        if zeros == [True, False, True, False]:
            return "utf-16-be", head
    return name, head


def _raw_chunks(path: Source) -> Iterator[bytes]:
    try:
        if not isinstance(path, str | os.PathLike):
            yield from _chunks_of(path)
            return
        # Unbuffered reads return what a pipe holds now, and hold no lock at exit.
        with open(_standard_input() if path == "-" else path, "rb", 0, closefd=path != "-") as file:
            is_plain = stat.S_ISREG(os.fstat(file.fileno()).st_mode)
            yield from _chunks_of(file, finds_line_ends=is_plain and hasattr(os, "pread"))
    except (OSError, UnicodeError) as error:
        cause = f"cannot read it: {getattr(error, 'strerror', None) or error}"
        raise TaggerError(cause, display_name(path)) from None


def _chunks_of(stream: IO[Any], finds_line_ends: bool = False) -> Iterator[bytes]:
    """A chunk that ends with a line needs no copying to become a block."""

    def size() -> int:
        if not finds_line_ends:
            return BLOCK_BYTES
        return (
            BLOCK_BYTES
            + os.pread(stream.fileno(), BLOCK_BYTES >> 7, stream.tell() + BLOCK_BYTES).find(b"\n")
            + 1
        )

    read = getattr(stream, "read1", stream.read)
    while (chunk := read(size())) is None or chunk:
        if chunk is None:  # a pipe that does not block is empty for now, not at its end
            from select import select

            select([stream], [], [])
        else:
            yield chunk.encode(errors="surrogatepass") if isinstance(chunk, str) else chunk


def _standard_input() -> int:
    if sys.__stdin__ is None:
        raise TaggerError("it is closed; name a file to read", display_name("-"))
    return sys.__stdin__.fileno()
