"""Sentences that take every arc of the first machine, and show what each does. This is the
W-method (Chow 1978, Vasilevskii 1973), adapted to patches.

Taking an arc is not enough. With the rule `A -> B if tag[-2] = C`, an arc on `C` that forgot it
had read `C` writes the right tag, and only `C X A` shows the fault. So each test has three parts:

    a prefix    that reaches the state. A wrong patch is hidden where it writes the tag that is
                there already, so a state has prefixes with two tags at each distance, if it can.
    the token   that takes the arc.
    a suffix    A state has enough of them to tell it from every other state by their tags, and
                to leave each recent token unpatched, since a patch would hide a wrong tag.

With scans, a state here is a pair of the machine's and the register's, so both are tested.
"""

from __future__ import annotations

import random
from collections.abc import Iterator
from typing import TypeAlias

import numpy as np

from fst_tagger.artifact.rows import UNWRITTEN, MachineTable
from fst_tagger.verification.abstraction.batches import first_symbols, joined, padded
from fst_tagger.verification.abstraction.classes import TokenClasses
from fst_tagger.verification.abstraction.tables import END, GAP, Flags, Numbers

_Run: TypeAlias = tuple[int, ...]  # places in the list of classes, or END
_SENTENCES_PER_BATCH = 1 << 14
_KNOWN_SUFFIXES_TO_TRY, _PAIRS_TO_TRY = 40, 2000


def product_of(
    classes: TokenClasses, members: Numbers, most_states: int
) -> tuple[Numbers, Numbers] | None:
    """The first machine and the register as one, unless that has too many states.

    Gives the machine's arc and the next state, by state and by step: a member, GAP or END.
    """
    table, register = classes.artifact.tables[0], classes.register
    if table.states > most_states:
        return None
    steps = np.append(members, [END, END])
    symbols, moves = first_symbols(classes, steps), register.moves[steps]
    pairs = np.array([table.start * len(register)])
    arcs, targets, done = list[Numbers](), list[Numbers](), 0
    while done < len(pairs) <= most_states:
        done, (states, scanned) = len(pairs), np.divmod(pairs[done:], len(register))
        arcs.append(table.arcs(states[:, None], symbols[scanned]))
        targets.append(table.target[arcs[-1]] * len(register) + register.next[scanned][:, moves])
        pairs = np.append(pairs, np.setdiff1d(targets[-1], pairs))
    if len(pairs) > most_states:
        return None
    order = np.argsort(pairs)
    return np.vstack(arcs), order[np.searchsorted(pairs[order], np.vstack(targets))]


