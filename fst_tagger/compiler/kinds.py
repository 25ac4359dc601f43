"""Sort all possible tokens into kinds, whose members agree in every static attribute in use.

The lexicon's words are sorted one by one. Any other word is described by a *base* (its guessed
or given tag, or the tag that case fallback found) and a *form* (shape and tested suffix, or a
word that a bare list names), and a table gives the kind of each pair.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from fst_tagger.errors import BudgetError
from fst_tagger.grammar.attributes import ATTRIBUTES, Tested, Token
from fst_tagger.grammar.checks import tag_set
from fst_tagger.grammar.model import Entry, Grammar
from fst_tagger.grammar.rules import Condition, Rule, Value
from fst_tagger.limits import MAX_CLASS_TESTS, MAX_TABLE_CELLS
from fst_tagger.text.characters import SHAPES, lowercase, shape

Flags = NDArray[np.bool_]
Numbers = NDArray[np.int64]

_CASED_SHAPES = SHAPES[:4]
_NO_ENTRY = Entry((), open=True)


class _Part(NamedTuple):
    """A base or a form: a token that has it, and all that the rules can tell of it."""

    token: Token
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
        self.tags = tag_numbers(grammar)
        self._tested = Tested(grammar.conditions)
        self.suffixes = ["", *self._tested.named("suffix")]
        tests = {(condition.attribute, condition.values) for condition in grammar.conditions}
        self._columns = len(self.tags) + len(grammar.rules) + len(grammar.k_best) + len(tests)
        self._numbers: dict[Hashable, int] = {}
        self._passing: dict[tuple[str, object], Flags] = {}
        self._index: dict[str, dict[object, list[int]]] = {}
        self.kinds: list[Token] = []  # one token of each

        endings = list(map(self._tested.unnamed, self.suffixes))
        forms = [self._form(ending, name) for name in SHAPES for ending in endings]
        named = self._tested.named("word")
        self.words: dict[str, int] = {}
        self.bases: dict[str, int] = {}
        if grammar.lexicon is None:
            for word in named:
                self.words[word] = len(forms)
                forms.append(self._form(word, shape(word)))
            self.bases = {tag: number for number, tag in enumerate(self.tags) if tag is not None}
            unheard_of = "?" * (1 + max(map(len, self.bases), default=0))
            starts = (unheard_of if tag is None else tag for tag in self.tags)
            rows = [(self._base(start, "input"), forms) for start in starts]
        else:
            for word in sorted({*grammar.lexicon, *named, *special_words}):
                base, form = self._look_up(word, guess), self._form(word, shape(word))
                self.words[word] = self._number(base, form)
            rows = self._guessed_rows(forms) + self._case_rows(forms)
        self.table = self._table(rows)
        self._open = np.array([kind.open for kind in self.kinds])
        self.start = np.array([self.tags.get(kind.start, 0) for kind in self.kinds])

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

    def check_size(self, classes: int) -> None:
        """The compiler holds a byte for each class of tokens and each tag, rule and test."""
        if classes * self._columns > MAX_CLASS_TESTS:
            raise BudgetError(
                f"{classes:,} classes of tokens times {self._columns:,} tags, rules and tests pass "
                f"the limit of {MAX_CLASS_TESTS:,}; use fewer tags, or test fewer words"
            )

    def _base(self, start: str, source: str, entry: Entry = _NO_ENTRY) -> _Part:
        token = Token("", start, frozenset(entry.tags), entry.open, source, "")
        return _Part(token, self._tested.of_entry(token))

    def _form(self, word: str, name: str) -> _Part:
        token = Token(word, "", frozenset(), True, "", name)
        return _Part(token, self._tested.of_spelling(token))

    def _look_up(self, word: str, guess: Callable[[str], str]) -> _Part:
        lexicon = self.grammar.lexicon or {}
        if word in lexicon:
            return self._base(lexicon[word].tags[0], "lexicon", lexicon[word])
        headword = self.grammar.headwords.get(lowercase(word))
        if headword is None:
            return self._base(guess(word), "guesser")
        return self._base(lexicon[headword].tags[0], "case")

    def _guessed_rows(self, forms: list[_Part]) -> list[tuple[_Part, list[_Part]]]:
        guessed = {rule.new for rule in self.grammar.guesser}
        # Rows of tags that the guesser never gives are never read, and must add no kinds.
        first = self.grammar.guesser[0].new
        starts = (str(tag) if tag in guessed else first for tag in self.tags)
        return [(self._base(start, "guesser"), forms) for start in starts]

    def _case_rows(self, forms: list[_Part]) -> list[tuple[_Part, list[_Part]]]:
        """Also notes each lower-cased word's row in `bases`."""
        lexicon, width = self.grammar.lexicon or {}, len(self.suffixes)
        rows: list[tuple[_Part, list[_Part]]] = []
        numbers: dict[Hashable, int] = {}
        for folded, headword in sorted(self.grammar.headwords.items()):
            if (own := shape(headword)) in ("symbol", "number"):
                continue  # without letters, it has no other case
            base = self._base(lexicon[headword].tags[0], "case")
            possible = _CASED_SHAPES if own in _CASED_SHAPES else (own,)
            if numbers.setdefault((base.key, possible), len(rows)) == len(rows):
                # A change of case can give no other shape, so those cells must add no kinds.
                shapes = [SHAPES.index(x if x in possible else possible[0]) for x in SHAPES]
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
        flags = np.ones(len(self.kinds), bool)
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
                for value in ATTRIBUTES[attribute].values(kind):
                    self._index[attribute][value].append(number)
        if (attribute, values) not in self._passing:
            flags = self._passing[attribute, values] = np.zeros(len(self.kinds), bool)
            for value in values:
                flags[self._index[attribute].get(value, [])] = True
        return self._passing[attribute, values]
