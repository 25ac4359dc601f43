"""The tokens that an export can read, and the symbol that each stage takes them for."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cache
from itertools import repeat
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from fst_tagger.artifact.characters import shape_count
from fst_tagger.artifact.image import from_bytes, kind_table, tag_names
from fst_tagger.artifact.rows import RegisterTable
from fst_tagger.errors import TaggerError
from fst_tagger.exporters.names import EDGE, OTHER, safe_name, symbol_name
from fst_tagger.exporters.register import InputTable, WordLabels
from fst_tagger.pipeline.tagger import Tagger, core_of
from fst_tagger.runtime.pure import read_words


class Input(NamedTuple):
    """A token that has an input label of its own."""

    name: str
    kind: int
    given: int = 0  # its tag, for a bare list


class Tokens:
    """Tags are numbered as in the artifact, with the further ones after them."""

    def __init__(self, tagger: Tagger, tags: Sequence[str], words: Sequence[str]) -> None:
        self._engine, self.bare = core_of(tagger).engine, core_of(tagger).bare
        if tags and not self.bare:
            raise TaggerError("a model with a lexicon reads words, not tags; leave out --tags")
        self.image = image = from_bytes(core_of(tagger).artifact())
        self.register = RegisterTable(image)
        self._states = np.arange(self.register.states)
        own = tag_names(image)[1:]
        self._own_count = len(own) + 1
        self._tags = [*dict.fromkeys([*own, *tags])]
        self.tag_names = [OTHER, *map(safe_name, self._tags)]
        self._further_words = words
        _, _, _, forms, suffixes = image.general.counts
        self._kinds = np.array(kind_table(image), np.int64).reshape(-1, forms)
        self._spellings = shape_count(image) * suffixes  # the forms of words that no rule names

    @property
    def are_tags(self) -> bool:
        """Whether the machines need to know nothing of a token but its given tag."""
        return self.bare and self._are_alike(self._kinds)

    def tag_inputs(self) -> list[Input]:
        return [Input(name, self.kind_of_tag(tag), tag) for tag, name in enumerate(self.tag_names)]

    def word_inputs(self, words: Sequence[str]) -> list[Input]:
        """For a model with a lexicon."""
        distinct = list(dict.fromkeys(words))
        return list(map(Input, map(safe_name, distinct), self._engine.kinds(distinct)))

    def _are_alike(self, kinds: NDArray[np.int64]) -> bool:
        """Whether nothing tells apart the kinds of any one row."""
        pairs = np.unique(kinds[:, :1] << 16 | kinds)
        both = np.array(np.divmod(pairs, 1 << 16))
        variants = self.register.variants(both[:, :, None], self._states)
        groups = (np.array(stage.groups)[variants] for stage in self.image.stages)
        return all(np.array_equal(*each) for each in (self.register.moves[both], *groups))

    def steps(self, kinds: Sequence[int]) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
        """By state of the register: the variant of each of these kinds, and the state after it."""
        numbers = np.array(kinds, np.int64)
        variants = self.register.variants(numbers, self._states[:, None])
        return variants, self.register.next[:, self.register.moves[numbers]]

    def input_table(self, inputs: Sequence[Input]) -> InputTable:
        """For the first stage."""
        variants, after = self.steps([0, *(each.kind for each in inputs)])
        symbols = np.array(self.image.stages[0].groups, np.int64)[variants]
        return InputTable([EDGE, *(each.name for each in inputs)], symbols, after, are_tokens=True)

    def own_tag(self, tag: int) -> int:
        """To the machines, a further tag is tag 0."""
        return tag if tag < self._own_count else 0

    def kind_of_tag(self, tag: int) -> int:
        return int(self._kinds[self.own_tag(tag), 0])

    def symbol(self, stage_number: int, variant: int, tag: int) -> int:
        """`tag` is what the stage before gave. The result is 0 if it cannot have given that."""
        stage = self.image.stages[stage_number]
        if not stage_number:
            return stage.groups[variant]
        return stage.symbols[stage.groups[variant] * self._own_count + self.own_tag(tag)]

    def word_table(
        self, stage_number: int, labels: WordLabels | None, last: str = "symbol"
    ) -> bytes:
        """The symbol of each word; by its given tag too for a bare list, and by its tag so far.

        A model with scans has `labels` in the place of symbols. `last` heads their column.
        """
        columns = ["word", *["given"] * self.bare, *["tag"] * bool(stage_number), last]
        lines = ["\t".join(columns) + "\n"]
        endings = cache(lambda *token: list(self._row_endings(stage_number, labels, *token)))
        if labels and not self.bare:  # so that further words change no listed word's label
            for kind in self._engine.kinds(sorted(read_words(self.image.words))):
                endings(kind, 0)
        for word, given, kind in self._keys():
            key = f"{word}\t{self.tag_names[given]}" if self.bare else word
            lines += (key + ending for ending in endings(kind, given))
        return "".join(lines).encode()

    def _keys(self) -> Iterator[tuple[str, int, int]]:
        """A word's name, a given tag, and the kind of that token."""
        words = sorted({*read_words(self.image.words), *self._further_words})
        if not self.bare:
            yield from zip(map(safe_name, words), repeat(0), self._engine.kinds(words))
            return
        # This is longer than any tag, so it is none of them.
        unheard_of = "".join(self._tags) + "?"
        has_default = self._are_alike(self._kinds[:, : self._spellings])
        for tag, given in enumerate([unheard_of, *self._tags]):
            if has_default:
                yield OTHER, tag, self.kind_of_tag(tag)
            kinds = self._engine.kinds(words, [given] * len(words))
            for word, kind in zip(words, kinds, strict=True):
                yield safe_name(word), tag, kind

    def _row_endings(
        self, stage_number: int, labels: WordLabels | None, kind: int, given: int
    ) -> Iterator[str]:
        variants = self.steps([kind])[0].ravel().tolist()
        for tag in range(self._own_count if stage_number else 1):
            symbol_of = {each: self.symbol(stage_number, each, tag) for each in set(variants)}
            if any(symbol_of.values()):
                symbols = [symbol_of[each] for each in variants]
                name = symbol_name(symbols[0]) if labels is None else labels.name(kind, symbols)
                yield f"\t{self.tag_names[tag or given]}" * bool(stage_number) + f"\t{name}\n"
