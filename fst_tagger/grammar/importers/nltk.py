"""Import an NLTK Brill tagger from what its `JSONTaggedEncoder` writes. NLTK is not needed.

The taggers of a backoff chain that we accept see one word at a time. So each word that any of
them lists goes into the lexicon with the answer of the whole chain, whatever the chain's order.
The rest becomes guesser rules, last tagger first, because a later rule overrides an earlier one.
"""

from __future__ import annotations

import ast
import json
import os
import re
import warnings
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from fst_tagger.errors import GrammarError, GrammarWarning
from fst_tagger.formats.files.decoding import display_name, read_lines
from fst_tagger.grammar.checks import check_grammar
from fst_tagger.grammar.importers.nltk_patterns import (
    check_pattern,
    matches_every_word,
    tests_word_class,
)
from fst_tagger.grammar.model import Entry, Grammar, Settings
from fst_tagger.grammar.rules import Condition, GuesserRule, Origin, Rule, WordTest
from fst_tagger.limits import MAX_CONDITIONS, MAX_OFFSET

# What a grammar calls the None with which NLTK answers for a word that no tagger knows.
NO_TAG = "None"

SETTINGS = Settings(immediate=False, restricted=False, visible_edge=False, normalized=False)
_FEATURES = {"nltk.tag.brill.Word": "word", "nltk.tag.brill.Pos": "tag"}
_TAGGERS = "UnigramTagger, AffixTagger, RegexpTagger and DefaultTagger"
_SAVE = "save the tagger with json.dump(tagger, file, cls=nltk.jsontags.JSONTaggedEncoder)"
_WORD_CLASS = (
    r"\w and \b follow Python's `re`. NLTK 3.10 differs on combining marks and signs such as ½, "
    "and the file does not say which NLTK wrote it; from_nltk() follows the one that is installed"
)
_MAX_WORD_LENGTH = 999


@dataclass(frozen=True)
class _Link:
    """One tagger of a backoff chain."""

    words: dict[str, str] = field(default_factory=dict)
    affixes: dict[str, str] = field(default_factory=dict)
    patterns: tuple[tuple[str, str], ...] = ()
    default: str | None = None
    affix_length: int = 0  # negative for a suffix
    min_length: int = 0

    def choose(self, word: str) -> str | None:
        if len(word) < self.min_length:
            return None
        affix = word[: self.affix_length] if self.affix_length > 0 else word[self.affix_length :]
        matching = (tag for pattern, tag in self.patterns if re.match(pattern, word))
        return self.words.get(word, self.affixes.get(affix, next(matching, self.default)))

    def guesser_rules(self) -> Iterator[GuesserRule]:
        for pattern, tag in reversed(self.patterns):
            yield GuesserRule(None, tag, (WordTest("pattern", (pattern,)),))
        by_tag = defaultdict(list)
        for affix, tag in sorted(self.affixes.items()):
            by_tag[tag].append(affix)
        for tag, affixes in sorted(by_tag.items()):
            tests = [WordTest("prefix" if self.affix_length > 0 else "suffix", tuple(affixes))]
            if self.min_length > abs(self.affix_length):
                tests.append(WordTest("min-length", (str(self.min_length),)))
            yield GuesserRule(None, tag, tuple(tests))


def import_nltk(path: str | os.PathLike[str], *, encoding: str | None = None) -> Grammar:
    """The grammar that tags as the tagger does that `JSONTaggedEncoder` saved in this file.

    >>> grammar = fst_tagger.import_nltk("tagger.json")
    """
    name = display_name(path)
    _refuse_pickle(path)
    text = "\n".join(line for _, line in read_lines(path, encoding))
    try:
        encoded = json.loads(text)
    except (ValueError, RecursionError) as error:
        cause = f"this is not JSON ({getattr(error, 'msg', error)}); {_SAVE}"
        raise GrammarError(cause, name, getattr(error, "lineno", None)) from None
    grammar, answers_none = convert(encoded, name)
    if answers_none:
        _warn(f"where NLTK's tagger answers None, this grammar gives the tag {NO_TAG}", name)
    for rule in grammar.guesser:
        if any(test.name == "pattern" and tests_word_class(*test.values) for test in rule.tests):
            _warn(f"in a pattern for {rule.new}, {_WORD_CLASS}", name)
    return grammar


