"""Draw a short rule list after each compiler step. compiler.md explains the pictures."""

from __future__ import annotations

import os
from collections.abc import Iterable
from dataclasses import replace

from fst_tagger.compiler.compiling import as_grammar
from fst_tagger.errors import BudgetError, TaggerError
from fst_tagger.exporters.pictures.dot import Picture, to_dot, to_svg
from fst_tagger.extras import needing_extras
from fst_tagger.formats.files.saving import check_folder, protecting, write_files
from fst_tagger.grammar.model import Grammar
from fst_tagger.limits import MAX_DRAWN_RULES

STEPS = ("rule", "extension", "determinized", "composed", "minimized")
FORMATS = ("dot", "svg")


def draw(
    grammar: Grammar | str | os.PathLike[str],
    *,
    steps: Iterable[str] | None = None,
    first: int | None = None,
    format: str = "dot",
) -> str:
    """One Graphviz graph, as "dot" or "svg", with a picture for each rule and step.

    The `steps` are rule, extension, determinized, composed and minimized. With `first`, only so
    many rules are drawn. Raises BudgetError if a picture would be too large to read.

    >>> "digraph" in fst_tagger.draw("my.rules")
    True
    """
    return _render(_pictures(grammar, steps, first), format)


def draw_into(
    folder: str, grammar: Grammar, *, steps: Iterable[str] | None, first: int | None, format: str
) -> list[str]:
    """Write each picture to a file of its own, and return the paths."""
    check_folder(folder)
    files = {
        os.path.join(folder, f"{picture.name}.{format}"): _render([picture], format).encode()
        for picture in _pictures(grammar, steps, first)
    }
    with protecting(grammar.files):
        write_files(files)
    return list(files)


def _pictures(
    grammar: Grammar | str | os.PathLike[str], steps: Iterable[str] | None, first: int | None
) -> list[Picture]:
    chosen = {steps} if isinstance(steps, str) else set(steps or STEPS)
    if unknown := chosen.difference(STEPS):
        raise TaggerError(f"there is no step `{min(unknown)}`; choose from {', '.join(STEPS)}")
    if first is not None and first < 1:
        raise TaggerError("--first must be 1 or more")
    source = as_grammar(grammar)
    rules = source.rules[:first]
    if not rules:
        raise TaggerError("the grammar has no contextual rules to draw; add one")
    if len(rules) > MAX_DRAWN_RULES:
        cause = f"{len(rules):,} rules are too many to draw: the limit is {MAX_DRAWN_RULES}"
        raise BudgetError(f"{cause}; draw a few, such as with --first 3", rules[0].origin.path)
    for rule in rules:
        if rule.more:
            cause = "a rule with several changes cannot be drawn; stop before it with --first"
            raise TaggerError(cause, rule.origin.path, rule.origin.line)
    with needing_extras("drawing"):
        from fst_tagger.exporters.pictures.steps import pictures
    return list(pictures(replace(source, rules=rules, k_best=()), chosen))


def _render(pictures: list[Picture], format: str) -> str:
    if format not in FORMATS:
        raise TaggerError(f"there is no format `{format}`; choose {' or '.join(FORMATS)}")
    return to_svg(to_dot(pictures)) if format == "svg" else to_dot(pictures)
