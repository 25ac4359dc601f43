"""Run a function over items in several threads, and hand the results on in order."""

from __future__ import annotations

import threading

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterator
    from typing import TypeVar

    Item = TypeVar("Item")
    Result = TypeVar("Result")


def map_in_order(
    work: Callable[[Item], Result],
    items: Iterator[Item],
    deliver: Callable[[Result], object],
    threads: int,
) -> None:
    """Each thread reads an item, works on it and delivers it, so data stays in one core's cache.

    A result never waits for more input. An error is raised after all results before it.
    """
    reading = threading.Lock()
    changed = threading.Condition()
    finished: dict[int, Result | BaseException] = {}
    taken = delivered = 0
    outcome: list[BaseException] = []

    def hand_in(number: int, result: Result | BaseException) -> None:
        nonlocal delivered
        with changed:
            finished[number] = result
            while delivered in finished and not outcome:
                ready = finished.pop(delivered)
                try:
                    if isinstance(ready, BaseException):
                        raise ready
                    deliver(ready)
                except BaseException as error:
                    outcome.append(error)
                    ended.set()
                delivered += 1
            changed.notify_all()
            # Running a little ahead keeps every core busy; running far ahead would use up memory.
            changed.wait_for(lambda: len(finished) < threads or outcome)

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

    ended = threading.Event()
    for _ in range(threads):
        # A daemon, since it may be waiting on a pipe when an error ends the run.
        threading.Thread(target=serve, daemon=True).start()
    ended.wait()
    if not isinstance(outcome[0], StopIteration):
        raise outcome[0]
