"""Templates: rules with their values left blank, for the learner to fill in."""

from __future__ import annotations

import os
import re
from collections.abc import Collection, Container, Iterable
from typing import NamedTuple

from fst_tagger.errors import GrammarError
from fst_tagger.formats.files.decoding import read_grammar_lines, read_lines
from fst_tagger.grammar.attributes import ATTRIBUTES, scan_of
from fst_tagger.grammar.checks import check_scans
from fst_tagger.grammar.fields import Line
from fst_tagger.grammar.rules import ScanRule
from fst_tagger.grammar.syntax import is_scan_rule, parse_place, parse_scan_rule

MAX_SLOTS = 4
# Weaker rules would gain a tenth of a point on a large corpus, and take minutes to compile.
LOWEST_DEFAULT_SCORE, TOKENS_PER_SCORE = 2, 300_000
BUILT_IN = ("default", "distilled", "roche-schabes", "brill")
_FOLDER = os.path.join(os.path.dirname(__file__), "template_sets")


class Slot(NamedTuple):
    """A test whose value the learner chooses."""

    feature: str
    offsets: tuple[int, ...] = (0,)


class Template(NamedTuple):
    """`cost` comes off the score of each rule. With `any_old`, a rule changes any tag."""

    slots: tuple[Slot, ...]
    cost: float = 0
    any_old: bool = False


class TemplateSet(NamedTuple):
    templates: tuple[Template, ...]
    restricted: bool = True
    scans: tuple[ScanRule, ...] = ()
    symbol_cost: float = 0  # for each symbol that a rule adds, as a share of the least score

    @property
    def tests_shares(self) -> bool:
        in_scans = (test.attribute for rule in self.scans for test in rule.conditions)
        return "share" in (*in_scans, *(x.feature for each in self.templates for x in each.slots))


def read_templates(name: str | os.PathLike[str], encoding: str | None = None) -> TemplateSet:
    """A built-in set, or a user's file."""
    if name in BUILT_IN:
        return read_built_in(str(name))
    if not os.path.exists(name):
        raise GrammarError(f"no such templates; name {', '.join(BUILT_IN)} or a file", name)
    return _parse(read_grammar_lines(name, encoding), os.fspath(name))


def read_built_in(name: str) -> TemplateSet:
    path = os.path.join(_FOLDER, f"{name}.txt")
    return _parse(read_lines(path, None), path, also=["had"])


def _parse(lines: Iterable[tuple[int, str]], path: str, also: Collection[str] = ()) -> TemplateSet:
    templates, scans = [], []
    restricted, symbol_cost = True, 0.0
    for line in (Line(text, path, number) for number, text in lines):
        if line.skip("restriction"):
            line.expect("=")
            restricted = line.skip("yes")
            if not (restricted or line.skip("no")) or not line.done:
                line.fail("expected `restriction = yes` or `restriction = no`")
        elif line.skip("symbol-cost"):
            line.expect("=")
            symbol_cost = _parse_number(line, r"[0-9]{1,3}(\.[0-9]{1,3})?", "a share such as 0.2")
        elif is_scan_rule(line):
            scans.append(parse_scan_rule(line))
        elif line.fields:
            templates.append(_parse_template(line, {rule.scan for rule in scans}, also))
    if not templates:
        raise GrammarError("there is no template; write one a line, as in tag[-1] word[0]", path)
    check_scans(scans, path)
    return TemplateSet(tuple(templates), restricted, tuple(scans), symbol_cost)


def _parse_template(line: Line, scans: Container[str], also: Collection[str]) -> Template:
    slots: list[Slot] = []
    while not slots or not (line.done or line.at("cost")):
        if len(slots) == MAX_SLOTS:
            line.fail(f"a template has more than the limit of {MAX_SLOTS} tests")
        slots.append(Slot(*parse_place(line, ATTRIBUTES, also)))
        if (scan := scan_of(slots[-1].feature)) and scan not in scans:
            line.fail(f"there is no scan `{scan}`; define it above this line", 1)
    if not line.skip("cost"):
        return Template(tuple(slots))
    wanted = "a cost such as 2 or 0.5, or with a test"
    return Template(tuple(slots), _parse_number(line, r"[0-9]{1,6}(\.[0-9])?", wanted))


def _parse_number(line: Line, pattern: str, wanted: str) -> float:
    written = line.take("a number")
    if not re.fullmatch(pattern, written) or not line.done:
        line.fail(f"a line ends with {wanted}", 1)
    return float(written)
