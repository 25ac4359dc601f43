"""Read NLTK's rules as `str` and `repr` print them. They are parsed, and nothing is run.

    NN->VB if Pos:TO@[-2,-1] & Word:go@[0]
    Rule('001', 'NN', 'VB', [(Pos([-2, -1]),'TO'), (Word([0]),'go')])

A file has a rule on each line, or is one printed list or tuple of the second form.
"""

from __future__ import annotations

import ast
import re
from collections.abc import Iterable, Iterator

from fst_tagger.errors import GrammarError
from fst_tagger.grammar.importers.brill_syntax import refusal
from fst_tagger.grammar.importers.nltk import NO_TAG
from fst_tagger.grammar.rules import Condition, Origin, Rule

_ATTRIBUTES = {"Pos": "tag", "Word": "word"}
_OFFSETS = r"@\[(-?[0-9]{1,9}(?:, ?-?[0-9]{1,9})*)\]"
_STR = re.compile(r"(?>(\S+?)->)(\S+) if(?: (.*))?")
_STR_TEST = re.compile(rf"(\w+):(.*?){_OFFSETS}(?: & (?=\w+:)|$)")
_REPR = re.compile(r"[(\[]? ?Rule\(['\"uN0-9]")
_EXPECTED = "expected a rule as NLTK prints it, such as `NN->VB if Pos:TO@[-1]`"


def is_rule(text: str) -> bool:
    match = _STR.fullmatch(text)
    return bool(_REPR.match(text) or (match and _STR_TEST.match(match[3] or "")))


def parse_rules(lines: Iterable[tuple[int, str]], path: str) -> tuple[Rule, ...]:
    stripped = ((number, text.strip(" \t")) for number, text in lines)
    # `#` is also a Penn tag, so a line is a comment only if it is no rule.
    kept = [(n, text) for n, text in stripped if text and (text[0] != "#" or is_rule(text))]
    if kept[0][1][0] in "([" and _REPR.match(kept[0][1]):
        texts = dict(kept)
        whole = "\n".join(texts.get(number, "") for number in range(kept[0][0], kept[-1][0] + 1))
        return tuple(_parse_repr(whole, Origin(path, kept[0][0])))
    rules: list[Rule] = []
    for number, text in kept:
        origin = Origin(path, number, " ".join(text.split()))
        rules += _parse_repr(text, origin) if _REPR.match(text) else [_parse_str(text, origin)]
    return tuple(rules)


def _parse_str(text: str, origin: Origin) -> Rule:
    if not (match := _STR.fullmatch(text)):
        raise refusal(_EXPECTED, origin)
    conditions: list[Condition] = []
    tests, position = match[3] or "", 0
    while position < len(tests):
        if not (test := _STR_TEST.match(tests, position)):
            raise refusal(_EXPECTED, origin)
        conditions.append(_condition(test[1], map(int, test[3].split(",")), test[2], origin))
        position = test.end()
    return Rule(match[1], match[2], tuple(conditions), origin)


def _parse_repr(text: str, origin: Origin) -> Iterator[Rule]:
    try:
        tree = ast.parse(text, mode="eval").body
    except (SyntaxError, ValueError, RecursionError, MemoryError) as error:
        raise _malformed(origin, getattr(error, "lineno", 1)) from None
    for node in tree.elts if isinstance(tree, ast.List | ast.Tuple) else [tree]:
        place = Origin(origin.path, (origin.line or 1) + node.lineno - 1)
        match node:
            case ast.Call(ast.Name("Rule"), [_, old, new, ast.List(tests) | ast.Tuple(tests)], []):
                conditions = tuple(_parse_repr_test(test, place) for test in tests)
                yield Rule(_text(old, place), _text(new, place), conditions, place)
            case _:
                raise _malformed(place)


def _parse_repr_test(node: ast.expr, origin: Origin) -> Condition:
    match node:
        case ast.Tuple([ast.Call(ast.Name(feature), [ast.List(offsets)], []), value]) if offsets:
            numbers = [_number(offset, origin) for offset in offsets]
            return _condition(feature, numbers, _text(value, origin), origin)
    raise _malformed(origin)


def _number(node: ast.expr, origin: Origin) -> int:
    match node:
        case ast.Constant(int(number)):
            return number
        case ast.UnaryOp(ast.USub(), ast.Constant(int(number))):
            return -number
    raise _malformed(origin)


def _text(node: ast.expr, origin: Origin) -> str:
    match node:
        case ast.Constant(str(text)):
            return text
        case ast.Constant(None):
            return NO_TAG
    raise _malformed(origin)


def _condition(feature: str, offsets: Iterable[int], value: str, origin: Origin) -> Condition:
    if feature not in _ATTRIBUTES:
        cause = f"the custom feature {feature} cannot be compiled"
        raise refusal(f"{cause}; train with templates of Word and Pos only", origin)
    return Condition(_ATTRIBUTES[feature], tuple(sorted(set(offsets))), (value,))


def _malformed(origin: Origin, line: int | None = 1) -> GrammarError:
    cause = "expected a rule as NLTK prints it, such as Rule('0', 'NN', 'VB', [(Pos([-1]),'TO')])"
    return refusal(cause, Origin(origin.path, (origin.line or 1) + (line or 1) - 1, origin.comment))
