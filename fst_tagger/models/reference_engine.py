"""The reference tagger behind the interface of a Tagger."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence

from fst_tagger import reference, reference_splitter
from fst_tagger.artifact.header import BARE, COLUMN_FLAGS
from fst_tagger.grammar.attributes import TokenFacts
from fst_tagger.grammar.checks import tag_set
from fst_tagger.grammar.model import Grammar
from fst_tagger.models.reference_annotator import ReferenceAnnotator
from fst_tagger.pipeline.tagger import Tagger
from fst_tagger.runtime.engine import Engine, SplitToken, as_words


def reference_tagger(grammar: Grammar) -> Tagger:
    return Tagger(ReferenceEngine(grammar), "reference")


class ReferenceEngine(Engine[TokenFacts]):
    _own: dict[str, str] | None = None

    def __init__(self, grammar: Grammar) -> None:
        self.grammar = grammar
        self.flags = BARE * (grammar.lexicon is None) | COLUMN_FLAGS[grammar.settings.column]
        self.tag_names = ("", *sorted(tag_set(grammar)))
        self._numbers = {name: number for number, name in enumerate(self.tag_names)}

    def kinds(
        self,
        words: Iterable[str],
        given: Iterable[str] | None = None,
        fixed: list[int] | None = None,
        /,
    ) -> list[TokenFacts]:
        tags = None if given is None else as_words(given)
        own = [self.tag_names[tag] for tag in fixed or ()]
        return reference.look_up_all(self.grammar, as_words(words), tags, self._own, own)

    def set_words(self, words: dict[str, str], /) -> None:
        super().set_words(words)
        if words:
            self._own = {self.normal_form(word): words[word] for word in words}

    def normal_form(self, word: str, /) -> str:
        return reference.normal_form(self.grammar, word)

    def has_part(self, name: str) -> bool:
        """Whether the grammar's artifact would have one of the parts that a model may lack."""
        grammar = self.grammar
        if name == "annotations":
            return bool(grammar.lemmas or grammar.features)
        return bool(getattr(grammar, name))

    def split(self, text: str, lines: bool, /) -> Iterator[Sequence[SplitToken]]:
        if self.grammar.splitter is None:
            return super().split(text, lines)
        return reference_splitter.split(self.grammar, text, lines, self.split_options)

    def stretches(self, text: str, lines: bool, /) -> Iterator[tuple[int, int]]:
        if self.grammar.splitter is None:
            return super().stretches(text, lines)
        found = reference_splitter.stretches(self.grammar, text, lines, self.split_options)
        return ((each[0].start, each[-1].end) for each in found)

    @property
    def all_tag_names(self) -> tuple[str, ...]:
        more = tag_set(self.grammar.own_rules) if self.grammar.own_rules else set()
        return self.tag_names + tuple(sorted(more - self._numbers.keys()))

    def after_own_rules(
        self, words: list[str], kinds: list[TokenFacts], tags: list[str], fixed: object, /
    ) -> list[str]:
        return reference.apply_own_rules(self.grammar, words, kinds, tags)

    def annotator(self) -> ReferenceAnnotator:
        return ReferenceAnnotator(self.grammar)

    def chunker(self) -> ReferenceEngine:
        assert self.grammar.chunker
        return ReferenceEngine(self.grammar.chunker)

    def is_listed(self, kind: TokenFacts, /) -> bool:
        return kind.source == "lexicon"

    def walk(self, kinds: list[TokenFacts], /) -> list[int]:
        return [self._numbers.get(tag, 0) for tag in reference.apply_rules(self.grammar, kinds)]

    def added_tags(self, kinds: list[TokenFacts], tags: list[int], /) -> list[list[int]]:
        best = [self.tag_names[t] if t else kind.start for kind, t in zip(kinds, tags, strict=True)]
        choices = reference.add_tags(self.grammar, kinds, best)
        return [[self._numbers[tag] for tag in each[1:]] for each in choices]
