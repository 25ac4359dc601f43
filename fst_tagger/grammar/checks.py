"""What no single line shows: errors and likely slips across a whole grammar."""

from __future__ import annotations

import warnings
from collections.abc import Collection, Iterator, Sequence
from difflib import get_close_matches
from typing import TypeAlias

from fst_tagger.errors import GrammarError, GrammarWarning
from fst_tagger.grammar.attributes import FEATURE_TESTS, attribute_of, names_features, scan_of
from fst_tagger.grammar.model import Grammar
from fst_tagger.grammar.restriction import barred_rules
from fst_tagger.grammar.rules import EDGE, NOT_YET, GuesserRule, Rule, ScanRule, Value
from fst_tagger.grammar.values import AFFIX, SHAPE, SHARE, TAG, TAG_SET, ValueType, split_share
from fst_tagger.grammar.word_tests import WORD_TESTS
from fst_tagger.limits import (
    MAX_AFFIX,
    MAX_CONDITIONS,
    MAX_GUESSER_RULES,
    MAX_OFFSET,
    MAX_RULES,
    MAX_SCAN_RULES,
    MAX_TAGS,
)
from fst_tagger.text import pieces
from fst_tagger.text.characters import NEWEST

_AnyRule: TypeAlias = Rule | GuesserRule | ScanRule


def check_grammar(grammar: Grammar, path: str | None = None, of_features: bool = False) -> None:
    """Refuse a grammar that has no meaning or passes a limit."""
    for rule in filter(names_features, grammar.k_best):
        raise _refusal("a k-best rule cannot test features; test tags", rule, path)
    for rule in () if of_features else filter(names_features, grammar.rules):
        cause = "`set`, `has` and `had` are for the features that a grammar's table gives"
        raise _refusal(f"{cause}; use them in its `feature-rules`", rule, path)
    for count, limit, what in (
        (len(grammar.rules) + len(grammar.k_best), MAX_RULES, "rules"),
        (len(grammar.guesser), MAX_GUESSER_RULES, "guesser rules"),
        (len(tag_set(grammar)), MAX_TAGS, "tags"),
    ):
        if count > limit:
            raise GrammarError(f"{count:,} {what} are more than the limit of {limit:,}", path)
    if grammar.lexicon is None:
        if grammar.guesser or grammar.settings.restricted or grammar.settings.case_fallback:
            cause = "a guesser, the restriction and case fallback need a lexicon; name one"
            raise GrammarError(cause, path)
    elif not grammar.guesser or grammar.guesser[0].old is not None or grammar.guesser[0].tests:
        cause = "the guesser must begin with a tag for every unknown word, such as `* -> NN`"
        if grammar.guesser:
            raise _refusal(cause, grammar.guesser[0], path)
        raise GrammarError(cause, path)
    if grammar.settings.case_tags and not grammar.settings.borrows_entry:
        raise GrammarError("`case-tags` needs `case-fallback = entry`; set that too", path)
    if not grammar.settings.shares and any(x.shares for x in (grammar.lexicon or {}).values()):
        raise GrammarError("the lexicon has shares, so it needs `shares = yes`; set that", path)
    for rule in grammar.k_best:
        if rule.old is None:
            raise _refusal("a k-best rule cannot apply to any tag; name its old tag", rule, path)
        if rule.more:
            raise _refusal("a k-best rule adds one tag; write a rule for each", rule, path)
    for rule in grammar.rules:
        if rule.more:
            _check_changes(rule, grammar, path)
    check_scans(grammar.scans, path)
    _check_scan_tests(grammar, path)
    for each in _every_rule(grammar):
        if not isinstance(each, GuesserRule):
            _check_rule(each, grammar.lexicon is None, path)
        for wanted, value in _typed_values(each):
            if wanted is AFFIX and len(value or "") > MAX_AFFIX:
                raise _refusal(f"an affix is past the limit of {MAX_AFFIX} characters", each, path)
            if wanted is SHARE and not grammar.settings.shares:
                cause = "`share` needs a lexicon with shares; write them, and set `shares = yes`"
                raise _refusal(cause, each, path)
            if wanted is SHAPE and value not in (EDGE, *grammar.settings.characters.shapes):
                cause = f"Unicode {grammar.settings.unicode} has no shape `{value}`"
                raise _refusal(f"{cause}; set `unicode = {NEWEST}`", each, path)


def _check_changes(rule: Rule, grammar: Grammar, path: str | None) -> None:
    changes = rule.changes
    if None in changes or len(changes) <= len(rule.more) or any(changes[x] == x for x in changes):
        cause = "a rule with several changes must name each old tag once, and give it another"
        raise _refusal(cause, rule, path)
    if grammar.settings.restricted:
        cause = "a rule with several changes needs `restriction = no`; or write a rule for each"
        raise _refusal(cause, rule, path)
    if len(rule.conditions) + grammar.settings.immediate * len(rule.fed_tests()) > MAX_CONDITIONS:
        cause = f"a rule has more than the limit of {MAX_CONDITIONS} tests"
        raise _refusal(f"{cause}, where one that sees its own changes counts twice", rule, path)


