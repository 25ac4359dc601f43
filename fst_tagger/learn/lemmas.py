"""Learn a table of lemmas: which words lose their capitals, endings, stems, and exceptions.

By its ending alone, "braking" would be *brak*. But the corpus has "brakes", so *brake* is a stem,
and the ending gets a second choice for when the first leaves none.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Set
from dataclasses import replace

from fst_tagger.grammar.model import Entry
from fst_tagger.grammar.morphology import Key, Table
from fst_tagger.learn.characters import CHARACTERS
from fst_tagger.learn.endings import by_ending, learn_endings
from fst_tagger.learn.stem_choices import Choices, Edit, learn_choices

_LEAST_GAIN = 2
# The lexicon's words are stems too, under a tag that changes at most this share of its words.
_UNINFLECTED_SHARE = 0.1
Token = tuple[str, str, str]  # a word in normal form, its tag and its lemma


def learn_lemmas(
    tokens: Iterable[Token],
    lexicon: Mapping[str, Entry],
    classes: Mapping[str, str],
    last_parts: Iterable[Token] = (),
) -> Table:
    """Tags of one class, such as those of verbs, share their stems. Others are each their own.

    The `last_parts` of compounds, such as "-took", shape the endings and are not listed.
    """
    seen: dict[str, dict[str, Counter[str]]] = defaultdict(lambda: defaultdict(Counter))
    for word, tag, lemma in tokens:
        seen[tag][word][lemma] += 1
    listed, parts = defaultdict(list), defaultdict(list)
    for word, entry in lexicon.items():
        for tag in entry.tags:
            listed[tag].append(word)
    for word, tag, lemma in last_parts:
        parts[tag].append((word, Edit.between(word, lemma)))
    learners = {tag: _OneTag(lemmas, lexicon, parts[tag]) for tag, lemmas in seen.items()}
    forms: dict[str, Counter[str]] = defaultdict(Counter)  # by class, how many each stem has
    for tag, learner in learners.items():
        forms[classes.get(tag, tag)].update(learner.stems(listed[tag]))

    words: dict[Key, str] = {}
    endings: dict[Key, tuple[str, ...]] = {}
    lowered: set[Key] = set()
    stems: set[Key] = set()
    for tag, learner in learners.items():
        rules = learner.learn_choices(known := forms[classes.get(tag, tag)])
        words |= {(word, tag): lemma for word, lemma in learner.exceptions(listed[tag]).items()}
        endings |= {(x, tag): tuple(edit.apply(x) for edit in edits) for x, edits in rules.items()}
        lowered |= {(shape, tag) for shape in learner.lowered}
        stems |= {(stem, tag) for stem in known} if any(x[1:] for x in rules.values()) else set()
    return without_idle_choices(Table.of_choices(words, endings, lowered, stems, {}))


def without_idle_choices(table: Table) -> Table:
    """A later choice can win only if some stem ends in it. Each costs a new word a look-up."""
    ends = {(stem[cut:], tag) for stem, tag in table.stems for cut in range(1, len(stem) + 1)}
    live = (
        ((ending, tag), tuple(new for new in others if (new, tag) in ends))
        for (ending, tag), others in table.other_choices.items()
    )
    return replace(table, other_choices={key: others for key, others in live if others})


class _OneTag:
    def __init__(
        self,
        lemmas: Mapping[str, Counter[str]],
        lexicon: Mapping[str, Entry],
        last_parts: list[tuple[str, Edit]],
    ) -> None:
        self._lemmas, self._lexicon = lemmas, lexicon
        self.lowered = _lowered_shapes(lemmas)
        pooled: dict[str, Counter[str]] = defaultdict(Counter)
        for word, counts in lemmas.items():
            pooled[self._cased(word)].update(counts)
        self._wanted = {word: _commonest(counts) for word, counts in pooled.items()}
        self._edits = {word: Edit.between(word, lemma) for word, lemma in self._wanted.items()}
        examples = [*self._edits.items(), *last_parts * _LEAST_GAIN]
        self._usual = learn_endings(
            examples, Edit(), _LEAST_GAIN, lambda ending, edit: ending.endswith(edit.cut)
        )
        changed = sum(edit != Edit() for edit in self._edits.values())
        self._inflects = changed > len(self._edits) * _UNINFLECTED_SHARE
        self._rules: dict[str, Choices] = {x: (edit,) for x, edit in self._usual.items()}
        self._stems: Set[str] = frozenset()

        kept = Counter(
            _commonest(counts)[0] == word[0]
            for word, counts in lemmas.items()
            if self._is_only_capitalized(word)
        )
        self._keeps_capitals = kept[True] > kept[False]

    def stems(self, listed: Iterable[str]) -> list[str]:
        """The lemma of each word, of the corpus and perhaps of these others."""
        others = () if self._inflects else {*map(self._cased, listed)} - self._wanted.keys()
        return [*self._wanted.values(), *others]

    def learn_choices(self, forms: Counter[str]) -> dict[str, Choices]:
        """`forms` has the stems, each with the number of its forms."""
        if self._inflects:
            sole = {word for word, lemma in self._wanted.items() if forms[lemma] == 1}
            self._stems = forms.keys()
            self._rules = learn_choices(self._edits, self._usual, self._stems, sole)
        return self._rules

    def exceptions(self, listed: Iterable[str]) -> dict[str, str]:
        """The lemmas that the rules get wrong, of the corpus's words and of these others."""
        table = {word: x for word, x in self._wanted.items() if x != self._by_rules(word)}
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
        if keeps and usual not in self._lexicon:
            return Edit.between(lower, usual).apply(word)
        return usual

    def _is_only_capitalized(self, word: str) -> bool:
        """The lexicon has "Peruvian", and no "peruvian"."""
        lower = CHARACTERS.lowercase(word)
        is_listed = word in self._lexicon and lower not in self._lexicon
        return is_listed and CHARACTERS.shape(word) == "capital"

    def _cased(self, word: str) -> str:
        return CHARACTERS.lowercase(word) if CHARACTERS.shape(word) in self.lowered else word

    def _by_rules(self, word: str) -> str:
        choices = [edit.apply(word) for edit in by_ending(self._rules, word, (Edit(),))]
        return next((stem for stem in choices if stem in self._stems), choices[0])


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


def _commonest(counts: Counter[str]) -> str:
    return max(counts, key=counts.__getitem__)
