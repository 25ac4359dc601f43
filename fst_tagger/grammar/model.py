"""A whole grammar."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple, TypeVar

from fst_tagger.grammar.attributes import Shares, TokenFacts, attribute_of
from fst_tagger.grammar.morphology import Table
from fst_tagger.grammar.multiwords import Multiwords
from fst_tagger.grammar.rules import Condition, GuesserRule, Rule, ScanRule
from fst_tagger.grammar.word_tests import WORD_TESTS
from fst_tagger.text.characters import OLDEST, Characters, characters_of

_Conditional = TypeVar("_Conditional", Rule, ScanRule)


@dataclass(frozen=True)
class Settings:
    immediate: bool = False
    restricted: bool = False
    visible_edge: bool = True
    case_fallback: bool = False
    normalized: bool = True
    column: str = "xpos"
    credit: str = ""
    # Whether case fallback takes the whole entry, and the tags that it then adds to it.
    borrows_entry: bool = False
    case_tags: tuple[str, ...] = ()
    unicode: str = OLDEST
    shares: bool = False  # whether `10%` in the lexicon is a share, and not a tag

    @property
    def characters(self) -> Characters:
        return characters_of(self.unicode)


class Entry(NamedTuple):
    """A word's allowed tags, start tag first. An open entry escapes the lexicon restriction.

    `shares` says how often the word takes some of the tags after the first.
    """

    tags: tuple[str, ...]
    open: bool = False
    shares: Shares = ()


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
    scans: tuple[ScanRule, ...] = ()
    chosen_headwords: frozenset[str] = frozenset()
    lemmas: Table | None = None
    features: Table | None = None
    # Bare lists, which read what the grammar has tagged.
    feature_rules: Grammar | None = None
    chunker: Grammar | None = None
    # What it was read from, which nothing that is made of it may replace.
    files: tuple[str, ...] = field(default=(), compare=False)
    # A bare list that corrects the grammar's tags, before anything else reads them.
    own_rules: Grammar | None = None
    splitter: Splitter | None = None  # without one, raw text is split as English

    def __repr__(self) -> str:
        return f"<Grammar of {self.summary()}>"

    def summary(self) -> str:
        return (
            f"{len(self.lexicon or ()):,} words, {len(self.guesser)} guesser rules, "
            f"{len(self.rules)} contextual rules, {len(self.k_best)} k-best rules"
        )

    @property
    def conditions(self) -> list[Condition]:
        rules: tuple[ScanRule | Rule, ...] = self.scans + self.rules + self.k_best
        return [condition for rule in rules for condition in rule.conditions]

    @cached_property
    def spellings(self) -> dict[str, str]:
        """The headword of each lower-cased spelling, which stands for it in all its cases.

        Unless one is chosen, that is the last in code point order, which has the fewest capitals.
        """
        lowercase = self.settings.characters.lowercase
        words = *sorted(self.lexicon or ()), *sorted(self.chosen_headwords)
        return {lowercase(word): word for word in words}

    @property
    def headwords(self) -> dict[str, str]:
        """The spellings that case fallback finds."""
        return self.spellings if self.settings.case_fallback else {}


@dataclass(frozen=True, repr=False)
class Splitter:
    """Two bare lists and a table, which split raw text. reference_splitter.py says how."""

    token_rules: Grammar
    sentence_rules: Grammar
    multiwords: Multiwords = field(default_factory=Multiwords)

    def summary(self) -> str:
        return (
            f"{len(self.token_rules.rules)} token rules, {len(self.sentence_rules.rules)} sentence "
            f"rules, {len(self.multiwords)} lines of multiword tokens"
        )


def listed_token(
    word: str, entry: Entry, usual: str, source: str, settings: Settings
) -> TokenFacts:
    """A word that has this entry, or by case fallback borrows it from its headword."""
    shape, caseless = settings.characters.shape(word), settings.characters.lowercase(word)
    token = TokenFacts(word, entry.tags[0], frozenset(), True, source, shape, caseless, usual)
    if source == "case" and not settings.borrows_entry:
        return token
    allowed = frozenset(entry.tags + settings.case_tags * (source == "case"))
    return token._replace(allowed=allowed, open=entry.open, shares=entry.shares)


def unlisted_token(word: str, tag: str, source: str, settings: Settings) -> TokenFacts:
    return TokenFacts(word, tag, frozenset(), True, source, settings.characters.shape(word))


def add_entry(lexicon: dict[str, Entry], word: str, entry: Entry) -> None:
    """A word that is listed again keeps its start tag and its shares, and gains the others."""
    earlier = lexicon.get(word, entry)
    tags = tuple(dict.fromkeys(earlier.tags + entry.tags))
    known = dict(reversed(earlier.shares + entry.shares))
    shares = tuple((tag, known[tag]) for tag in tags[1:] if tag in known) if known else ()
    lexicon[word] = Entry(tags, earlier.open or entry.open, shares)


def in_normal_form(grammar: Grammar) -> Grammar:
    """Spell every word of the grammar the way that its tokens will be spelt."""
    if not grammar.settings.normalized:
        return grammar
    normalize = grammar.settings.characters.normalize
    lexicon: dict[str, Entry] = {}
    for word, entry in (grammar.lexicon or {}).items():
        add_entry(lexicon, normalize(word), entry)
    return replace(
        grammar,
        lexicon=None if grammar.lexicon is None else lexicon,
        lexicon_lines={normalize(word): line for word, line in grammar.lexicon_lines.items()},
        scans=tuple(_normal_rule(rule, normalize) for rule in grammar.scans),
        rules=tuple(_normal_rule(rule, normalize) for rule in grammar.rules),
        k_best=tuple(_normal_rule(rule, normalize) for rule in grammar.k_best),
        guesser=tuple(_normal_guesser_rule(rule, normalize) for rule in grammar.guesser),
        chosen_headwords=frozenset(map(normalize, grammar.chosen_headwords)),
        bigrams=frozenset((normalize(left), normalize(right)) for left, right in grammar.bigrams),
    )


def _normal_rule(rule: _Conditional, normalize: Callable[[str], str]) -> _Conditional:
    conditions = []
    for condition in rule.conditions:
        values = condition.values
        if attribute_of(condition.attribute).type.is_spelling:
            values = tuple(normalize(v) if isinstance(v, str) else v for v in values)
        conditions.append(replace(condition, values=values))
    return replace(rule, conditions=tuple(conditions))


def _normal_guesser_rule(rule: GuesserRule, normalize: Callable[[str], str]) -> GuesserRule:
    tests = (
        replace(test, values=tuple(map(normalize, test.values)))
        if WORD_TESTS[test.name].type.is_spelling
        else test
        for test in rule.tests
    )
    return replace(rule, tests=tuple(tests))
