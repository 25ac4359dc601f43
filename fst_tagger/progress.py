"""How long jobs report their progress."""

from __future__ import annotations

from collections.abc import Callable
from typing import TypeAlias

# Gets one short line at a time, in the form "activity: detail".
Progress: TypeAlias = Callable[[str], object]


def silent(_line: str) -> None:
    """Report nothing."""
