"""What a contextual rule can test. The syntax, checks, learner and compiler all read this table.

reference.py says what each attribute means once more, in its own way, and a test compares the two.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Collection, Hashable, Iterable
from dataclasses import dataclass
from functools import cached_property
from itertools import count
from typing import Literal, NamedTuple

from fst_tagger.grammar.rules import EDGE, Condition, Value
from fst_tagger.grammar.values import AFFIX, SHAPE, SOURCE, TAG, TAG_SET, WORD, ValueType
from fst_tagger.limits import MAX_AFFIX


class Token(NamedTuple):
    """What looking a word up says of it. No rule changes this."""

    word: str
    start: str
    allowed: frozenset[str]
    open: bool
    source: str
    shape: str


@dataclass(frozen=True)
class Attribute:
    """`values` gives all that a token has: `suffix` has g, ng, ing and sing for "sing".

    `reads` is what decides them: the word's entry or guess, its spelling, or the rules so far.
    """

    type: ValueType
    reads: Literal["entry", "spelling", "rules"]
    values: Callable[[Token], Collection[Value]]
    needs_lexicon: bool = False


def _suffixes(token: Token) -> list[str]:
    return [token.word[-length:] for length in range(1, min(len(token.word), MAX_AFFIX) + 1)]


ATTRIBUTES = {
    "tag": Attribute(TAG, "rules", lambda token: ()),
    "word": Attribute(WORD, "spelling", lambda token: (token.word,)),
    "start": Attribute(TAG, "entry", lambda token: (token.start,)),
    "allowed": Attribute(TAG_SET, "entry", lambda t: (t.allowed,) if t.allowed else (), True),
    "can": Attribute(TAG, "entry", lambda token: sorted(token.allowed), True),
    "shape": Attribute(SHAPE, "spelling", lambda token: (token.shape,)),
    "suffix": Attribute(AFFIX, "spelling", _suffixes),
    "source": Attribute(SOURCE, "entry", lambda token: (token.source,), True),
}


class Tested:
    """The values that some conditions ask for. To them, tokens differ in nothing else."""

    def __init__(self, conditions: Iterable[Condition]) -> None:
        self._wanted: dict[str, set[Value]] = defaultdict(set)
        for condition in conditions:
            self._wanted[condition.attribute].update(set(condition.values) - {EDGE})
        self._names: dict[str, list[str]] = defaultdict(list)
        for name in self._wanted:
            self._names[ATTRIBUTES[name].reads].append(name)

    def named(self, attribute: str) -> list[str]:
        return sorted(value for value in self._wanted.get(attribute, ()) if isinstance(value, str))

    def values(self, attribute: str, token: Token) -> tuple[Value, ...]:
        """Those of the token's values that some condition asks for."""
        wanted = self._wanted.get(attribute, ())
        return tuple(filter(wanted.__contains__, ATTRIBUTES[attribute].values(token)))

    def of_entry(self, token: Token) -> Hashable:
        """All that the conditions, the restriction and the runtime can tell of a token's entry."""
        tested = (self.values(name, token) for name in self._names["entry"])
        return token.start, token.allowed, token.open, token.source, *tested

    def of_spelling(self, token: Token) -> Hashable:
        return tuple(self.values(name, token) for name in self._names["spelling"])

    def unnamed(self, ending: str) -> str:
        """A word that no condition names, whose tested suffixes are those of `ending`."""
        return self._unused + ending

    @cached_property
    def _unused(self) -> str:
        spelt = set("".join([*self.named("word"), *self.named("suffix")]))
        return next(chr(code) for code in count(0xE000) if chr(code) not in spelt)
