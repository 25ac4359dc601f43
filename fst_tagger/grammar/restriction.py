"""Find the rules that the lexicon's restriction never lets fire.

Only tests on the token itself are weighed, and any other is taken to hold. So a rule that is named
here cannot fire in any sentence, though some that cannot fire are not named.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cached_property

from fst_tagger.grammar.attributes import TokenFacts, attribute_of
from fst_tagger.grammar.fields import quote
from fst_tagger.grammar.model import Entry, Grammar, listed_token, unlisted_token
from fst_tagger.grammar.rules import Condition, Rule, Value

_NAMING = "word", "caseless"
_WORDS_SHOWN = 3


def barred_rules(grammar: Grammar) -> Iterator[tuple[Rule, str]]:
    """Each such rule, with the cause and the remedy."""
    if not grammar.settings.restricted or grammar.lexicon is None:
        return
    vocabulary = _Vocabulary(grammar)
    given_to_open: set[str] = set()
    for number, rule in enumerate(grammar.rules + grammar.k_best):
        tests = [test for test in rule.conditions if test.offsets == (0,)]
        tokens = vocabulary.passing(tests)
        is_k_best = number >= len(grammar.rules)
        # K-best rules come after own rules, which may leave any tag.
        old = None if is_k_best and grammar.own_rules else rule.old
        holders = (x for x in tokens if _may_have(x, old, given_to_open))
        if any(x.open or rule.new in x.allowed for x in holders):
            if not is_k_best and any(x.open for x in tokens):
                given_to_open.add(rule.new)
        elif any(_may_have(x, old, given_to_open) for x in tokens):
            wanted = f"both {quote(old)} and " if old else ""
            remedy = f"add {quote(rule.new)} to the entry, or end the entry with * to open it"
            yield rule, _cause(tests, wanted + quote(rule.new), remedy)
        elif old and tokens and not any(x.open for x in tokens):
            yield rule, _cause(tests, quote(old), "correct the old tag, or delete the rule")


def _may_have(token: TokenFacts, tag: str | None, given_to_open: set[str]) -> bool:
    return tag in (None, token.start) or tag in (given_to_open if token.open else token.allowed)


def _cause(tests: Sequence[Condition], tags: str, remedy: str) -> str:
    words = [quote(word) for word in _named(tests)[1]]
    shown = " or ".join(words[:_WORDS_SHOWN]) + " or the others" * (len(words) > _WORDS_SHOWN)
    which = f"for {shown}" if words else "that it could apply to"
    return f"the restriction never lets this rule fire, since no entry {which} has {tags}; {remedy}"


def _named(tests: Sequence[Condition]) -> tuple[str, list[str]]:
    """The attribute with which the tests name the token, if they do, and its values."""
    for attribute in _NAMING:
        for test in tests:
            if test.attribute == attribute:
                return attribute, [value for value in test.values if isinstance(value, str)]
    return "", []


class _Vocabulary:
    """All that looking a word up can give."""

    def __init__(self, grammar: Grammar) -> None:
        self._grammar, self._settings = grammar, grammar.settings
        self._lexicon = grammar.lexicon or {}
        guesses = dict.fromkeys(rule.new for rule in grammar.guesser)
        self._guessed = [unlisted_token("", tag, "guesser", self._settings) for tag in guesses]
        self._indexes: dict[str, dict[Value, set[int]]] = {}

    def passing(self, tests: Sequence[Condition]) -> Sequence[TokenFacts]:
        """A token for each way in which a word that passes the tests can be listed or guessed."""
        attribute, words = _named(tests)
        tests = [test for test in tests if _reads_entry(test)]
        if attribute:
            look_up = self._spelt if attribute == "word" else self._in_any_case
            tokens = (token for word in words for token in look_up(word))
            return [token for token in tokens if all(_passes(token, test) for test in tests)]
        if not tests:
            return self._sorts
        return [self._sorts[i] for i in set.intersection(*map(self._sorts_passing, tests))]

    def _spelt(self, word: str) -> list[TokenFacts]:
        lower = self._settings.characters.lowercase(word)
        if word in self._lexicon:
            return [self._token(self._lexicon[word], self._usual(lower), "lexicon")]
        return self._borrowing(lower) or self._guessed

    def _in_any_case(self, lower: str) -> list[TokenFacts]:
        if lower not in self._grammar.spellings:
            return []
        words = self._grammar.spellings[lower], *self._other_spellings.get(lower, ())
        return [token for word in words for token in self._spelt(word)] + self._borrowing(lower)

    def _borrowing(self, lower: str) -> list[TokenFacts]:
        if lower not in self._grammar.headwords:
            return []
        entry = self._lexicon[self._grammar.headwords[lower]]
        return [self._token(entry, entry.tags[0], "case")]

    def _usual(self, lower: str) -> str:
        return self._lexicon[self._grammar.spellings[lower]].tags[0]

    def _token(self, entry: Entry, usual: str, source: str) -> TokenFacts:
        return listed_token("", entry, usual, source, self._settings)

    @cached_property
    def _other_spellings(self) -> dict[str, list[str]]:
        """The listed words that are no headwords, by their lower case."""
        others = defaultdict(list)
        for word in self._lexicon.keys() - self._grammar.spellings.values():
            others[self._settings.characters.lowercase(word)].append(word)
        return others

    @cached_property
    def _sorts(self) -> list[TokenFacts]:
        """One token for all the words that have the same entry."""
        heads = {self._lexicon[word] for word in self._grammar.spellings.values()}
        sources = ("lexicon", "case") if self._settings.case_fallback else ("lexicon",)
        sorts = {(entry, entry.tags[0], source) for entry in heads for source in sources}
        for lower, words in self._other_spellings.items():
            sorts.update((self._lexicon[word], self._usual(lower), "lexicon") for word in words)
        return self._guessed + [self._token(*sort) for sort in sorts]

    def _sorts_passing(self, test: Condition) -> set[int]:
        if test.attribute not in self._indexes:
            index = self._indexes[test.attribute] = defaultdict(set)
            for number, token in enumerate(self._sorts):
                for value in attribute_of(test.attribute).values(token):
                    index[value].add(number)
        return set().union(*(self._indexes[test.attribute][value] for value in test.values))


def _reads_entry(test: Condition) -> bool:
    return attribute_of(test.attribute).reads == "entry" and test.attribute not in _NAMING


def _passes(token: TokenFacts, test: Condition) -> bool:
    return not set(test.values).isdisjoint(attribute_of(test.attribute).values(token))
