"""Lemmas and features from an artifact, in pure Python. csrc/annotate.c is the fast twin."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise

from fst_tagger.artifact.annotation_keys import Question, key_of
from fst_tagger.artifact.characters import characters_in
from fst_tagger.artifact.header import BARE, COLUMN_FLAGS, NORMALIZED
from fst_tagger.artifact.image import Annotations, Image, decode, encode, tag_names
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
        self._names = [self._strings[x] for x in part.analyses[::3]]

    def lemma(self, word: str, tag: str) -> str:
        word, number, characters = self._normalize(word), self._numbers[tag], self._characters
        edit = self._keys.get(key_of(number, Question.LEMMA_OF_WORD, word))
        shape = characters.shapes.index(characters.shape(word))
        if edit is None and self._part.lowered[number] >> shape & 1:
            word = characters.lowercase(word)
            edit = self._keys.get(key_of(number, Question.LEMMA_OF_WORD, word))
        if edit is None:
            edit = self._by_ending(number, Question.LEMMA_OF_ENDING, word)
        at = 2 * edit if edit < len(self._part.edits) // 2 else 0
        cut, added = self._part.edits[at : at + 2]
        spelt = encode(word)
        return decode(spelt[: max(0, len(spelt) - cut)]) + self._strings[added]

    def analyses(self, words: Sequence[str], tags: Sequence[str]) -> list[str]:
        normal = list(map(self._normalize, words))
        lower = list(map(self._characters.lowercase, normal))
        names = list(map(self._start, normal, lower, tags))
        if self._rules is None:
            return names
        pairs = zip(self._rules.walk(self._rules.kinds(lower, names)), names, strict=True)
        return [self._names[self._part.of_rule_tags[tag]] if tag else name for tag, name in pairs]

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
