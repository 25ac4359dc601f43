"""Messages and progress, on standard error."""

from __future__ import annotations

import sys
import time

_CLEAR_LINE = "\r\x1b[K"


def say(message: str) -> None:
    try:
        print(_CLEAR_LINE * sys.stderr.isatty() + message, file=sys.stderr, flush=True)
    except OSError:
        pass  # nobody is listening, which is no reason to stop the work


class ProgressLine:
    """Rewrites one line on a terminal. Elsewhere it prints a line every few seconds."""

    def __init__(self) -> None:
        self._terminal = sys.stderr.isatty()
        self._activity, self._due = "", 0.0

    def __call__(self, line: str) -> None:
        activity = line.partition(":")[0]
        if activity == self._activity and time.monotonic() < self._due:
            return
        self._activity, self._due = activity, time.monotonic() + (0.1 if self._terminal else 2.0)
        if self._terminal:
            print(_CLEAR_LINE + line, end="", file=sys.stderr, flush=True)
        else:
            say(line)
