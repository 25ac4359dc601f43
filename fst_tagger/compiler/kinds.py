"""Sort all possible tokens into kinds, whose members agree in every static attribute in use.

The lexicon's words are sorted one by one. Any other word is described by a *base* (its guessed
or given tag, or the tag that case fallback found) and a *form* (shape and tested suffix, or a
word that a bare list names), and a table gives the kind of each pair. A second table does so for
the user's own words, with a row for each tag.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from fst_tagger.automata.distinct import number_by_first_use
from fst_tagger.errors import BudgetError
from fst_tagger.grammar.attributes import Tested, TokenFacts, attribute_of, own_token, scan_of
from fst_tagger.grammar.checks import tag_set
from fst_tagger.grammar.model import Grammar, listed_token
from fst_tagger.grammar.rules import Condition, Rule, Value
from fst_tagger.grammar.scans import Register
from fst_tagger.limits import MAX_CLASS_TESTS, MAX_SYMBOLS, MAX_TABLE_CELLS
from fst_tagger.text.characters import OLDEST_SHAPES

Flags = NDArray[np.bool_]
Numbers = NDArray[np.int64]

_CASED_SHAPES = OLDEST_SHAPES[:4]
_MOST_OWN_KINDS = MAX_SYMBOLS // 4


class _Part(NamedTuple):
    """A base or a form: a token that has it, and all that the rules can tell of it."""

    token: TokenFacts
    key: Hashable


def tag_numbers(grammar: Grammar) -> dict[str | None, int]:
    """Tag 0 stands for every tag that the grammar does not mention."""
    names: list[str | None] = [None, *sorted(tag_set(grammar))]
    return {name: number for number, name in enumerate(names)}


class Kinds:
    """The kinds of one grammar, and which of them pass each static test."""

    def __init__(
        self, grammar: Grammar, guess: Callable[[str], str], special_words: Iterable[str] = ()
    ) -> None:
        """`special_words` are unknown words whose guess depends on more than their spelling."""
        self.grammar = grammar
        self._characters = grammar.settings.characters
        self.tags = tag_numbers(grammar)
        self._tested = Tested(grammar.conditions)
        self.suffixes = ["", *self._tested.named("suffix")]
        tests = {(condition.attribute, condition.values) for condition in grammar.conditions}
        self._columns = len(self.tags) + len(grammar.rules) + len(grammar.k_best) + len(tests)
        self._numbers: dict[Hashable, int] = {}
        self.kinds: list[TokenFacts] = []  # one token of each

        endings = list(map(self._tested.unnamed, self.suffixes))
        forms = [self._form(ending, name) for name in self._characters.shapes for ending in endings]
        named = self._tested.named("word")
        self.words: dict[str, int] = {}
        self.bases: dict[str, int] = {}
        if grammar.lexicon is None:
            for word in named:
                self.words[word] = len(forms)
                forms.append(self._form(word, self._characters.shape(word)))
            self.bases = {tag: number for number, tag in enumerate(self.tags) if tag is not None}
            unheard_of = "?" * (1 + max(map(len, self.bases), default=0))
            starts = (unheard_of if tag is None else tag for tag in self.tags)
            rows = [(self._base(start, "input"), forms) for start in starts]
        else:
            for word in sorted({*grammar.lexicon, *named, *special_words}):
                base, form = (
                    self._look_up(word, guess),
                    self._form(word, self._characters.shape(word)),
                )
                self.words[word] = self._number(base, form)
            rows = self._guessed_rows(forms) + self._case_rows(forms)
        self.table = self._table(rows)
        self.own_table = None if grammar.lexicon is None else self._own_table(forms)
        self._describe_kinds()
        self.register = Register(grammar.scans, self.kinds)
        # By kind and state of the register. Variants are kinds too, after the plain ones.
        self.variants = self._add_variants()

    def _describe_kinds(self) -> None:
        self._passing: dict[tuple[str, object], Flags] = {}
        self._index: dict[str, dict[object, list[int]]] = {}
        self._open = np.array([kind.open for kind in self.kinds])
        self._own = np.array([kind.own for kind in self.kinds])
        self.start = np.array([self.tags.get(kind.start, 0) for kind in self.kinds])

    def _add_variants(self) -> Numbers:
        """A kind has a variant for each way in which the scans can decide the rules open to it."""
        states = self.register.states
        variants = np.repeat(np.arange(len(self.kinds))[:, None], len(states), axis=1)
        if not self.grammar.scans:
            return variants
        self.kinds = [kind._replace(last=states[0]) for kind in self.kinds]
        splits: dict[bytes, tuple[Numbers, Numbers]] = {}
        verdicts, concerned = self._scan_tests()
        for number, tests in enumerate(concerned):
            if (key := tests.tobytes()) not in splits:
                splits[key] = number_by_first_use(verdicts[:, tests])
            firsts, places = splits[key]
            variants[number] = np.where(places, len(self.kinds) + places - 1, number)
            self.kinds += (self.kinds[number]._replace(last=states[state]) for state in firsts[1:])
            self.check_size(len(self.kinds))
        self._describe_kinds()
        return variants

    def _scan_tests(self) -> tuple[Flags, Flags]:
        """For each distinct test of scans: the states that pass, and the kinds that it concerns."""
        tokens = [self.kinds[0]._replace(last=state) for state in self.register.states]
        reached = {tag: self.start == number for tag, number in self.tags.items()}
        concerned: dict[tuple[Condition, ...], Flags] = {(): np.ones(len(self.kinds), bool)}
        for rule in self.grammar.rules:
            tests = tuple(c for c in rule.conditions if scan_of(c.attribute))
            others = tuple(c for c in rule.conditions if c not in tests)
            flags = self.may_fire(replace(rule, conditions=others))
            if rule.old is not None:
                flags &= np.any([reached[old] for old in rule.changes], axis=0)
            for new in rule.changes.values():
                reached[new] = reached[new] | flags
            concerned[tests] = concerned.get(tests, False) | flags
        verdicts = [[self._tested.passes(token, tests) for tests in concerned] for token in tokens]
        return np.array(verdicts), np.column_stack(list(concerned.values()))

    def _table(self, rows: list[tuple[_Part, list[_Part]]]) -> Numbers:
        if len(rows) * len(rows[0][1]) > MAX_TABLE_CELLS:
            raise BudgetError(
                f"the table of unlisted words passes the limit of {MAX_TABLE_CELLS:,} cells; "
                "use fewer tags, or test fewer words and suffixes"
            )
        table = np.zeros((len(rows), len(rows[0][1])), np.int64)
        for cells, (base, forms) in zip(table, rows, strict=True):
            cells[:] = [self._number(base, form) for form in forms]
            self.check_size(len(self._numbers))
        return table

    def _own_table(self, forms: list[_Part]) -> Numbers | None:
        """None if there are so many tags that it would cost the grammar its room."""
        grammar = self.grammar
        # No rule changes an own word, so only scans and its neighbours' rules see its form.
        seen = Tested(
            [c for rule in grammar.scans for c in rule.conditions]
            + [c for c in grammar.conditions if c.offsets != (0,)]
        )
        forms = [_Part(form.token, seen.of_spelling(form.token)) for form in forms]
        added = len(self.tags) * len({form.key for form in forms})
        if added > _MOST_OWN_KINDS or (len(self.kinds) + added) * self._columns > MAX_CLASS_TESTS:
            return None
        tokens = [own_token("", tag, "") for tag in self.tags if tag is not None]
        return self._table([(_Part(each, self._tested.of_entry(each)), forms) for each in tokens])

    def check_size(self, classes: int) -> None:
        """The compiler holds a byte for each class of tokens and each tag, rule and test."""
        if classes * self._columns > MAX_CLASS_TESTS:
            raise BudgetError(
                f"{classes:,} classes of tokens times {self._columns:,} tags, rules and tests pass "
                f"the limit of {MAX_CLASS_TESTS:,}; use fewer tags, or test fewer words"
            )

    def _base(self, start: str, source: str) -> _Part:
        """For a word that has no entry."""
        token = TokenFacts("", start, frozenset(), True, source, "")
        return _Part(token, self._tested.of_entry(token))

    def _found(self, word: str, source: str) -> _Part:
        lexicon, settings = self.grammar.lexicon or {}, self.grammar.settings
        usual = lexicon[self.grammar.spellings[self._characters.lowercase(word)]]
        entry = lexicon[word] if source == "lexicon" else usual
        token = listed_token(word, entry, usual.tags[0], source, settings)
        return _Part(token, self._tested.of_entry(token))

    def _form(self, word: str, name: str) -> _Part:
        token = TokenFacts(word, "", frozenset(), True, "", name)
        return _Part(token, self._tested.of_spelling(token))

    def _look_up(self, word: str, guess: Callable[[str], str]) -> _Part:
        if word in (self.grammar.lexicon or ()):
            return self._found(word, "lexicon")
        if self._characters.lowercase(word) in self.grammar.headwords:
            return self._found(word, "case")
        return self._base(guess(word), "guesser")

    def _guessed_rows(self, forms: list[_Part]) -> list[tuple[_Part, list[_Part]]]:
        guessed = {rule.new for rule in self.grammar.guesser}
        # Rows of tags that the guesser never gives are never read, and must add no kinds.
        first = self.grammar.guesser[0].new
        starts = (str(tag) if tag in guessed else first for tag in self.tags)
        return [(self._base(start, "guesser"), forms) for start in starts]

    def _case_rows(self, forms: list[_Part]) -> list[tuple[_Part, list[_Part]]]:
        """Also notes each lower-cased word's row in `bases`."""
        width, names = len(self.suffixes), self._characters.shapes
        rows: list[tuple[_Part, list[_Part]]] = []
        numbers: dict[Hashable, int] = {}
        for folded, headword in sorted(self.grammar.headwords.items()):
            if (own := self._characters.shape(headword)) not in (*_CASED_SHAPES, "alphanumeric"):
                continue  # without letters, it has no other case
            base = self._found(headword, "case")
            possible = _CASED_SHAPES if own in _CASED_SHAPES else (own,)
            if numbers.setdefault((base.key, possible), len(rows)) == len(rows):
                # A change of case can give no other shape, so those cells must add no kinds.
                shapes = [names.index(x if x in possible else possible[0]) for x in names]
                rows.append((base, [forms[n * width + i] for n in shapes for i in range(width)]))
            self.bases[folded] = len(self.tags) + numbers[base.key, possible]
        return rows

    def _number(self, base: _Part, form: _Part) -> int:
        number = self._numbers.setdefault((base.key, form.key), len(self.kinds))
        if number == len(self.kinds):
            self.kinds.append(base.token._replace(word=form.token.word, shape=form.token.shape))
        return number

    def passing(self, condition: Condition) -> Flags:
        """The kinds that pass a condition on a static attribute."""
        return self._having(condition.attribute, condition.values)

    def may_fire(self, rule: Rule) -> Flags:
        """The kinds that pass the restriction and the rule's static tests on the token itself."""
        flags = ~self._own
        if self.grammar.settings.restricted:
            flags &= self._open | self._having("can", (rule.new,))
        for condition in rule.conditions:
            if condition.offsets == (0,) and condition.attribute != "tag":
                flags &= self.passing(condition)
        return flags

    def _having(self, attribute: str, values: tuple[Value, ...]) -> Flags:
        if attribute not in self._index:
            self._index[attribute] = defaultdict(list)
            for number, kind in enumerate(self.kinds):
                for value in attribute_of(attribute).values(kind):
                    self._index[attribute][value].append(number)
        if (attribute, values) not in self._passing:
            flags = self._passing[attribute, values] = np.zeros(len(self.kinds), bool)
            for value in values:
                flags[self._index[attribute].get(value, [])] = True
        return self._passing[attribute, values]
