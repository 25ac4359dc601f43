"""Which token, and which line, gave a scan the value that a rule saw."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from fst_tagger import reference
from fst_tagger.grammar.attributes import TokenFacts
from fst_tagger.grammar.model import Grammar
from fst_tagger.grammar.rules import ScanRule


class Setter(NamedTuple):
    position: int
    line: ScanRule


def setters(grammar: Grammar, tokens: Sequence[TokenFacts]) -> list[dict[str, Setter]]:
    """For each token of a scanned sentence, what last set each scan before it, if anything did.

    A line such as `modal -> modal` only keeps a value, and does not count.
    """
    found: list[dict[str, Setter]] = [{}]
    for position, token in enumerate(tokens[:-1]):
        lines = reference.scan_lines(grammar, token.last, token)
        new = {line.scan: Setter(position, line) for line in lines if line.old != line.new}
        found.append(found[-1] | new if new else found[-1])
    return found
