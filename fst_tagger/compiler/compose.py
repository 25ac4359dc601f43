"""Step 4: compose the machine so far with the next rule's machine. csrc/compose.c does the work.

The kernel knows nothing of rules. It is told which bits each tag and each symbol contribute to
a token's class.
"""

from __future__ import annotations

import numpy as np

from fst_tagger.automata.machine import Machine, from_kernel, in_chunks
from fst_tagger.compiler import _kernels
from fst_tagger.compiler.alphabet import Alphabet
from fst_tagger.compiler.determinize import rule_machine
from fst_tagger.compiler.kinds import Flags, Kinds
from fst_tagger.compiler.rule_transducer import context_conditions, outline_of
from fst_tagger.grammar.rules import EDGE, Rule
from fst_tagger.limits import MAX_PATCH_DISTANCE

_IS_OLD, _IS_NEW, _MAY_FIRE, _IS_EDGE = 1, 2, 4, 1 << 15
_FIRST_CONDITION_BIT = 3


def compose(
    machine: Machine, rule: Rule, changeable: Flags, alphabet: Alphabet, kinds: Kinds, limit: int
) -> Machine | None:
    """The product before minimization, or None if it has more than `limit` states."""
    old, new = kinds.tags[rule.old], kinds.tags[rule.new]
    by_tag = np.zeros(len(kinds.tags), np.uint32)
    by_tag[[old, new]] = _IS_OLD, _IS_NEW
    by_symbol = changeable * _MAY_FIRE
    for bit, condition in enumerate(context_conditions(rule), _FIRST_CONDITION_BIT):
        if condition.attribute == "tag":
            by_tag[[kinds.tags[str(tag)] for tag in condition.values if tag is not EDGE]] |= (
                1 << bit
            )
        else:
            by_symbol |= kinds.passing(condition)[alphabet.kind] * (1 << bit)
    step = rule_machine(outline_of(rule, kinds.grammar.settings))
    buffers = _kernels.compose(
        machine,
        (step.next, step.flips, step.draft, step.last_flips),
        (by_tag, in_chunks(np.concatenate([[_IS_EDGE], by_symbol]))),
        old,
        new,
        limit,
    )
    if buffers is None:
        return None
    product = from_kernel(buffers, machine.rows.shape[1])
    return product if product.deepest_patch <= MAX_PATCH_DISTANCE else None
