"""Messages and progress, on standard error."""

from __future__ import annotations

import os
import sys
import time

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import TextIO

_CLEAR_LINE = "\r\x1b[K"


def say(message: str) -> None:
    if not message.isprintable():  # it may quote a file
        from fst_tagger.formats.writers.controls import message_without_controls

        message = message_without_controls(message)
    _show(_CLEAR_LINE * sys.stderr.isatty() + message + "\n")


def discard(stream: TextIO) -> None:
    """After a write has failed, what is still buffered would fail again at exit."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


def _show(text: str) -> None:
    try:
        print(text, end="", file=sys.stderr, flush=True)
    except OSError:
        discard(sys.stderr)  # nobody is listening, which is no reason to stop the work


class ProgressLine:
    """Rewrites one line on a terminal. Elsewhere it prints a line every few seconds."""

    def __init__(self) -> None:
        self._terminal = sys.stderr.isatty()
        self._activity, self._due = "", 0.0

    def __call__(self, line: str) -> None:
        from fst_tagger.progress import NOTE  # not above, since `tag` has no time for its imports

        if line.startswith(NOTE):
            say(line)
            return
        activity = line.partition(":")[0]
        if activity == self._activity and time.monotonic() < self._due:
            return
        self._activity, self._due = activity, time.monotonic() + (0.1 if self._terminal else 2.0)
        if self._terminal:
            _show(_CLEAR_LINE + line)
        else:
            say(line)
