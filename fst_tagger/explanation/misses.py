"""The lines that could have given a token some tag, and what stopped each."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from fst_tagger import reference
from fst_tagger.explanation.citing import cited, rule_text
from fst_tagger.explanation.scanning import Setter, scan_value, setters
from fst_tagger.grammar.attributes import TokenFacts, attribute_of, scan_of
from fst_tagger.grammar.fields import quote
from fst_tagger.grammar.model import Grammar
from fst_tagger.grammar.rules import Condition, Rule
from fst_tagger.grammar.syntax import (
    format_condition,
    format_guesser_rule,
    format_value,
    format_word_test,
)
from fst_tagger.grammar.values import TAG


@dataclass(frozen=True)
class Miss:
    """A line of the model, and each thing that `stops` it from giving the expected tag."""

    source: str
    reason: str
    stops: tuple[str, ...]
    path: str | None = None
    line: int | None = None

    def __str__(self) -> str:
        head = f"    {self.source}: {self.reason}{cited(self.path, self.line)}"
        return "\n        ".join([head, *self.stops])


class Distance(NamedTuple):
    """How far a rule was from giving the tag. The least is the nearest."""

    aim: int  # one of those below
    failed: int = 0
    less_passed: int = 0


# What a rule is written for: such a token, a tag that it never had, or another word.
_SUCH_A_TOKEN, _OTHER_TAG, _OTHER_WORD = range(3)
# An entry that bars the tag, and a line that gave it in vain, come before any rule.
DECISIVE = Distance(-1)


class Run:
    """A list of rules, passed over one sentence."""

    def __init__(self, grammar: Grammar, words: Sequence[str], tokens: Sequence[TokenFacts]):
        self.grammar, self.words, self.tokens = grammar, words, tokens
        self._changed: dict[int, list[int]] = defaultdict(list)
        self.tags = reference.apply_rules(
            grammar, tokens, lambda index, i: self._changed[index].append(i)
        )

    def changes(self, position: int) -> Iterator[tuple[Rule, str]]:
        """Each rule that changed a token's tag, and the tag that it left."""
        tag = self.tokens[position].start
        for index, positions in self._changed.items():
            if position in positions:
                rule = self.grammar.rules[index]
                tag = rule.new_for(tag)
                yield rule, tag

    def forbids(self, position: int, tag: str) -> bool:
        token = self.tokens[position]
        return self.grammar.settings.restricted and not token.open and tag not in token.allowed

    def misses(self, position: int, tag: str, source: str) -> Iterator[tuple[Distance, Miss]]:
        """The rules that give the tag, and did not fire though the token lacked it."""
        had = {self.tokens[position].start, *(left for _, left in self.changes(position))}
        tags = [token.start for token in self.tokens]
        for index, rule in enumerate(self.grammar.rules):
            changed = self._changed.get(index, [])
            seen_early = self.grammar.settings.immediate * sum(i < position for i in changed)
            for i in changed[:seen_early]:
                tags[i] = rule.new_for(tags[i])
            gave = position in changed and rule.new_for(tags[position]) == tag
            if tag in rule.changes.values() and tags[position] != tag and not gave:
                distance, stops = self._stops(rule, tags, position, tag, had)
                origin = rule.origin
                yield distance, Miss(source, rule_text(rule), stops, origin.path, origin.line)
            for i in changed[seen_early:]:
                tags[i] = rule.new_for(tags[i])

    def _stops(
        self, rule: Rule, tags: Sequence[str], position: int, tag: str, had: set[str]
    ) -> tuple[Distance, tuple[str, ...]]:
        olds = [old for old, new in rule.changes.items() if new == tag and old is not None]
        failed = [
            test
            for test in rule.conditions
            if not reference.holds_at(self.grammar, test, self.tokens, tags, position)
        ]
        stops = [
            f"{format_condition(test)} fails: {self._found(test, tags, position)}"
            for test in failed
        ]
        if olds and tags[position] not in olds:
            stops.insert(0, _other_tag(olds, tags[position]))
        aim = _OTHER_TAG if olds and had.isdisjoint(olds) else _SUCH_A_TOKEN
        if any(map(_tests_the_word, failed)):
            aim = _OTHER_WORD
        distance = Distance(aim, len(stops), len(failed) - len(rule.conditions))
        if not stops:
            stops.append(f"every test holds, but the word's entry lacks {quote(tag)}")
        return distance, tuple(stops)

    def _found(self, test: Condition, tags: Sequence[str], position: int) -> str:
        if scan := scan_of(test.attribute):
            value = scan_value(
                self.grammar, scan, self.tokens[position], self._setters[position], self.words
            )
            return f"it is {value}"
        places = (position + offset for offset in test.offsets)
        return ", and ".join(dict.fromkeys(self._found_at(test, tags, i) for i in places))

    def _found_at(self, test: Condition, tags: Sequence[str], i: int) -> str:
        if not 0 <= i < len(tags):
            hidden = "" if self.grammar.settings.visible_edge else ", and `edge = hidden`"
            return f"that is {'before the start' if i < 0 else 'past the end'}{hidden}"
        token, word, name = self.tokens[i], quote(self.words[i]), test.attribute
        if name == "tag":
            return f"{word} was {quote(tags[i])}" + " then" * (tags[i] != self.tags[i])
        if token.own and name in ("word", "caseless"):
            return f"{word} is an own word, which the model's rules cannot name"
        if name in ("word", "suffix") or (name == "caseless" and token.caseless):
            return f"that word is {word}"
        if name in ("allowed", "can") and token.allowed:
            return f"the entry of {word} has {' '.join(map(quote, sorted(token.allowed)))}"
        if name == "share" and token.allowed:
            shares = " ".join(f"{quote(tag)} {share}%" for tag, share in token.shares)
            return f"the entry of {word} has {shares or 'no shares'}"
        for value in attribute_of(name).values(token):
            noun = f"{name} tag" if attribute_of(name).type is TAG else name
            return f"the {noun} of {word} is {format_value(value, name)}"
        return f"{word} has no entry"

    @cached_property
    def _setters(self) -> list[dict[str, Setter]]:
        return setters(self.grammar, self.tokens)


def guesser_misses(grammar: Grammar, word: str, tag: str) -> Iterator[tuple[Distance, Miss]]:
    """The guesser rules that give the tag, and did not fire though the guess was another."""
    fired = reference.guess(grammar, word)
    guess, had = "", {rule.new for rule in fired}
    for rule in grammar.guesser:
        if any(rule is each for each in fired):
            guess = rule.new
        elif rule.new == tag != guess:
            failed = [
                test
                for test in rule.tests
                if not any(reference.passes(grammar, test, x, word) for x in test.values)
            ]
            stops = [f"{format_word_test(test)} fails for {quote(word)}" for test in failed]
            if rule.old is not None and rule.old != guess:
                stops.insert(0, _other_tag([rule.old], guess))
            aim = _OTHER_WORD if failed else _SUCH_A_TOKEN if rule.old in had else _OTHER_TAG
            text, origin = format_guesser_rule(rule), rule.origin
            miss = Miss("guesser", text, tuple(stops), origin.path, origin.line)
            yield Distance(aim, len(stops), len(failed) - len(rule.tests)), miss


def _other_tag(olds: Sequence[str], tag: str) -> str:
    return f"the tag was {quote(tag)} when this rule ran, not {' or '.join(map(quote, olds))}"


def _tests_the_word(test: Condition) -> bool:
    return test.offsets == (0,) and attribute_of(test.attribute).reads in ("entry", "spelling")
