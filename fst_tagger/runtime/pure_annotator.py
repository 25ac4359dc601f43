"""Lemmas and features from an artifact, in pure Python. csrc/annotate.c is the fast twin."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise

from fst_tagger.artifact.annotation_keys import Question, key_of, key_of_stem
from fst_tagger.artifact.characters import characters_in
from fst_tagger.artifact.header import BARE, COLUMN_FLAGS, NORMALIZED
from fst_tagger.artifact.image import Annotations, Image, LemmaChoices, decode, encode, tag_names
from fst_tagger.formats.analyses import Meaning
from fst_tagger.runtime.annotator import Annotator
from fst_tagger.runtime.engine import Engine


class PureAnnotator(Annotator):
    def __init__(
        self, image: Image, part: Annotations, keys: dict[str, int], rules: Engine[int] | None
    ) -> None:
        if rules and (not rules.flags & BARE or len(rules.tag_names) != len(part.of_rule_tags)):
            raise ValueError("its feature rules do not fit its features")
        self.flags = part.counts[0]
        self.gives_upos = bool(image.general.counts[0] & COLUMN_FLAGS["upos"])
        self._part, self._keys, self._rules = part, keys, rules
        self._numbers = {name: number for number, name in enumerate(tag_names(image))}
        self._characters = characters_in(image)
        self._normalize = (
            self._characters.normalize if image.general.counts[0] & NORMALIZED else str
        )
        text = bytes(part.text)
        self._strings = [decode(text[start:end]) for start, end in pairwise(part.starts)]
        self._names, others, features = (
            [self._strings[x] for x in part.analyses[i::3]] for i in range(3)
        )
        self._choices = image.lemma_choices or LemmaChoices([0], [], [], [0] * len(features))
        lemmas = (self._strings[x - 1] if x else "" for x in self._choices.marked)
        self._meanings = dict(
            zip(self._names, map(Meaning, others, features, lemmas), strict=False)
        )

    def lemma(self, word: str, tag: str) -> str:
        word, number, characters = self._normalize(word), self._numbers[tag], self._characters
        edit = self._keys.get(key_of(number, Question.LEMMA_OF_WORD, word))
        shape = characters.shapes.index(characters.shape(word))
        if edit is None and self._part.lowered[number] >> shape & 1:
            word = characters.lowercase(word)
            edit = self._keys.get(key_of(number, Question.LEMMA_OF_WORD, word))
        if edit is None:
            edit = self._by_ending(number, Question.LEMMA_OF_ENDING, word)
        edit = edit if edit < len(self._part.edits) // 2 else 0
        starts = self._choices.starts
        others = (
            self._choices.others[starts[edit] : starts[edit + 1]] if edit + 1 < len(starts) else ()
        )
        first, *rest = (self._edited(word, each) for each in (edit, *others))
        return next((x for x in (first, *rest) if rest and self._is_stem(x, number)), first)

    def meaning(self, analysis: str) -> Meaning:
        return self._meanings[analysis]

    def analyses(self, words: Sequence[str], tags: Sequence[str]) -> list[str]:
        normal = list(map(self._normalize, words))
        lower = list(map(self._characters.lowercase, normal))
        names = list(map(self._start, normal, lower, tags))
        if self._rules is None:
            return names
        pairs = zip(self._rules.walk(self._rules.kinds(lower, names)), names, strict=True)
        return [self._names[self._part.of_rule_tags[tag]] if tag else name for tag, name in pairs]

    def _edited(self, word: str, edit: int) -> str:
        cut, added = self._part.edits[2 * edit : 2 * edit + 2]
        spelt = encode(word)
        return decode(spelt[: max(0, len(spelt) - cut)]) + self._strings[added]

    def _is_stem(self, text: str, tag: int) -> bool:
        if (tag_set := self._keys.get(key_of_stem(text))) is None:
            return False
        at, sets = tag_set * (len(self._part.lowered) // 8 + 1) + tag // 8, self._choices.tag_sets
        return at < len(sets) and bool(sets[at] >> tag % 8 & 1)

    def _start(self, word: str, lower: str, tag: str) -> str:
        number = self._numbers[tag]
        keys = (key_of(number, Question.ANALYSIS_OF_WORD, each) for each in (word, lower))
        found = next((self._keys[key] for key in keys if key in self._keys), None)
        if found is None:
            found = self._by_ending(number, Question.ANALYSIS_OF_ENDING, lower)
        return self._names[found if found < len(self._names) else 0]

    def _by_ending(self, tag: int, question: Question, word: str) -> int:
        best = 0
        for length in range(max(1, len(word))):
            key = key_of(tag, question, word[len(word) - length :])
            if key not in self._keys:
                break
            best = self._keys[key]
        return best
