"""Count the symbols that a rule would add to the machine, so that the learner can charge for them.

A machine has one symbol for each set of tokens that the rules treat alike. `NN -> VB if word[0] =
run` adds one or two. `NN -> VB if last[verb] = modal` halves every symbol that may be a noun or a
verb, and so may add a thousand. Compiling takes time and space in proportion.

This is an estimate: it leaves out the forms of unknown words that the training text lacks.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from fst_tagger.compiler.kinds import Flags, Numbers
from fst_tagger.grammar.attributes import TokenFacts, attribute_of, scan_of
from fst_tagger.grammar.model import Grammar, listed_token
from fst_tagger.grammar.rules import Condition, Rule
from fst_tagger.grammar.scans import Register
from fst_tagger.grammar.values import GRADES

_NAMING = ("caseless", "word")


class SymbolCounter:
    """Its table has a row for each sort of token, and a column for each state of the register.

    A word shares its row with all like it until a rule names it, and then gets a copy.
    """

    def __init__(self, grammar: Grammar, unknown: Iterable[TokenFacts]) -> None:
        self._grammar = grammar
        self._spellings: dict[str, list[str]] = defaultdict(list)
        for word in grammar.lexicon or ():
            self._spellings[grammar.settings.characters.lowercase(word)].append(word)
        known = (token for lower in self._spellings for token in self._cases(lower))
        self._sorts = {_unnamed(token): 0 for tokens in (known, unknown) for token in tokens}
        self._sorts = {token: row for row, token in enumerate(self._sorts)}
        self._sort = np.arange(len(self._sorts))  # of each row
        self._named: dict[str, Numbers] = {}
        self._passing: dict[tuple[str, object], Flags] = {}
        self._seen: set[tuple[str, object]] = set()  # the tests on neighbours so far
        some = (token for lower in _words_in(grammar) for token in self._cases(lower))
        self._states = Register(grammar.scans, [*self._sorts, *some]).states

        starts = np.array([token.start for token in self._sorts])
        self._open = np.array([token.open for token in self._sorts])
        self._reached: dict[str, Flags] = {tag: starts == tag for tag in np.unique(starts).tolist()}
        first = np.unique(starts, return_inverse=True)[1]
        self._symbols = np.repeat(first[:, None], len(self._states), axis=1)
        self._sizes = np.bincount(self._symbols.ravel())

    def __len__(self) -> int:
        return len(self._sizes)

    def added_by(self, rule: Rule) -> int:
        splits = (self._split(rows, states)[1] for rows, states in self._distinctions(rule))
        return sum(map(len, splits))

    def add(self, rule: Rule) -> None:
        distinctions = list(self._distinctions(rule))
        for rows, states in distinctions:
            counts, split = self._split(rows, states)
            renamed = np.arange(len(self))
            renamed[split] = len(self) + np.arange(len(split))
            self._symbols[np.ix_(rows, states)] = renamed[self._symbols[np.ix_(rows, states)]]
            self._sizes[split] -= counts[split]
            self._sizes = np.concatenate([self._sizes, counts[split]])
        self._reached.setdefault(rule.new, np.zeros(len(self._sort), bool))[distinctions[0][0]] = (
            True
        )
        self._seen.update((c.attribute, c.values) for c in rule.conditions if c.offsets != (0,))

    def _split(self, rows: Numbers, states: Numbers) -> tuple[Numbers, Numbers]:
        """How many of each symbol's cells these are, and the symbols that they would split."""
        counts = np.bincount(self._symbols[rows][:, states].ravel(), minlength=len(self))
        return counts, np.flatnonzero((counts > 0) & (counts < self._sizes))

    def _distinctions(self, rule: Rule) -> Iterator[tuple[Numbers, Numbers]]:
        """The cells that the rule may change, and then those that pass each new test of others."""
        static = [c for c in rule.conditions if c.attribute != "tag"]
        for condition in static:
            if condition.attribute in _NAMING:
                self._name(condition)
        rows = np.full(len(self._sort), rule.old is None) | self._reached.get(rule.old or "", False)
        if self._grammar.settings.restricted:
            rows &= self._open[self._sort] | self._rows(Condition("can", (0,), (rule.new,)))
        states = every_state = np.arange(len(self._states))
        for condition in static:
            if scan := scan_of(condition.attribute):
                states = states[[dict(self._states[s])[scan] in condition.values for s in states]]
            elif condition.offsets == (0,):
                rows &= self._rows(condition)
        yield np.flatnonzero(rows), states
        for each in static:
            if each.offsets != (0,) and (each.attribute, each.values) not in self._seen:
                yield np.flatnonzero(self._rows(each)), every_state

    def _rows(self, condition: Condition) -> Flags:
        if condition.attribute in _NAMING:
            flags = np.zeros(len(self._sort), bool)
            for lower in self._lowered(condition):
                flags[self._named[lower]] = True
            return flags
        if (key := (condition.attribute, condition.values)) not in self._passing:
            values, wanted = attribute_of(condition.attribute).values, set(condition.values)
            self._passing[key] = np.array([not wanted.isdisjoint(values(t)) for t in self._sorts])
        return self._passing[key][self._sort]

    def _name(self, condition: Condition) -> None:
        for lower in self._lowered(condition):
            if lower not in self._named:
                rows = [self._sorts[_unnamed(token)] for token in self._cases(lower)]
                self._named[lower] = len(self._sort) + np.arange(len(rows))
                self._sort = np.concatenate([self._sort, rows]).astype(np.int64)
                self._symbols = np.concatenate([self._symbols, self._symbols[rows]])
                np.add.at(self._sizes, self._symbols[rows].ravel(), 1)
                self._reached = {t: np.append(had, had[rows]) for t, had in self._reached.items()}

    def _lowered(self, condition: Condition) -> list[str]:
        lowercase = self._grammar.settings.characters.lowercase
        return [lowercase(value) for value in condition.values if isinstance(value, str)]

    def _cases(self, lower: str) -> Iterator[TokenFacts]:
        """A word's listed spellings, and one of each shape that case fallback may find."""
        lexicon, settings = self._grammar.lexicon or {}, self._grammar.settings
        if lower not in self._spellings:
            return
        usual = lexicon[self._grammar.spellings[lower]]
        for word in self._spellings[lower]:
            yield listed_token(word, lexicon[word], usual.tags[0], "lexicon", settings)
        borrowed = listed_token(lower, usual, usual.tags[0], "case", settings)
        if borrowed.shape == "lower":
            yield from (borrowed._replace(shape=name) for name in settings.characters.shapes[:4])


def _unnamed(token: TokenFacts) -> TokenFacts:
    graded = ((tag, max(x for x in (0, *GRADES) if x <= share)) for tag, share in token.shares)
    return TokenFacts("", *token[1:6], None, token.usual, shares=tuple(sorted(graded)))


def _words_in(grammar: Grammar) -> Sequence[str]:
    """The words that the scans name."""
    tests = (c for rule in grammar.scans for c in rule.conditions if c.attribute in _NAMING)
    return [word.lower() for test in tests for word in test.values if isinstance(word, str)]
