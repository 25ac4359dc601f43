from collections.abc import Callable
from typing import Any

def learn(
    arrays: tuple[Any, ...],
    adding: bool,
    min_score: int,
    caution: float,
    accept: Callable[[int, int, int, tuple[int, ...], int, int, float], bool | float],
    applied: Callable[[bytes], object],
    /,
) -> None: ...
