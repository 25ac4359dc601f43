from typing import Any

def check_link(
    arrays: tuple[Any, ...], old: int, tag_bits: int, deepest_patch: int, limit: int, /
) -> tuple[int, bytes]: ...
