"""Walk the reference's scans and the artifact's register in step, over all classes of tokens.

A state here is a pair: the scans' values, as the reference has them, and a state of the artifact's
register. A right artifact has one state for each set of values. A wrong one gives more pairs, and
each comes with a sentence that leads to it. Without scans there is one state.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence

import numpy as np

from fst_tagger import reference
from fst_tagger.artifact.rows import RegisterTable
from fst_tagger.errors import BudgetError
from fst_tagger.grammar.attributes import Last, TokenFacts
from fst_tagger.grammar.model import Grammar
from fst_tagger.grammar.rules import Condition
from fst_tagger.limits import MAX_REGISTER_STATES
from fst_tagger.verification.abstraction.tables import END, Flags, Numbers, distinct_rows

_MOST_PAIRS = 2 * MAX_REGISTER_STATES


class JointRegister:
    """`next[state, moves[a class or END]]` is the state after it. A sentence starts in state 0.

    Unless it is `complete`, there were too many pairs, and only `values` can be relied on.
    """

    def __init__(
        self,
        grammar: Grammar,
        tokens: Sequence[TokenFacts],
        passing: Callable[[Condition], Flags],
        kinds: Numbers,
        table: RegisterTable,
    ) -> None:
        """`tokens` and `kinds` have an item for each class, and so has what `passing` returns."""
        self._example = tokens[0]
        passed = np.ones((len(tokens), len(grammar.scans)), bool)
        for flags, line in zip(passed.T, grammar.scans, strict=True):
            for condition in line.conditions:
                flags &= passing(condition)
        firsts, moves = distinct_rows(np.column_stack([np.packbits(passed, 1), table.moves[kinds]]))
        self.moves: Numbers = np.append(moves, len(firsts))
        self.movers: Numbers = np.append(firsts, END)  # the first class that makes each move
        # The reference is spared the lines that a token fails.
        lines = [np.flatnonzero(passed[each]) for each in firsts]
        parts = [Grammar(scans=tuple(grammar.scans[n] for n in each)) for each in lines]
        start = reference.scan(grammar, tokens[:1])[0].last

        def after(last: Last) -> list[Last]:
            both = zip(parts, firsts.tolist(), strict=True)
            return [*(reference.scan_past(part, last, tokens[n]) for part, n in both), start]

        self.complete = True
        self._walk(start, after, table.next[:, table.moves[np.append(kinds[firsts], 0)]].tolist())

    def _walk(
        self, start: Last, after: Callable[[Last], list[Last]], their_next: list[list[int]]
    ) -> None:
        pairs, numbers, rows = [(start, 0)], {(start, 0): 0}, []
        first_with, ours = {start: 0}, dict[Last, list[Last]]()
        for last, theirs in pairs:
            if last not in ours:
                ours[last] = after(last)
            row = []
            for pair in zip(ours[last], their_next[theirs], strict=True):
                if pair not in numbers:
                    if len(pairs) >= _MOST_PAIRS and pair[0] in first_with:
                        self.complete, numbers[pair] = False, first_with[pair[0]]
                    else:
                        numbers[pair] = len(pairs)
                        first_with.setdefault(pair[0], len(pairs))
                        pairs.append(pair)
                row.append(numbers[pair])
            rows.append(row)
            if len(first_with) > _MOST_PAIRS:
                cause = f"the scans have more than the limit of {MAX_REGISTER_STATES:,}"
                raise BudgetError(f"{cause} combinations of values; use fewer scans or values")
        self.values = [last for last, _ in pairs]
        self.theirs: Numbers = np.array([theirs for _, theirs in pairs])
        self.next: Numbers = np.array(rows)

    def __len__(self) -> int:
        return len(self.values)

    def passing(self, condition: Condition) -> Flags:
        """The states that pass a test of a scan. The reference decides."""
        tokens = (self._example._replace(last=last) for last in self.values)
        return np.array([reference.holds(condition, token, "") for token in tokens])

    def states_in(self, text: Numbers) -> Numbers:
        """The state before each token. `text` has sentences of classes, each with its END."""
        states = np.zeros(len(text), np.int64)
        at = np.flatnonzero(np.roll(text, 1) == END)
        while len(self) > 1 and len(at := at[text[at] != END]):
            states[at + 1] = self.next[states[at], self.moves[text[at]]]
            at += 1
        return states

    def scanned(self, sentence: Sequence[int], tokens: Sequence[TokenFacts]) -> list[TokenFacts]:
        """The tokens of one sentence of classes, with the scans' values."""
        state, scanned = 0, []
        for each, token in zip(sentence, tokens, strict=True):
            scanned.append(token._replace(last=self.values[state]))
            state = self.next[state, self.moves[each]]
        return scanned

    def prefixes(self, usable: Flags) -> dict[int, list[int]]:
        """A shortest run of usable classes that leads to each state, if there is one."""
        classes = np.flatnonzero(usable)
        moves, firsts = np.unique(self.moves[classes], return_index=True)
        moves, movers = moves[np.argsort(firsts)], classes[np.sort(firsts)].tolist()
        prefixes, queue = {0: list[int]()}, [0]
        for state in queue:
            for target, each in zip(self.next[state, moves].tolist(), movers, strict=True):
                if target not in prefixes:
                    prefixes[target] = [*prefixes[state], each]
                    queue.append(target)
        return prefixes

    def doubtful(self) -> Flags:
        """The states that share one of their halves with another."""
        numbers = {last: number for number, last in enumerate(self.values)}
        ours = np.array([numbers[last] for last in self.values])
        shared: Flags = np.bincount(self.theirs)[self.theirs] > 1
        shared |= np.bincount(ours)[ours] > 1
        return shared
