"""Step 6: pack the lexicon, the guesser and the machines into one image."""

from __future__ import annotations

import json
import unicodedata
from itertools import accumulate
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fst_tagger.artifact import image
from fst_tagger.artifact.header import BARE, COLUMN_FLAGS, NORMALIZED
from fst_tagger.automata.distinct import number_by_first_use
from fst_tagger.compiler.alphabet import check_symbol_count
from fst_tagger.compiler.fallback import share_keys
from fst_tagger.compiler.guesser import CompiledGuesser
from fst_tagger.compiler.k_best import pack_k_best, static_tests
from fst_tagger.compiler.kinds import Kinds, Numbers
from fst_tagger.compiler.packed_machine import pack_stage
from fst_tagger.compiler.scans import pack_scans
from fst_tagger.compiler.stages import CompiledStage
from fst_tagger.compiler.word_table import build_word_table
from fst_tagger.grammar.model import Grammar
from fst_tagger.grammar.write import fingerprint


def pack(
    kinds: Kinds, guesser: CompiledGuesser, stages: list[CompiledStage], smallest: bool = False
) -> image.Image:
    grammar = kinds.grammar
    bare = grammar.lexicon is None
    listed = np.array([kind.source == "lexicon" for kind in kinds.kinds]) * kinds.start
    groupings = [_groups(kinds, stage, stage is stages[0]) for stage in stages]

    # Kinds that nothing at run time tells apart become one. Kind 0 is the sentence's edge.
    # The machines read a kind's variants, and all else goes by the plain kind.
    alike, like = _distinct_rows(np.column_stack([groups for groups, _ in groupings]))
    variants, moves = alike[like[kinds.variants]], np.array(kinds.register.moves)
    by_variants = number_by_first_use(variants)[1] if grammar.scans else like
    plain = (trait[: len(variants)] for trait in (listed, by_variants, *static_tests(kinds)))
    members, merged = _distinct_rows(np.column_stack([*plain, moves]))
    # A bare list has a kind for each word and tag, and only its table has room for more.
    if not bare or grammar.scans:
        check_symbol_count(max(len(members), int(by_variants.max())))
    numbers, table = (merged + 1).tolist(), (merged + 1)[kinds.table]
    if bare:
        table, words = _share_forms(table, kinds.words)
    else:
        words = {word: numbers[kind] for word, kind in kinds.words.items()}
    high, low = np.divmod(table.ravel(), 1 << 16)
    scans, read = None, members
    if grammar.scans:
        scans, read = pack_scans(kinds.register, moves[members], variants[members])

    names = [image.encode(name or "") for name in kinds.tags]
    flags = BARE * bare | NORMALIZED * grammar.settings.normalized
    flags |= COLUMN_FLAGS[grammar.settings.column]
    general = image.General(
        [flags, len(guesser.automata), len(stages), table.shape[1], len(kinds.suffixes)],
        _about(grammar, stages),
        [0, *accumulate(map(len, names))],
        b"".join(names),
        low.tolist(),
        [0, *listed[members].tolist()],
    )
    own, bases, fallback = kinds.own_table, kinds.bases, None
    if bases and not bare:
        lowercase = grammar.settings.characters.lowercase
        bases, fallback = share_keys(bases, words, len(members) + 1, lowercase)
    return image.Image(
        fingerprint(grammar),
        general,
        image.Unicode(*grammar.settings.characters.tables),
        build_word_table(words),
        build_word_table(bases),
        guesser.tables,
        pack_k_best(kinds, members),
        guesser.automata,
        [
            pack_stage(stage, kinds, [0, *groups[read].tolist()], symbols, smallest)
            for stage, (groups, symbols) in zip(stages, groupings, strict=True)
        ],
        _patterns(grammar),
        scans,
        None if own is None else image.OwnKinds((merged + 1)[own].ravel().tolist()),
        wide_kinds=image.WideKinds(high.tolist()) if high.any() else None,
        fallback=fallback,
    )


def _share_forms(table: Numbers, forms: dict[str, int]) -> tuple[Numbers, dict[str, int]]:
    """A bare list's words have the table's last columns. Those that are alike keep one."""
    unnamed = table.shape[1] - len(forms)
    firsts, places = number_by_first_use(table[:, unnamed:].T)
    shared = {word: unnamed + int(places[form - unnamed]) for word, form in forms.items()}
    return np.hstack([table[:, :unnamed], table[:, unnamed + firsts]]), shared


def _patterns(grammar: Grammar) -> image.Patterns | None:
    """Python's `re` says what a class such as \\w holds, and it follows that Python's Unicode."""
    if not any(test.name == "pattern" for rule in grammar.guesser for test in rule.tests):
        return None
    return image.Patterns([int(number) for number in unicodedata.unidata_version.split(".")])


def _distinct_rows(matrix: NDArray[Any]) -> tuple[Numbers, Numbers]:
    """One index for each distinct row, and each row's place among those."""
    width = 2 if matrix.max() < 1 << 16 else 4
    keys = np.ascontiguousarray(matrix, f">u{width}").view(f"V{width * matrix.shape[1]}").ravel()
    _, members, numbers = np.unique(keys, return_index=True, return_inverse=True)
    return members, numbers


def _groups(kinds: Kinds, stage: CompiledStage, first: bool) -> tuple[Numbers, list[int]]:
    """Each kind's group, and the symbol of each group and tag. A first stage needs no tag."""
    alphabet = stage.alphabet
    if first:
        return alphabet.symbols_of(slice(None), kinds.start), []
    members, groups = _distinct_rows(alphabet.symbols)
    symbols = alphabet.symbols[members].ravel().tolist()
    return groups[alphabet.group] + 1, [0] * len(kinds.tags) + symbols


def _about(grammar: Grammar, stages: list[CompiledStage]) -> bytes:
    facts = {
        "words": len(grammar.lexicon or ()),
        "stage_rules": [len(stage.rules) for stage in stages],
        "credit": grammar.settings.credit,
    }
    return json.dumps(facts).encode()
