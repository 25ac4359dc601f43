"""A whole grammar."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

from fst_tagger.grammar.attributes import ATTRIBUTES
from fst_tagger.grammar.rules import Condition, GuesserRule, Rule
from fst_tagger.grammar.word_tests import WORD_TESTS
from fst_tagger.text.characters import lowercase, normalize


@dataclass(frozen=True)
class Settings:
    immediate: bool = False
    restricted: bool = False
    visible_edge: bool = True
    case_fallback: bool = False
    normalized: bool = True
    column: str = "xpos"
    credit: str = ""


class Entry(NamedTuple):
    """A word's allowed tags, start tag first. An open entry escapes the lexicon restriction."""

    tags: tuple[str, ...]
    open: bool = False


@dataclass(frozen=True, repr=False)
class Grammar:
    """Settings, lexicon and rules. Without a lexicon it is a bare list, which retags its input."""

    settings: Settings = Settings()
    rules: tuple[Rule, ...] = ()
    lexicon: Mapping[str, Entry] | None = None
    guesser: tuple[GuesserRule, ...] = ()
    bigrams: frozenset[tuple[str, str]] = frozenset()
    k_best: tuple[Rule, ...] = ()
    lexicon_path: str | None = field(default=None, compare=False)
    lexicon_lines: Mapping[str, int] = field(default_factory=dict, compare=False)

    def __repr__(self) -> str:
        return f"<Grammar of {self.summary()}>"

    def summary(self) -> str:
        return (
            f"{len(self.lexicon or ()):,} words, {len(self.guesser)} guesser rules, "
            f"{len(self.rules)} contextual rules, {len(self.k_best)} k-best rules"
        )

    @property
    def conditions(self) -> list[Condition]:
        return [condition for rule in self.rules + self.k_best for condition in rule.conditions]

    @cached_property
    def headwords(self) -> dict[str, str]:
        """For case fallback: the word whose entry stands in for each lower-cased spelling."""
        if not self.settings.case_fallback or self.lexicon is None:
            return {}
        return choose_headwords(self.lexicon)


def choose_headwords(words: Iterable[str]) -> dict[str, str]:
    """Of the words that differ in case alone, the last in code point order is the lowest."""
    return {lowercase(word): word for word in sorted(words)}


def add_entry(lexicon: dict[str, Entry], word: str, entry: Entry) -> None:
    """A word that is listed again keeps its start tag and gains the other tags."""
    earlier = lexicon.get(word, entry)
    tags = tuple(dict.fromkeys(earlier.tags + entry.tags))
    lexicon[word] = Entry(tags, earlier.open or entry.open)


def in_normal_form(grammar: Grammar) -> Grammar:
    """Spell every word of the grammar the way that its tokens will be spelt."""
    if not grammar.settings.normalized:
        return grammar
    lexicon: dict[str, Entry] = {}
    for word, entry in (grammar.lexicon or {}).items():
        add_entry(lexicon, normalize(word), entry)
    return replace(
        grammar,
        lexicon=None if grammar.lexicon is None else lexicon,
        lexicon_lines={normalize(word): line for word, line in grammar.lexicon_lines.items()},
        rules=tuple(map(_normal_rule, grammar.rules)),
        k_best=tuple(map(_normal_rule, grammar.k_best)),
        guesser=tuple(map(_normal_guesser_rule, grammar.guesser)),
        bigrams=frozenset((normalize(left), normalize(right)) for left, right in grammar.bigrams),
    )


def _normal_rule(rule: Rule) -> Rule:
    conditions = []
    for condition in rule.conditions:
        values = condition.values
        if ATTRIBUTES[condition.attribute].type.is_spelling:
            values = tuple(normalize(v) if isinstance(v, str) else v for v in values)
        conditions.append(replace(condition, values=values))
    return replace(rule, conditions=tuple(conditions))


def _normal_guesser_rule(rule: GuesserRule) -> GuesserRule:
    tests = (
        replace(test, values=tuple(map(normalize, test.values)))
        if WORD_TESTS[test.name].type.is_spelling
        else test
        for test in rule.tests
    )
    return replace(rule, tests=tuple(tests))
