"""What a scan's value means, and which token and line gave it."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from fst_tagger import reference
from fst_tagger.grammar.attributes import TokenFacts, scan_of
from fst_tagger.grammar.fields import quote
from fst_tagger.grammar.model import Grammar
from fst_tagger.grammar.rules import Rule, ScanRule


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


def scans_tested(rule: Rule) -> list[str]:
    tested = (scan_of(condition.attribute) for condition in rule.conditions)
    return list(dict.fromkeys(filter(None, tested)))


def scan_value(
    grammar: Grammar, scan: str, token: TokenFacts, set_by: dict[str, Setter], words: Sequence[str]
) -> str:
    """The value that a token sees, its meaning, and since when it has held.

    The meaning is the comment on the line that set it, or else on the first line that can.
    """
    value, setter = dict(token.last)[scan], set_by.get(scan)
    lines = [setter.line] if setter else []
    lines += (line for line in grammar.scans if line.scan == scan and line.old != line.new == value)
    meaning = next((f" ({line.origin.comment})" for line in lines if line.origin.comment), "")
    since = "the start of the sentence"
    if setter:
        since = f"token {setter.position + 1}, {quote(words[setter.position])}"
    return f"{quote(value)}{meaning} since {since}"
