"""The symbols of one stage.

A stage reads pairs of a kind and a tag that this kind can have reached by then. Two pairs are
the same symbol if they have the same tag, pass the same static context tests, and can be
changed by the same rules. Symbol 0 is the sentence's edge.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from fst_tagger.compiler.kinds import Flags, Kinds, Numbers
from fst_tagger.compiler.rule_transducer import context_conditions, old_tags
from fst_tagger.errors import BudgetError
from fst_tagger.grammar.rules import Rule
from fst_tagger.limits import MAX_SYMBOLS


@dataclass(frozen=True)
class Inputs:
    """The pairs of a kind and a current tag that a stage can be given."""

    kind: Numbers
    tag: Numbers


@dataclass(frozen=True)
class Alphabet:
    inputs: Inputs
    symbol_of_input: Numbers
    kind: Numbers  # of one member of each symbol from 1 on
    tag: Numbers
    changeable: list[Flags]  # for each rule, the symbols from 1 on that it can change

    @property
    def size(self) -> int:
        return len(self.kind) + 1


def first_inputs(kinds: Kinds) -> Inputs:
    return Inputs(np.arange(len(kinds.start)), kinds.start)


def inputs_after(kinds: Kinds, inputs: Inputs, rules: Sequence[Rule]) -> Inputs:
    reached, _ = _reach(kinds, inputs, rules)
    members = {tag: np.unique(inputs.kind[flags]) for tag, flags in sorted(reached.items())}
    tags = [np.full(len(members[tag]), tag) for tag in members]
    return Inputs(np.concatenate(list(members.values())), np.concatenate(tags))


def build_alphabet(kinds: Kinds, inputs: Inputs, rules: Sequence[Rule]) -> Alphabet:
    _, changeable = _reach(kinds, inputs, rules)
    tests = {
        (condition.attribute, condition.values): kinds.passing(condition)[inputs.kind]
        for rule, flags in zip(rules, changeable, strict=True)
        if flags.any()
        for condition in context_conditions(rule)
        if condition.attribute != "tag"
    }
    # Sorting by the broadest tests first puts like symbols side by side, where they share chunks.
    columns = sorted([*tests.values(), *changeable], key=lambda flags: -np.count_nonzero(flags))
    bits = np.packbits(np.array(columns, bool).reshape(-1, len(inputs.tag)), axis=0).T
    signatures = np.hstack([inputs.tag.astype(">u2")[:, None].view(np.uint8), bits])
    keys = np.ascontiguousarray(signatures).view(f"V{signatures.shape[1]}").ravel()
    _, members, symbols = np.unique(keys, return_index=True, return_inverse=True)
    check_symbol_count(len(members))
    changeable = [flags[members] for flags in changeable]
    return Alphabet(inputs, symbols + 1, inputs.kind[members], inputs.tag[members], changeable)


def check_symbol_count(count: int) -> None:
    if count > MAX_SYMBOLS:
        raise BudgetError(
            f"the rules tell {count:,} classes of tokens apart, more than the limit of "
            f"{MAX_SYMBOLS:,}; test fewer words and suffixes"
        )


def _reach(
    kinds: Kinds, inputs: Inputs, rules: Sequence[Rule]
) -> tuple[dict[int, Flags], list[Flags]]:
    """The inputs that may end up with each tag, and those that each rule may change."""
    kinds.check_size(len(inputs.tag))
    nothing = np.zeros(len(inputs.tag), bool)
    reached = {int(tag): inputs.tag == tag for tag in np.unique(inputs.tag)}
    changeable = []
    for rule in rules:
        new, having = kinds.tags[rule.new], nothing
        for old in old_tags(rule, kinds.tags):
            having = having | reached.get(old, nothing)
        changeable.append(having & kinds.may_fire(rule)[inputs.kind])
        reached[new] = reached.get(new, nothing) | changeable[-1]
    return reached, changeable
