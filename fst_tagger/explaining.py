"""Why each token has its tag: the reference tagger's trace."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from fst_tagger import reference
from fst_tagger.characters import lowercase
from fst_tagger.grammar.model import Grammar, Token
from fst_tagger.grammar.rules import GuesserRule, Rule
from fst_tagger.grammar.syntax import format_guesser_rule, format_rule


@dataclass(frozen=True)
class Step:
    """A tag, and its cause. `source` is input, lexicon, case, guesser or rule."""

    tag: str
    source: str
    reason: str
    path: str | None = None
    line: int | None = None


@dataclass(frozen=True)
class Explanation:
    """A token's final tag, and the steps that led to it."""

    word: str
    tag: str
    steps: tuple[Step, ...]

    def __str__(self) -> str:
        lines = [f"{self.word}/{self.tag}"]
        for step in self.steps:
            place = f"  ({step.path}:{step.line})" if step.path else ""
            lines.append(f"    {step.tag:6} {step.source}: {step.reason}{place}")
        return "\n".join(lines)


def trace(grammar: Grammar, words: Sequence[str], given: Sequence[str] | None) -> list[Explanation]:
    tokens = reference.look_up_all(grammar, words, given)
    steps = [_start_steps(grammar, token) for token in tokens]

    def note(index: int, position: int) -> None:
        rule = grammar.rules[index]
        steps[position].append(_step(rule, "rule", format_rule(rule)))

    tags = reference.apply_rules(grammar, tokens, note)
    return [Explanation(*each) for each in zip(words, tags, map(tuple, steps), strict=True)]


def _start_steps(grammar: Grammar, token: Token) -> list[Step]:
    if grammar.lexicon is None:
        return [Step(token.start, "input", "given with the word")]
    if token.source == "guesser":
        fired = reference.guess(grammar, token.word)
        return [_step(rule, "guesser", format_guesser_rule(rule)) for rule in fired]
    word = token.word if token.source == "lexicon" else grammar.headwords[lowercase(token.word)]
    entry = " ".join([word, *grammar.lexicon[word].tags])
    line = grammar.lexicon_lines.get(word)
    return [Step(token.start, token.source, entry, grammar.lexicon_path, line)]


def _step(rule: Rule | GuesserRule, source: str, text: str) -> Step:
    return Step(rule.new, source, text, rule.origin.path, rule.origin.line)
