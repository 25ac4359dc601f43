"""What the learner keeps of the text that a teacher has labelled, however long that is.

The lexicon needs every token, but only as counts. Rules need whole sentences, but gain nothing
from more than a few million tokens, so they get a random sample.
"""

from __future__ import annotations

import heapq
import random
import sys
from collections import Counter, defaultdict
from collections.abc import Callable, Container, Hashable, Iterator, Sequence

from fst_tagger.errors import TaggerError
from fst_tagger.formats.sentence import Sentence
from fst_tagger.learn.characters import CHARACTERS

SAMPLE_TOKENS = 4_000_000
# A teacher's slips, and the jargon of one source, are kept out of the lexicon.
_LEAST_COUNT, _LEAST_SOURCES = 5, 2
_MOST_STRANGE = 0.1
# Each share of the sample is learned from a second time, in that case.
_RECASINGS: tuple[tuple[float, Callable[[str], str]], ...] = (
    (0.06, str.lower),
    (0.015, str.upper),
    (0.025, lambda word: word[:1].upper() + word[1:]),
)


class Labels:
    def __init__(self, sample_tokens: int = SAMPLE_TOKENS) -> None:
        self._pairs: Counter[tuple[str, str]] = Counter()
        self._vocabularies: dict[Hashable, set[str]] = defaultdict(set)
        self._chance = random.Random(0)
        self._sample: list[tuple[float, Sentence]] = []  # a heap, whose lowest draw goes first
        self._room = sample_tokens
        self._unchecked: Counter[str] = Counter()

    def __bool__(self) -> bool:
        return bool(self._pairs)

    def add(self, source: Hashable, words: Sequence[str], tags: Sequence[str]) -> None:
        self.count(source, words, tags)
        self.offer(words, tags)

    def check_tags(self, known: Container[str], path: str | None) -> None:
        """Refuse the labels since the last check if they are from another tag set.

        A few tags that the corpus lacks do no harm.
        """
        recent, self._unchecked = self._unchecked, Counter()
        strange = Counter({tag: count for tag, count in recent.items() if tag not in known})
        if (share := strange.total() / max(1, recent.total())) > _MOST_STRANGE:
            examples = ", ".join(tag for tag, _ in strange.most_common(3))
            cause = f"{share:.0%} of the labels are tags that the corpus lacks, such as {examples}"
            raise TaggerError(f"{cause}; use one tag set, or choose another --column", path)

    def count(self, source: Hashable, words: Sequence[str], tags: Sequence[str]) -> None:
        """Note a sentence for the lexicon."""
        pairs = zip(words, tags, strict=True)
        self._pairs.update((pair for pair in pairs if pair[1]) if "" in tags else pairs)
        self._vocabularies[source].update(words)
        self._unchecked.update(filter(None, tags))

    def offer(self, words: Sequence[str], tags: Sequence[str], rank: int = 0) -> None:
        """Note a sentence for the rules. One of a higher `rank` is always preferred."""
        draw = rank + self._chance.random()
        if words and (self._room >= len(words) or not self._sample or draw > self._sample[0][0]):
            sentence = Sentence(list(map(sys.intern, words)), list(map(sys.intern, tags)))
            heapq.heappush(self._sample, (draw, sentence))
            self._room -= len(words)
            while self._room < 0 and len(self._sample) > 1:
                self._room += len(heapq.heappop(self._sample)[1].words)

    def tags(self) -> list[str]:
        return list(dict.fromkeys(tag for _, tag in self._pairs))

    def counts(self) -> dict[str, Counter[str]]:
        counts: dict[str, Counter[str]] = defaultdict(Counter)
        for (word, tag), count in self._pairs.items():
            counts[CHARACTERS.normalize(word)][tag] += count
        return dict(counts)

    def attested(self) -> Callable[[str, int], bool]:
        """Whether a word that was seen so many times deserves an entry."""
        sources: Counter[str] = Counter()
        for vocabulary in self._vocabularies.values():
            sources.update(set(map(CHARACTERS.normalize, vocabulary)))
        least = min(_LEAST_SOURCES, len(self._vocabularies))
        return lambda word, times: times >= _LEAST_COUNT and sources[word] >= least

    def sentences(self) -> Iterator[Sentence]:
        """The sample, and parts of it as chat, shouting and headlines would have them."""
        sample = [sentence for _, sentence in self._sample]
        yield from sample
        chance = random.Random(0)
        for share, recase in _RECASINGS:
            for sentence in chance.sample(sample, int(share * len(sample))):
                yield sentence._replace(words=[sys.intern(recase(x)) for x in sentence.words])
