"""The plain tagger that defines the right answer: one rule at a time, as the definition reads.

It shares no matching code with the compiler or the runtime.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence

from fst_tagger.grammar.attributes import Token
from fst_tagger.grammar.model import Grammar
from fst_tagger.grammar.rules import EDGE, Condition, GuesserRule, Rule, WordTest
from fst_tagger.text.characters import PART_SEPARATORS, lowercase, normalize, shape


def tag(grammar: Grammar, words: Sequence[str], given: Sequence[str] | None = None) -> list[str]:
    """The tags of one sentence. A bare rule list starts from the `given` tags."""
    return apply_rules(grammar, look_up_all(grammar, words, given))


def look_up_all(grammar: Grammar, words: Sequence[str], given: Sequence[str] | None) -> list[Token]:
    return [look_up(grammar, word, given[i] if given else "") for i, word in enumerate(words)]


def look_up(grammar: Grammar, word: str, given: str = "") -> Token:
    if grammar.settings.normalized:
        word = normalize(word)
    if grammar.lexicon is None:
        return Token(word, given, frozenset(), True, "input", shape(word))
    if word in grammar.lexicon:
        tags, is_open = grammar.lexicon[word]
        return Token(word, tags[0], frozenset(tags), is_open, "lexicon", shape(word))
    if lowercase(word) in grammar.headwords:
        start = grammar.lexicon[grammar.headwords[lowercase(word)]].tags[0]
        return Token(word, start, frozenset(), True, "case", shape(word))
    return Token(word, guess(grammar, word)[-1].new, frozenset(), True, "guesser", shape(word))


def guess(grammar: Grammar, word: str) -> list[GuesserRule]:
    """The guesser rules that change an unknown word's tag, in order."""
    fired = [grammar.guesser[0]]
    for rule in grammar.guesser[1:]:
        current = fired[-1].new
        if rule.old in (None, current) and rule.new != current:
            if all(
                any(_passes(grammar, test, x, word) for x in test.values) for test in rule.tests
            ):
                fired.append(rule)
    return fired


def _passes(grammar: Grammar, test: WordTest, x: str, word: str) -> bool:
    def listed(stem: str, start_tag: str | None = None) -> bool:
        entry = (grammar.lexicon or {}).get(stem)
        return entry is not None and start_tag in (None, entry.tags[0])

    match test.name:
        case "prefix":
            return word.startswith(x)
        case "suffix":
            return word.endswith(x)
        case "contains":
            return x in word
        case "without-prefix":
            return word.startswith(x) and listed(word[len(x) :], test.stem_tag)
        case "without-suffix":
            return word.endswith(x) and listed(word[: -len(x)], test.stem_tag)
        case "with-prefix":
            return listed(x + word)
        case "with-suffix":
            return listed(word + x)
        case "after":
            return (x, word) in grammar.bigrams
        case "before":
            return (word, x) in grammar.bigrams
        case "first-part" | "last-part":
            parts = re.split(f"[{re.escape(PART_SEPARATORS)}]", word)
            return len(parts) > 1 and listed(parts[0 if test.name == "first-part" else -1], x)
        case "shape":
            return shape(word) == x
        case "min-length":
            return len(word) >= int(x)
        case _:
            return re.match(x, word) is not None


def apply_rules(
    grammar: Grammar,
    tokens: Sequence[Token],
    on_change: Callable[[int, int], object] | None = None,
) -> list[str]:
    """Pass each rule over the sentence. `on_change` gets a rule's index and the token's."""
    tags = [token.start for token in tokens]
    for index, rule in enumerate(grammar.rules):
        if rule.old not in tags:
            continue
        seen = tags if grammar.settings.immediate else list(tags)
        for i in range(len(tokens)):
            if seen[i] == rule.old and _applies(grammar, rule, tokens, seen, i):
                tags[i] = rule.new
                if on_change:
                    on_change(index, i)
    return tags


def add_tags(
    grammar: Grammar,
    tokens: Sequence[Token],
    best: Sequence[str],
    on_change: Callable[[int, int], object] | None = None,
) -> list[list[str]]:
    """Each token's best tag, then those that the k-best rules add."""
    choices = [[tag] for tag in best]
    for index, rule in enumerate(grammar.k_best):
        if rule.old not in best:
            continue
        for i, tags in enumerate(choices):
            if tags[0] == rule.old and rule.new not in tags:
                if _applies(grammar, rule, tokens, best, i):
                    tags.append(rule.new)
                    if on_change:
                        on_change(index, i)
    return choices


def _applies(
    grammar: Grammar, rule: Rule, tokens: Sequence[Token], tags: Sequence[str], i: int
) -> bool:
    if grammar.settings.restricted and not tokens[i].open and rule.new not in tokens[i].allowed:
        return False
    return all(
        any(
            holds(condition, tokens[i + offset], tags[i + offset])
            if 0 <= i + offset < len(tokens)
            else grammar.settings.visible_edge and EDGE in condition.values
            for offset in condition.offsets
        )
        for condition in rule.conditions
    )


def holds(condition: Condition, token: Token, current_tag: str) -> bool:
    """Whether one token passes a condition's test."""
    match condition.attribute:
        case "tag":
            return current_tag in condition.values
        case "can":
            return any(value in token.allowed for value in condition.values)
        case "suffix":
            return any(isinstance(x, str) and token.word.endswith(x) for x in condition.values)
        case attribute:
            return getattr(token, attribute) in condition.values
