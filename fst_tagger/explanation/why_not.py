"""Why a token lacks the tag that its user expects. This is `explain --expect`."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from difflib import get_close_matches
from itertools import pairwise
from typing import NamedTuple

from fst_tagger import reference
from fst_tagger.errors import TaggerError
from fst_tagger.explanation.citing import cited, rule_text
from fst_tagger.explanation.misses import DECISIVE, Distance, Miss, Run, guesser_misses
from fst_tagger.explanation.suggesting import suggest_rule
from fst_tagger.grammar.attributes import TokenFacts
from fst_tagger.grammar.checks import tag_set
from fst_tagger.grammar.fields import quote
from fst_tagger.grammar.model import Grammar, Settings
from fst_tagger.grammar.rules import Origin
from fst_tagger.grammar.syntax import format_guesser_rule, format_rule

# A short list is printed whole, and of a long one only the nearest.
_SHORT_LIST, _NEAREST = 10, 5


class Cause(NamedTuple):
    """A tag that a token was given, and its source. The `line` has its text as its comment."""

    tag: str
    source: str
    line: Origin


@dataclass(frozen=True)
class WhyNot:
    """What kept the tag `expected` from the token at `position`, which counts from 0.

    `misses` has the nearest first. `rule` gives the tag to this token alone, if any rule can, and
    `advice` says what to do with it, or instead.
    """

    word: str
    position: int
    tag: str
    expected: str
    misses: tuple[Miss, ...] = ()
    advice: str = ""
    rule: str | None = None

    def __str__(self) -> str:
        token = f"{self.position + 1}, {quote(self.word)},"
        if self.tag == self.expected:
            return f"Token {token} is {quote(self.tag)}, as expected."
        shown = self.misses if len(self.misses) <= _SHORT_LIST else self.misses[:_NEAREST]
        lines = [f"Why is token {token} {quote(self.tag)} and not {quote(self.expected)}?"]
        lines += map(str, shown)
        if rest := len(self.misses) - len(shown):
            lines.append(f"    and {rest:,} more rules that came no nearer, which --json lists")
        if not shown:
            lines.append(f"    no rule gives {quote(self.expected)}")
        return "\n".join([*lines, self.advice, *filter(None, [self.rule])])


class Expectation:
    """A word and the tag that it should have, as `WORD/TAG` or as a pair."""

    def __init__(self, expect: str | tuple[str, str], grammar: Grammar) -> None:
        self._grammar = grammar
        known = tag_set(grammar) | (tag_set(grammar.own_rules) if grammar.own_rules else set())
        self.word, self.tag = _word_and_tag(expect, known)
        # Any tag may pass through a bare list.
        if grammar.lexicon is not None and self.tag not in known:
            by_capitals = {tag.upper(): tag for tag in sorted(known)}
            close = get_close_matches(self.tag[:99].upper(), by_capitals, n=1)
            hint = f"is it {by_capitals[close[0]]}? " if close else ""
            remedy = f"{hint}`fst-tagger info MODEL --tags` lists its tags"
            raise TaggerError(f"the model has no tag `{self.tag:.60}` to expect; {remedy}")
        self._found = False
        self._other_words: set[str] = set()

    def answers(self, words: Sequence[str], starts: Sequence[Cause]) -> dict[int, WhyNot]:
        """For each token of a sentence that is the word, by its position."""
        given = [start.tag for start in starts]
        fixed = [start.tag if start.source == "own" else "" for start in starts]
        tokens = reference.look_up_all(self._grammar, words, given, fixed=fixed)
        places = self._places(tokens)
        if not places:
            self._other_words.update(() if self._found else words)
            return {}
        self._found = True
        runs = [Run(self._grammar, words, tokens)]
        if own := self._grammar.own_rules:
            runs.append(Run(own, words, reference.look_up_all(own, words, runs[0].tags)))
        tags = [x.start if x.own else tag for x, tag in zip(tokens, runs[-1].tags, strict=True)]
        answers = {}
        for i in places:
            facts = words[i], i, tags[i], self.tag
            if tags[i] == self.tag:
                answers[i] = WhyNot(*facts)
            elif tokens[i].own:
                miss = _miss(starts[i], "no rule changes a tag that you gave")
                advice = (
                    f"Give it {quote(self.tag)} there, or take that out to let the rules decide."
                )
                answers[i] = WhyNot(*facts, (miss,), advice)
            else:
                misses = _misses(runs, i, self.tag, starts[i])
                answers[i] = WhyNot(*facts, misses, *self._remedy(words, runs[-1].tags, i, places))
        return answers

    def check_found(self) -> None:
        """Call this after the last sentence."""
        if not self._found:
            words = sorted(self._other_words)
            close = get_close_matches(self.word[:99], words, n=1)
            hint = f"is it `{close[0]:.60}`? " if close else ""
            remedy = f"{hint}`fst-tagger tag` shows how the text is split"
            raise TaggerError(f"the text has no token `{self.word:.60}` to expect; {remedy}")

    def _places(self, tokens: Sequence[TokenFacts]) -> list[int]:
        """Letter case counts only if the sentence has the word as it was typed."""
        word = reference.normal_form(self._grammar, self.word)
        lower = self._grammar.settings.characters.lowercase
        exact = [i for i, token in enumerate(tokens) if token.word == word]
        return exact or [i for i, token in enumerate(tokens) if lower(token.word) == lower(word)]

    def _remedy(
        self, words: Sequence[str], tags: Sequence[str], position: int, places: Collection[int]
    ) -> tuple[str, str | None]:
        grammar = self._grammar
        if grammar.own_rules is None and grammar.lexicon is None:
            settings, file = grammar.settings, "this list"
        else:
            settings = grammar.own_rules.settings if grammar.own_rules else Settings()
            file = "your own rules (--rules FILE)"
        if rule := suggest_rule(settings, words, tags, position, self.tag, places):
            return f"To make it {quote(self.tag)}, add this line to {file}:", format_rule(rule)
        marked = f"{words[position]}//{self.tag}"
        return f"No rule can tell this token from its like; write {marked}, with --pretagged.", None


def _word_and_tag(expect: str | tuple[str, str], known: Collection[str]) -> tuple[str, str]:
    if not isinstance(expect, str):
        pair = expect if isinstance(expect, tuple | list) else ()
        if len(pair) != 2 or not all(isinstance(each, str) and each for each in pair):
            raise TypeError(f"expect must be 'WORD/TAG' or a word and a tag, not {expect!r:.80}")
        return pair[0], pair[1]
    # A word may have a slash, and so may a tag.
    cuts = [
        (expect[:i], expect[i + 1 :]) for i in range(len(expect) - 2, 0, -1) if expect[i] == "/"
    ]
    if not cuts:
        raise TaggerError(f"expect a word and its tag, as in `book/VB`, not `{expect:.60}`")
    return next((cut for cut in cuts if cut[1] in known), cuts[0])


def _misses(runs: Sequence[Run], position: int, tag: str, start: Cause) -> tuple[Miss, ...]:
    model, token = runs[0], runs[0].tokens[position]
    found: list[tuple[Distance, Miss]] = []
    if model.forbids(position, tag):
        stop = f"this entry lacks {quote(tag)}, so none of the model's rules may give it"
        found.append((DECISIVE, _miss(start, stop)))
    for earlier, (after, _, undoing) in pairwise(_history(runs, position, start)):
        if earlier.tag == tag:
            stop = f"gave {quote(tag)}, but a later rule made it {quote(after)}: {undoing.comment}"
            found.append((DECISIVE, _miss(earlier, stop + cited(undoing.path, undoing.line))))
    for own in runs[1:]:
        found += own.misses(position, tag, "own rule")
    found += model.misses(position, tag, "rule")
    if token.source == "guesser":
        found += guesser_misses(model.grammar, token.word, tag)
    # Own rules are few, and are what the user is working on.
    found.sort(key=lambda x: (x[0].aim, x[1].source != "own rule", x[0]))
    return tuple(miss for _, miss in found)


def _history(runs: Sequence[Run], position: int, start: Cause) -> Iterator[Cause]:
    """Each tag that a token has had, with its source and its line."""
    token = runs[0].tokens[position]
    if token.source == "guesser":
        for guess in reference.guess(runs[0].grammar, token.word):
            yield Cause(guess.new, "guesser", _with_text(guess.origin, format_guesser_rule(guess)))
    else:
        yield start
    for run, source in zip(runs, ("rule", "own rule"), strict=False):
        for rule, tag in run.changes(position):
            if rule.old != rule.new:
                yield Cause(tag, source, _with_text(rule.origin, rule_text(rule)))


def _with_text(origin: Origin, text: str) -> Origin:
    return Origin(origin.path, origin.line, text)


def _miss(cause: Cause, stop: str) -> Miss:
    return Miss(cause.source, cause.line.comment, (stop,), cause.line.path, cause.line.line)
