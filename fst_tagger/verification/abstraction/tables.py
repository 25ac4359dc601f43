"""Read an artifact's tables. Only this module and artifact/rows.py know how they are packed."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from fst_tagger.artifact import image
from fst_tagger.artifact.characters import characters_in
from fst_tagger.artifact.header import NORMALIZED, damaged
from fst_tagger.artifact.rows import MachineTable, RegisterTable
from fst_tagger.grammar.rules import GuesserRule, WordTest
from fst_tagger.limits import MAX_OFFSET
from fst_tagger.models.describing import info
from fst_tagger.pipeline.tagger import Tagger, core_of
from fst_tagger.runtime.guesser import Guesser
from fst_tagger.runtime.pure import read_bases, read_words

Flags = NDArray[np.bool_]
Numbers = NDArray[np.int64]

END, GAP = -1, -2  # among classes: the end of a sentence, and no token
_SPELLINGS_PER_TEST = 8


def distinct_rows(matrix: NDArray[Any]) -> tuple[Numbers, Numbers]:
    """The first of each set of equal rows, and each row's place among those.

    The compiler has such a function too, which a proof must not rely on.
    """
    rows = np.ascontiguousarray(matrix)
    keys = rows.view(f"V{rows.itemsize * rows.shape[1]}").ravel()
    _, firsts, places = np.unique(keys, return_index=True, return_inverse=True)
    return firsts, places


class Test(NamedTuple):
    """Holds if a token at one of the offsets passes. `passing` is by tag, class or kind."""

    offsets: tuple[int, ...]
    on_tags: bool
    passing: Flags
    edge: bool


class Artifact:
    """Kinds and tags have the artifact's own numbers here. Kind 0 is the sentence's edge."""

    def __init__(self, tagger: Tagger) -> None:
        self._image = image.from_bytes(core_of(tagger).artifact())
        self._kind_table = image.kind_table(self._image)
        self.engine, self.bare = core_of(tagger).engine, core_of(tagger).bare
        self.fingerprint = self._image.fingerprint
        self.normalized = bool(self.engine.flags & NORMALIZED)
        self.tags = self.engine.tag_names
        self.takes_own_words = self._image.own_kinds is not None and not self.bare
        self.characters = characters_in(self._image)
        self.register = RegisterTable(self._image)
        self.tables = [
            MachineTable(stage, len(self.tags) if number else None)
            for number, stage in enumerate(self._image.stages)
        ]
        self.stage_rules: list[int] = [stage["rules"] for stage in info(tagger)["stages"]]
        try:
            words = read_words(self._image.words)
            bases = read_bases(self._image, words)
        except UnicodeError:
            raise damaged("a word in it is not UTF-8", None) from None
        self.words = sorted(words)
        # The row of each given tag in a bare list, else of each word that case fallback finds.
        lowercase = self.characters.lowercase
        self.bases = {
            x: row for x, row in bases.items() if self.bare or (row and x == lowercase(x))
        }
        self._guesser = Guesser(self._image.guesser, [], lambda _: 0, self.characters)

    def listed_tags(self, words: Sequence[str]) -> list[str | None]:
        """The start tag that the guesser finds for each word in the lexicon, if any."""
        listed = self._image.general.listed_tags
        kinds = self.engine.kinds(words, words if self.bare else None)
        return [self.tags[listed[kind]] if listed[kind] else None for kind in kinds]

    def form(self, shape: str, ending: str) -> int:
        suffixes = self._image.general.counts[4]
        shapes = self.characters.shapes
        number = shapes.index(shape if shape in shapes else "symbol")
        return number * suffixes + self._guesser.suffix_class(ending)

    def unlisted_kind(self, base: int, form: int) -> int:
        """The base of a guessed word is its tag."""
        return self._kind_table[base * self._image.general.counts[3] + form]

    def own_kind(self, tag: int, form: int) -> int:
        assert self._image.own_kinds is not None
        return self._image.own_kinds.table[(tag - 1) * self._image.general.counts[3] + form]

    def endings(self) -> list[str]:
        """The suffixes that the contextual and k-best rules test."""
        tables = self._image.guesser
        endings = [read[::-1] for read in self._spellings(tables.suffix_next).values()]
        classify = self._guesser.suffix_class
        return [ending for ending in endings if classify(ending) != classify(ending[1:])]

    def k_best_rules(self, best: int) -> Iterator[tuple[int, list[Test]]]:
        """The tag that each rule for this best tag adds, and its conditions."""
        starts, rules, conditions, sets = self._image.k_best
        kinds = len(self._image.general.listed_tags)
        for rule in range(starts[best], starts[best + 1]):
            new, first, end = rules[3 * rule : 3 * rule + 3]
            tests = []
            for at in range(3 * first, 3 * end, 3):
                mask, flags, start = conditions[at : at + 3]
                offsets = tuple(bit - MAX_OFFSET for bit in range(32) if mask >> bit & 1)
                on_tags = bool(flags & image.ON_TAGS)
                packed = sets[start : start + (len(self.tags) if on_tags else kinds) // 8 + 1]
                members = np.unpackbits(np.asarray(packed), bitorder="little").astype(bool)
                tests.append(Test(offsets, on_tags, members, bool(flags & image.MATCHES_EDGE)))
            yield new, tests

    def guesser_rules(self) -> Iterator[GuesserRule]:
        """Roughly what each guesser rule tests: enough to make up words for it."""
        tables = self._image.guesser
        letters, by_letter = self._letters(), self._rule_flags(tables.character_masks)
        by_tag = self._rule_flags(tables.tag_masks)
        automata = [
            (self._spellings(each.next), self._rule_flags(each.masks))
            for each in self._image.automata
        ]
        for rule, new in enumerate(tables.new_tags):
            probes = tables.probes[
                3 * tables.probe_starts[rule] : 3 * tables.probe_starts[rule + 1]
            ]
            stems = {
                probes[at]: self.tags[probes[at + 2]] or None for at in range(0, len(probes), 3)
            }
            tests = []
            for number, (spellings, flags) in enumerate(automata):
                passing = [text for state, text in spellings.items() if flags[state, rule]]
                if passing and not flags[0, rule]:
                    texts = sorted(passing, key=len)[:_SPELLINGS_PER_TEST]
                    side = "prefix" if number else "suffix"
                    probe = image.WITHOUT_PREFIX if number else image.WITHOUT_SUFFIX
                    name = f"without-{side}" if probe in stems else side
                    values = tuple(text if number else text[::-1] for text in texts)
                    tests.append(WordTest(name, values, stems.get(probe)))
            inside = [letter for each, letter in letters.items() if by_letter[each, rule]]
            if inside and not by_letter[0, rule]:
                tests.append(WordTest("contains", tuple(inside)))
            for probe, name in (image.FIRST_PART, "first-part"), (image.LAST_PART, "last-part"):
                if probe in stems:
                    tests.append(WordTest(name, (stems[probe] or "",)))
            changed = np.flatnonzero(by_tag[:, rule])
            old = self.tags[changed[0]] if len(changed) == 1 else None
            yield GuesserRule(old, self.tags[new], tuple(tests))

    def _rule_flags(self, masks: Sequence[int]) -> Flags:
        width = len(self._image.guesser.new_tags) // 64 + 1
        words = np.asarray(masks[: len(masks) // width * width]).astype("<u8")
        bits = np.unpackbits(words.view(np.uint8), bitorder="little")
        return bits.reshape(-1, 64 * width).astype(bool)

    def _letters(self) -> dict[int, str]:
        """One character of each class."""
        ranges = zip(self._image.guesser.classes, self._image.guesser.class_starts, strict=True)
        return {each: chr(start) for each, start in ranges if start <= 0x10FFFF}

    def _spellings(self, next_states: Sequence[int]) -> dict[int, str]:
        """A shortest text that leads to each state of an automaton over characters."""
        row = len(self._rule_flags(self._image.guesser.character_masks))
        letters, spellings, queue = self._letters(), {0: ""}, [0]
        for state in queue:
            for each, letter in letters.items():
                if (target := next_states[state * row + each]) not in spellings:
                    spellings[target] = spellings[state] + letter
                    queue.append(target)
        return spellings
