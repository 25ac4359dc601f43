"""One rule to and from one line of text."""

from __future__ import annotations

import re
from collections.abc import Callable, Collection, Iterable
from typing import TypeVar

from fst_tagger.grammar.attributes import ATTRIBUTES
from fst_tagger.grammar.fields import Line, quote
from fst_tagger.grammar.rules import EDGE, Condition, GuesserRule, Rule, Value, WordTest
from fst_tagger.grammar.values import CHARACTER, PATTERN, TAG_SET, ValueType
from fst_tagger.grammar.word_tests import WORD_TESTS
from fst_tagger.limits import MAX_CONDITIONS, MAX_OFFSET
from fst_tagger.text.characters import normalize

_Test = TypeVar("_Test")
_PLACE = re.compile(r"([a-z]+)\[([-+]?[0-9]{1,9}(?:,[-+]?[0-9]{1,9})*)\]")


def parse_rule(line: Line) -> tuple[Rule, bool]:
    """The rule on a line, and whether it is a k-best rule."""
    if line.at("*"):
        line.fail('only guesser rules apply to any tag; write the tag * as "*"')
    old = line.take("a tag")
    k_best = line.skip("also")
    if not k_best:
        line.expect("->")
    new = line.take("the new tag")
    return Rule(old, new, _parse_tests(line, _parse_condition), line.origin), k_best


def parse_guesser_rule(line: Line, normalized: bool = False) -> GuesserRule:
    old = None if line.skip("*") else line.take("a tag")
    line.expect("->")
    new = line.take("the new tag")
    tests = _parse_tests(line, lambda line: _parse_word_test(line, normalized))
    return GuesserRule(old, new, tests, line.origin)


def parse_place(line: Line, attributes: Collection[str]) -> tuple[str, tuple[int, ...]]:
    """Read `attribute[offsets]`."""
    written = line.take("a test such as tag[-1] = DT")
    while written.endswith(",") and not line.done:
        written += line.take("an offset")
    match = _PLACE.fullmatch(written)
    if not match:
        line.fail("expected an attribute and offsets, as in tag[-1] = DT or word[1,2] = as", 1)
    if match[1] not in attributes:
        line.fail(f"unknown attribute `{match[1]}`; use one of {', '.join(attributes)}", 1)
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
    attribute, offsets = parse_place(line, ATTRIBUTES)
    line.expect("=")
    values: list[Value] = []
    while not values or line.skip("or"):
        if line.skip("EDGE"):
            values.append(EDGE)
        elif ATTRIBUTES[attribute].type is TAG_SET:
            tags = [line.take("a tag")]
            while not line.done and not line.at("and", "or"):
                tags.append(line.take("a tag"))
            values.append(frozenset(tags))
        else:
            values.append(_parse_value(line, ATTRIBUTES[attribute].type))
    return Condition(attribute, offsets, tuple(values))


def _parse_word_test(line: Line, normalized: bool) -> WordTest:
    name = line.take("a test such as suffix = ing")
    if name not in WORD_TESTS:
        line.fail(f"unknown test `{name}`; use one of {', '.join(WORD_TESTS)}", 1)
    test = WORD_TESTS[name]
    line.expect("=")
    values = [_parse_value(line, test.type, normalized)]
    while line.skip("or"):
        if not test.takes_several:
            line.fail(f"`{name}` takes one value; write a rule for each", 1)
        values.append(_parse_value(line, test.type, normalized))
    stem_tag = line.take("a tag") if test.looks_up == "stem" and line.skip("as") else None
    return WordTest(name, tuple(values), stem_tag)


def _parse_value(line: Line, wanted: ValueType, normalized: bool = False) -> str:
    value = line.take("a value")
    if normalized and wanted in (CHARACTER, PATTERN):
        value = normalize(value)  # before the checks, to which a letter and its accent are two
    if fault := wanted.fault(value):
        line.fail(fault, 1)
    return value


def format_rule(rule: Rule, k_best: bool = False) -> str:
    tests = (
        f"{condition.attribute}[{','.join(map(str, condition.offsets))}] = "
        + " or ".join(map(format_value, condition.values))
        for condition in rule.conditions
    )
    return f"{quote(rule.old)} {'also' if k_best else '->'} {quote(rule.new)}{_conjoin(tests)}"


def format_guesser_rule(rule: GuesserRule) -> str:
    tests = (
        f"{test.name} = {' or '.join(map(quote, test.values))}"
        + ("" if test.stem_tag is None else f" as {quote(test.stem_tag)}")
        for test in rule.tests
    )
    return f"{'*' if rule.old is None else quote(rule.old)} -> {quote(rule.new)}{_conjoin(tests)}"


def _conjoin(tests: Iterable[str]) -> str:
    text = " and ".join(tests)
    return f" if {text}" if text else ""


def format_value(value: Value) -> str:
    if value is EDGE:
        return "EDGE"
    return quote(value) if isinstance(value, str) else " ".join(map(quote, sorted(value)))
