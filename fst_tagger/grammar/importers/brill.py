"""Import the lexicon and rule files of Brill's tagger 1.14."""

from __future__ import annotations

import os
import string
import warnings
from collections.abc import Iterable, Iterator
from dataclasses import replace

from fst_tagger.errors import GrammarError, GrammarWarning
from fst_tagger.formats.decoding import read_lines, split_fields
from fst_tagger.grammar.checks import check_grammar
from fst_tagger.grammar.model import Entry, Grammar, Settings, add_entry, in_normal_form
from fst_tagger.grammar.rules import EDGE, Condition, GuesserRule, Origin, Rule, WordTest

BARE_SETTINGS = Settings(immediate=True)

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
    "ALWAYS": (),
}
_LEXICAL_TESTS = {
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
_FIRST_GUESSES = (
    GuesserRule(None, "NN"),
    GuesserRule(None, "NNP", (WordTest("prefix", tuple(string.ascii_uppercase)),)),
)


def import_brill(
    contextual: str | os.PathLike[str],
    *,
    lexicon: str | os.PathLike[str] | None = None,
    lexical: str | os.PathLike[str] | None = None,
    bigrams: str | os.PathLike[str] | None = None,
    k_best: str | os.PathLike[str] | None = None,
    encoding: str | None = None,
) -> Grammar:
    """The grammar that tags as Brill's program does with these files."""

    def rules_in(path: str | os.PathLike[str] | None) -> tuple[Rule, ...]:
        return parse_rules(read_lines(path, encoding), os.fspath(path)) if path else ()

    grammar = Grammar(BARE_SETTINGS, rules_in(contextual), k_best=rules_in(k_best))
    if lexicon is not None:
        guesser = _FIRST_GUESSES + tuple(_read_guesser(lexical, encoding) if lexical else ())
        grammar = replace(
            grammar,
            settings=replace(BARE_SETTINGS, restricted=True),
            lexicon=_read_lexicon(lexicon, encoding),
            guesser=guesser,
            bigrams=frozenset(_read_bigrams(bigrams, encoding) if bigrams else ()),
        )
    elif lexical or bigrams:
        cause = "lexical rules and bigrams need a lexicon; give one with --lexicon"
        raise GrammarError(cause, lexical or bigrams)
    check_grammar(grammar, os.fspath(contextual))
    return in_normal_form(grammar)


def is_brill_syntax(lines: Iterable[str]) -> bool:
    """Tell the two syntaxes apart by the first line that can be only one of them."""
    unsure = False
    for fields in map(split_fields, lines):
        if len(fields) < 3:
            continue
        if fields[1] in ("->", "also", "=") and not fields[0].startswith("#"):
            return False
        if fields[0] == "scan" and fields[3:4] == ["->"] and not _is_rule(fields):
            return False
        if _is_rule(fields) and fields[0] != "#":
            return True
        unsure = unsure or _is_rule(fields) or (fields[0][0] != "#" and fields[2].isupper())
    return unsure


def _is_rule(fields: list[str]) -> bool:
    return len(fields) > 2 and fields[2] in TEMPLATES


def parse_rules(lines: Iterable[tuple[int, str]], path: str) -> tuple[Rule, ...]:
    rules = []
    for origin, fields in _records(lines, path):
        # `#` is also a Penn tag, so a line is a comment only if it is no rule.
        if _is_rule(fields) or not fields[0].startswith("#"):
            rules.append(_parse_rule(fields, origin))
    return tuple(rules)


def _parse_rule(fields: list[str], origin: Origin) -> Rule:
    if len(fields) < 3:
        raise _refusal("expected OLD NEW TEMPLATE and the template's arguments", origin)
    old, new, template, *arguments = fields
    if template not in TEMPLATES:
        raise _refusal(f"unknown template {template}; use one of {', '.join(TEMPLATES)}", origin)
    places = TEMPLATES[template]
    if len(arguments) != len(places) and (places or len(arguments) > 1):
        raise _refusal(f"{template} takes {len(places)} argument(s), not {len(arguments)}", origin)
    conditions = tuple(
        Condition(attribute, offsets, (EDGE if value == "STAART" and offsets != (0,) else value,))
        for (attribute, offsets), value in zip(places, arguments, strict=False)
    )
    return Rule(old, new, conditions, origin)


def _read_guesser(path: str | os.PathLike[str], encoding: str | None) -> Iterator[GuesserRule]:
    for origin, fields in _records(read_lines(path, encoding), os.fspath(path)):
        rule = _parse_lexical_rule(fields, origin)
        if rule.tests[0].name == "with-prefix":
            cause = "warning: left out, because `addpref` never fires in Brill's tagger 1.14"
            warnings.warn(str(_refusal(cause, origin)), GrammarWarning, stacklevel=3)
        else:
            yield rule


def _parse_lexical_rule(fields: list[str], origin: Origin) -> GuesserRule:
    old = None
    if len(fields) > 2 and fields[2].startswith("f") and fields[2][1:] in _LEXICAL_TESTS:
        old, fields = fields[0], [fields[1], fields[2][1:], *fields[3:]]
    if len(fields) < 2 or fields[1] not in _LEXICAL_TESTS:
        raise _refusal(f"expected a lexical rule with one of {', '.join(_LEXICAL_TESTS)}", origin)
    value, test, *rest = fields
    if test.endswith(("pref", "suf")):
        if not rest or not rest.pop(0).isdigit():
            raise _refusal(f"`{test}` needs the length of the affix before the new tag", origin)
    if len(rest) not in (1, 2):
        raise _refusal("expected the new tag and a score at the end of the rule", origin)
    values = tuple(BARE_SETTINGS.characters.normalize(value)) if test == "char" else (value,)
    return GuesserRule(old, rest[0], (WordTest(_LEXICAL_TESTS[test], values),), origin)


def _read_lexicon(path: str | os.PathLike[str], encoding: str | None) -> dict[str, Entry]:
    lexicon: dict[str, Entry] = {}
    for origin, (word, *tags) in _records(read_lines(path, encoding), os.fspath(path)):
        if not tags:
            raise _refusal("a lexicon line is a word and then its tags, start tag first", origin)
        add_entry(lexicon, word, Entry(tuple(tags)))
    if not lexicon:
        raise GrammarError("the lexicon is empty; restore it, or leave out --lexicon", path)
    return lexicon


def _read_bigrams(path: str | os.PathLike[str], encoding: str | None) -> Iterator[tuple[str, str]]:
    for origin, fields in _records(read_lines(path, encoding), os.fspath(path)):
        if len(fields) != 2:
            raise _refusal("a bigram is two words", origin)
        yield fields[0], fields[1]


def _records(lines: Iterable[tuple[int, str]], path: str) -> Iterator[tuple[Origin, list[str]]]:
    for number, text in lines:
        if fields := split_fields(text):
            yield Origin(path, number, " ".join(fields)), fields


def _refusal(cause: str, origin: Origin) -> GrammarError:
    return GrammarError(f"{cause}\n    {origin.comment[:120]}", origin.path, origin.line)
