"""Replace a file or a folder whole, or not at all, and never one that is an input."""

from __future__ import annotations

import os
import secrets
import shutil
import signal
import threading
from collections.abc import Iterable, Iterator, Mapping
from contextlib import ExitStack, contextmanager, nullcontext
from contextvars import ContextVar
from pathlib import Path
from typing import BinaryIO

from fst_tagger.errors import TaggerError
from fst_tagger.formats.files.sources import plain_file

_protected: ContextVar[frozenset[tuple[int, int]]] = ContextVar("protected", default=frozenset())


@contextmanager
def protecting(inputs: Iterable[str | os.PathLike[str]]) -> Iterator[None]:
    """Meanwhile this module refuses to replace any of these files, by whatever name or link."""
    token = _protected.set(_protected.get().union(filter(None, map(_identity, inputs))))
    try:
        yield
    finally:
        _protected.reset(token)


def check_not_input(path: str | os.PathLike[str]) -> None:
    if _identity(path) in _protected.get():
        raise TaggerError("this is an input, so it stays; name another output", path)


def check_standard_output(inputs: Iterable[str | os.PathLike[str]]) -> None:
    """Refuse `>> input`. After `> input` the file is empty, and there is nothing left to save."""
    if output := _identity("-", standard=1):
        for path in inputs:
            if _identity(path) == output and os.fstat(1).st_size:
                cause = "this is an input, so it stays; send the output to another file"
                raise TaggerError(cause, "<stdin>" if path == "-" else path)


def _identity(path: str | os.PathLike[str], standard: int = 0) -> tuple[int, int] | None:
    """What all the names of a plain file share. `-` stands for the `standard` descriptor."""
    found = plain_file(standard if path == "-" else path)
    return (found.st_dev, found.st_ino) if found else None


def check_output(path: str | os.PathLike[str]) -> None:
    """Refuse a hopeless or harmful output file before the work for it is done."""
    check_place(path)
    if os.path.isdir(path) or not os.path.basename(path):
        raise TaggerError("this is a folder; name a file to write", path)
    check_not_input(path)


def check_place(path: str | os.PathLike[str]) -> None:
    """Refuse a path at which nothing could be created."""
    if path in ("", "-"):
        raise TaggerError("the output needs a name, and cannot be `-`; name a file or a folder")
    if _is_stream(path):
        return
    folder = Path(os.path.realpath(path))
    folder = folder if os.path.isdir(folder) else folder.parent
    while not os.path.exists(folder) and folder != folder.parent:
        folder = folder.parent
    if not folder.is_dir() or not os.access(folder, os.W_OK):
        cause = f"cannot write it: {folder} is not a folder that you can write in; choose another"
        raise TaggerError(cause, path)


def _is_stream(path: str | os.PathLike[str]) -> bool:
    return os.path.exists(path) and not os.path.isfile(path) and not os.path.isdir(path)


def write_file(path: str | os.PathLike[str], data: bytes) -> None:
    """Write beside the target and rename, so a reader sees the old file or the new one."""
    with nullcontext() if _is_stream(path) else _signals_deferred(), replacing(path) as stream:
        stream.write(data)


@contextmanager
def replacing(path: str | os.PathLike[str]) -> Iterator[BinaryIO]:
    """Like `write_file`, for data that comes in parts. Ctrl-C acts at once, as this may be long."""
    check_output(path)
    if _is_stream(path):
        # A device or a pipe must be written to, never replaced.
        with _explained(path), open(path, "wb") as stream:
            yield stream
        return
    with _draft_beside(path, defer_signals=False) as (target, draft):
        with open(draft, "xb") as stream:
            if target.exists():
                shutil.copymode(target, draft)
            yield stream
            stream.flush()
            os.fsync(stream.fileno())
        os.replace(draft, target)


