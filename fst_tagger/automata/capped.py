"""Call a function in a child process, so that it can be stopped and cannot take the caller down.

`multiprocessing` would run the caller's main module again in the child, so this starts a fresh
Python. Time is capped everywhere, and memory where the system allows it, as Linux does.
"""

from __future__ import annotations

import os
import pickle
import subprocess
import sys
from collections.abc import Callable
from contextlib import suppress
from typing import TypeVar

Result = TypeVar("Result")
_PROGRAM = f"import sys; sys.path[:] = sys.argv[1:]; from {__name__} import serve; serve()"
_SIGNS_OF_NO_MEMORY = "MemoryError", "bad_alloc", "allocate memory"


class Stopped(Exception):
    """The child gave no result. The message completes the sentence "It ..."."""


def run_capped(call: Callable[[], Result], seconds: float, most_bytes: int) -> Result:
    """`call` and its result must be picklable."""
    try:
        done = subprocess.run(
            [sys.executable, "-c", _PROGRAM, *map(str, sys.path)],
            input=pickle.dumps((seconds, most_bytes)) + pickle.dumps(call),
            capture_output=True,
            timeout=seconds,
            # numpy's threads would each reserve memory that counts against the cap.
            env=os.environ | {"OPENBLAS_NUM_THREADS": "1"},
        )
    except subprocess.TimeoutExpired:
        raise Stopped(f"passed the limit of {seconds:,} seconds") from None
    if done.returncode:
        complaint = done.stderr.decode(errors="replace").strip()
        if any(sign in complaint for sign in _SIGNS_OF_NO_MEMORY):
            raise Stopped(f"passed the limit of {most_bytes:,} bytes of memory")
        last_line = complaint.rpartition("\n")[2] or "no message"
        raise Stopped(f"ended with status {done.returncode} ({last_line})")
    result: Result = pickle.loads(done.stdout)
    return result


def serve() -> None:
    """The child's side."""
    # Whatever else is printed must not mix with the result.
    with os.fdopen(os.dup(1), "wb") as results:
        os.dup2(2, 1)
        caps, call = pickle.load(sys.stdin.buffer), pickle.load(sys.stdin.buffer)
        _limit(*caps)
        pickle.dump(call(), results)


def _limit(seconds: float, most_bytes: int) -> None:
    try:
        import resource
    except ImportError:
        return
    # The cap on processor time ends a child whose parent was killed.
    for which, most in (
        (resource.RLIMIT_AS, most_bytes),
        (resource.RLIMIT_CPU, int(seconds) + 2),
        (resource.RLIMIT_CORE, 0),
    ):
        with suppress(ValueError, OSError):  # unsupported, or lower already
            resource.setrlimit(which, (most, most))