def convert(encoded: object, path: str | None = None) -> tuple[Grammar, bool]:
    """The grammar of an encoded tagger, and whether NO_TAG in it stands for None."""
    reader = _Reader()
    try:
        grammar = reader.grammar(encoded)
    except GrammarError as error:
        raise GrammarError(error.cause, path) from None
    check_grammar(grammar, path)
    return grammar, reader.has_none


class _Reader:
    def __init__(self) -> None:
        self.has_none = False
        self._tags: set[str] = set()

    def grammar(self, encoded: object) -> Grammar:
        listed: list[object] = []
        name, body = _unwrap(encoded, "a tagger")
        while name == "nltk.tag.BrillTagger":
            encoded, rules, _ = _fields(body, name, object, list, object)
            listed[:0] = rules
            name, body = _unwrap(encoded, "the initial tagger")
        links = list(self._chain(encoded))
        default = self._tag(links[-1].default)
        lexicon = {}
        for word in sorted({word for link in links for word in link.words}):
            answers = (tag for link in links if (tag := link.choose(word)) is not None)
            lexicon[word] = Entry((next(answers, default),))
        guesser = [GuesserRule(None, default)]
        guesser += (rule for link in reversed(links) for rule in link.guesser_rules())
        rules = [self._rule(rule, number) for number, rule in enumerate(listed, 1)]
        if self.has_none and NO_TAG in self._tags:
            cause = f"the tagger uses both None and the tag '{NO_TAG}'"
            raise GrammarError(f"{cause}, which a grammar cannot tell apart; rename the tag")
        return Grammar(SETTINGS, tuple(filter(None, rules)), lexicon, tuple(guesser))

    def _chain(self, encoded: object) -> Iterator[_Link]:
        """The taggers up to the first that answers for every word."""
        while encoded is not None:
            link, encoded = self._link(*_unwrap(encoded, "a tagger"))
            yield link
            if link.default is not None:
                return

    def _link(self, name: str, body: object) -> tuple[_Link, object]:
        match name.removeprefix("nltk.tag.sequential."):
            case "DefaultTagger":
                return _Link(default=None if body is None else self._tag(body)), None
            case "UnigramTagger":
                table, backoff = _fields(body, name, dict, object)
                return _Link({_word(k): tag for k, tag in self._table(table).items()}), backoff
            case "NgramTagger" if isinstance(body, list) and body[:1] == [1]:
                _, table, backoff = _fields(body, name, int, dict, object)
                words = {_word(key.removeprefix("((), ")[:-1]): x for key, x in table.items()}
                return _Link(self._table(words)), backoff
            case "AffixTagger":
                length, shortest, table, backoff = _fields(body, name, int, int, dict, object)
                return _affix_link(length, shortest, self._table(table)), backoff
            case "RegexpTagger":
                pairs, backoff = _fields(body, name, list, object)
                return self._regexp_link([_fields(x, name, str, object) for x in pairs]), backoff
            case "BigramTagger" | "TrigramTagger" | "NgramTagger" as tagger:
                cause = f"the {tagger} cannot be compiled, as a start tag depends on its word alone"
            case _:
                cause = f"the tagger {name} cannot be compiled"
        raise GrammarError(f"{cause}; train over a chain of {_TAGGERS}")

    def _regexp_link(self, pairs: list[list[Any]]) -> _Link:
        while pairs and pairs[-1][1] is None:
            pairs.pop()
        patterns: list[tuple[str, str]] = []
        for number, (pattern, tag) in enumerate(pairs, 1):
            if tag is None:
                cause = f"the RegexpTagger's pattern {number} has the tag None"
                raise GrammarError(f"{cause}, which cannot be compiled; give it a tag or remove it")
            check_pattern(pattern)
            if matches_every_word(pattern):
                return _Link(patterns=tuple(patterns), default=self._tag(tag))
            patterns.append((pattern, self._tag(tag)))
        return _Link(patterns=tuple(patterns))

    def _table(self, table: dict[str, object]) -> dict[str, str]:
        # An entry of None sends NLTK on to the next tagger, just as no entry does.
        return {key: self._tag(tag) for key, tag in table.items() if tag is not None}

    def _rule(self, encoded: object, number: int) -> Rule | None:
        """None for a rule that can change nothing."""
        name, body = _unwrap(encoded, f"rule {number}")
        if name != "nltk.tbl.Rule":
            cause = f"rule {number} is a {name}, which cannot be compiled"
            raise GrammarError(f"{cause}; use nltk.tbl.Rule")
        if not isinstance(body, dict) or not {"original", "replacement"} <= body.keys():
            raise _malformed(f"rule {number}")
        if not isinstance(pairs := body.get("conditions"), list):
            raise _malformed(f"rule {number}")
        if len(pairs) > MAX_CONDITIONS:
            cause = f"rule {number} has more than the limit of {MAX_CONDITIONS} conditions"
            raise GrammarError(f"{cause}; train with smaller templates")
        conditions = tuple(self._condition(pair, f"rule {number}") for pair in pairs)
        old, new = self._tag(body["original"]), self._tag(body["replacement"])
        if old == new or not all(each.offsets and each.values for each in conditions):
            return None
        return Rule(old, new, conditions, Origin(comment=f"NLTK's rule {number}"))

    def _condition(self, pair: object, rule: str) -> Condition:
        feature, value = _fields(pair, rule, object, object)
        name, offsets = _unwrap(feature, rule)
        if name not in _FEATURES:
            cause = f"{rule} tests the custom feature {name}, which cannot be compiled"
            raise GrammarError(f"{cause}; train with templates of Word and Pos only")
        if not isinstance(offsets, list) or any(type(offset) is not int for offset in offsets):
            raise _malformed(rule)
        if abs(farthest := max(offsets, key=abs, default=0)) > MAX_OFFSET:
            cause = f"{rule} tests offset {farthest}, past the limit of {MAX_OFFSET} tokens"
            raise GrammarError(f"{cause}; train with narrower templates")
        if _FEATURES[name] == "tag":
            value = self._tag(value)
        values = (value,) if isinstance(value, str) else ()
        return Condition(_FEATURES[name], tuple(sorted(set(offsets))), values)

    def _tag(self, tag: object) -> str:
        if tag is None:
            self.has_none = True
            return NO_TAG
        if not isinstance(tag, str):
            raise GrammarError(f"the tag {tag!r:.80} is not a string; train with strings for tags")
        self._tags.add(tag)
        return tag


