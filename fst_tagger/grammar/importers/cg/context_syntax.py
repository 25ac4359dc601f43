"""Read the tests of a constraint, including those that can only be named as lacking."""

from __future__ import annotations

import re

from fst_tagger.grammar.importers.cg.constraints import Context
from fst_tagger.grammar.importers.cg.set_syntax import MAX_NESTING, SetReader
from fst_tagger.grammar.importers.cg.source import Source
from fst_tagger.limits import MAX_OFFSET

_POSITION = re.compile(r"[*C]*+(-?)[*C]*+([0-9]{1,9})[*C]*")
# The first of these that a position has is what it lacks.
_OTHER_POSITIONS = {
    r"/": "a position among sub-readings",
    r"[pcsr]": "a position in a tree or a relation",
    r"[<>W]": "a position in another window",
    r"@": "an absolute position",
    r"": "a position with other letters than C",
}


def read_context(source: Source, sets: SetReader, depth: int = 0) -> Context | None:
    """What follows a test's `(`, with its `)`. It means something only if nothing was lacking."""
    if depth > MAX_NESTING:
        source.fail(f"a test that is nested past the limit of {MAX_NESTING} levels")
    context = _one_test(source, sets, depth)
    while source.skip("LINK"):
        source.lack("`LINK`")
        _one_test(source, sets, depth)
    source.expect(")")
    return context


def _one_test(source: Source, sets: SetReader, depth: int) -> Context | None:
    negated = False
    while word := source.skip("ALL", "NONE", "NEGATE", *["NOT"] * (not negated)):
        if word == "NOT":
            negated = True
        else:
            source.lack(f"`{word}`")
    if source.skip("("):
        source.lack("a choice of tests in brackets", "", "write a rule for each")
        read_context(source, sets, depth + 1)
        while source.skip("OR"):
            source.expect("(")
            read_context(source, sets, depth + 1)
        return None
    written = source.take()
    offset = 0 if written.startswith("T:") else _offset(source, written)
    wanted = barrier = None
    if written.startswith("T:") or source.peek().startswith("T:"):
        source.lack("a template", written if written.startswith("T:") else source.take())
    else:
        wanted = sets.formula()
    while word := source.skip("BARRIER", "CBARRIER"):
        if word == "CBARRIER":
            source.lack("`CBARRIER`")
        elif barrier is not None or _POSITION.fullmatch(written) and "*" not in written:
            source.lack("a `BARRIER` without a scan of its own", "", "take it out")
        stops = sets.formula()
        barrier = stops if word == "BARRIER" else barrier
    if wanted is None:
        return None
    return Context(offset, wanted, "C" in written, negated, "*" in written, barrier)


def _offset(source: Source, written: str) -> int:
    if not (position := _POSITION.fullmatch(written)):
        source.lack(next(v for k, v in _OTHER_POSITIONS.items() if re.search(k, written)), written)
        return 0
    offset = int(position[1] + position[2])
    if written.count("*") > 1:
        source.lack("a scan that goes on past a match", written)
    if "*" in written and offset >= 0:
        source.lack("a scan to the right", written, "write a rule for each offset")
    if abs(offset) > MAX_OFFSET:
        source.lack(f"an offset past the limit of {MAX_OFFSET} tokens either way", written)
    return offset
