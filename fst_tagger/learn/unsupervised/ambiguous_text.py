"""Untagged text in numbers, with the tags that a dictionary allows each word."""

from __future__ import annotations

import heapq
import random
import sys
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from fst_tagger.grammar.model import Entry, Grammar
from fst_tagger.learn.hmm.lattice import Ints
from fst_tagger.learn.spelling_classes import spelling_classes
from fst_tagger.progress import Progress

# An unlisted word may have the commonest tags of the listed words that are spelt most like it.
_LEAST_ALIKE, _LEAST_SHARE, _MOST_GUESSES = 10, 0.1, 4
# A token costs the square of its count of tags, and this much more: English has 2 million in all.
_TOKEN_COST, _BUDGET = 4, 16_000_000
_LONGEST_PIECE = 250


class AmbiguousText(NamedTuple):
    """Tags are numbered from 1 in alphabetical order, so the dictionary's order means nothing."""

    tags: list[str]
    words: list[str]
    allowed: list[tuple[int, ...]]  # for each word, in order
    word: Ints  # for each token
    sentence: Ints  # for each token

    def classes(self) -> tuple[list[tuple[int, ...]], Ints]:
        """The different sets of allowed tags, and the number of each word's."""
        numbers = {tags: number for number, tags in enumerate(dict.fromkeys(self.allowed))}
        return list(numbers), np.array([numbers[tags] for tags in self.allowed])


def sample_of(
    sentences: Iterable[Sequence[str]], dictionary: Grammar, progress: Progress
) -> list[list[str]]:
    """The sentences in order, or a random part of them if they are more than training can use."""

    @lru_cache(100_000)
    def cost_of(word: str) -> int:
        entry = entry_of(dictionary.settings.characters.normalize(word), dictionary)
        return _TOKEN_COST + (len(entry.tags) if entry else _MOST_GUESSES) ** 2

    chance, room, read = random.Random(0), _BUDGET, 0
    kept: list[tuple[float, int, int, list[str]]] = []  # a heap, whose lowest draw goes first
    for sentence in sentences:
        for start in range(0, len(sentence), _LONGEST_PIECE):
            piece = list(map(sys.intern, sentence[start : start + _LONGEST_PIECE]))
            cost, read = sum(map(cost_of, piece)), read + len(piece)
            heapq.heappush(kept, (chance.random(), read, cost, piece))
            room -= cost
            while room < 0:
                room += heapq.heappop(kept)[2]
    sample = [piece for *_, piece in sorted(kept, key=lambda item: item[1])]
    if (used := sum(map(len, sample))) < read:
        progress(f"sampling: {used:,} of {read:,} tokens are enough")
    return sample


def ambiguous_text(sentences: Sequence[Sequence[str]], dictionary: Grammar) -> AmbiguousText:
    lexicon, characters = dictionary.lexicon or {}, dictionary.settings.characters
    tags = ["", *sorted({tag for entry in lexicon.values() for tag in entry.tags})]
    tag_numbers = {tag: number for number, tag in enumerate(tags)}
    words: dict[str, int] = {}
    spellings = dict.fromkeys(word for sentence in sentences for word in sentence)
    numbers = {each: words.setdefault(characters.normalize(each), len(words)) for each in spellings}
    entries = {word: entry_of(word, dictionary) for word in words}
    guess = _guesser(lexicon if None in entries.values() else {})
    allowed = [
        tuple(sorted(map(tag_numbers.__getitem__, entry.tags if entry else guess(word))))
        for word, entry in entries.items()
    ]
    tokens = np.array([numbers[word] for sentence in sentences for word in sentence])
    sentence = np.repeat(np.arange(len(sentences)), list(map(len, sentences)))
    return AmbiguousText(tags, list(words), allowed, tokens, sentence)


def entry_of(word: str, grammar: Grammar) -> Entry | None:
    """The word's own entry, or else its headword's."""
    lexicon, lower = grammar.lexicon or {}, grammar.settings.characters.lowercase(word)
    return lexicon.get(word) or lexicon.get(grammar.headwords.get(lower, word))


def _guesser(lexicon: Mapping[str, Entry]) -> Callable[[str], list[str]]:
    seen: dict[str, Counter[str]] = defaultdict(Counter)
    for word, entry in lexicon.items():
        for name in spelling_classes(word):
            seen[name].update(entry.tags)

    def guess(word: str) -> list[str]:
        alike = (seen[name] for name in reversed(spelling_classes(word)) if name in seen)
        counts = next((each for each in alike if each.total() >= _LEAST_ALIKE), seen[""])
        ranked = sorted(counts, key=lambda tag: (-counts[tag], tag))[:_MOST_GUESSES]
        return [tag for tag in ranked if counts[tag] >= _LEAST_SHARE * counts[ranked[0]]]

    return guess
