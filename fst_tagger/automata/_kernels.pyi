from typing import Any

def compose(
    machine: tuple[Any, ...],
    marker: tuple[Any, ...],
    classes: tuple[Any, ...],
    old: int,
    new: int,
    limit: int,
    /,
) -> tuple[bytes, ...] | None: ...
def minimize(machine: tuple[Any, ...], /) -> tuple[bytes, ...]: ...
def overlay(table: Any, /) -> tuple[bytes, ...] | None: ...
