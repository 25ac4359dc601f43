"""The compiled guesser, in Python. csrc/guess.c is its twin.

Rules are bits. Each automaton, the word's shape and its characters give a mask of the rules that
they do not rule out. The rules left in all masks are then taken in order.
"""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Callable, Iterable, Sequence

from fst_tagger.artifact import image
from fst_tagger.artifact.image import FIRST_PART, WITHOUT_PREFIX, WITHOUT_SUFFIX
from fst_tagger.text.characters import PART_SEPARATORS, Characters


class Guesser:
    def __init__(
        self,
        tables: image.GuesserTables,
        automata: Sequence[image.Automaton],
        listed_tag: Callable[[str], int],
        characters: Characters,
    ) -> None:
        """`listed_tag` gives a lexicon word's start tag, and 0 for any other word."""
        self._tables, self._listed_tag = tables, listed_tag
        self._characters = characters
        self._width = len(tables.new_tags) // 64 + 1
        *self._by_shape, self.spelling_rules = self._masks(tables.shape_masks)
        self._by_character = self._masks(tables.character_masks)
        self._by_tag = self._masks(tables.tag_masks)
        self._automata = [(each.next, self._masks(each.masks)) for each in automata]

    def _masks(self, words: Sequence[int]) -> list[int]:
        starts = range(0, len(words) - self._width + 1, self._width)
        return [sum(words[at + i] << 64 * i for i in range(self._width)) for at in starts]

    def _classes(self, word: str) -> list[int]:
        starts, classes = self._tables.class_starts, self._tables.classes
        return [classes[bisect_right(starts, ord(character)) - 1] for character in word]

    def _run(self, next_states: Sequence[int], classes: Iterable[int]) -> int:
        state, row = 0, len(self._by_character)
        for each in classes:
            if not next_states[state * row + each]:
                break
            state = next_states[state * row + each]
        return state

    def shape_number(self, word: str) -> int:
        return self._characters.shapes.index(self._characters.shape(word))

    def suffix_class(self, word: str) -> int:
        state = self._run(self._tables.suffix_next, reversed(self._classes(word)))
        return self._tables.suffix_classes[state]

    def guess(self, word: str, rules: int) -> int:
        """The tag that these rules give. The runtime passes `spelling_rules`."""
        classes = self._classes(word)
        by_characters = self._by_character[0]
        for each in set(classes):
            by_characters |= self._by_character[each]
        rules &= by_characters & self._by_shape[self.shape_number(word)]
        for number, (next_states, masks) in enumerate(self._automata):
            rules &= masks[self._run(next_states, classes if number else reversed(classes))]
        tag = 0
        while candidates := rules & self._by_tag[tag]:
            rule = (candidates & -candidates).bit_length() - 1
            rules &= -2 << rule
            probes = range(*self._tables.probe_starts[rule : rule + 2])
            if all(self._probe(word, *self._tables.probes[3 * p : 3 * p + 3]) for p in probes):
                tag = self._tables.new_tags[rule]
        return tag

    def _probe(self, word: str, cut: int, length: int, wanted: int) -> bool:
        if cut == WITHOUT_PREFIX:
            stem = word[length:]
        elif cut == WITHOUT_SUFFIX:
            stem = word[: len(word) - length]
        else:
            gaps = [i for i, character in enumerate(word) if character in PART_SEPARATORS]
            if not gaps:
                return False
            stem = word[: gaps[0]] if cut == FIRST_PART else word[gaps[-1] + 1 :]
        found = self._listed_tag(stem)
        return found != 0 and wanted in (0, found)
