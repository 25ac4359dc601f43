"""Tag sentences with a grammar and with an artifact, and describe where they first differ."""

from __future__ import annotations

from collections.abc import Container, Sequence
from dataclasses import dataclass
from itertools import count
from typing import NamedTuple

from fst_tagger import reference
from fst_tagger.explanation.explaining import Explanation, trace
from fst_tagger.grammar.attributes import Token
from fst_tagger.grammar.model import Grammar
from fst_tagger.runtime.tagger import Tagger, core_of

Tagging = list[list[str]]  # each token's best tag, then those that k-best rules add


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
    """Counts what it has compared."""

    def __init__(self, grammar: Grammar, tagger: Tagger) -> None:
        self.grammar, self.tagger = grammar, tagger
        self.sentences = self.tokens = 0
        self._tokens: dict[Sample, Token] = {}

    def token(self, sample: Sample) -> Token:
        if sample not in self._tokens:
            self._tokens[sample] = reference.look_up(self.grammar, *sample)
        return self._tokens[sample]

    def agrees(self, sentence: Sequence[Sample], likely: Tagging | None = None) -> bool:
        """If the artifact gives the `likely` tags, the reference is not asked again."""
        self.sentences += 1
        self.tokens += len(sentence)
        found = self._found(sentence)
        return found == likely or found == self._expected(sentence)

    def _expected(self, sentence: Sequence[Sample]) -> Tagging:
        tokens = [self.token(sample) for sample in sentence]
        return reference.add_tags(self.grammar, tokens, reference.apply_rules(self.grammar, tokens))

    def _found(self, sentence: Sequence[Sample]) -> Tagging:
        words, given = [sample.word for sample in sentence], [sample.given for sample in sentence]
        found = self.tagger.k_best(words, given)
        if core_of(self.tagger).bare:
            return found
        # One-best tagging takes another way through the runtime, and both must be right.
        pairs = zip(self.tagger.tags(words), found, strict=True)
        return [tags if best == tags[0] else [best, *tags] for best, tags in pairs]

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
        sides = self._expected(shortest), self._found(shortest)
        expected, found = (tuple(map("_".join, side)) for side in sides)
        return Difference(words, given, expected, found, tuple(trace(self.grammar, words, given)))