class EveryArc:
    """`members` has a class for each way in which the rules or the machine can read a token."""

    def __init__(
        self, table: MachineTable, members: Numbers, arcs: Numbers, targets: Numbers
    ) -> None:
        """`arcs` and `targets` come from `product_of`."""
        self._table, self._chance = table, random.Random(0)
        self._members = np.append(members, [GAP, END])  # so that those two index themselves
        self._steps = [*range(len(members)), END]
        states = np.arange(len(arcs))
        self._next, self._writes = targets, table.writes[arcs].astype(np.int32)
        self._next[:, GAP], self._writes[:, GAP], self._writes[:, END, 0] = states, UNWRITTEN, 0

        prefixes, origins, recent = self._prefixes()
        self._prefix_lines = self._members[padded(prefixes)]
        self._prefix, place = np.divmod(
            np.arange(len(origins) * len(self._steps)), len(self._steps)
        )
        self._step = np.array(self._steps)[place]
        targets = self._next[origins[self._prefix], self._step]
        recent = self._after(recent[self._prefix], origins[self._prefix], self._step)

        sparing = self._sparing_suffixes()
        both = zip(sparing, self._telling_suffixes(), strict=True)
        telling = [sorted({*some, *others}) for some, others in both]
        every = sorted({(step,) for step in self._steps}.union(*telling))
        # One prefix is enough to see where an arc leads. But a suffix may fail to show that, if
        # it patches a token to the tag that it has: then the test gets every state's suffixes.
        is_first = np.isin(self._prefix, np.unique(origins, return_index=True)[1])
        hides = self._may_hide(telling, targets, recent)
        lists = np.where(is_first | hides, targets, targets + len(states))
        lists[is_first & hides] = 2 * len(states)
        choices = [*telling, *sparing, every]
        sizes = np.array(list(map(len, choices)))
        self._suffix_lines = self._members[padded([run for each in choices for run in each])]
        self._first_suffix, self._suffixes = (np.cumsum(sizes) - sizes)[lists], sizes[lists]

    def tokens(self) -> int:
        """How many tokens `batches` has, ENDs included."""
        prefixes = (self._prefix_lines != GAP).sum(axis=1)[self._prefix]
        before = np.append(0, np.cumsum((self._suffix_lines != GAP).sum(axis=1)))
        suffixes = before[self._first_suffix + self._suffixes] - before[self._first_suffix]
        return int(((prefixes + 2) * self._suffixes + suffixes).sum())

    def batches(self) -> Iterator[tuple[Numbers, bool]]:
        """Each batch, and whether it takes its arcs for the first time."""
        for turn in range(self._suffixes.max()):
            left = np.flatnonzero(self._suffixes > turn)
            for start in range(0, len(left), _SENTENCES_PER_BATCH):
                tests = left[start : start + _SENTENCES_PER_BATCH]
                prefixes = self._prefix_lines[self._prefix[tests]]
                suffixes = self._suffix_lines[self._first_suffix[tests] + turn]
                yield joined(prefixes, self._members[self._step[tests]], suffixes), turn == 0

    def _after(self, recent: Numbers, states: Numbers, steps: Numbers) -> Numbers:
        """The tags that a patch can reach, nearest first, after one more step."""
        written = self._writes[states, steps, :-1]
        return np.where(written == UNWRITTEN, np.roll(recent, 1, axis=-1), written)

    def _prefixes(self) -> tuple[list[_Run], Numbers, Numbers]:
        """The prefixes, shortest first, with the state and the recent tags that each leaves."""
        start, depth = 0, self._table.deepest_patch
        prefixes: list[_Run] = [()]
        states, recents = np.array([start]), np.full((1, depth), UNWRITTEN)
        # For each state and distance: the first tag seen there, and whether there was a second.
        # A patch before the first token is lost, so UNWRITTEN is neither.
        first = np.full((len(self._next), depth), UNWRITTEN)
        varied, reached = np.zeros(first.shape, bool), np.arange(len(first)) == start

        def are_new(states: Numbers, tags: Numbers) -> Flags:
            other = (tags != first[states]) & (tags != UNWRITTEN) & ~varied[states]
            return np.asarray(other.any(axis=-1) | ~reached[states])

        done, shuffled = 0, np.random.default_rng(0).permutation
        while done < len(prefixes):
            longer = shuffled(np.arange(done * len(self._steps), len(prefixes) * len(self._steps)))
            done, (parents, places) = len(prefixes), np.divmod(longer, len(self._steps))
            steps = np.array(self._steps)[places]
            later = self._after(recents[parents], states[parents], steps)
            targets, left = self._next[states[parents], steps], np.arange(len(steps))
            # Each round gives a state at most one more prefix, which may make the others needless.
            while len(left := left[are_new(targets[left], later[left])]):
                kept = left[np.unique(targets[left], return_index=True)[1]]
                new, tags = targets[kept], later[kept]
                first[new] = np.where(first[new] == UNWRITTEN, tags, first[new])
                varied[new] |= (tags != first[new]) & (tags != UNWRITTEN)
                reached[new] = True
                prefixes += [(*prefixes[parents[at]], int(steps[at])) for at in kept]
                states, recents = np.append(states, new), np.vstack([recents, tags])
        return prefixes, states, recents

    def _outcomes(self, states: Numbers, suffixes: Numbers) -> Numbers:
        """The tags that suffixes leave after states, which start `deepest_patch` tokens early.

        The states are broadcast against the suffixes' lines.
        """
        depth, suffixes = self._table.deepest_patch, joined(suffixes)
        lines = np.broadcast_shapes(states.shape, suffixes.shape[:1])
        tags = np.full((*lines, depth + suffixes.shape[1]), UNWRITTEN)
        for position, steps in enumerate(suffixes.T):
            written = self._writes[states, steps, ::-1]
            np.copyto(tags[..., position : position + depth + 1], written, where=written >= 0)
            states = self._next[states, steps]
        return tags

    def _telling_suffixes(self) -> list[list[_Run]]:
        """Split the states into ever smaller blocks. Each gets the suffixes that split its own."""
        splits: list[list[tuple[_Run, int]]] = [[] for _ in self._next]  # a suffix and a block
        block_of, known = np.zeros(len(splits), np.int64), list[_Run]()
        blocks, stuck, count = [np.arange(len(splits))], list[Numbers](), 0
        progress = False
        while blocks:
            block = blocks.pop(0)
            if split := self._split(block, self._candidates(block, block_of, splits, known)):
                suffix, parts = split
                known.append(suffix)
                for part in parts:
                    block_of[part] = count = count + 1
                    for state in part.tolist():
                        splits[state].append((suffix, count))
                blocks += (part for part in parts if len(part) > 1)
                progress = True
            else:
                stuck.append(block)
            if not blocks and progress:
                blocks, stuck, progress = stuck, [], False
        return [[suffix for suffix, _ in each] for each in splits]

    def _candidates(
        self,
        block: Numbers,
        block_of: Numbers,
        splits: list[list[tuple[_Run, int]]],
        known: list[_Run],
    ) -> Iterator[list[_Run]]:
        """A step on which the states write other tags, or one to states that are told apart."""
        writes, targets = self._writes[block], self._next[block]
        unlike = (writes != writes[0]).any(axis=(0, 2))
        apart = block_of[targets] != block_of[targets[0]]
        steps = [step for step in self._steps if unlike[step]]
        runs: list[_Run] = [(), *((step,) for step in steps)]
        for step in np.flatnonzero(apart[:, :GAP].any(axis=0)).tolist():
            first, other = targets[[0, apart[:, step].argmax()], step]
            both = zip(splits[first], splits[other], strict=False)
            runs.append((step, *next(ours[0] for ours, theirs in both if ours != theirs)))
        yield runs + self._chance.sample(known, min(len(known), _KNOWN_SUFFIXES_TO_TRY))
        # The end of the sentence may have patched the difference away.
        if pairs := [(step, then) for step in steps for then in self._steps]:
            yield [*self._chance.sample(pairs, min(len(pairs), _PAIRS_TO_TRY))]

    def _split(
        self, block: Numbers, candidates: Iterator[list[_Run]]
    ) -> tuple[_Run, list[Numbers]] | None:
        """The suffix that gives the most outcomes, and the states that have each."""
        for suffixes in candidates:
            tags = self._outcomes(block[:, None], padded(suffixes))
            hashes = tags @ np.cumprod(np.full(tags.shape[-1], 0x9E3779B97F4A7C1))
            counts = np.count_nonzero(np.diff(np.sort(hashes, axis=0), axis=0), axis=0)
            if counts[best := int(counts.argmax())]:
                parts = [block[hashes[:, best] == each] for each in np.unique(hashes[:, best])]
                return suffixes[best], parts
        return None

    def _sparing_suffixes(self) -> list[list[_Run]]:
        """The empty suffix, and where the end patches a token, a suffix that does not."""
        by_state: list[list[_Run]] = [[()] for _ in self._next]
        further: list[_Run | None] = [()] * len(by_state)
        for distance in range(self._table.deepest_patch, 0, -1):
            spares = self._writes[:, :, distance] == UNWRITTEN
            usable = spares & np.array([run is not None for run in further])[self._next]
            sparing: list[_Run | None] = [() if end else None for end in spares[:, END]]
            for state in np.flatnonzero(~spares[:, END] & usable[:, :GAP].any(axis=1)).tolist():
                step = int(usable[state].argmax())
                sparing[state] = suffix = (step, *(further[self._next[state, step]] or ()))
                by_state[state].append(suffix)
            further = sparing
        return by_state

    def _may_hide(self, by_state: list[list[_Run]], targets: Numbers, recent: Numbers) -> Flags:
        """For each test, whether a suffix patches a recent token to the tag that it has."""
        depth, tags = self._table.deepest_patch, self._writes.max() + 2
        states = np.repeat(np.arange(len(by_state)), list(map(len, by_state)))
        outcomes = self._outcomes(states, padded([run for each in by_state for run in each]))
        distances = np.arange(depth)
        patches = (states[:, None] * depth + distances) * tags + outcomes[:, :depth][:, ::-1]
        patches = patches[outcomes[:, :depth][:, ::-1] != UNWRITTEN]
        hidden = np.isin((targets[:, None] * depth + distances) * tags + recent, patches)
        return np.asarray(hidden.any(axis=1))
