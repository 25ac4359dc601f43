"""A perfect hash table from strings to 16-bit values, with one slot to read for any look-up.

Keys fall into small buckets, and each bucket gets a *pilot* that sends all its keys to free
slots (Pibiri and Trani 2021). A slot holds the whole key, so a collision never changes a tag.
The hash is that of runtime/csrc/word_table.h.
"""

from __future__ import annotations

from collections.abc import Mapping
from itertools import count

from fst_tagger.artifact.image import INLINE_KEY_BYTES, LONG_KEY, NO_KEY, WordTable, encode

_WORD = (1 << 64) - 1
_FIRST, _SECOND = 0x9E3779B97F4A7C15, 0xBF58476D1CE4E5B9
_KEYS_PER_BUCKET = 3
_LOAD = 0.97


def build_word_table(values: Mapping[str, int]) -> WordTable:
    keys = sorted((encode(word), value) for word, value in values.items())
    tables = (_try_seed(keys, attempt * _SECOND & _WORD) for attempt in count(1))
    return next(table for table in tables if table)


def _try_seed(keys: list[tuple[bytes, int]], seed: int) -> WordTable | None:
    size = int(len(keys) / _LOAD) + 1
    buckets: list[list[tuple[int, int, int]]] = [
        [] for _ in range(len(keys) // _KEYS_PER_BUCKET + 1)
    ]
    long_keys = bytearray()
    for key, value in keys:
        low, high = _halves(key, seed)
        mixed = (low ^ seed) * _FIRST & _WORD
        hashed = (mixed ^ mixed >> 32 ^ high) * _SECOND & _WORD
        if len(key) > INLINE_KEY_BYTES:
            high |= len(long_keys)
            long_keys += len(key).to_bytes(4, "little") + key
        buckets[(hashed >> 32) * len(buckets) >> 32].append((hashed, low, high | value << 48))

    pilots = [0] * len(buckets)
    slots = [0, NO_KEY << 40] * size
    taken: set[int] = set()
    for number in sorted(range(len(buckets)), key=lambda number: -len(buckets[number])):
        bucket = buckets[number]
        for pilot in range(1 << 16):
            places = [(((h ^ pilot) * _FIRST & _WORD) >> 32) * size >> 32 for h, _, _ in bucket]
            if taken.isdisjoint(places) and len(set(places)) == len(places):
                break
        else:
            return None
        pilots[number] = pilot
        taken.update(places)
        for place, (_, low, high) in zip(places, bucket, strict=True):
            slots[2 * place : 2 * place + 2] = low, high
    return WordTable([seed], pilots, slots, long_keys)


def _halves(key: bytes, seed: int) -> tuple[int, int]:
    if len(key) <= INLINE_KEY_BYTES:
        return int.from_bytes(key[:8], "little"), int.from_bytes(key[8:], "little") | len(key) << 40
    digest = seed ^ len(key)
    for start in (*range(0, len(key) - 8, 8), len(key) - 8):
        digest = (digest ^ int.from_bytes(key[start : start + 8], "little")) * _FIRST & _WORD
        digest ^= digest >> 32
    return digest, LONG_KEY << 40
