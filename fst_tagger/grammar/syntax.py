"""One rule to and from one line of text."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable
from typing import TypeVar

from fst_tagger.grammar.fields import Line, quote
from fst_tagger.grammar.rules import (
    AFFIX_TESTS,
    ATTRIBUTES,
    EDGE,
    GUESSER_TESTS,
    PART_TESTS,
    SOURCES,
    Condition,
    GuesserRule,
    Rule,
    Value,
    WordTest,
)
from fst_tagger.limits import MAX_CONDITIONS, MAX_OFFSET
from fst_tagger.text.characters import SHAPES, normalize

_Test = TypeVar("_Test")
_PLACE = re.compile(r"([a-z]+)\[([-+]?[0-9]{1,9}(?:,[-+]?[0-9]{1,9})*)\]")
_CHOICES = {"shape": SHAPES, "source": SOURCES}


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


def parse_place(line: Line, attributes: tuple[str, ...]) -> tuple[str, tuple[int, ...]]:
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
        elif attribute == "allowed":
            tags = [line.take("a tag")]
            while not line.done and not line.at("and", "or"):
                tags.append(line.take("a tag"))
            values.append(frozenset(tags))
        else:
            values.append(_parse_value(line, attribute))
    return Condition(attribute, offsets, tuple(values))


def _parse_word_test(line: Line, normalized: bool) -> WordTest:
    kind = line.take("a test such as suffix = ing")
    if kind not in GUESSER_TESTS:
        line.fail(f"unknown test `{kind}`; use one of {', '.join(GUESSER_TESTS)}", 1)
    line.expect("=")
    values = [_parse_value(line, kind, normalized)]
    while line.skip("or"):
        if kind in (*AFFIX_TESTS, *PART_TESTS, "min-length"):
            line.fail(f"`{kind}` takes one value; write a rule for each", 1)
        values.append(_parse_value(line, kind, normalized))
    stem_tag = line.take("a tag") if kind.startswith("without") and line.skip("as") else None
    return WordTest(kind, tuple(values), stem_tag)


def _parse_value(line: Line, kind: str, normalized: bool = False) -> str:
    value = line.take("a value")
    if normalized and kind in ("contains", "pattern"):
        value = normalize(value)  # before the checks, to which a letter and its accent are two
    if kind in _CHOICES and value not in _CHOICES[kind]:
        line.fail(f"unknown {kind} `{value}`; use one of {', '.join(_CHOICES[kind])}", 1)
    if kind == "contains" and len(value) != 1:
        line.fail("`contains` takes single characters, joined by `or`", 1)
    if kind.endswith(("prefix", "suffix")) and not value:
        line.fail("an affix cannot be empty", 1)
    if kind == "min-length" and not re.fullmatch("[0-9]{1,3}", value):
        line.fail("expected a number from 0 to 999", 1)
    if kind == "pattern":
        try:
            re.compile(value)
        except (re.error, ValueError, OverflowError, RecursionError) as error:
            line.fail(f"malformed pattern: {error}", 1)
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
