"""Run a command, and turn every failure into one message and an exit status."""

from __future__ import annotations

import gc
import os
import sys
import warnings

from fst_tagger.cli.console import discard, say
from fst_tagger.cli.quick_parser import QuickParser
from fst_tagger.errors import TaggerError

_INTERRUPTED, _PIPE_CLOSED = 130, 141
_HAVE_MAX_STATES = "compile", "export", "train"
_QUICK = ["tag"], ["find"]  # the commands whose start is a large part of their time


def main(arguments: list[str] | None = None) -> int:
    if arguments is None:
        arguments = sys.argv[1:]
        if arguments[:1] in _QUICK:
            return _tag_as_a_process(arguments)
    # If the caller closed a stream, messages go nowhere, and results fail as on a full disk.
    sys.stderr = sys.stderr or open(os.devnull, "w")
    sys.stdout = sys.stdout or open(os.open(os.devnull, os.O_RDONLY), "w")
    try:
        try:
            with warnings.catch_warnings():
                warnings.showwarning = lambda message, *_, **__: say(str(message))
                return _run(arguments)
        finally:
            sys.stdout.flush()
    except TaggerError as error:
        say(f"fst-tagger: {error}")
    except KeyboardInterrupt:
        say("fst-tagger: interrupted")
        return _INTERRUPTED
    except MemoryError:
        budget = "a lower --max-states or " * any(x in _HAVE_MAX_STATES for x in arguments[:1])
        say(f"fst-tagger: out of memory; use {budget}a smaller input, or allow more memory")
    except OSError as error:
        discard(sys.stdout)
        if isinstance(error, BrokenPipeError):
            return _PIPE_CLOSED
        say(f"fst-tagger: {error.filename or 'cannot write the output'}: {error.strerror}")
    return 2


def _tag_as_a_process(arguments: list[str]) -> int:
    """The collector would walk all of Python's own objects, during the imports and at exit."""
    gc.freeze()
    try:
        return main(arguments)
    finally:
        gc.freeze()


def _run(arguments: list[str]) -> int:
    if hasattr(sys.stdout, "reconfigure"):
        sys.stdout.reconfigure(encoding="utf-8", errors="backslashreplace")
    if arguments[:1] in _QUICK:
        command = __import__(f"fst_tagger.cli.{arguments[0]}", fromlist=["run"])
        quick = QuickParser()
        command.add_arguments(quick)
        if plain := quick.parse(arguments[1:]):
            return int(command.run(plain))
    from fst_tagger.cli.commands import run_command

    return run_command(arguments)
