"""Tell a rule file's syntax, and read it if it is another tagger's."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable

from fst_tagger.errors import TaggerError
from fst_tagger.formats.files.decoding import read_grammar_lines
from fst_tagger.grammar.importers import brill_syntax, fntbl, nltk, nltk_printed
from fst_tagger.grammar.model import Grammar, Settings
from fst_tagger.grammar.rules import Origin, Rule

BRILL_SETTINGS = Settings(immediate=True)

_REWRITE = "write each rule as in `NN -> VB if tag[-1] = TO`"
_UNREAD = {
    r"\S+ \S+ (PREV|NEXT|CURRENT|LEFT|RIGHT)(-[A-Z0-9]+)+( |$)": (
        f"the syntax of the npm package `natural`, which is not read; {_REWRITE}"
    ),
    r'\{ ?"!nltk\.': "a tagger that NLTK saved as JSON; use `fst-tagger import nltk`",
    r'[{\[]$|[{\[]+ ?"[^"]*" ?[:,]': f"JSON, such as `natural` has, which is not read; {_REWRITE}",
    r"\S+ -> \S+ if the (Pos|Word) of ": "NLTK's verbose form of a rule; print it with str()",
    r"True : object\.conclusion": f"a tree of RDRPOSTagger, which is not read; {_REWRITE}",
    r"\w+:(?>\S+?>)\S+ <- ": f"the syntax of µ-TBL, which is not read; {_REWRITE}",
    r"DELIMITERS ?=|(LIST|SET) \S+ ?= |(SELECT|REMOVE) (?!->|also).*;$": (
        "a constraint grammar; use `fst-tagger import cg`"
    ),
}


def read_rule_lines(path: str | os.PathLike[str], encoding: str | None) -> list[tuple[int, str]]:
    """fnTBL's files are in Latin-1, and nothing in them says so."""
    try:
        return read_grammar_lines(path, encoding)
    except TaggerError as error:
        if encoding is None and error.line and os.path.isfile(path):
            lines = read_grammar_lines(path, "latin-1")
            if any(fntbl.is_rule(text) for _, text in lines):
                return lines
        raise


def read_foreign_list(lines: list[tuple[int, str]], path: str) -> Grammar | None:
    """The bare list, or None if the syntax is our own. The first line that tells decides."""
    like_brill = False
    for origin, fields in brill_syntax.records(lines, path):
        text = origin.comment
        if fntbl.is_rule(text):
            return Grammar(fntbl.SETTINGS, fntbl.parse_rules(lines, path))
        if nltk_printed.is_rule(text):
            return Grammar(nltk.SETTINGS, nltk_printed.parse_rules(lines, path))
        is_rule, is_comment = brill_syntax.is_rule(fields), text.startswith(brill_syntax.COMMENT)
        if not is_comment and not text.startswith("#"):
            if not is_rule:
                _refuse_unread(origin)
            if _is_ours(fields):
                return None
            like_brill |= len(fields) > 2 and fields[2].isupper()
        like_brill |= is_rule or is_comment
        if is_rule and fields[0] != "#":
            break
    if not like_brill:
        return None
    rules = brill_syntax.parse_rules(lines, path)
    if idle := [rule for rule in rules if rule.old == rule.new]:
        cause = f"{len(idle)} rule(s) change nothing, and only Hepple's tagger has a use for such"
        brill_syntax.warn(f"{cause}; for GATE's files, use `import hepple`", idle[0].origin)
    return Grammar(BRILL_SETTINGS, rules if _has_star(rules) else brill_syntax.with_any_tag(rules))


def _is_ours(fields: list[str]) -> bool:
    is_scan = fields[0] == "scan" and fields[3:4] == ["->"]
    return len(fields) > 2 and (fields[1] in ("->", "also", "=") or is_scan)


def _refuse_unread(origin: Origin) -> None:
    for pattern, what in _UNREAD.items():
        if re.match(pattern, origin.comment):
            raise brill_syntax.refusal(f"this is {what}", origin)


def _has_star(rules: Iterable[Rule]) -> bool:
    """Whether `*` is a tag of the list, as in the Brown corpus: a rule writes it or tests it."""
    return any(
        rule.new == "*" or any(c.attribute == "tag" and "*" in c.values for c in rule.conditions)
        for rule in rules
    )
