"""Import the files of GATE's tagger (Hepple 2000), which have Brill's syntax.

Its rules are independent: each sees the start tags, and only the first that applies to a token
counts. So `NN VB PREVTAG TO` becomes

    NN -> VB if start[0] = NN and can[0] = VB and start[-1] = TO

A rule such as `NN NN PREVTAG DT` changes nothing, but keeps later rules away. It gives the token
a temporary tag, which no other rule knows, and a last rule takes that away again.
"""

from __future__ import annotations

import os
import string
from dataclasses import replace

from fst_tagger.formats.files.decoding import read_lines
from fst_tagger.grammar.checks import check_grammar, tag_set
from fst_tagger.grammar.importers import brill_syntax
from fst_tagger.grammar.importers.brill import CAPITAL
from fst_tagger.grammar.importers.temporary_tags import unused_mark
from fst_tagger.grammar.model import Entry, Grammar, Settings
from fst_tagger.grammar.rules import Condition, GuesserRule, Rule, WordTest

_SETTINGS = Settings(normalized=False)
# GATE takes the first that fits, and here the last wins.
_GUESSER = (
    GuesserRule(None, "NN"),
    GuesserRule(None, "VBG", (WordTest("suffix", ("ing",)),)),
    GuesserRule(None, "RB", (WordTest("suffix", ("ly",)),)),
    GuesserRule(None, "NNS", (WordTest("suffix", ("s",)),)),
    GuesserRule(
        None, "JJ", (WordTest("suffix", tuple("ed us ic ble ive ary ful ical less".split())),)
    ),
    GuesserRule(None, "CD", (WordTest("contains", tuple(string.digits)),)),
    GuesserRule(None, "JJ", (WordTest("pattern", ("(?s).+-.",)),)),
    GuesserRule(None, "NNP", (CAPITAL,)),
)


def import_hepple(
    contextual: str | os.PathLike[str],
    *,
    lexicon: str | os.PathLike[str],
    encoding: str | None = None,
) -> Grammar:
    """The grammar that tags as GATE's tagger does with this `ruleset` and `lexicon`.

    >>> grammar = fst_tagger.import_hepple("CONTEXTUALRULEFILE", lexicon="LEXICON")
    """
    entries = {
        word: Entry(tuple(dict.fromkeys(tags)))
        for word, *tags in brill_syntax.read_entries(lexicon, encoding)
    }
    rules = brill_syntax.parse_rules(read_lines(contextual, encoding), os.fspath(contextual))
    grammar = Grammar(_SETTINGS, rules, entries, _GUESSER)
    mark = unused_mark(tag_set(grammar))
    kept = sorted({rule.new for rule in rules if rule.old == rule.new})
    restoring = (Rule(tag + mark, tag) for tag in kept)
    grammar = replace(grammar, rules=(*(_independent(rule, mark) for rule in rules), *restoring))
    check_grammar(grammar, os.fspath(contextual))
    return grammar


def _independent(rule: Rule, mark: str) -> Rule:
    own = Condition("start", (0,), (rule.old,)), Condition("can", (0,), (rule.new,))
    context = (
        replace(c, attribute="start") if c.attribute == "tag" else c for c in rule.conditions
    )
    new = rule.new + mark if rule.old == rule.new else rule.new
    return replace(rule, new=new, conditions=(*own, *context))
