"""Name the tags that carry a note from one rule to a later one, and never reach the output."""

from __future__ import annotations

from collections.abc import Collection


def unused_mark(tags: Collection[str]) -> str:
    """An ending that makes a new tag of each of these."""
    mark = "~"
    while any(tag.endswith(mark) for tag in tags):
        mark += "~"
    return mark
