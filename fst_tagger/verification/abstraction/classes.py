"""Sort all possible tokens into classes that neither the grammar nor the artifact can split.

A class is a token as the reference sees it, with the kind that the artifact gives it. Listed
words are looked up on both sides, one by one. Any other word comes down to a guessed or given tag
or what it borrows from a headword, a shape and an ending. Every combination of those is a class.
Some have no word: the guesser may never call a word in `-ing` a plural. A made-up token stands in
for those. The classes that have a word come first. An own word comes down to its tag, a shape and
an ending.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Sequence
from functools import cache
from itertools import product

import numpy as np

from fst_tagger import reference
from fst_tagger.grammar.attributes import Tested, TokenFacts, own_token, scan_of
from fst_tagger.grammar.model import Grammar
from fst_tagger.grammar.rules import Condition
from fst_tagger.text.characters import OLDEST_SHAPES
from fst_tagger.verification.abstraction.register import JointRegister
from fst_tagger.verification.abstraction.tables import Artifact, Flags, Numbers
from fst_tagger.verification.abstraction.vocabulary import Vocabulary
from fst_tagger.verification.samples import Sample

# A shape depends on the first character and on which categories occur, so these give them all.
_BEGINNINGS = ("", "q", "Q", "Qq", "qQ", "9", "q9", "%", "\u20ac", "\U0001f600", "\u20e3")
_CASED_SHAPES = OLDEST_SHAPES[:4]


class TokenClasses:
    """Tags are numbered here by their place in `tags`, which has those of both sides."""

    def __init__(self, grammar: Grammar, artifact: Artifact, vocabulary: Vocabulary) -> None:
        self.grammar, self.artifact = grammar, artifact
        self.tags = vocabulary.tags
        self.tag_numbers = {tag: number for number, tag in enumerate(self.tags)}
        own_numbers = {tag: number for number, tag in enumerate(artifact.tags) if number}
        self.artifact_tags: Numbers = np.array([own_numbers.get(tag, 0) for tag in self.tags])
        self._tested = Tested(grammar.conditions)
        self._named = frozenset(self._tested.named("word") + self._tested.named("caseless"))
        self._ending = vocabulary.ending
        self._views: dict[TokenFacts, Hashable] = {}

        members: dict[Hashable, tuple[TokenFacts, int, Sample | None]] = {}
        unlisted: dict[Hashable, str] = {}
        numbers: dict[Hashable, int] = {}
        self.of_samples: list[int] = []  # the class of each of the vocabulary's samples
        for sample, token, kind in self._looked_up(vocabulary):
            key = self._key(token, kind)
            members.setdefault(key, (token, kind, sample))
            self.of_samples.append(numbers.setdefault(key, len(numbers)))
            if token.word not in vocabulary.listed:
                unlisted.setdefault(key, sample.word)
        for token, kind in self._stand_ins(vocabulary.endings, vocabulary.own_tags):
            key = self._key(token, kind)
            members.setdefault(key, (token, kind, None))
            unlisted.pop(key, None)
        # Unlisted words that the two sides see differently, so that others may have no class.
        self.strays = list(unlisted.values())
        self.tokens = [token for token, _, _ in members.values()]
        self.samples = [sample for _, _, sample in members.values()]
        self.kinds: Numbers = np.array([kind for _, kind, _ in members.values()])
        self.start: Numbers = np.array([self.tag_numbers[token.start] for token in self.tokens])
        self.open: Flags = np.array([token.open for token in self.tokens])
        self.fixed: Flags = np.array([token.own for token in self.tokens])  # own words
        self.real: Flags = np.array([sample is not None for sample in self.samples])
        self._examples: dict[str, tuple[list[TokenFacts], Numbers]] = {}
        self._passing: dict[Hashable, Flags] = {}
        self.register = JointRegister(
            grammar, self.tokens, self.passing, self.kinds, artifact.register
        )

    def __len__(self) -> int:
        return len(self.tokens)

    def passing(self, condition: Condition) -> Flags:
        """The tags, classes or states of the register that pass a test. The reference decides."""
        key = condition.attribute, condition.values
        if key not in self._passing:
            if condition.attribute == "tag":
                flags = np.array([reference.holds(condition, self.tokens[0], t) for t in self.tags])
            elif scan_of(condition.attribute):
                flags = self.register.passing(condition)
            else:
                tokens, places = self._by_value(condition.attribute)
                flags = np.array([reference.holds(condition, token, "") for token in tokens])
                flags = flags[places]
            self._passing[key] = flags
        return self._passing[key]

    def sentence(self, classes: Sequence[int]) -> tuple[Sample, ...] | None:
        """Words for these classes, unless one of them has none."""
        samples = tuple(sample for each in classes if (sample := self.samples[each]))
        return samples if len(samples) == len(classes) else None

    def _by_value(self, attribute: str) -> tuple[list[TokenFacts], Numbers]:
        """One token for each value of an attribute, and each class's place among those."""
        if attribute not in self._examples:
            # The restriction asks `can` for tags that no rule need test.
            view = (lambda _, token: token.allowed) if attribute == "can" else self._tested.values
            values = [view(attribute, token) for token in self.tokens]
            examples = dict(zip(values, self.tokens, strict=True))
            places = {value: place for place, value in enumerate(examples)}
            self._examples[attribute] = (
                list(examples.values()),
                np.array([places[v] for v in values]),
            )
        return self._examples[attribute]

    def _key(self, token: TokenFacts, kind: int) -> Hashable:
        return self._view(token), kind

    def _view(self, token: TokenFacts) -> Hashable:
        """All that the rules see. Of a word that they do not name, only the ending can count."""
        plain = token
        if token.word not in self._named and token.caseless not in self._named:
            ending = self._tested.unnamed(self._ending(token.word))
            plain = token._replace(word=ending, caseless=None)
        if (view := self._views.get(plain)) is None:
            view = self._tested.of_entry(token), self._tested.of_spelling(token)
            self._views[plain] = view
        return view

    def _looked_up(self, vocabulary: Vocabulary) -> Iterator[tuple[Sample, TokenFacts, int]]:
        samples = vocabulary.samples
        given = [sample.given for sample in samples] if self.artifact.bare else None
        numbers = {tag: number for number, tag in enumerate(self.artifact.tags)}
        fixed = [numbers[token.start] if token.own else 0 for token in vocabulary.tokens]
        kinds = self.artifact.engine.kinds([sample.word for sample in samples], given, fixed)
        return zip(samples, vocabulary.tokens, kinds, strict=True)

    def _stand_ins(
        self, endings: Sequence[str], own_tags: Sequence[str]
    ) -> Iterator[tuple[TokenFacts, int]]:
        form = cache(self.artifact.form)
        for token, base in self._unlisted(endings):
            kind = self.artifact.unlisted_kind(base, form(token.shape, token.word))
            yield token._replace(word=self._tested.unnamed(token.word)), kind
        for ending, tag in product(endings, own_tags):
            number = int(self.artifact_tags[self.tag_numbers[tag]])
            for name in self._shapes(ending):
                token = own_token(self._tested.unnamed(ending), tag, name)
                yield token, self.artifact.own_kind(number, form(name, ending))

    def _shapes(self, ending: str) -> list[str]:
        return sorted(
            {self.grammar.settings.characters.shape(each + ending) for each in _BEGINNINGS}
        )

    def _unlisted(self, endings: Sequence[str]) -> Iterator[tuple[TokenFacts, int]]:
        """Every unlisted token, with its ending for a word, and its base in the artifact."""
        grammar, bases = self.grammar, self.artifact.bases
        lowercase = grammar.settings.characters.lowercase
        shapes = {ending: self._shapes(ending) for ending in endings}
        if grammar.lexicon is None:
            source, rows = "input", {tag: bases.get(tag, 0) for tag in self.tags}
        else:
            guessed = sorted({rule.new for rule in grammar.guesser})
            source = "guesser"
            rows = {tag: int(self.artifact_tags[self.tag_numbers[tag]]) for tag in guessed}
        for (tag, base), ending in product(rows.items(), endings):
            for name in shapes[ending]:
                yield TokenFacts(ending, tag, frozenset(), True, source, name), base

        by_folded: dict[str, list[str]] = {}
        for ending in endings:
            by_folded.setdefault(lowercase(ending), []).append(ending)
        lengths = sorted(set(map(len, endings)))
        borrowed = {
            (self._view(token), token.shape, ending, bases[folded]): token
            for folded, headword in grammar.headwords.items()
            if folded in bases
            for token in [self._borrowing(headword)]
            for length in lengths
            for ending in by_folded.get(folded[len(folded) - length :], ())
        }
        for (_, own_shape, ending, base), token in borrowed.items():
            for name in shapes[ending]:
                if name == own_shape or (name in _CASED_SHAPES and own_shape in _CASED_SHAPES):
                    yield token._replace(word=ending, shape=name), base

    def _borrowing(self, headword: str) -> TokenFacts:
        """An unlisted spelling of a headword. Were this wrong, real ones would be `strays`."""
        settings, token = self.grammar.settings, reference.look_up(self.grammar, headword)
        if settings.borrows_entry:
            return token._replace(source="case", allowed=token.allowed.union(settings.case_tags))
        return token._replace(source="case", allowed=frozenset(), open=True, shares=())