def check_scans(scans: Sequence[ScanRule], path: str | None) -> None:
    if len(scans) > MAX_SCAN_RULES:
        cause = f"{len(scans):,} lines of scans are more than the limit of {MAX_SCAN_RULES:,}"
        raise GrammarError(f"{cause}; join some with `or`", path)
    for rule in scans:
        for test in rule.conditions:
            if test.attribute in FEATURE_TESTS:
                cause = f"a scan cannot test `{test.attribute}`; list the analyses in start[0]"
                raise _refusal(cause, rule, path)
            if test.offsets != (0,) or attribute_of(test.attribute).reads in ("rules", "scan"):
                cause = "a scan runs before the rules, and sees one word at a time"
                raise _refusal(f"{cause}; test start[0], word[0] or the like", rule, path)
        if rule.old is not None:
            _check_scan_values(scans, rule.scan, [rule.old], rule, path)


def _check_scan_tests(grammar: Grammar, path: str | None) -> None:
    for number, rule in enumerate(grammar.rules + grammar.k_best):
        for condition in rule.conditions:
            if scan := scan_of(condition.attribute):
                if number >= len(grammar.rules):
                    cause = "a k-best rule cannot test a scan; test the tags beside the token"
                    raise _refusal(cause, rule, path)
                _check_scan_values(grammar.scans, scan, condition.values, rule, path)


def _check_scan_values(
    scans: Sequence[ScanRule], scan: str, values: Sequence[Value], rule: _AnyRule, path: str | None
) -> None:
    known = dict.fromkeys(each.new for each in scans if each.scan == scan)
    if not known:
        cause = f"there is no scan `{scan}`; define it, as in `scan {scan}: * -> x if start[0] = X`"
        raise _refusal(cause, rule, path)
    for value in values:
        if value != NOT_YET and value not in known:
            choices = ", ".join({NOT_YET: None} | known)
            cause = f"the scan `{scan}` is never `{value or 'EDGE'}`; use one of {choices}"
            raise _refusal(cause, rule, path)


def _every_rule(grammar: Grammar) -> tuple[_AnyRule, ...]:
    return grammar.guesser + grammar.scans + grammar.rules + grammar.k_best


def _typed_values(rule: _AnyRule) -> Iterator[tuple[ValueType, Value]]:
    if not isinstance(rule, GuesserRule):
        for condition in rule.conditions:
            yield from ((attribute_of(condition.attribute).type, x) for x in condition.values)
    else:
        for test in rule.tests:
            yield from ((WORD_TESTS[test.name].type, x) for x in test.values)
            yield TAG, test.stem_tag


def _check_rule(rule: Rule | ScanRule, bare: bool, path: str | None) -> None:
    if len(rule.conditions) > MAX_CONDITIONS:
        raise _refusal(f"a rule has more than the limit of {MAX_CONDITIONS} tests", rule, path)
    for condition in rule.conditions:
        if any(abs(offset) > MAX_OFFSET for offset in condition.offsets):
            raise _refusal(f"an offset is past the limit of {MAX_OFFSET} tokens", rule, path)
        if bare and attribute_of(condition.attribute).needs_lexicon:
            cause = f"`{condition.attribute}` needs a lexicon, and a bare rule list has none"
            raise _refusal(cause, rule, path)


def _refusal(cause: str, rule: _AnyRule, path: str | None) -> GrammarError:
    return GrammarError(cause, rule.origin.path or path, rule.origin.line)


def tag_set(grammar: Grammar) -> set[str]:
    """Every tag that the grammar mentions."""
    tags = {tag for entry in (grammar.lexicon or {}).values() for tag in entry.tags}
    tags.update(rule.new for rule in grammar.guesser + grammar.rules + grammar.k_best)
    tags.update(new for rule in grammar.rules for _, new in rule.more)
    return tags.union(grammar.settings.case_tags, *map(_tested_tags, _every_rule(grammar)))


def warn_of_slips(grammar: Grammar) -> None:
    for slip in find_slips(grammar):
        warnings.warn(slip, GrammarWarning, stacklevel=3)


