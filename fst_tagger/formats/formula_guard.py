"""A spreadsheet would run the cell `=1+1`, but shows `'=1+1` as text.

A cell that looks guarded already gets one more `'`, so `unguarded` always gives the cell back.
"""

from __future__ import annotations

import re

_FORMULA = re.compile(r"'*+(?:[\t\r]|\s*+[-=+@])")
_NUMBER = re.compile(r"[-+](?:[0-9]*+[.,])?[0-9]++(?:[eE][-+]?[0-9]++)?")


def guarded(cell: str) -> str:
    return f"'{cell}" if _needs_guard(cell) else cell


def unguarded(cell: str) -> str:
    return cell[1:] if cell.startswith("'") and _needs_guard(cell[1:]) else cell


def _needs_guard(cell: str) -> bool:
    return bool(_FORMULA.match(cell)) and not _NUMBER.fullmatch(cell)
