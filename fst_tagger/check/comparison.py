"""Tag sentences with a grammar and with an artifact, and describe where they first differ."""

from __future__ import annotations

from collections.abc import Container, Sequence
from dataclasses import dataclass
from itertools import count
from typing import NamedTuple

from fst_tagger import reference
from fst_tagger.explaining import Explanation, trace
from fst_tagger.grammar.model import Grammar, Token
from fst_tagger.runtime.tagger import Tagger


class Sample(NamedTuple):
    """A token to test with. `given` is the input's tag, which only a bare list reads."""

    word: str
    given: str = ""


def unseen_tag(tags: Container[str]) -> str:
    return next(tag for n in count() if (tag := "UNSEEN" + "?" * n) not in tags)


@dataclass(frozen=True)
class Difference:
    """Each tagging has every token's best tag, with any k-best tags joined to it by `_`."""

    words: tuple[str, ...]
    given: tuple[str, ...] | None
    reference: tuple[str, ...]
    artifact: tuple[str, ...]
    trace: tuple[Explanation, ...]

    def __str__(self) -> str:
        def row(label: str, tags: Sequence[str]) -> str:
            return f"{label:11}" + " ".join(map("{}/{}".format, self.words, tags))

        first = row("input:", self.given) if self.given else f"sentence:  {' '.join(self.words)}"
        rows = [first, row("reference:", self.reference), row("artifact:", self.artifact)]
        return "\n".join([*rows, "", "The reference's trace:", *map(str, self.trace)])


class Comparison:
    """Counts what it has compared, and which rules have fired."""

    def __init__(self, grammar: Grammar, tagger: Tagger) -> None:
        self.grammar, self.tagger = grammar, tagger
        self.sentences = self.tokens = 0
        self.fired: set[int] = set()  # k-best rules are numbered on from the contextual ones
        self._tokens: dict[Sample, Token] = {}

    def token(self, sample: Sample) -> Token:
        if sample not in self._tokens:
            self._tokens[sample] = reference.look_up(self.grammar, *sample)
        return self._tokens[sample]

    def agrees(self, sentence: Sequence[Sample]) -> bool:
        self.sentences += 1
        self.tokens += len(sentence)
        expected, found = self._taggings(sentence)
        return expected == found

    def expected(self, tokens: Sequence[Token], fired: set[int]) -> list[list[str]]:
        """The reference's tags. Adds the rules that fire to `fired`."""
        grammar, first = self.grammar, len(self.grammar.rules)
        best = reference.apply_rules(grammar, tokens, lambda rule, _: fired.add(rule))
        return reference.add_tags(grammar, tokens, best, lambda rule, _: fired.add(first + rule))

    def _taggings(self, sentence: Sequence[Sample]) -> tuple[list[list[str]], list[list[str]]]:
        expected = self.expected([self.token(sample) for sample in sentence], self.fired)
        words, given = [sample.word for sample in sentence], [sample.given for sample in sentence]
        found = self.tagger.k_best(words, given)
        if found == expected and not self.tagger._bare:
            # One-best tagging takes another way through the runtime.
            best = self.tagger.tags(words)
            found = [[tag, *choices[1:]] for tag, choices in zip(best, found, strict=True)]
        return expected, found

    def difference(self, sentence: Sequence[Sample]) -> Difference:
        """Describe a differing sentence, cut down until no run of tokens can be left out."""
        shortest = list(sentence)
        width = len(shortest) // 2
        while width:
            cuts = range(0, len(shortest) - width + 1, 1 if len(shortest) < 40 else width)
            parts = (shortest[:start] + shortest[start + width :] for start in cuts)
            shorter = next((part for part in parts if part and not self.agrees(part)), None)
            if shorter:
                shortest, width = (
                    shorter,
                    len(shorter) // 2 if len(shorter) > 8 else len(shorter) - 1,
                )
            else:
                width = width - 1 if width < 8 else width // 2
        words = tuple(sample.word for sample in shortest)
        given = tuple(sample.given for sample in shortest) if self.grammar.lexicon is None else None
        expected, found = (tuple(map("_".join, side)) for side in self._taggings(shortest))
        return Difference(words, given, expected, found, tuple(trace(self.grammar, words, given)))
