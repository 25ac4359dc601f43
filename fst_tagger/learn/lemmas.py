"""Learn a table of lemmas: which words lose their capitals, rules for endings, and exceptions.

The lexicon knows many more words than have a lemma in the corpus, and it can tell real stems. By
its ending alone, "braking" would be *brak*; but only *brake* is listed as a verb. So each listed
word tries the edits that the corpus has shown, and is an exception if its stem needs another one.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from os.path import commonprefix
from typing import NamedTuple

from fst_tagger.grammar.model import Entry
from fst_tagger.grammar.morphology import Table
from fst_tagger.learn.characters import CHARACTERS
from fst_tagger.learn.endings import by_ending, endings_of, learn_endings

_LEAST_GAIN = 2
_SHORTEST_STEM = 3
# Stems are looked for only under a tag that changes more than this share of its words.
_INFLECTED_SHARE = 0.5
# What speaks for a stem: the lexicon gives it a stem's tag, or lists it at all.
_AS_STEM, _LISTED = 300, 10
# How much less a shorter ending's evidence counts.
_BACK_OFF = 0.25


class Edit(NamedTuple):
    cut: str = ""
    add: str = ""

    def apply(self, word: str) -> str:
        return word.removesuffix(self.cut) + self.add


def learn_lemmas(tokens: Iterable[tuple[str, str, str]], lexicon: Mapping[str, Entry]) -> Table:
    """A token is a word in normal form, its tag and its lemma."""
    seen: dict[str, dict[str, Counter[str]]] = defaultdict(lambda: defaultdict(Counter))
    for word, tag, lemma in tokens:
        seen[tag][word][lemma] += 1
    listed = defaultdict(list)
    for word, entry in lexicon.items():
        for tag in entry.tags:
            listed[tag].append(word)
    words: dict[tuple[str, str], str] = {}
    endings: dict[tuple[str, str], str] = {}
    lowered: set[tuple[str, str]] = set()
    for tag, lemmas in seen.items():
        learner = _OneTag(lemmas, lexicon)
        words |= {(word, tag): lemma for word, lemma in learner.exceptions(listed[tag]).items()}
        endings |= {(ending, tag): edit.apply(ending) for ending, edit in learner.rules.items()}
        lowered |= {(shape, tag) for shape in learner.lowered}
    return Table(words, endings, frozenset(lowered))


class _OneTag:
    def __init__(self, lemmas: Mapping[str, Counter[str]], lexicon: Mapping[str, Entry]) -> None:
        self._lemmas, self._lexicon = lemmas, lexicon
        self.lowered = _lowered_shapes(lemmas)
        self._pooled: dict[str, Counter[str]] = defaultdict(Counter)
        for word, counts in lemmas.items():
            self._pooled[self._cased(word)].update(counts)
        edits = {word: _edit(word, _commonest(counts)) for word, counts in self._pooled.items()}
        self.rules = learn_endings(
            edits.items(), Edit(), _LEAST_GAIN, lambda ending, edit: ending.endswith(edit.cut)
        )

        kept = Counter(
            _commonest(counts)[0] == word[0]
            for word, counts in lemmas.items()
            if self._is_only_capitalized(word)
        )
        self._keeps_capitals = kept[True] > kept[False]

        times = Counter(edits.values())
        self._edits: dict[str, Counter[Edit]] = defaultdict(Counter)
        for word, edit in edits.items():
            for ending in endings_of(word) if times[edit] >= _LEAST_GAIN else ():
                self._edits[ending][edit] += 1
        stems = [edit.apply(word) for word, edit in edits.items() if edit != Edit()]
        tags = Counter(tag for stem in stems if stem in lexicon for tag in lexicon[stem].tags)
        inflects = len(stems) > len(edits) * _INFLECTED_SHARE
        self._stem_tag = _commonest(tags) if inflects and tags else None

    def exceptions(self, listed: Iterable[str]) -> dict[str, str]:
        """The lemmas that the rules get wrong, of the corpus's words and of these others."""
        wanted = {self._cased(word): "" for word in listed}
        wanted |= {word: _commonest(counts) for word, counts in self._pooled.items()}
        table: dict[str, str] = {}
        for word, lemma in wanted.items():
            if (lemma := lemma or self._likeliest(word)) != self._by_rules(word):
                table[word] = lemma
        # Spellings that are put in lower case, but differ from what that gives.
        for word in dict.fromkeys([*self._lemmas, *listed]):
            if (lower := self._cased(word)) != word:
                usual = table.get(lower) or self._by_rules(lower)
                if (lemma := self._with_capitals(word, lower, usual)) != usual:
                    table[word] = lemma
        return table

    def _with_capitals(self, word: str, lower: str, usual: str) -> str:
        if counts := self._lemmas.get(word):
            return usual if counts[usual] == max(counts.values()) else _commonest(counts)
        keeps = self._keeps_capitals and self._is_only_capitalized(word)
        return _edit(lower, usual).apply(word) if keeps and usual not in self._lexicon else usual

    def _is_only_capitalized(self, word: str) -> bool:
        """The lexicon has "Peruvian", and no "peruvian"."""
        lower = CHARACTERS.lowercase(word)
        is_listed = word in self._lexicon and lower not in self._lexicon
        return is_listed and CHARACTERS.shape(word) == "capital"

    def _cased(self, word: str) -> str:
        return CHARACTERS.lowercase(word) if CHARACTERS.shape(word) in self.lowered else word

    def _by_rules(self, word: str) -> str:
        return by_ending(self.rules, word, Edit()).apply(word)

    def _likeliest(self, word: str) -> str:
        """The rules' lemma, unless the lexicon speaks for another."""
        usual = self._by_rules(word)
        if self._stem_tag is None or self._evidence(usual, word) == _AS_STEM:
            return usual
        scores = {usual: 0.0}
        for step, ending in enumerate(x for x in endings_of(word) if x in self._edits):
            total = self._edits[ending].total() + 1
            for edit, count in self._edits[ending].items():
                stem = edit.apply(word)
                if word.endswith(edit.cut) and len(stem) >= _SHORTEST_STEM:
                    if (evidence := self._evidence(stem, word)) > 1 or stem == usual:
                        score = evidence * _BACK_OFF**step * count / total
                        scores[stem] = scores.get(stem, 0) + score
        return max(scores, key=scores.__getitem__)

    def _evidence(self, stem: str, word: str) -> int:
        if (entry := self._lexicon.get(stem)) is None:
            return 1
        if self._stem_tag in entry.tags:
            return _AS_STEM if stem != word else _LISTED
        return _LISTED if stem != word else 1


def _lowered_shapes(lemmas: Mapping[str, Counter[str]]) -> set[str]:
    """The shapes of which most words have no capitals in their lemma. Each word counts once."""
    votes: Counter[str] = Counter()
    for word, counts in lemmas.items():
        if word != CHARACTERS.lowercase(word):
            lemma = _commonest(counts)
            votes[CHARACTERS.shape(word)] += 1 if lemma == CHARACTERS.lowercase(lemma) else -1
    # A corpus may have too few words in capitals to say, and these then go with the capitalized.
    votes.setdefault("upper", votes["capital"])
    return {shape for shape, vote in votes.items() if vote > 0}


def _edit(word: str, lemma: str) -> Edit:
    kept = len(commonprefix([word, lemma]))
    return Edit(word[kept:], lemma[kept:])


def _commonest(counts: Counter[str]) -> str:
    return max(counts, key=counts.__getitem__)
