from typing import Any

def check_link(
    before: tuple[Any, ...],
    after: tuple[Any, ...],
    tests: Any,
    by_tag: Any,
    by_symbol: Any,
    old: int,
    new: int,
    deepest_patch: int,
    limit: int,
    /,
) -> tuple[int, bytes]: ...
