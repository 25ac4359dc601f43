"""Read the contextual rules of fnTBL (Ngai and Florian 2001).

    GOOD:9 BAD:1 SCORE:8 RULE: pos_0=A word_-1=x pos:[1,2]=C => pos=B

is `A -> B if word[-1] = x and tag[1,2] = C`.
"""

from __future__ import annotations

import re
from collections.abc import Iterable

from fst_tagger.grammar.importers.brill_syntax import records, refusal
from fst_tagger.grammar.model import Settings
from fst_tagger.grammar.rules import EDGE, Condition, Origin, Rule
from fst_tagger.limits import MAX_OFFSET

SETTINGS = Settings(immediate=False, normalized=False)

_OFFSET = "(-?[0-9]{1,9})"
_TEST = re.compile(rf"(\w+?)(?:_{_OFFSET}|:\[{_OFFSET},{_OFFSET}\])=(.+)", re.DOTALL)
_START = re.compile(
    r"GOOD:\S+ BAD:\S+ SCORE:\S+ RULE: |(?=(?>\w+(_-?\d+|:\[\S+?\])=\S).* => \w+=\S+$)"
)


def is_rule(text: str) -> bool:
    return _START.match(text) is not None


def parse_rules(lines: Iterable[tuple[int, str]], path: str) -> tuple[Rule, ...]:
    return tuple(
        _parse_rule(fields, origin)
        for origin, fields in records(lines, path)
        if not fields[0].startswith("#")
    )


def _parse_rule(fields: list[str], origin: Origin) -> Rule:
    if fields[3:4] == ["RULE:"]:
        fields = fields[4:]
    target, _, new = fields[-1].partition("=") if fields else ("", "", "")
    if fields[-2:-1] != ["=>"] or not new:
        raise refusal("expected a rule of fnTBL, such as `pos_0=NN pos_-1=TO => pos=VB`", origin)
    conditions = [_parse_test(field, target, origin) for field in fields[:-2]]
    old = next((c for c in conditions if c.attribute == "tag" and c.offsets == (0,)), None)
    others = tuple(condition for condition in conditions if condition is not old)
    return Rule(None if old is None else str(old.values[0]), new, others, origin)


def _parse_test(field: str, target: str, origin: Origin) -> Condition:
    """`target` is the feature that the rule changes, which is our tag."""
    if not (match := _TEST.fullmatch(field)):
        cause = f"expected a test such as {target}_-1=DT or word:[1,2]=as, not `{field[:40]}`"
        raise refusal(f"{cause}; fnTBL's rules for unknown words are not read", origin)
    feature, offset, first, last, value = match.groups()
    if feature not in (target, "word"):
        cause = f"a token has no feature `{feature}` here"
        raise refusal(f"{cause}; keep the rules that test only `word` and `{target}`", origin)
    low, high = sorted((int(offset or first), int(offset or last)))
    if max(-low, high) > MAX_OFFSET:
        raise refusal(f"an offset is past the limit of {MAX_OFFSET} tokens", origin)
    values = (EDGE if value == "ZZZ" and (low or high) else value,)
    return Condition("tag" if feature == target else "word", tuple(range(low, high + 1)), values)
