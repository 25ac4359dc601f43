"""The runtime in pure Python, for machines without a C compiler. It reads the same image."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from fst_tagger.artifact.characters import characters_in
from fst_tagger.artifact.header import BARE, NORMALIZED
from fst_tagger.artifact.image import (
    LONG_KEY,
    MATCHES_EDGE,
    NO_KEY,
    ON_TAGS,
    Image,
    Scans,
    Stage,
    WordTable,
    decode,
    from_bytes,
    kind_table,
    read_part,
    split_place,
    tag_names,
    to_bytes,
)
from fst_tagger.artifact.validate import (
    validate,
    validate_annotations,
    validate_own_kinds,
    validate_splitter,
)
from fst_tagger.limits import MAX_OFFSET
from fst_tagger.runtime.engine import Engine, SplitToken, as_words
from fst_tagger.runtime.guesser import Guesser
from fst_tagger.runtime.pure_annotator import PureAnnotator
from fst_tagger.runtime.pure_splitter import Multiwords, PureSplitter
from fst_tagger.text.options import SplitOptions


class PureEngine(Engine[int]):
    def __init__(self, data: bytes | memoryview, path: str | None = None) -> None:
        self._image = image = from_bytes(data, path, optional=False)
        validate(image)
        self._kind_table = kind_table(image)
        self._data, self._path = data, path
        self._own_kinds: Sequence[int] = ()
        self._own_words: dict[str, str] = {}  # in normal form
        self.flags, _, _, self._forms, self._suffixes = image.general.counts
        self.tag_names = tuple(tag_names(image))
        self._numbers = {name: number for number, name in enumerate(self.tag_names)}
        self._words = read_words(image.words)
        self._bases = read_bases(image, self._words)
        self._characters = characters_in(image)
        self._guesser = Guesser(image.guesser, image.automata, self._listed_tag, self._characters)
        self._own_rules = None
        if image.own_rules:
            inner = bytes(image.own_rules.artifact)
            if self.flags & BARE or read_part(inner, "own_rules", path):
                raise ValueError("a bare list in it has own rules")
            self._own_rules = PureEngine(inner, path)
            if not self._own_rules.flags & BARE:
                raise ValueError("its own rules are no list that can follow it")
        has_splitter = image.splitter or image.multiword_tokens or image.multiword_endings
        self._splitter = self._open_splitter() if has_splitter else None

    def _open_splitter(self) -> PureSplitter:
        image, lists = self._image, []
        validate_splitter(image)
        assert image.splitter and image.multiword_tokens and image.multiword_endings
        for inner in bytes(image.splitter.token_rules), bytes(image.splitter.sentence_rules):
            if self.flags & BARE or read_part(inner, "splitter", self._path):
                raise ValueError("a bare list in it has a splitter")
            lists.append(PureEngine(inner, self._path))
            if not lists[-1].flags & BARE:
                raise ValueError("its splitter's rules are no list that can split text")
        keys = read_words(image.multiword_tokens), read_words(image.multiword_endings)
        table = Multiwords(image.splitter, *keys)
        return PureSplitter(lists[0], lists[1], table, self.normal_form, self._characters.lowercase)

    def split(self, text: str, lines: bool, /) -> Iterator[Sequence[SplitToken]]:
        if self._splitter is None:
            return super().split(text, lines)
        return self._splitter.split(text, lines, self.split_options)

    def stretches(self, text: str, lines: bool, /) -> Iterator[tuple[int, int]]:
        if self._splitter is None:
            return super().stretches(text, lines)
        found = self._splitter.stretches(text, lines, self.split_options)
        return ((each[0].start, each[-1].end) for each in found)

    def __reduce__(self) -> tuple[Any, ...]:
        splitting = SplitOptions(self.keeps_hyphens)
        state = {"own_words": self._own_words, "splitting": splitting}
        return PureEngine, (bytes(self._data),), state

    def __setstate__(self, state: dict[str, Any]) -> None:
        if "_image" in state:
            # The first release pickled every field. Only the arrays are sure to mean the same now.
            vars(self).update(vars(PureEngine(to_bytes(state["_image"]))))
            return
        if state["own_words"]:
            self.set_words(state["own_words"])
        if state["splitting"].keep_hyphens:
            self.keep_hyphens()

    def set_words(self, words: dict[str, str], /) -> None:
        if not self._own_kinds:
            part = read_part(self._data, "own_kinds", self._path)
            validate_own_kinds(self._image, part)
            self._own_kinds = part.table
        super().set_words(words)
        self._own_words |= {self.normal_form(word): tag for word, tag in words.items()}

    @property
    def all_tag_names(self) -> tuple[str, ...]:
        more = self._own_rules.tag_names if self._own_rules else ()
        return self.tag_names + tuple(name for name in more if name not in self._numbers)

    def after_own_rules(
        self, words: list[str], kinds: list[int], tags: list[str], fixed: list[int] | None, /
    ) -> list[str]:
        if (own := self._own_rules) is None:
            return tags
        corrected = list(tags)
        for at, tag in enumerate(own.walk(own.kinds(words, tags))):
            is_own = (fixed and fixed[at]) or self.normal_form(words[at]) in self._own_words
            if tag and not is_own:
                corrected[at] = own.tag_names[tag]
        return corrected

    def annotator(self) -> PureAnnotator:
        part = read_part(self._data, "annotations", self._path)
        if (keys := read_part(self._data, "annotation_keys", self._path)) is None:
            raise ValueError("a section is missing, or has the wrong width")
        validate_annotations(self._image, part, keys)
        rules = PureEngine(bytes(part.rules), self._path) if part.rules else None
        return PureAnnotator(self._image, part, read_words(keys), rules)

    def chunker(self) -> PureEngine:
        return PureEngine(bytes(read_part(self._data, "chunker", self._path).artifact), self._path)

    def _listed_tag(self, word: str) -> int:
        return self._image.general.listed_tags[self._words[word]] if word in self._words else 0

    def normal_form(self, word: str, /) -> str:
        return self._characters.normalize(word) if self.flags & NORMALIZED else word

    def _form(self, word: str) -> int:
        return self._guesser.shape_number(word) * self._suffixes + self._guesser.suffix_class(word)

    def _kind(self, word: str, given: str, fixed: int) -> int:
        word = self.normal_form(word)
        if fixed or word in self._own_words:
            tag = fixed or self._numbers[self._own_words[word]]
            return self._own_kinds[(tag - 1) * self._forms + self._form(word)]
        found = self._words.get(word)
        if self.flags & BARE:
            base = self._bases.get(given, 0)
        elif found is not None:
            return found
        elif not (base := self._bases.get(self._characters.lowercase(word), 0)):
            base = self._guesser.guess(word, self._guesser.spelling_rules)
        form = self._form(word) if found is None else found
        return self._kind_table[base * self._forms + form]

    def kinds(
        self,
        words: Iterable[str],
        given: Iterable[str] | None = None,
        fixed: list[int] | None = None,
        /,
    ) -> list[int]:
        tokens = as_words(words)
        tags = tokens if given is None else as_words(given)
        return [
            self._kind(*each) for each in zip(tokens, tags, fixed or [0] * len(tokens), strict=True)
        ]

    def is_listed(self, kind: int, /) -> bool:
        return self._image.general.listed_tags[kind] != 0

    def walk(self, kinds: list[int], /) -> list[int]:
        tags: list[int] = []
        variants = _scan(self._image.scans, kinds) if self._image.scans else kinds
        for number, stage in enumerate(self._image.stages):
            symbols = [stage.groups[variant] for variant in variants]
            if number:
                row = len(self.tag_names)
                symbols = [stage.symbols[g * row + t] for g, t in zip(symbols, tags, strict=True)]
            tags = walk_stage(stage, symbols)
        return tags

    def added_tags(self, kinds: list[int], tags: list[int], /) -> list[list[int]]:
        rule_starts, rules, _, _ = self._image.k_best
        added: list[list[int]] = [[] for _ in tags]
        for i, best in enumerate(tags):
            for rule in range(rule_starts[best], rule_starts[best + 1]):
                new, first, end = rules[3 * rule : 3 * rule + 3]
                if new != best and new not in added[i]:
                    if all(self._holds(c, kinds, tags, i) for c in range(first, end)):
                        added[i].append(new)
        return added

    def _holds(self, condition: int, kinds: Sequence[int], tags: Sequence[int], i: int) -> bool:
        offsets, flags, start = self._image.k_best.conditions[3 * condition : 3 * condition + 3]
        members, sets = tags if flags & ON_TAGS else kinds, self._image.k_best.sets
        places = (i - MAX_OFFSET + bit for bit in range(offsets.bit_length()) if offsets >> bit & 1)
        return any(
            sets[start + members[at] // 8] >> members[at] % 8 & 1
            if 0 <= at < len(members)
            else flags & MATCHES_EDGE
            for at in places
        )


def _scan(scans: Scans, kinds: list[int]) -> list[int]:
    """The variant of each kind that the tokens before it choose."""
    state, variants = 0, []
    for kind in kinds:
        choice, move = divmod(scans.kinds[2 * kind + 1], 1 << 16)
        variants.append(scans.kinds[2 * kind] + scans.choices[choice * scans.counts[0] + state])
        state = scans.next[move * scans.counts[0] + state]
    return variants


def next_arc(stage: Stage, arc: int, symbol: int) -> int:
    """The arc that reads a symbol, in the state that `arc` leads to."""
    column, page, within = split_place(stage.places[symbol])
    for offset in stage.arcs[4 * arc : 4 * arc + 2]:
        slot = stage.slots[offset + column]
        if slot & 0xFF == offset & 0xFF:
            break
    else:
        slot = stage.prototypes[(stage.arcs[4 * arc + 3] & 0xFFFF) * stage.counts[2] + column]
    found: int = page + stage.segments[(slot >> 8) + within]
    return found


def walk_stage(stage: Stage, symbols: list[int]) -> list[int]:
    """One sentence's tags. This is the plain walk, which walk.c tunes."""
    tags: list[int] = []
    arc = 0
    for position, symbol in enumerate([*symbols, 0]):
        arc = next_arc(stage, arc, symbol)
        tags.append(stage.arcs[4 * arc + 3] >> 16)
        at = stage.arcs[4 * arc + 2]
        while patch := stage.patches[at]:
            if patch >> 16 <= position:
                tags[position - (patch >> 16)] = patch & 0xFFFF
            at += 1
    return tags[:-1]


def read_bases(image: Image, words: dict[str, int]) -> dict[str, int]:
    """The table `bases`, with the keys that it leaves to `words`."""
    if image.fallback is None or image.general.counts[0] & BARE:
        return read_words(image.bases)
    by_kind = image.fallback.bases
    return {word: by_kind[kind] for word, kind in words.items()} | read_words(image.bases)


def read_words(table: WordTable) -> dict[str, int]:
    words = {}
    long_keys = bytes(table.long_keys)
    for low, high in zip(table.slots[0::2], table.slots[1::2], strict=True):
        length = high >> 40 & 0xFF
        if length == LONG_KEY:
            start = (high & 0xFFFFFFFF) + 4
            size = int.from_bytes(long_keys[start - 4 : start], "little")
            words[decode(long_keys[start : start + size])] = high >> 48
        elif length != NO_KEY:
            words[decode((high << 64 | low).to_bytes(16, "little")[:length])] = high >> 48
    return words
