"""One rule to and from one line of text."""

from __future__ import annotations

import re
from collections.abc import Callable, Collection, Iterable
from typing import TypeVar

from fst_tagger.formats.analyses import name_of
from fst_tagger.grammar.attributes import ATTRIBUTES, FEATURE_TESTS, attribute_of, scan_of
from fst_tagger.grammar.fields import Line, quote
from fst_tagger.grammar.rules import EDGE, Condition, GuesserRule, Rule, ScanRule, Value, WordTest
from fst_tagger.grammar.values import (
    CHARACTER,
    GRADES,
    PARTS,
    PATTERN,
    SHARE,
    TAG_SET,
    ValueType,
    share_value,
    split_share,
)
from fst_tagger.grammar.word_tests import WORD_TESTS
from fst_tagger.limits import MAX_CONDITIONS, MAX_OFFSET

_Test = TypeVar("_Test")
_SCAN_NAME = "[a-z][a-z0-9-]*"
_FEATURE = r"[^=|/\t\n\r]+=[^|/\t\n\r]*"
_PLACE = re.compile(r"([a-z]+)\[([-+]?[0-9]{1,9}(?:,[-+]?[0-9]{1,9})*)\]")


def parse_rule(line: Line) -> tuple[Rule, bool]:
    """The rule on a line, and whether it is a k-best rule."""
    if _starts_with(line, "set"):
        return _parse_setting_rule(line), False
    old = None if line.skip("*") else line.take("a tag")
    k_best = line.skip("also")
    if not k_best:
        line.expect("->")
    elif old is None:
        line.fail('a k-best rule cannot apply to any tag; write the tag * as "*"', 2)
    new = line.take("the new tag")
    more = []
    while line.skip("and"):
        other = line.take("`if` before the first test, or a tag")
        if not line.skip("->"):
            line.fail("expected `if` before the first test, or another change such as A -> B", 2)
        more.append((other, line.take("the new tag")))
    return Rule(old, new, _parse_tests(line, _parse_condition), line.origin, tuple(more)), k_best


def _parse_setting_rule(line: Line) -> Rule:
    line.expect("set")
    items: dict[str, str] = {}
    while not items or not (line.done or line.at("if")):
        if not re.fullmatch(_FEATURE, item := line.take("a feature")):
            line.fail("expected a feature such as Case=Gen, or Case= to take it away", 1)
        if items.setdefault(name_of(item), item) != item:
            line.fail("a rule gives a feature one value; keep one", 1)
    tests = _parse_tests(line, _parse_condition)
    return Rule(None, "", tests, line.origin, sets=tuple(items.values()))


def is_scan_rule(line: Line) -> bool:
    return _starts_with(line, "scan")


def _starts_with(line: Line, keyword: str) -> bool:
    """In a rule for a tag that is spelt like the keyword, an arrow comes next."""
    return line.at(keyword) and len(line.fields) > 1 and line.fields[1].text not in ("->", "also")


def parse_scan_rule(line: Line) -> ScanRule:
    line.expect("scan")
    name = re.fullmatch(f"({_SCAN_NAME}):", line.take("a name"))
    if not name:
        line.fail("expected a name in small letters and a colon, as in `scan verb:`", 1)
    old = None if line.skip("*") else line.take("a value")
    line.expect("->")
    new = line.take("the new value")
    return ScanRule(name[1], old, new, _parse_tests(line, _parse_condition), line.origin)


def parse_guesser_rule(line: Line, normalize: Callable[[str], str] = str) -> GuesserRule:
    old = None if line.skip("*") else line.take("a tag")
    line.expect("->")
    new = line.take("the new tag")
    tests = _parse_tests(line, lambda line: _parse_word_test(line, normalize))
    return GuesserRule(old, new, tests, line.origin)


def parse_place(
    line: Line, attributes: Collection[str], also: Collection[str] = ()
) -> tuple[str, tuple[int, ...]]:
    """Read `attribute[offsets]` or `last[scan]`. Errors do not suggest what is `also` read."""
    written = line.take("a test such as tag[-1] = DT")
    while written.endswith(",") and not line.done:
        written += line.take("an offset")
    if re.fullmatch(rf"last\[{_SCAN_NAME}\]", written):
        return written, (0,)
    match = _PLACE.fullmatch(written)
    if not match:
        line.fail("expected an attribute and offsets, as in tag[-1] = DT or word[1,2] = as", 1)
    if match[1] not in attributes and match[1] not in also:
        line.fail(
            f"unknown attribute `{match[1]}`; use last[SCAN] or one of {', '.join(attributes)}", 1
        )
    offsets = tuple(sorted({int(offset) for offset in match[2].split(",")}))
    if max(map(abs, offsets)) > MAX_OFFSET:
        line.fail(f"an offset is past the limit of {MAX_OFFSET} tokens either way", 1)
    return match[1], offsets


