"""The symbols of one stage.

A stage reads pairs of a kind and a tag that this kind can have reached by then. Two pairs are
the same symbol if they have the same tag, pass the same static context tests, and can be
changed by the same rules. Symbol 0 is the sentence's edge.

A long bare list has millions of such pairs, but one stage's rules name few words. So the kinds
are first sorted into the few *groups* that those rules tell apart.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import chain
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from fst_tagger.compiler.kinds import Flags, Kinds, Numbers
from fst_tagger.compiler.rule_transducer import changes_of, context_conditions
from fst_tagger.errors import BudgetError
from fst_tagger.grammar.rules import Condition, Rule
from fst_tagger.limits import MAX_SYMBOLS

Inputs: TypeAlias = Flags  # by current tag and kind: whether a stage can be given that pair


class TooManySymbols(BudgetError):
    """Fewer rules may have few enough."""


@dataclass(frozen=True)
class Alphabet:
    inputs: Inputs
    group: Numbers  # by kind
    symbols: NDArray[np.uint16]  # by group and tag; 0 where no input has both
    kind: Numbers  # of one member of each symbol from 1 on
    tag: Numbers
    changeable: list[Flags]  # for each rule, the symbols from 1 on that it can change

    @property
    def size(self) -> int:
        return len(self.kind) + 1

    def symbols_of(self, kinds: Numbers | slice, tags: Numbers | int) -> Numbers:
        return np.asarray(self.symbols[self.group[kinds], tags], np.int64)


def first_inputs(kinds: Kinds) -> Inputs:
    return _by_tag(kinds, kinds.start)


def inputs_after(kinds: Kinds, inputs: Inputs, rules: Sequence[Rule]) -> Inputs:
    having = inputs.copy()
    for rule in rules:
        _apply(kinds, rule, having, slice(None))
    return having


def build_alphabet(kinds: Kinds, inputs: Inputs, rules: Sequence[Rule]) -> Alphabet:
    group = _groups(kinds, rules, inputs.shape[1])
    member = np.full((len(inputs), group.max() + 1), -1, np.int32)
    for tag, flags in enumerate(inputs):
        member[tag, group[flags]] = np.flatnonzero(flags)
    tags, groups = np.nonzero(member >= 0)
    kind = member[tags, groups].astype(np.int64)
    kinds.check_size(len(kind))

    having = _by_tag(kinds, tags)
    changeable = [_apply(kinds, rule, having, kind) for rule in rules]
    live = [rule for rule, flags in zip(rules, changeable, strict=True) if flags.any()]
    tests = [kinds.passing(condition)[kind] for condition in _static_tests(live)]
    # Sorting by the broadest tests first puts like symbols side by side, where they share chunks.
    columns = sorted([*tests, *changeable], key=lambda flags: -np.count_nonzero(flags))
    bits = np.packbits(np.array(columns, bool).reshape(-1, len(tags)), axis=0).T
    signatures = np.hstack([tags.astype(">u2")[:, None].view(np.uint8), bits])
    keys = np.ascontiguousarray(signatures).view(f"V{signatures.shape[1]}").ravel()
    _, members, numbers = np.unique(keys, return_index=True, return_inverse=True)
    check_symbol_count(len(members))
    symbols = np.zeros(member.shape[::-1], np.uint16)
    symbols[groups, tags] = numbers + 1
    changeable = [flags[members] for flags in changeable]
    return Alphabet(inputs, group, symbols, kind[members], tags[members], changeable)


def check_symbol_count(count: int) -> None:
    if count > MAX_SYMBOLS:
        raise TooManySymbols(
            f"the rules tell {count:,} classes of tokens apart, more than the limit of "
            f"{MAX_SYMBOLS:,}; test fewer words and suffixes"
        )


def _by_tag(kinds: Kinds, tags: Numbers) -> Flags:
    flags = np.zeros((len(kinds.tags), len(tags)), bool)
    flags[tags, np.arange(len(tags))] = True
    return flags


def _apply(kinds: Kinds, rule: Rule, having: Flags, kind: Numbers | slice) -> Flags:
    """The tokens that a rule may change. `having` has those that may have each tag, and grows."""
    changes, may_fire = changes_of(rule, kinds.tags), kinds.may_fire(rule)[kind]
    made = np.array([having[olds].any(axis=0) & may_fire for olds in changes.values()])
    having[list(changes)] |= made
    return np.asarray(made.any(axis=0))


def _static_tests(rules: Sequence[Rule]) -> Iterator[Condition]:
    tests = (c for rule in rules for c in context_conditions(rule) if c.attribute != "tag")
    return iter({(test.attribute, test.values): test for test in tests}.values())


def _groups(kinds: Kinds, rules: Sequence[Rule], count: int) -> Numbers:
    """Each test in turn moves the kinds that pass it to new groups, or those that fail if fewer."""
    group, unused = np.zeros(count, np.int64), 1
    for flags in chain(map(kinds.may_fire, rules), map(kinds.passing, _static_tests(rules))):
        moved = np.flatnonzero(flags if 2 * np.count_nonzero(flags) < count else ~flags)
        parted, places = np.unique(group[moved], return_inverse=True)
        group[moved] = unused + places
        unused += len(parted)
    return np.unique(group, return_inverse=True)[1]
