"""What a constraint grammar needs and the import lacks, gathered into one message."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

from fst_tagger.errors import GrammarError

_LONGEST_EXAMPLE = 40


class Lack(NamedTuple):
    """One place in the file. Places with the same `kind` are counted together."""

    line: int
    place: int  # among the file's tokens, or 0 for a whole rule
    kind: str
    example: str = ""
    remedy: str = ""


class Unreadable(Exception):
    """Ends the work on one statement."""

    def __init__(self, lack: Lack) -> None:
        self.lack = lack


def refusal(lacks: Iterable[Lack], path: str) -> GrammarError:
    by_kind: dict[str, list[Lack]] = {}
    for lack in (ordered := sorted(set(lacks))):
        by_kind.setdefault(lack.kind, []).append(lack)
    rows = ["the grammar has what cannot be imported; rewrite or take out each of these:"]
    for first, *others in sorted(by_kind.values(), key=len, reverse=True):
        count = f"{len(others) + 1:,} times, first" if others else "once,"
        example = f" as `{first.example[:_LONGEST_EXAMPLE]}`" * bool(first.example)
        remedy = f"; {first.remedy}" * bool(first.remedy)
        rows.append(f"  {first.kind}: {count} on line {first.line}{example}{remedy}")
    return GrammarError("\n".join(rows), path, ordered[0].line)
