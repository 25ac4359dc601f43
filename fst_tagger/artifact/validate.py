"""Check every index of an image once, so that the Python runtime needs no checks later.

csrc/validate.c makes the same checks for the C runtime.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise

from fst_tagger.artifact.characters import shape_count
from fst_tagger.artifact.header import BARE
from fst_tagger.artifact.image import (
    INLINE_KEY_BYTES,
    LAST_PART,
    LONG_KEY,
    NO_KEY,
    ON_TAGS,
    Annotations,
    Image,
    OwnKinds,
    Scans,
    Stage,
    WordTable,
    kind_table,
    split_place,
)
from fst_tagger.limits import MAX_TOKEN_WORDS
from fst_tagger.text.characters import NEWEST_SHAPES, OLDEST_SHAPES


def validate(image: Image) -> None:
    """Raises ValueError with the name of the part that is wrong."""
    general = image.general
    _require(len(general.counts) == 5, "counts")
    flags, automata, stages, forms, suffixes = general.counts
    _require((automata, stages) == (len(image.automata), len(image.stages)), "counts")
    tags, kinds = len(general.tag_starts) - 1, len(general.listed_tags)
    _require(0 < tags <= 0xFFFF and _are_starts(general.tag_starts, len(general.tag_text)), "tags")
    shapes = shape_count(image)
    _require(len(OLDEST_SHAPES) <= shapes <= len(NEWEST_SHAPES), "guesser")
    high = image.wide_kinds.high if image.wide_kinds else ()
    _require(
        0 < suffixes <= forms // shapes
        and len(general.kind_table) % forms == 0
        and len(general.kind_table) // forms >= tags
        and (not high or (flags & BARE != 0 and len(high) == len(general.kind_table)))
        and _below(kind_table(image), kinds)
        and _below(general.listed_tags, tags),
        "kinds",
    )
    _require(
        0 < len(image.unicode.range_starts) == len(image.unicode.properties), "character tables"
    )
    _check_words(image.words, forms if flags & BARE else kinds)
    _check_words(image.bases, tags if flags & BARE else len(general.kind_table) // forms)
    if fallback := image.fallback:
        rows = len(general.kind_table) // forms
        _require(len(fallback.bases) == kinds and _below(fallback.bases, rows), "lexicon")
    _check_guesser(image, tags, suffixes)
    _check_k_best(image, tags, kinds)
    _require(len(image.stages) > 0, "machines")
    variants = len(image.stages[0].groups) if image.scans else kinds
    if image.scans:
        _check_scans(image.scans, kinds, variants)
    for number, stage in enumerate(image.stages):
        _check_stage(stage, number == 0, tags, variants)


def validate_own_kinds(image: Image, own: OwnKinds | None) -> None:
    """This part is checked when it is first needed."""
    general = image.general
    size = (len(general.tag_starts) - 2) * general.counts[3]
    _require(
        own is not None and len(own.table) == size and _below(own.table, len(general.listed_tags)),
        "kinds of own words",
    )


def validate_annotations(image: Image, part: Annotations, keys: WordTable) -> None:
    """These too. A key's value may be of several kinds, so it is checked when it is used."""
    strings, analyses = len(part.starts) - 1, len(part.analyses) // 3
    _require(
        len(part.counts) == 1
        and _are_starts(part.starts, len(part.text))
        and analyses > 0
        and len(part.edits) >= 2
        and len(part.lowered) == len(image.general.tag_starts) - 1
        and _below([*part.edits[1::2], *part.analyses], strings)
        and _below(part.of_rule_tags, analyses),
        "lemmas or features",
    )
    _require(
        (choices := image.lemma_choices) is None
        or (
            _are_starts(choices.starts, len(choices.others))
            and _below(choices.others, len(part.edits) // 2)
            and len(choices.marked) == analyses
            and not any(choices.marked[:1])
            and _below(choices.marked, strings + 1)
        ),
        "lemmas or features",
    )
    _check_words(keys, 1 << 16)


def validate_splitter(image: Image) -> None:
    """An empty word would end a sentence, but the first of an ending's line only adds to one."""
    part, tokens, endings = image.splitter, image.multiword_tokens, image.multiword_endings
    if part is None or tokens is None or endings is None:
        raise ValueError("a section is missing, or has the wrong width")
    text = bytes(part.text)
    lines = (text[start:end].split(b" ")[1:] for start, end in pairwise(part.starts[1:]))
    _require(
        0 < len(part.cuts) == len(part.starts) - 1
        and _are_starts(part.starts, len(text))
        and all(0 < len(words) < MAX_TOKEN_WORDS and all(words) for words in lines),
        "multiword tokens",
    )
    _check_words(tokens, len(part.cuts))
    _check_words(endings, len(part.cuts))


def _require(holds: bool, part: str) -> None:
    if not holds:
        raise ValueError(f"an index or a size in its {part} is out of range")


def _below(values: Sequence[int], bound: int) -> bool:
    return max(values, default=-1) < bound


def _are_starts(starts: Sequence[int], end: int) -> bool:
    return len(starts) > 0 and starts[-1] == end and all(a <= b for a, b in pairwise(starts))


def _check_words(table: WordTable, values: int) -> None:
    sizes = len(table.seed) == 1 and len(table.pilots) > 0 and len(table.slots) > 0
    _require(sizes and len(table.slots) % 2 == 0, "lexicon")
    for high in table.slots[1::2]:
        length, start = high >> 40 & 0xFF, high & 0xFFFFFFFF
        _require(
            high >> 48 < values and (length <= INLINE_KEY_BYTES or length >= NO_KEY), "lexicon"
        )
        if length == LONG_KEY:
            size = int.from_bytes(bytes(table.long_keys[start : start + 4]), "little")
            _require(start + 4 + size <= len(table.long_keys), "lexicon")


def _check_guesser(image: Image, tags: int, suffixes: int) -> None:
    guesser = image.guesser
    width = len(guesser.new_tags) // 64 + 1
    classes = len(guesser.character_masks) // width

    def is_automaton(next_states: Sequence[int], states: int) -> bool:
        return states > 0 and len(next_states) == states * classes and _below(next_states, states)

    _require(
        len(guesser.class_starts) == len(guesser.classes) > 0
        and guesser.class_starts[0] == 0
        and _below(guesser.classes, classes)
        and is_automaton(guesser.suffix_next, len(guesser.suffix_classes))
        and _below(guesser.suffix_classes, suffixes)
        and len(guesser.shape_masks) == (shape_count(image) + 1) * width
        and guesser.shape_masks[-1] >> len(guesser.new_tags) % 64 == 0
        and len(guesser.tag_masks) == tags * width
        and _below(guesser.new_tags, tags)
        and len(guesser.probe_starts) == len(guesser.new_tags) + 1
        and _are_starts(guesser.probe_starts, len(guesser.probes) // 3)
        and _below(guesser.probes[::3], LAST_PART + 1)
        and all(is_automaton(each.next, len(each.masks) // width) for each in image.automata),
        "guesser",
    )


def _check_k_best(image: Image, tags: int, kinds: int) -> None:
    rule_starts, rules, conditions, sets = image.k_best
    _require(
        len(rule_starts) == tags + 1
        and _are_starts(rule_starts, len(rules) // 3)
        and _below(rules[::3], tags)
        and _below(rules[2::3], len(conditions) // 3 + 1)
        and all(
            start + (tags if flags & ON_TAGS else kinds) // 8 < len(sets)
            for flags, start in zip(conditions[1::3], conditions[2::3], strict=False)
        ),
        "k-best rules",
    )


def _check_scans(scans: Scans, kinds: int, variants: int) -> None:
    _require(len(scans.counts) == 1 and scans.counts[0] > 0 and variants <= 0x10000, "scans")
    (states,) = scans.counts
    _require(
        len(scans.kinds) == 2 * kinds
        and _below(scans.kinds[0::2], variants - max(scans.choices, default=0))
        and _below(scans.kinds[1::2], len(scans.choices) // states << 16)
        and _below([word & 0xFFFF for word in scans.kinds[1::2]], len(scans.next) // states)
        and _below(scans.next, states),
        "scans",
    )


def _check_stage(stage: Stage, first: bool, tags: int, variants: int) -> None:
    _require(len(stage.counts) == 3 and 0 < stage.counts[0] == len(stage.places), "machines")
    symbols, _, columns = stage.counts
    arcs = len(stage.arcs) // 4
    _, pages, within = zip(*map(split_place, stage.places), strict=True)
    segment_starts = len(stage.segments) - max(within)
    _require(
        len(stage.groups) == variants
        and _below(stage.groups, symbols if first else len(stage.symbols) // tags)
        and _below(stage.symbols, symbols)
        and _below(stage.places, columns << 16)
        and _below(stage.segments, arcs - max(pages))
        and arcs > 0
        and _below(stage.arcs[0::4], len(stage.slots) - columns + 1)
        and _below(stage.arcs[1::4], len(stage.slots) - columns + 1)
        and _below(stage.arcs[2::4], len(stage.patches))
        and _below([word & 0xFFFF for word in stage.arcs[3::4]], len(stage.prototypes) // columns)
        and _below(stage.arcs[3::4], tags << 16)
        and _below(stage.slots, segment_starts << 8)
        and _below(stage.prototypes, segment_starts << 8)
        and stage.patches[-1] == 0
        and _below([patch & 0xFFFF for patch in stage.patches], tags),
        "machines",
    )
