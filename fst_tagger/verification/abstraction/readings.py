"""Merge the pairs of a class and a state of the register into *readings*, for the proof.

Say that the only rule is `NN -> VB if last[verb] = modal`. All nouns after a modal are then one
reading, and all other nouns another. Two pairs are merged only if

    the rules see them alike       They have the same start tag, pass the same tests of context,
                                   and the same rules may change them.
    the artifact sees them alike   Every stage puts them in the same group.

So a sentence gets the same tags, from both sides, as one pair for each of its readings would.
The proof lets any reading follow any other, which covers more sentences than there are.
"""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from fst_tagger.verification.abstraction.classes import TokenClasses
from fst_tagger.verification.abstraction.definitions import Definition
from fst_tagger.verification.abstraction.tables import Flags, Numbers, distinct_rows


def rules_view(classes: TokenClasses, live: Sequence[Definition]) -> Numbers:
    """A number for each class, which those share that the rules see alike in every state.

    `live` has the rules that may fire, each on no more classes than can have its old tag.
    """
    tests = {id(t.passing): t.passing for rule in live for t in rule.tests if not t.on_tags}
    flags = [*(rule.own for rule in live), *tests.values()]
    packed = [classes.start.astype(">u4").view(np.uint8).reshape(-1, 4).T]
    packed += (np.packbits(flags[at : at + 256], axis=0) for at in range(0, len(flags), 256))
    return distinct_rows(np.vstack(packed).T)[1]


def machines_view(classes: TokenClasses) -> tuple[Numbers, Numbers]:
    """The same for the artifact's machines; and by that number and state, what they see."""
    artifact = classes.artifact
    seen = distinct_rows(np.column_stack([table.groups for table in artifact.tables]))[1]
    kinds, of_class = np.unique(classes.kinds, return_inverse=True)
    by_kind = seen[artifact.register.variants(kinds[:, None], classes.register.theirs)]
    firsts, of_kind = distinct_rows(by_kind)
    return of_kind[of_class], by_kind[firsts]


class Readings:
    """`classes` and `states` have one pair of each reading, with a word if the reading has one."""

    def __init__(self, classes: TokenClasses, live: Sequence[Definition]) -> None:
        theirs, seen = machines_view(classes)
        # A row holds the classes that both sides see alike in every state.
        firsts, self._row_of_class = distinct_rows(
            np.column_stack([rules_view(classes, live), theirs])
        )
        cells = np.arange(len(firsts))[:, None] * len(classes.register) + _splits(
            firsts, live, len(classes.register)
        )
        keys = cells * (seen.max() + 1) + seen[theirs[firsts]]
        _, chosen, of_cell = np.unique(keys.ravel(), return_index=True, return_inverse=True)
        self._of_cell = of_cell.reshape(keys.shape)
        self._rows, self.states = np.divmod(chosen, len(classes.register))
        self.classes: Numbers = firsts[self._rows]

    def __len__(self) -> int:
        return len(self.classes)

    def restated(self, rule: Definition) -> Definition:
        """A rule with tables by reading, and no longer by class and by state."""
        own = rule.own[self.classes]
        if rule.states is not None:
            own &= rule.states[self.states]
        tests = (
            t if t.on_tags else t._replace(passing=t.passing[self.classes]) for t in rule.tests
        )
        return rule._replace(own=own, tests=tuple(tests), states=None)

    def pairs(self, readings: Numbers) -> list[tuple[Flags, Flags]]:
        """All the pairs of these readings, as sets of classes, each with a set of states."""
        rows = self._rows[readings]
        states = self._of_cell[rows] == readings[:, None]
        firsts, numbers = distinct_rows(states)
        found = []
        for number, first in enumerate(firsts):
            chosen = np.zeros(len(self._of_cell), bool)
            chosen[rows[numbers == number]] = True
            found.append((chosen[self._row_of_class], states[first]))
        return found


def _splits(classes: Numbers, live: Sequence[Definition], states: int) -> Numbers:
    """By class and state, a number that states share if the rules treat the class alike."""
    concerned: dict[bytes, Flags] = {np.ones(states, bool).tobytes(): np.ones(len(classes), bool)}
    for rule in live:
        if rule.states is not None:
            key = rule.states.tobytes()
            concerned[key] = concerned.get(key, False) | rule.own[classes]
    verdicts = np.column_stack([np.frombuffer(key, bool) for key in concerned])
    tests = np.column_stack(list(concerned.values()))
    firsts, numbers = distinct_rows(tests)
    return np.array([distinct_rows(verdicts[:, tests[each]])[1] for each in firsts])[numbers]
