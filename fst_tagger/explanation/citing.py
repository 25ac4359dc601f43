"""How an explanation names a rule and its line."""

from __future__ import annotations

import os
import re

from fst_tagger.grammar.rules import Rule
from fst_tagger.grammar.syntax import format_rule

# A rule that was made from a line of a constraint grammar is shown as that line. One that only
# keeps notes for it is not shown.
SOURCE = re.compile("(notes )?from (?:.+?:[0-9]+|the import): ")


def rule_text(rule: Rule) -> str:
    return rule.origin.comment if SOURCE.match(rule.origin.comment) else format_rule(rule)


def cited(path: str | None, line: int | None) -> str:
    """What follows a line that was read from a file."""
    return f"  ({short_path(path)}:{line})" if path else ""


def short_path(path: str) -> str:
    """A bundled grammar's files have absolute paths, which are long."""
    return path.removeprefix(os.path.join(os.getcwd(), ""))
