"""An artifact as Python arrays, to and from bytes. artifact-format.md describes every field.

The order of the fields below is the order of the arrays in the file.
"""

from __future__ import annotations

import struct
import sys
import zlib
from array import array
from collections.abc import Iterator, Sequence
from typing import Annotated, Any, NamedTuple, TypeAlias, TypeVar, get_type_hints

from fst_tagger.artifact.header import (
    CHECKED_FROM,
    FINGERPRINT,
    FORMAT_VERSION,
    HEADER_BYTES,
    MAGIC,
)

U8: TypeAlias = Annotated[Sequence[int], "B"]
U16: TypeAlias = Annotated[Sequence[int], "H"]
U32: TypeAlias = Annotated[Sequence[int], "I"]
U64: TypeAlias = Annotated[Sequence[int], "Q"]

WITHOUT_PREFIX, WITHOUT_SUFFIX, FIRST_PART, LAST_PART = range(4)
ON_TAGS, MATCHES_EDGE = 1, 2
INLINE_KEY_BYTES = 13
LONG_KEY, NO_KEY = 255, 254
_ALIGNMENT = 16


class General(NamedTuple):
    counts: U32  # flags, automata, stages, forms, suffix classes
    about: U8
    tag_starts: U32
    tag_text: U8
    kind_table: U16
    listed_tags: U16


class Unicode(NamedTuple):
    range_starts: U32
    properties: U16
    lowercase: U32
    quotes: U32
    decompositions: U32
    compositions: U32


class WordTable(NamedTuple):
    seed: U64
    pilots: U16
    slots: U64
    long_keys: U8


class Guesser(NamedTuple):
    class_starts: U32
    classes: U16
    suffix_next: U16
    suffix_classes: U16
    shape_masks: U64
    character_masks: U64
    tag_masks: U64
    new_tags: U16
    probe_starts: U32
    probes: U32


class Automaton(NamedTuple):
    next: U16
    masks: U64


class Stage(NamedTuple):
    counts: U32  # symbols, states, columns
    groups: U16
    symbols: U16
    places: U32
    segments: U32
    arcs: U32
    slots: U32
    prototypes: U32
    patches: U32


class KBest(NamedTuple):
    rule_starts: U32
    rules: U32
    conditions: U32
    sets: U8


class Image(NamedTuple):
    fingerprint: bytes
    general: General
    unicode: Unicode
    words: WordTable
    bases: WordTable
    guesser: Guesser
    k_best: KBest
    automata: Sequence[Automaton]
    stages: Sequence[Stage]


_Part = TypeVar("_Part", bound=tuple[Any, ...])


def _type_codes(part: type) -> list[str]:
    return [hint.__metadata__[0] for hint in get_type_hints(part, include_extras=True).values()]


def to_bytes(image: Image) -> bytes:
    fixed = image.general, image.unicode, image.words, image.bases, image.guesser, image.k_best
    body = bytearray()
    for part in (*fixed, *image.automata, *image.stages):
        for code, values in zip(_type_codes(type(part)), part, strict=True):
            items = array(code, list(values) if isinstance(values, bytes) else values)
            if sys.byteorder == "big":
                items.byteswap()
            body += struct.pack("<QQ", len(items), items.itemsize) + items.tobytes()
            body += bytes(-len(body) % _ALIGNMENT)
    checked = struct.pack("<QQ32s", HEADER_BYTES + len(body), 0, image.fingerprint) + body
    assert len(checked) - len(body) == HEADER_BYTES - CHECKED_FROM
    return MAGIC + struct.pack("<II", FORMAT_VERSION, zlib.crc32(checked)) + checked


def from_bytes(data: bytes) -> Image:
    """Split an image into its arrays. Raises ValueError if they do not fill it exactly."""
    position = HEADER_BYTES

    def arrays(part: type) -> Iterator[Sequence[int]]:
        nonlocal position
        for code in _type_codes(part):
            items = array(code)
            if position + 16 > len(data):
                raise ValueError("an array is missing")
            count, width = struct.unpack_from("<QQ", data, position)
            end = position + 16 + count * width
            if width != items.itemsize or end > len(data):
                raise ValueError("an array has the wrong size")
            items.frombytes(data[position + 16 : end])
            if sys.byteorder == "big":
                items.byteswap()
            position = end + -end % _ALIGNMENT
            yield items

    def read(part: type[_Part]) -> _Part:
        return part(*arrays(part))

    general = read(General)
    fixed = read(Unicode), read(WordTable), read(WordTable), read(Guesser), read(KBest)
    if len(general.counts) != 5:
        raise ValueError("the counts are incomplete")
    automata = [read(Automaton) for _ in range(general.counts[1])]
    stages = [read(Stage) for _ in range(general.counts[2])]
    if position != len(data):
        raise ValueError("there are bytes after the last array")
    return Image(data[FINGERPRINT], general, *fixed, automata, stages)


def tag_names(image: Image) -> list[str]:
    text, starts = bytes(image.general.tag_text), image.general.tag_starts
    return [decode(text[start:end]) for start, end in zip(starts, starts[1:], strict=False)]


def encode(word: str) -> bytes:
    """Lone surrogates are encoded like any other character, in both runtimes."""
    return word.encode("utf-8", "surrogatepass")


def decode(key: bytes) -> str:
    return key.decode("utf-8", "surrogatepass")
