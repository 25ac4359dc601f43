"""Templates: rules with their values left blank, for the learner to fill in."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable
from typing import NamedTuple

from fst_tagger.errors import GrammarError
from fst_tagger.formats.decoding import read_grammar_lines, read_lines
from fst_tagger.grammar.attributes import ATTRIBUTES
from fst_tagger.grammar.fields import Line
from fst_tagger.grammar.syntax import parse_place

MAX_SLOTS = 4
BUILT_IN = ("default", "roche-schabes", "brill")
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


def read_templates(name: str | os.PathLike[str], encoding: str | None = None) -> TemplateSet:
    """A built-in set, or a user's file."""
    if name in BUILT_IN:
        return read_built_in(str(name))
    if not os.path.exists(name):
        raise GrammarError(f"no such templates; name {', '.join(BUILT_IN)} or a file", name)
    return _parse(read_grammar_lines(name, encoding), os.fspath(name))


def read_built_in(name: str) -> TemplateSet:
    path = os.path.join(_FOLDER, f"{name}.txt")
    return _parse(read_lines(path, None), path)


def _parse(lines: Iterable[tuple[int, str]], path: str) -> TemplateSet:
    templates = []
    restricted = True
    for line in (Line(text, path, number) for number, text in lines):
        if line.skip("restriction"):
            line.expect("=")
            restricted = line.skip("yes")
            if not (restricted or line.skip("no")) or not line.done:
                line.fail("expected `restriction = yes` or `restriction = no`")
        elif line.fields:
            templates.append(_parse_template(line))
    if not templates:
        raise GrammarError("there is no template; write one a line, as in tag[-1] word[0]", path)
    return TemplateSet(tuple(templates), restricted)


def _parse_template(line: Line) -> Template:
    slots: list[Slot] = []
    while not slots or not (line.done or line.at("cost")):
        if len(slots) == MAX_SLOTS:
            line.fail(f"a template has more than the limit of {MAX_SLOTS} tests")
        slots.append(Slot(*parse_place(line, (*ATTRIBUTES, "caseless"))))
    cost = line.take("a number") if line.skip("cost") else "0"
    if not re.fullmatch(r"[0-9]{1,6}(\.[0-9])?", cost) or not line.done:
        line.fail("a line ends with a cost such as 2 or 0.5, or with a test", 1)
    return Template(tuple(slots), float(cost))
