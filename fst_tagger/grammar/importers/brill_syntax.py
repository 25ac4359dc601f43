"""The syntax of Brill's rule files and lexicon, which several taggers use with other meanings."""

from __future__ import annotations

import os
import re
import warnings
from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import NamedTuple

from fst_tagger.errors import GrammarError, GrammarWarning
from fst_tagger.formats.files.decoding import read_lines, split_fields
from fst_tagger.grammar.rules import EDGE, Condition, Origin, Rule

COMMENT = ";;;"

_REACHES = {
    "PREV": (-1,),
    "PREV2": (-2,),
    "PREV1OR2": (-2, -1),
    "PREV1OR2OR3": (-3, -2, -1),
    "NEXT": (1,),
    "NEXT2": (2,),
    "NEXT1OR2": (1, 2),
    "NEXT1OR2OR3": (1, 2, 3),
}
# Each template's arguments in order, as an attribute and its offsets.
TEMPLATES: dict[str, tuple[tuple[str, tuple[int, ...]], ...]] = {
    **{reach + "TAG": (("tag", offsets),) for reach, offsets in _REACHES.items()},
    **{reach + "WD": (("word", offsets),) for reach, offsets in _REACHES.items()},
    "CURWD": (("word", (0,)),),
    "CURRENTWD": (("word", (0,)),),
    "SURROUNDTAG": (("tag", (-1,)), ("tag", (1,))),
    "PREVBIGRAM": (("tag", (-2,)), ("tag", (-1,))),
    "NEXTBIGRAM": (("tag", (1,)), ("tag", (2,))),
    "LBIGRAM": (("word", (-1,)), ("word", (0,))),
    "RBIGRAM": (("word", (0,)), ("word", (1,))),
    "WDPREVTAG": (("tag", (-1,)), ("word", (0,))),
    "WDNEXTTAG": (("word", (0,)), ("tag", (1,))),
    "WDAND2BFR": (("word", (-2,)), ("word", (0,))),
    "WDAND2AFT": (("word", (0,)), ("word", (2,))),
    "WDAND2TAGBFR": (("tag", (-2,)), ("word", (0,))),
    "WDAND2TAGAFT": (("word", (0,)), ("tag", (2,))),
    "PREVWDTAG": (("word", (-1,)), ("tag", (-1,))),
    "NEXTWDTAG": (("word", (1,)), ("tag", (1,))),
    "ALWAYS": (),
}
LEXICAL_TESTS = {
    "char": "contains",
    "haspref": "prefix",
    "hassuf": "suffix",
    "deletepref": "without-prefix",
    "deletesuf": "without-suffix",
    "addpref": "with-prefix",
    "addsuf": "with-suffix",
    "goodright": "after",
    "goodleft": "before",
}
_JSON = re.compile(r'[\s{\[,]*"(?:[^"\\]|\\.)+"\s*:\s*["\[{]|\s*[{\[]\s*$|\s*\[\s*[\[{]"')


class LexicalRule(NamedTuple):
    old: str | None
    new: str
    kind: str  # a key of LEXICAL_TESTS
    value: str
    origin: Origin


def is_rule(fields: list[str]) -> bool:
    return len(fields) > 2 and fields[2] in TEMPLATES


def parse_rules(lines: Iterable[tuple[int, str]], path: str) -> tuple[Rule, ...]:
    """`*` is a tag like any other here."""
    # `#` is also a Penn tag, so a line is a comment only if it is no rule.
    return tuple(
        parse_rule(fields, origin)
        for origin, fields in records(lines, path)
        if (is_rule(fields) or not fields[0].startswith("#")) and not fields[0].startswith(COMMENT)
    )


def parse_rule(fields: list[str], origin: Origin) -> Rule:
    if len(fields) < 3:
        raise refusal("expected OLD NEW TEMPLATE and the template's arguments", origin)
    old, new, template, *arguments = fields
    if template not in TEMPLATES:
        raise refusal(f"unknown template {template}; use one of {', '.join(TEMPLATES)}", origin)
    places = TEMPLATES[template]
    if len(arguments) != len(places) and (places or len(arguments) > 1):
        raise refusal(f"{template} takes {len(places)} argument(s), not {len(arguments)}", origin)
    conditions = tuple(
        Condition(attribute, offsets, (EDGE if value == "STAART" and offsets != (0,) else value,))
        for (attribute, offsets), value in zip(places, arguments, strict=False)
    )
    return Rule(old, new, conditions, origin)


def with_any_tag(rules: Iterable[Rule]) -> tuple[Rule, ...]:
    """Reads the old tag `*` as any tag."""
    return tuple(replace(rule, old=None) if rule.old == "*" else rule for rule in rules)


def read_lexical_rules(path: str | os.PathLike[str], encoding: str | None) -> Iterator[LexicalRule]:
    for origin, fields in records(read_lines(path, encoding), os.fspath(path)):
        if not fields[0].startswith(COMMENT):
            yield _parse_lexical_rule(fields, origin)


def _parse_lexical_rule(fields: list[str], origin: Origin) -> LexicalRule:
    old = None
    if len(fields) > 2 and fields[2].startswith("f") and fields[2][1:] in LEXICAL_TESTS:
        old, fields = fields[0], [fields[1], fields[2][1:], *fields[3:]]
    if len(fields) < 2 or fields[1] not in LEXICAL_TESTS:
        raise refusal(f"expected a lexical rule with one of {', '.join(LEXICAL_TESTS)}", origin)
    value, kind, *rest = fields
    if kind.endswith(("pref", "suf")):
        if not rest or not rest.pop(0).isdigit():
            raise refusal(f"`{kind}` needs the length of the affix before the new tag", origin)
    if len(rest) not in (1, 2):
        raise refusal("expected the new tag and a score at the end of the rule", origin)
    return LexicalRule(old, rest[0], kind, value, origin)


def read_entries(path: str | os.PathLike[str], encoding: str | None) -> list[list[str]]:
    """The fields of each line of a lexicon: a word, then its tags."""
    entries = []
    for origin, fields in records(read_lines(path, encoding), os.fspath(path)):
        if _JSON.match(origin.comment):
            cause = "this is JSON, and a lexicon has a word and its tags on each line"
            raise refusal(f"{cause}; convert it to that, or see `import nltk`", origin)
        if len(fields) < 2 and not fields[0].startswith(COMMENT):
            raise refusal("a lexicon line is a word and then its tags, start tag first", origin)
        entries.append(fields)
    # Text from the web has words such as `;;;`, so a line is a comment only if it is no entry.
    tags = {tag for word, *rest in entries if not word.startswith(COMMENT) for tag in rest}
    entries = [fields for fields in entries if fields[1:] and tags.issuperset(fields[1:])]
    if not entries:
        raise GrammarError("the lexicon is empty; restore it, or leave out --lexicon", path)
    return entries


def records(lines: Iterable[tuple[int, str]], path: str) -> Iterator[tuple[Origin, list[str]]]:
    for number, text in lines:
        if fields := split_fields(text):
            yield Origin(path, number, " ".join(fields)), fields


def refusal(cause: str, origin: Origin) -> GrammarError:
    """With the line that is at fault."""
    quoted = f"\n    {origin.comment[:120]}" if origin.comment else ""
    return GrammarError(cause + quoted, origin.path, origin.line)


def warn(cause: str, origin: Origin) -> None:
    warnings.warn(str(refusal(f"warning: {cause}", origin)), GrammarWarning, stacklevel=4)
