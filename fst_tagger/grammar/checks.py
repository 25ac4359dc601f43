"""What no single line shows: errors and likely slips across a whole grammar."""

from __future__ import annotations

import warnings
from collections.abc import Iterator
from difflib import get_close_matches

from fst_tagger.errors import GrammarError, GrammarWarning
from fst_tagger.grammar.attributes import ATTRIBUTES
from fst_tagger.grammar.model import Grammar
from fst_tagger.grammar.rules import EDGE, GuesserRule, Rule, Value
from fst_tagger.grammar.values import AFFIX, TAG, TAG_SET, ValueType
from fst_tagger.grammar.word_tests import WORD_TESTS
from fst_tagger.limits import (
    MAX_AFFIX,
    MAX_CONDITIONS,
    MAX_GUESSER_RULES,
    MAX_OFFSET,
    MAX_RULES,
    MAX_TAGS,
)


def check_grammar(grammar: Grammar, path: str | None = None) -> None:
    """Refuse a grammar that has no meaning or passes a limit."""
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
    for rule in grammar.rules + grammar.k_best:
        _check_rule(rule, grammar.lexicon is None, path)
    for each in grammar.guesser + grammar.rules + grammar.k_best:
        for wanted, value in _typed_values(each):
            if wanted is AFFIX and len(value or "") > MAX_AFFIX:
                raise _refusal(f"an affix is past the limit of {MAX_AFFIX} characters", each, path)


def _typed_values(rule: Rule | GuesserRule) -> Iterator[tuple[ValueType, Value]]:
    if isinstance(rule, Rule):
        for condition in rule.conditions:
            yield from ((ATTRIBUTES[condition.attribute].type, x) for x in condition.values)
    else:
        for test in rule.tests:
            yield from ((WORD_TESTS[test.name].type, x) for x in test.values)
            yield TAG, test.stem_tag


def _check_rule(rule: Rule, bare: bool, path: str | None) -> None:
    if len(rule.conditions) > MAX_CONDITIONS:
        raise _refusal(f"a rule has more than the limit of {MAX_CONDITIONS} tests", rule, path)
    for condition in rule.conditions:
        if any(abs(offset) > MAX_OFFSET for offset in condition.offsets):
            raise _refusal(f"an offset is past the limit of {MAX_OFFSET} tokens", rule, path)
        if bare and ATTRIBUTES[condition.attribute].needs_lexicon:
            cause = f"`{condition.attribute}` needs a lexicon, and a bare rule list has none"
            raise _refusal(cause, rule, path)


def _refusal(cause: str, rule: Rule | GuesserRule, path: str | None) -> GrammarError:
    return GrammarError(cause, rule.origin.path or path, rule.origin.line)


def tag_set(grammar: Grammar) -> set[str]:
    """Every tag that the grammar mentions."""
    tags = {tag for entry in (grammar.lexicon or {}).values() for tag in entry.tags}
    for rule in grammar.guesser + grammar.rules + grammar.k_best:
        tags.update(_tested_tags(rule), [rule.new])
    return tags


def warn_of_slips(grammar: Grammar) -> None:
    for slip in find_slips(grammar):
        warnings.warn(slip, GrammarWarning, stacklevel=3)


def find_slips(grammar: Grammar) -> Iterator[str]:
    """Warnings about rules that wait for something that cannot occur."""
    rules = grammar.guesser + grammar.rules + grammar.k_best
    listed = {tag for entry in (grammar.lexicon or {}).values() for tag in entry.tags}
    lexical = listed | {rule.new for rule in grammar.guesser}
    produced = lexical | {rule.new for rule in grammar.rules}
    for rule in rules:
        causes = []
        if grammar.lexicon is not None:
            for tag in sorted(_tested_tags(rule) - produced):
                causes.append(f"nothing produces the tag {tag}{_suggestion(tag, produced)}")
            if isinstance(rule, Rule) and rule.new not in lexical:
                hint = _suggestion(rule.new, listed)
                causes.append(f"no word in the lexicon has the tag {rule.new}{hint}")
        if isinstance(rule, Rule) and not grammar.settings.visible_edge:
            if any(EDGE in condition.values for condition in rule.conditions):
                causes.append("EDGE never matches under `edge = hidden`")
        for cause in causes:
            yield str(_refusal(f"warning: {cause}", rule, None))


def _suggestion(tag: str, known: set[str]) -> str:
    close = get_close_matches(tag, sorted(known), n=1)
    return f"; is it {close[0]}?" if close else ""


def _tested_tags(rule: Rule | GuesserRule) -> set[str]:
    tags: set[str | None] = {rule.old}
    for wanted, value in _typed_values(rule):
        if wanted in (TAG, TAG_SET):
            tags.update(value if isinstance(value, frozenset) else [value])
    return {tag for tag in tags if tag is not None}
