"""Learn the lexicon, and look the training text up as if it were new (jackknifing)."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Container, Iterator, Mapping
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from fst_tagger.grammar.model import Entry
from fst_tagger.grammar.values import GRADES
from fst_tagger.learn.characters import CHARACTERS
from fst_tagger.learn.labels import Labels
from fst_tagger.learn.text import FOLDS, TaggedText

# A word that is seen this often or less may well have tags that it was not seen with.
RARE = 5
# A tag with less of a word's tokens than this is likely a slip of the annotators.
_LEAST_SHARE = 0.01
# A teacher's text is long enough to show that a rarer tag is no slip.
_SURE_SHARE, _SURE_WEIGHT = 0.002, 15
# Capitals give words a tag, such as that of names, if this share of those with them gain it.
_CASE_TAG_SHARE = 0.02
# A rule that names a word which a teacher saw less often only mends what jackknifing took away.
_COMMON = 40
# How many of a teacher's tokens one of the corpus outweighs.
_CORPUS_WEIGHT = 10
# A word may take a tag that has this share of the tokens of all its cases together.
_ANY_CASE_SHARE = 0.05

_Counts = Mapping[str, Mapping[int, int]]


class Sighting(NamedTuple):
    """What the lexicon says of a word. The entry is None if it is left to the guesser."""

    word: str
    entry: Entry | None
    source: str
    usual: str = ""


class LexiconLearner:
    def __init__(
        self,
        text: TaggedText,
        labels: Labels,
        vocabulary: Container[str] | None = None,
        shares: bool = False,
    ) -> None:
        """With a `vocabulary`, no other word gets an entry."""
        self._has_shares = shares
        self._text, self._corpus = text, text.counts()
        self._labelled = {
            word: {text.tag_numbers[tag]: count for tag, count in tags.items()}
            for word, tags in labels.counts().items()
        }
        is_attested = labels.attested()
        attested = (w for w, tags in self._labelled.items() if is_attested(w, sum(tags.values())))
        self._attested = dict.fromkeys(attested)
        self._weight = _CORPUS_WEIGHT if labels else 1
        self._words = list(dict.fromkeys([*self._corpus, *self._attested]))
        if vocabulary is not None:
            self._words = [word for word in self._words if word in vocabulary]
        self._spellings: dict[str, list[str]] = defaultdict(list)
        for word in sorted(self._words, reverse=True):
            self._spellings[CHARACTERS.lowercase(word)].append(word)
        self.lexicon = {word: self._entry(word, {}) for word in self._words}
        self.chosen_headwords = frozenset(self._choose_headwords() if labels else ())

    def _choose_headwords(self) -> Iterator[str]:
        """Puts first the spelling whose start tag is the commonest in all cases together."""
        for lower, words in self._spellings.items():
            if len(words) > 1:
                ((usual, _),) = self._in_any_case(lower, {}).most_common(1)
                fitting = [w for w in words if self.lexicon[w].tags[0] == self._text.tags[usual]]
                if fitting and fitting[0] != words[0]:
                    words.insert(0, words.pop(words.index(fitting[0])))
                    yield words[0]

    def rare_words(self) -> Iterator[tuple[str, int]]:
        """Each tag of each word of the corpus that has an open entry."""
        for word, tags in self._corpus.items():
            if word in self.lexicon and self.lexicon[word].open:
                yield from ((word, tag) for tag in tags)

    def weights(self, word: str) -> dict[str, int]:
        """How often the word has each tag, with the corpus counting for more."""
        return {self._text.tags[tag]: n for tag, n in self._counts(word, {})[0].items()}

    def common_words(self) -> set[str]:
        """In lower case. Naming a word that has an open entry gains little, and adds states."""
        return {
            lower
            for lower, words in self._spellings.items()
            if not self.lexicon[words[0]].open
            and (not self._labelled or sum(self._times_labelled(w) for w in words) >= _COMMON)
        }

    def common_spellings(self) -> dict[str, tuple[str, ...]]:
        """For each common word, its spellings whose entries are not open."""
        return {
            lower: tuple(word for word in self._spellings[lower] if not self.lexicon[word].open)
            for lower in self.common_words()
        }

    def _times_labelled(self, word: str) -> int:
        return sum(self._labelled.get(word, {}).values())

    def case_tags(self) -> tuple[str, ...]:
        """The tags that words have with capitals, and lack without."""
        pairs = [
            (self._text.tag_numbers[self.lexicon[word].tags[0]], self._counts(lower, {})[0])
            for lower, words in self._spellings.items()
            for word in words
            if word != lower and lower in self.lexicon
        ]
        gained = Counter(self._text.tags[tag] for tag, others in pairs if tag not in others)
        return tuple(sorted(tag for tag in gained if gained[tag] >= _CASE_TAG_SHARE * len(pairs)))

    def jackknife(self) -> tuple[list[Sighting], NDArray[np.int64]]:
        """Look each fold up in the lexicon of the others. Gives the results, and each token's."""
        text = self._text
        numbers: dict[Sighting, int] = {}
        table = np.zeros((FOLDS + 1, len(text.words)), np.int64)
        for fold in range(FOLDS + 1):
            held_out = text.counts(fold) if fold < FOLDS else {}
            words = np.unique(text.word[text.fold == fold]).tolist()
            sightings = (self._look_up(text.words[word], held_out) for word in words)
            table[fold, words] = [numbers.setdefault(each, len(numbers)) for each in sightings]
        return list(numbers), table[text.fold, text.word]

    def _look_up(self, word: str, held_out: _Counts) -> Sighting:
        spellings = self._spellings.get(CHARACTERS.lowercase(word), ())
        listed = [each for each in spellings if self._is_listed(each, held_out)]
        if not listed:
            return Sighting(word, None, "guesser")
        usual = self._entry(listed[0], held_out) if held_out else self.lexicon[listed[0]]
        if word not in listed[1:]:
            return Sighting(word, usual, "lexicon" if word in listed else "case", usual.tags[0])
        return Sighting(word, self._entry(word, held_out), "lexicon", usual.tags[0])

    def _is_listed(self, word: str, held_out: _Counts) -> bool:
        return word in self._attested or self._corpus[word] != held_out.get(word)

    def _counts(self, word: str, held_out: _Counts) -> tuple[dict[int, int], int]:
        """The weight of each tag, and how many times the word was seen."""
        weights = dict(self._labelled.get(word, {}))
        seen, less = sum(weights.values()), held_out.get(word, {})
        for tag, count in self._corpus.get(word, {}).items():
            if left := count - less.get(tag, 0):
                weights[tag] = weights.get(tag, 0) + self._weight * left
                seen += left
        return weights, seen

    def _entry(self, word: str, held_out: _Counts) -> Entry:
        counts, seen = self._counts(word, held_out)
        weights: dict[int, float] = dict(counts)
        total = sum(weights.values())
        if (lower := CHARACTERS.lowercase(word)) != word:
            # The lower-case word counts as one more sighting, shared among its tags.
            others = self._counts(lower, held_out)[0]
            for tag, weight in others.items():
                weights[tag] = weights.get(tag, 0) + weight / sum(others.values())
        ranked = sorted(weights, key=lambda tag: (-weights[tag], tag))
        least = min(_LEAST_SHARE * total, weights[ranked[0]])
        if self._labelled:
            least = min(least, max(_SURE_WEIGHT, _SURE_SHARE * total))
        tags = [tag for tag in ranked if weights[tag] >= least]
        if self._labelled:
            # In a headline or in chat, a word has the tags of its other cases.
            together = self._in_any_case(lower, held_out)
            least = _ANY_CASE_SHARE * together.total()
            tags += (t for t, weight in together.most_common() if weight >= least and t not in tags)
        names = self._text.tags
        shares = {names[tag]: _share(weights.get(tag, 0), total) for tag in tags[1:]}
        worth_noting = (x for x in shares.items() if self._has_shares and x[1] >= GRADES[0])
        return Entry(tuple(names[tag] for tag in tags), seen <= RARE, tuple(worth_noting))

    def _in_any_case(self, lower: str, held_out: _Counts) -> Counter[int]:
        together: Counter[int] = Counter()
        for word in self._spellings[lower]:
            together.update(self._counts(word, held_out)[0])
        return together


def _share(weight: float, total: float) -> int:
    """In percent, and less one token: the rules learn from the very tokens that were counted."""
    return int(100 * (weight - 1) / total)
