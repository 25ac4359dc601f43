"""Give names to the arrays of format 1, which has them in a fixed order and has no directory.

Each array is a 64-bit count, a 64-bit item width, and the items. These lists never change.
"""

from __future__ import annotations

import struct

from fst_tagger.artifact.directory import ALIGNMENT, Stored
from fst_tagger.artifact.header import HEADER_BYTES

_PARTS = {
    "general": "counts about tag_starts tag_text kind_table listed_tags",
    "unicode": "range_starts properties lowercase quotes decompositions compositions",
    "words": "seed pilots slots long_keys",
    "bases": "seed pilots slots long_keys",
    "guesser": "class_starts classes suffix_next suffix_classes shape_masks character_masks "
    "tag_masks new_tags probe_starts probes",
    "k_best": "rule_starts rules conditions sets",
}
_AUTOMATON = "next masks"
_STAGE = "counts groups symbols places segments arcs slots prototypes patches"
_MISFIT = "its arrays do not fill it"


def read_sections(data: memoryview) -> dict[str, Stored]:
    """The header is sound. Raises ValueError unless the arrays fill the rest."""
    sections: dict[str, Stored] = {}
    position = HEADER_BYTES

    def read(part: str, names: str) -> None:
        nonlocal position
        for name in names.split():
            if position + 16 > len(data):
                raise ValueError(_MISFIT)
            count, width = struct.unpack_from("<QQ", data, position)
            end = position + 16 + count * width
            sections[f"{part}.{name}"] = Stored(data[position + 16 : end], width)
            position = end + -end % ALIGNMENT

    for part, names in _PARTS.items():
        read(part, names)
    automata, stages = struct.unpack_from("<II", data, HEADER_BYTES + 20)  # in general.counts
    for number in range(automata):
        read(f"automata.{number}", _AUTOMATON)
    for number in range(stages):
        read(f"stages.{number}", _STAGE)
    if position != len(data):
        raise ValueError(_MISFIT)
    return sections
