"""What a Tagger asks of its engine. The C binding has the same errors."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any, Generic, TypeVar

from fst_tagger.artifact.header import BARE, HAS_LEMMAS
from fst_tagger.runtime.annotator import Annotator
from fst_tagger.runtime.own_words import lemmas_by_pair
from fst_tagger.text.options import SplitOptions
from fst_tagger.text.sentences import split

Kind = TypeVar("Kind")
# A token's start and end, and its words if it has several.
SplitToken = tuple[int, int, tuple[str, ...]]


class Engine(ABC, Generic[Kind]):
    flags: int
    tag_names: tuple[str, ...]  # tag 0 means that a bare list leaves the given tag as it is
    _splitting = SplitOptions()
    _given_tags: Mapping[str, str] = {}  # as `set_words` took them
    own_lemmas: Mapping[tuple[str, str], str] = {}  # by normal form and tag. C keeps its own

    def set_words(self, words: dict[str, str], /) -> None:
        """Give own words their tags, before any tagging. Without words, it changes no tag."""
        if words:
            self._splitting = SplitOptions(self._splitting.keep_hyphens, words, self.normal_form)
            self._given_tags, self.own_lemmas = words, {}

    def set_lemmas(self, lemmas: dict[str, str], /) -> bool:
        """Give some of the own words lemmas. False if the model has none, and so shows none."""
        try:
            if not self.annotator().flags & HAS_LEMMAS:
                return False
        except ValueError:  # it is damaged, which its first use will say
            return True
        self.own_lemmas = lemmas_by_pair(self._given_tags, lemmas, self.normal_form)
        return True

    def keep_hyphens(self) -> None:
        """Leave hyphenated words whole. This too comes before any tagging."""
        self._splitting = SplitOptions(True, self._splitting.words, self.normal_form)

    @property
    def keeps_hyphens(self) -> bool:
        return self._splitting.keep_hyphens

    @property
    def split_options(self) -> SplitOptions:
        return self._splitting

    def normal_form(self, word: str, /) -> str:
        """What look-up compares. C has no such method."""
        raise NotImplementedError

    @abstractmethod
    def kinds(
        self,
        words: Iterable[str],
        given: Iterable[str] | None = None,
        fixed: list[int] | None = None,
        /,
    ) -> list[Kind]:
        """All that the rules can know of each token.

        A token whose tag in `fixed` is not 0 is an own word. That needs `set_words` first.
        """

    @abstractmethod
    def is_listed(self, kind: Kind, /) -> bool:
        """Whether the lexicon has the word."""

    @abstractmethod
    def walk(self, kinds: list[Kind], /) -> list[int]:
        """The best tags of one sentence."""

    @abstractmethod
    def added_tags(self, kinds: list[Kind], tags: list[int], /) -> list[list[int]]:
        """What the k-best rules add to the best tags."""

    @property
    def all_tag_names(self) -> tuple[str, ...]:
        """`tag_names`, and then the tags that only own rules know."""
        return self.tag_names

    def after_own_rules(
        self, words: list[str], kinds: list[Kind], tags: list[str], fixed: list[int] | None, /
    ) -> list[str]:
        """The final tags of one sentence, from those of `walk`."""
        return tags

    def annotator(self) -> Annotator:
        """For a model that has lemmas or features. Raises ValueError if they are damaged.

        C has neither this nor `chunker`, `after_own_rules` or the splitter: it runs whole jobs.
        """
        raise NotImplementedError

    def chunker(self) -> Engine[Any]:
        """The same, for a model that has a chunker."""
        raise NotImplementedError

    def tags(self, words: Iterable[str], /) -> list[str]:
        if self.flags & BARE:
            raise ValueError("a bare rule list needs tags")
        kinds = self.kinds(tokens := as_words(words))
        tags = [self.tag_names[tag] for tag in self.walk(kinds)]
        return self.after_own_rules(tokens, kinds, tags, None)

    def tag(self, words: Iterable[str], /) -> list[tuple[str, str]]:
        tokens = as_words(words)
        return list(zip(tokens, self.tags(tokens), strict=True))

    def tag_sents(self, sentences: Iterable[Iterable[str]], /) -> list[list[tuple[str, str]]]:
        _refuse_text(sentences)
        return [self.tag(sentence) for sentence in sentences]

    def split(self, text: str, lines: bool, /) -> Iterator[Sequence[SplitToken]]:
        """Each sentence's tokens. With `lines`, every line end is a sentence end."""
        return ([(*span, ()) for span in each] for each in split(text, lines, self._splitting))

    def stretches(self, text: str, lines: bool, /) -> Iterator[tuple[int, int]]:
        """The start and end of each part that can be split alone. In English that is a sentence."""
        return ((each[0][0], each[-1][1]) for each in split(text, lines, self._splitting))

    def last_sentence(self, block: bytes, lines: bool, /) -> tuple[int, int]:
        """Where the last stretch but one ends and the last starts, in bytes. Each may be 0."""
        text = block.decode()
        before = start = end = 0
        for stretch in self.stretches(text, lines):
            before, (start, end) = end, stretch
        return len(text[:before].encode()), len(text[:start].encode())

    def may_be_in_term(self, block: bytes, at: int, lines: bool, /) -> bool:
        """Whether an own word may span a place that follows white space, whatever text adjoins."""
        terms = self._splitting.terms
        return terms is not None and terms.may_span(block, at, wraps=not lines)


def as_words(sentence: Iterable[str]) -> list[str]:
    _refuse_text(sentence)
    words = list(sentence)
    for word in words:
        if not isinstance(word, str):
            _refuse_missing(word, "a token must be a str")
            raise TypeError(f"a token must be a str, not {type(word).__name__}")
    return words


def _refuse_missing(value: object, wanted: str) -> None:
    if value is None or (isinstance(value, float) and value != value):
        name = "None" if value is None else "NaN"
        cause = f"{wanted}, not {type(value).__name__}: it is {name}, a missing value"
        raise TypeError(f"{cause}; leave such rows out")


def _refuse_text(tokens: object) -> None:
    _refuse_missing(tokens, "expected a list of tokens")
    if isinstance(tokens, str | bytes):
        raise TypeError("expected a list of tokens, not a string; tag_text() takes raw text")
