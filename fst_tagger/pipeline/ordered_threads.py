"""Run a function over items in several threads, and hand the results on in order."""

from __future__ import annotations

# Importing `threading` takes as long as tagging 200,000 tokens.
from _thread import LockType, allocate_lock, start_new_thread

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterator
    from typing import TypeVar

    Item = TypeVar("Item")
    Result = TypeVar("Result")

# Running a little ahead keeps every core busy; running far ahead would use up memory.
_SPARE_RESULTS = 4


def map_in_order(
    work: Callable[[Item], Result],
    items: Iterator[Item],
    deliver: Callable[[Result], object],
    threads: int,
) -> None:
    """Each thread reads an item, works on it and delivers it, so data stays in one core's cache.

    A result never waits for more input. An error is raised after all results before it.
    """
    reading, delivering, ended = allocate_lock(), allocate_lock(), _closed_gate()
    finished: dict[int, tuple[Result | BaseException, LockType]] = {}
    taken = delivered = 0
    outcome: list[BaseException] = []

    def hand_in(number: int, result: Result | BaseException) -> None:
        nonlocal delivered
        own_gate = _closed_gate()
        with delivering:
            finished[number] = result, own_gate
            while delivered in finished and not outcome:
                ready, gate = finished.pop(delivered)
                gate.release()
                try:
                    if isinstance(ready, BaseException):
                        raise ready
                    deliver(ready)
                except BaseException as error:
                    outcome.append(error)
                    ended.release()
                delivered += 1
            while outcome and finished:
                finished.popitem()[1][1].release()
            is_far_ahead = len(finished) >= threads + _SPARE_RESULTS
        if is_far_ahead:
            own_gate.acquire()

    def serve() -> None:
        nonlocal taken
        while not outcome:
            try:
                with reading:
                    number, taken = taken, taken + 1
                    item = next(items)
                result = work(item)
            except BaseException as error:
                hand_in(number, error)
                return
            hand_in(number, result)

    # Nothing joins a thread, since it may be waiting on a pipe when an error ends the run.
    for _ in range(threads):
        start_new_thread(serve, ())
    ended.acquire()
    if not isinstance(outcome[0], StopIteration):
        raise outcome[0]


def _closed_gate() -> LockType:
    gate = allocate_lock()
    gate.acquire()
    return gate