def _parse_tests(line: Line, parse_one: Callable[[Line], _Test]) -> tuple[_Test, ...]:
    tests: list[_Test] = []
    while not line.done:
        line.expect("and" if tests else "if")
        if len(tests) == MAX_CONDITIONS:
            line.fail(f"a rule has more than the limit of {MAX_CONDITIONS} tests")
        tests.append(parse_one(line))
    return tuple(tests)


def _parse_condition(line: Line) -> Condition:
    attribute, offsets = parse_place(line, ATTRIBUTES, FEATURE_TESTS)
    line.expect("=")
    values: list[Value] = []
    while not values or line.skip("or"):
        if line.skip("EDGE"):
            values.append(EDGE)
        elif attribute_of(attribute).type in (TAG_SET, PARTS):
            tags = [line.take("a tag")]
            while not line.done and not line.at("and", "or"):
                tags.append(line.take("a tag"))
            values.append(frozenset(tags))
        elif attribute_of(attribute).type is SHARE:
            values.append(_parse_share(line))
        else:
            values.append(_parse_value(line, attribute_of(attribute).type))
    return Condition(attribute, offsets, tuple(values))


def _parse_share(line: Line) -> str:
    tag = line.take("a tag and a share, as in VB 10%")
    for grade in GRADES:
        if line.skip(f"{grade}%"):
            return share_value(tag, grade)
    line.fail(f"expected a share after the tag: {' or '.join(f'{grade}%' for grade in GRADES)}")


def _parse_word_test(line: Line, normalize: Callable[[str], str]) -> WordTest:
    name = line.take("a test such as suffix = ing")
    if name not in WORD_TESTS:
        line.fail(f"unknown test `{name}`; use one of {', '.join(WORD_TESTS)}", 1)
    test = WORD_TESTS[name]
    line.expect("=")
    values = [_parse_value(line, test.type, normalize)]
    while line.skip("or"):
        if not test.takes_several:
            line.fail(f"`{name}` takes one value; write a rule for each", 1)
        values.append(_parse_value(line, test.type, normalize))
    stem_tag = line.take("a tag") if test.looks_up == "stem" and line.skip("as") else None
    return WordTest(name, tuple(values), stem_tag)


def _parse_value(line: Line, wanted: ValueType, normalize: Callable[[str], str] = str) -> str:
    value = line.take("a value")
    # This comes before the checks, to which a letter and its accent are two.
    if wanted is CHARACTER:
        value = normalize(value)
    elif wanted is PATTERN:
        value = _normal_pattern(value, normalize)
    if fault := wanted.fault(value):
        line.fail(fault, 1)
    return value


def _normal_pattern(source: str, normalize: Callable[[str], str]) -> str:
    """A character that becomes one of `re`'s operators, as a full-width star does, stays plain."""

    def escaped(match: re.Match[str]) -> str:
        plain = normalize(match[0])
        return re.escape(plain) if plain.isascii() else match[0]

    return normalize(re.sub(r"(?<!\\)[\uff01-\uff5e]", escaped, source))


def format_rule(rule: Rule, k_best: bool = False) -> str:
    tests = _conjoin(map(format_condition, rule.conditions))
    if rule.sets:
        return f"set {' '.join(map(quote, rule.sets))}{tests}"
    more = "".join(f" and {quote(old)} -> {quote(new)}" for old, new in rule.more)
    return f"{_format_old(rule.old)} {'also' if k_best else '->'} {quote(rule.new)}{more}{tests}"


def format_scan_rule(rule: ScanRule) -> str:
    tests = _conjoin(map(format_condition, rule.conditions))
    return f"scan {rule.scan}: {_format_old(rule.old)} -> {quote(rule.new)}{tests}"


def format_condition(condition: Condition) -> str:
    place = condition.attribute
    if not scan_of(place):
        place += f"[{','.join(map(str, condition.offsets))}]"
    values = (format_value(value, condition.attribute) for value in condition.values)
    return f"{place} = {' or '.join(values)}"


def _format_old(old: str | None) -> str:
    return "*" if old is None else quote(old)


def format_guesser_rule(rule: GuesserRule) -> str:
    tests = _conjoin(map(format_word_test, rule.tests))
    return f"{_format_old(rule.old)} -> {quote(rule.new)}{tests}"


def format_word_test(test: WordTest) -> str:
    stem = "" if test.stem_tag is None else f" as {quote(test.stem_tag)}"
    return f"{test.name} = {' or '.join(map(quote, test.values))}{stem}"


def _conjoin(tests: Iterable[str]) -> str:
    text = " and ".join(tests)
    return f" if {text}" if text else ""


def format_value(value: Value, attribute: str) -> str:
    if value is EDGE:
        return "EDGE"
    if isinstance(value, str) and attribute_of(attribute).type is SHARE:
        tag, grade = split_share(value)
        return share_value(quote(tag), grade)
    if isinstance(value, str):
        return quote(value)
    tag_first = attribute in FEATURE_TESTS
    return " ".join(map(quote, sorted(value, key=lambda x: (tag_first and "=" in x, x))))