def find_slips(grammar: Grammar) -> Iterator[str]:
    """Warnings about rules that wait for something that cannot occur."""
    listed = {tag for entry in (grammar.lexicon or {}).values() for tag in entry.tags}
    lexical = listed | {rule.new for rule in grammar.guesser}
    produced = lexical | {new for rule in grammar.rules for new in rule.changes.values()}
    # NN|VB is a set of tags, and rules may narrow it.
    members = {member for tag in lexical for member in tag.split("|")}
    # A tag that a rule without tests takes away again is there to carry a note between rules.
    temporary = {old for rule in grammar.rules if not rule.conditions for old in rule.changes}
    barred = {id(rule): cause for rule, cause in barred_rules(grammar)}
    for rule in _every_rule(grammar):
        causes = list(_caseless_slips(rule, grammar))
        if grammar.lexicon is not None:
            for tag in sorted(_tested_tags(rule) - produced):
                causes.append(f"nothing produces the tag {tag}{_suggestion(tag, produced)}")
            for new in rule.changes.values() if isinstance(rule, Rule) else ():
                if new not in temporary and not members.issuperset(new.split("|")):
                    hint = _suggestion(new, listed)
                    causes.append(f"no word in the lexicon has the tag {new}{hint}")
        if id(rule) in barred:
            causes.append(barred[id(rule)])
        if isinstance(rule, Rule) and not grammar.settings.visible_edge:
            if any(EDGE in condition.values for condition in rule.conditions):
                causes.append("EDGE never matches under `edge = hidden`")
        for cause in causes:
            yield str(_refusal(f"warning: {cause}", rule, None))
    if splitter := grammar.splitter:
        kinds = {*pieces.KINDS, *(pieces.TOUCHING + kind for kind in pieces.KINDS)}
        yield from _splitter_slips(splitter.token_rules, pieces.KINDS, pieces.PIECE_TAGS)
        yield from _splitter_slips(splitter.sentence_rules, kinds, pieces.TOKEN_TAGS)


def _splitter_slips(
    rules: Grammar, given: Collection[str], decisions: Collection[str]
) -> Iterator[str]:
    produced = {*given, *decisions, *(new for x in rules.rules for new in x.changes.values())}
    used = {*decisions}.union(*map(_tested_tags, _every_rule(rules)))
    lowercase = rules.settings.characters.lowercase
    for rule in rules.scans + rules.rules:
        causes = [
            f"nothing produces the tag {tag}{_suggestion(tag, produced)}"
            for tag in sorted(_tested_tags(rule) - produced)
        ]
        for new in sorted({*rule.changes.values()} - used) if isinstance(rule, Rule) else ():
            causes.append(f"the tag {new} decides nothing here; use {', '.join(decisions)}")
        for wanted, value in _typed_values(rule):
            if wanted.is_spelling and isinstance(value, str) and value != lowercase(value):
                causes.append(f"a splitter's rules see text in lower case, so never {value}")
        yield from (str(_refusal(f"warning: {cause}", rule, None)) for cause in causes)


def find_own_slips(own: Grammar, tags: Collection[str]) -> Iterator[str]:
    """The same for own rules. They may bring new tags, but a near miss is likely a slip."""
    known = set(filter(None, tags))
    by_capitals = {tag.upper(): tag for tag in sorted(known)}
    produced = known | {new for rule in own.rules for new in rule.changes.values()}
    for rule in _every_rule(own):
        causes = [
            f"the model has no tag {tag}{_suggestion(tag.upper(), known)}"
            for tag in sorted(_tested_tags(rule) - produced)
        ]
        for new in sorted({*rule.changes.values()} - known) if isinstance(rule, Rule) else ():
            for close in get_close_matches(new.upper(), by_capitals, n=1, cutoff=0.8):
                causes.append(f"{new} is a new tag; is it {by_capitals[close]}?")
        yield from (str(_refusal(f"warning: {cause}", rule, None)) for cause in causes)
    yield from find_slips(own)


def _caseless_slips(rule: _AnyRule, grammar: Grammar) -> Iterator[str]:
    for condition in () if isinstance(rule, GuesserRule) else rule.conditions:
        for word in condition.values if condition.attribute == "caseless" else ():
            if isinstance(word, str) and word not in grammar.spellings:
                yield f"`caseless` is never {word}; it is a word of the lexicon, in lower case"


def _suggestion(tag: str, known: set[str]) -> str:
    close = get_close_matches(tag, sorted(known), n=1)
    return f"; is it {close[0]}?" if close else ""


def _tested_tags(rule: _AnyRule) -> set[str]:
    tags: set[str | None] = set() if isinstance(rule, ScanRule) else {rule.old}
    tags.update(rule.changes if isinstance(rule, Rule) else ())
    for wanted, value in _typed_values(rule):
        if wanted in (TAG, TAG_SET):
            tags.update(value if isinstance(value, frozenset) else [value])
        elif wanted is SHARE and isinstance(value, str):
            tags.add(split_share(value)[0])
    return {tag for tag in tags if tag is not None}
