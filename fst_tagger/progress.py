"""How long jobs report their progress."""

from __future__ import annotations

from collections.abc import Callable
from typing import TypeAlias

# Gets one short line at a time, in the form "activity: detail".
Progress: TypeAlias = Callable[[str], object]
# Starts a line that tells of a result, and so should stay on the screen.
NOTE = "note: "


def silent(_line: str) -> None:
    """Report nothing."""
