"""What a contextual rule can test. The syntax, checks, learner and compiler all read this table.

reference.py says what each attribute means once more, in its own way, and a test compares the two.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Collection, Hashable, Iterable
from dataclasses import dataclass
from functools import cache, cached_property
from itertools import count
from typing import Literal, NamedTuple, TypeAlias

from fst_tagger.formats.analyses import items_of, tag_of
from fst_tagger.grammar.rules import EDGE, Condition, Rule, Value
from fst_tagger.grammar.values import (
    AFFIX,
    GRADES,
    PARTS,
    SCAN_VALUE,
    SHAPE,
    SHARE,
    SOURCE,
    TAG,
    TAG_SET,
    WORD,
    ValueType,
    share_value,
)
from fst_tagger.limits import MAX_AFFIX

Last: TypeAlias = tuple[tuple[str, str], ...]  # each scan, with its value
Shares: TypeAlias = tuple[tuple[str, int], ...]  # tags, each with its percentage of a word's uses


class TokenFacts(NamedTuple):
    """What looking a word up says of it, and what the scans have seen. No rule changes this."""

    word: str
    start: str
    allowed: frozenset[str]
    open: bool
    source: str
    shape: str
    # These two are None for a word that is guessed or given.
    caseless: str | None = None
    usual: str | None = None
    last: Last = ()
    own: bool = False  # the user gave it its tag, so no rule names it and no rule changes it
    shares: Shares = ()


def own_token(word: str, tag: str, shape: str) -> TokenFacts:
    """One of the user's own words, which its neighbours see as a listed word with one tag."""
    return TokenFacts(word, tag, frozenset([tag]), False, "lexicon", shape, None, tag, own=True)


@dataclass(frozen=True)
class Attribute:
    """`values` gives all that a token has: `suffix` has g, ng, ing and sing for "sing".

    `reads` is what decides them: the word's entry or guess, its spelling, the tokens before it,
    or the rules so far.
    """

    type: ValueType
    reads: Literal["entry", "spelling", "scan", "rules"]
    values: Callable[[TokenFacts], Collection[Value]]
    needs_lexicon: bool = False


def _suffixes(token: TokenFacts) -> list[str]:
    return [token.word[-length:] for length in range(1, min(len(token.word), MAX_AFFIX) + 1)]


@cache
def grades_reached(shares: Shares) -> tuple[str, ...]:
    reached = ((tag, grade) for tag, share in sorted(shares) for grade in GRADES if share >= grade)
    return tuple(share_value(*each) for each in reached)


def _if_any(value: Value) -> tuple[Value, ...]:
    return (value,) if value else ()


ATTRIBUTES = {
    "tag": Attribute(TAG, "rules", lambda token: ()),
    "word": Attribute(WORD, "spelling", lambda token: () if token.own else (token.word,)),
    "start": Attribute(TAG, "entry", lambda token: (token.start,)),
    "allowed": Attribute(TAG_SET, "entry", lambda token: _if_any(token.allowed), True),
    "can": Attribute(TAG, "entry", lambda token: sorted(token.allowed), True),
    "share": Attribute(SHARE, "entry", lambda token: grades_reached(token.shares), True),
    "shape": Attribute(SHAPE, "spelling", lambda token: (token.shape,)),
    "suffix": Attribute(AFFIX, "spelling", _suffixes),
    "source": Attribute(SOURCE, "entry", lambda token: (token.source,), True),
    "caseless": Attribute(WORD, "entry", lambda token: _if_any(token.caseless), True),
    "usual": Attribute(TAG, "entry", lambda token: _if_any(token.usual), True),
}
# Only feature rules have these. Each tests some parts of the analysis that the other names whole.
FEATURE_TESTS = {"has": "tag", "had": "start"}


@cache
def _simplest_parts(analysis: str) -> list[Value]:
    """Those that the learner tries: the tag, alone or with one feature."""
    tag, items = tag_of(analysis), [item for item in items_of(analysis) if "=" in item]
    return [frozenset([tag]), *(frozenset([tag, item]) for item in items)]


def names_features(rule: Rule) -> bool:
    return bool(rule.sets) or any(test.attribute in FEATURE_TESTS for test in rule.conditions)


def scan_of(attribute: str) -> str | None:
    """`last[verb]` is the attribute that reads the scan `verb`."""
    return attribute[5:-1] if attribute.startswith("last[") else None


@cache
def attribute_of(name: str) -> Attribute:
    if name == "has":
        return Attribute(PARTS, "rules", lambda token: ())
    if name == "had":
        return Attribute(PARTS, "entry", lambda token: _simplest_parts(token.start))
    if (scan := scan_of(name)) is None:
        return ATTRIBUTES[name]
    return Attribute(SCAN_VALUE, "scan", lambda token: [x for s, x in token.last if s == scan])


class Tested:
    """The values that some conditions ask for. To them, tokens differ in nothing else."""

    def __init__(self, conditions: Iterable[Condition]) -> None:
        self._wanted: dict[str, set[Value]] = defaultdict(set)
        for condition in conditions:
            self._wanted[condition.attribute].update(set(condition.values) - {EDGE})
        self._names: dict[str, list[str]] = defaultdict(list)
        for name in self._wanted:
            self._names[attribute_of(name).reads].append(name)

    def named(self, attribute: str) -> list[str]:
        return sorted(value for value in self._wanted.get(attribute, ()) if isinstance(value, str))

    def values(self, attribute: str, token: TokenFacts) -> tuple[Value, ...]:
        """Those of the token's values that some condition asks for."""
        wanted = self._wanted.get(attribute, ())
        return tuple(filter(wanted.__contains__, attribute_of(attribute).values(token)))

    def passes(self, token: TokenFacts, conditions: Iterable[Condition]) -> bool:
        return all(
            not set(c.values).isdisjoint(self.values(c.attribute, token)) for c in conditions
        )

    def of_token(self, token: TokenFacts) -> Hashable:
        return tuple(self.values(name, token) for name in self._wanted)

    def of_entry(self, token: TokenFacts) -> Hashable:
        """All that the conditions, the restriction and the runtime can tell of a token's entry."""
        tested = (self.values(name, token) for name in self._names["entry"])
        return token.start, token.allowed, token.open, token.source, token.own, *tested

    def of_spelling(self, token: TokenFacts) -> Hashable:
        return tuple(self.values(name, token) for name in self._names["spelling"])

    def unnamed(self, ending: str) -> str:
        """A word that no condition names, whose tested suffixes are those of `ending`."""
        return self._unused + ending

    @cached_property
    def _unused(self) -> str:
        spelt = set("".join([*self.named("word"), *self.named("suffix")]))
        return next(chr(code) for code in count(0xE000) if chr(code) not in spelt)