def _affix_link(length: int, shortest: int, table: dict[str, str]) -> _Link:
    if shortest > _MAX_WORD_LENGTH:
        cause = f"the AffixTagger asks for words longer than the limit of {_MAX_WORD_LENGTH}"
        raise GrammarError(f"{cause}; lower its min_stem_length")
    if length == 0:  # NLTK then takes the whole word for its suffix
        return _Link(table, min_length=shortest)
    words = {key: tag for key, tag in table.items() if shortest <= len(key) < abs(length)}
    affixes = {key: tag for key, tag in table.items() if len(key) == abs(length)}
    return _Link(words, affixes, affix_length=length, min_length=shortest)


def _word(key: str) -> str:
    """NLTK writes each word as its repr(). Parsing that runs nothing."""
    try:
        word = ast.literal_eval(key) if key.startswith(("'", '"')) else None
    except (SyntaxError, ValueError, TypeError, RecursionError, MemoryError):
        word = None
    if not isinstance(word, str):
        cause = f"the UnigramTagger's word {key[:80]} is not a quoted string"
        raise GrammarError(f"{cause}; train with strings for words")
    return word


def _unwrap(encoded: object, what: str) -> tuple[str, object]:
    """The class and the contents of `{"!class": contents}`."""
    if isinstance(encoded, dict) and len(encoded) == 1:
        ((key, body),) = encoded.items()
        if key.startswith("!"):
            return key[1:], body
    raise _malformed(what)


def _fields(body: object, what: str, *types: type) -> list[Any]:
    if isinstance(body, list) and len(body) == len(types) and all(map(isinstance, body, types)):
        return body
    raise _malformed(what)


def _malformed(what: str) -> GrammarError:
    return GrammarError(f"expected {what} as NLTK writes it; {_SAVE}")


def _refuse_pickle(path: str | os.PathLike[str]) -> None:
    if os.path.isfile(path) and os.access(path, os.R_OK):
        with open(path, "rb") as stream:
            if stream.read(1) == b"\x80":
                cause = f"this is a pickle, which could run code; load it yourself and {_SAVE}"
                raise GrammarError(cause, path)


def _warn(cause: str, path: str) -> None:
    warnings.warn(str(GrammarError(f"warning: {cause}", path)), GrammarWarning, stacklevel=3)