def write_files(files: Mapping[str, bytes]) -> None:
    """Replace none of these files until all are written, and touch nothing else beside them."""
    for path in files:
        check_output(path)
        if _is_stream(path):
            raise TaggerError("this is not a plain file; name another file to write", path)
    with ExitStack() as stack:
        drafts = {}
        for path, data in files.items():
            target, draft = stack.enter_context(_draft_beside(path))
            _write_durably(draft, data)
            if target.exists():
                shutil.copymode(target, draft)
            drafts[target] = draft
        for target, draft in drafts.items():
            os.replace(draft, target)


def check_folder(path: str | os.PathLike[str]) -> None:
    check_place(path)
    if os.path.exists(path) and not os.path.isdir(path):
        raise TaggerError("this is a file; name a folder to write into", path)


def write_folder(path: str | os.PathLike[str], files: Mapping[str, bytes | None]) -> None:
    """Give a folder these files. None removes a file, and files that are not named stay."""
    for name in files:
        check_not_input(os.path.join(path, name))
    with _draft_beside(path) as (target, draft):
        if target.exists():
            shutil.copytree(target, draft, symlinks=True)
        else:
            draft.mkdir()
        for name, data in files.items():
            (draft / name).unlink(missing_ok=True)
            if data is not None:
                _write_durably(draft / name, data)
        if not target.exists():
            os.rename(draft, target)
        elif Path.cwd().is_relative_to(target):
            # Swapping the folder would strand the user's shell in a deleted directory.
            for name, data in files.items():
                if data is None:
                    (target / name).unlink(missing_ok=True)
                else:
                    os.replace(draft / name, target / name)
        elif not _exchanged(draft, target):
            _swap(draft, target)


def _exchanged(draft: Path, target: Path) -> bool:
    """Linux can swap two folders in one step, which not even SIGKILL can part."""
    here, exchange = -100, 2  # AT_FDCWD and RENAME_EXCHANGE
    try:
        import ctypes

        rename = ctypes.CDLL(None).renameat2
    except (ImportError, AttributeError, OSError, TypeError):
        return False
    return bool(rename(here, bytes(draft), here, bytes(target), exchange) == 0)


def _swap(draft: Path, target: Path) -> None:
    previous = draft.with_suffix(".old")
    os.rename(target, previous)
    try:
        os.rename(draft, target)
    except OSError:
        os.rename(previous, target)
        raise
    shutil.rmtree(previous, ignore_errors=True)


def _write_durably(path: Path, data: bytes) -> None:
    with open(path, "xb") as stream:
        stream.write(data)
        stream.flush()
        os.fsync(stream.fileno())


@contextmanager
def _draft_beside(
    path: str | os.PathLike[str], defer_signals: bool = True
) -> Iterator[tuple[Path, Path]]:
    target = Path(os.path.realpath(path))
    draft = target.parent / f".{target.name[:50]}.{secrets.token_hex(4)}.new"
    with _explained(path), _signals_deferred() if defer_signals else nullcontext():
        try:
            target.parent.mkdir(parents=True, exist_ok=True)
            yield target, draft
        finally:
            if draft.is_dir():
                shutil.rmtree(draft, ignore_errors=True)
            elif draft.exists():
                draft.unlink()


@contextmanager
def _explained(path: str | os.PathLike[str]) -> Iterator[None]:
    try:
        yield
    except BrokenPipeError:
        raise
    except OSError as error:
        cause = f"cannot write it: {error.strerror or error}; nothing was changed"
        raise TaggerError(cause, path) from None


@contextmanager
def _signals_deferred() -> Iterator[None]:
    """Let Ctrl-C or a kill take effect only after the few steps that must not be parted."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    arrived: list[int] = []
    handlers = {
        number: signal.signal(number, lambda number, _frame: arrived.append(number))
        for number in signal.Signals
        if number.name in ("SIGINT", "SIGTERM", "SIGHUP") and signal.getsignal(number) is not None
    }
    try:
        yield
    finally:
        for number, handler in handlers.items():
            signal.signal(number, handler)
        if arrived:
            signal.raise_signal(arrived[0])
