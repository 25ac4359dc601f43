"""Sort all possible tokens into kinds, whose members agree in every static attribute in use.

The lexicon's words are sorted one by one. Any other word is described by a *base* (its guessed
or given tag, or the tag that case fallback found) and a *form* (shape and tested suffix, or a
word that a bare list names), and a table gives the kind of each pair.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from fst_tagger.errors import BudgetError
from fst_tagger.grammar.checks import tag_set
from fst_tagger.grammar.model import Grammar
from fst_tagger.grammar.rules import Condition, Rule
from fst_tagger.limits import MAX_CLASS_TESTS, MAX_TABLE_CELLS
from fst_tagger.text.characters import SHAPES, lowercase, shape

Flags = NDArray[np.bool_]
Numbers = NDArray[np.int64]
_Form = tuple[str | None, str | None, str | None]  # word, suffix and shape

_CASED_SHAPES = SHAPES[:4]


class Kind(NamedTuple):
    """`word`, `suffix` and `shape` are None where no rule could tell."""

    start: str | None
    allowed: frozenset[str]
    open: bool
    source: str
    word: str | None = None
    suffix: str | None = None
    shape: str | None = None


def tested_values(grammar: Grammar, attribute: str) -> list[str]:
    rules = grammar.rules + grammar.k_best
    conditions = (c for rule in rules for c in rule.conditions if c.attribute == attribute)
    return sorted({value for c in conditions for value in c.values if isinstance(value, str)})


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
        self.suffixes: list[str | None] = [None, *tested_values(grammar, "suffix")]
        self._named = set(tested_values(grammar, "word"))
        self._tests_shape = bool(tested_values(grammar, "shape"))
        rules = grammar.rules + grammar.k_best
        tests = {(c.attribute, c.values) for rule in rules for c in rule.conditions}
        self._columns = len(self.tags) + len(rules) + len(tests)
        self._numbers: dict[Kind, int] = {}
        self._passing: dict[tuple[str, object], Flags] = {}
        self._index: dict[str, dict[object, list[int]]] = {}

        forms: list[_Form] = [(None, suffix, name) for name in SHAPES for suffix in self.suffixes]
        self.words: dict[str, int] = {}
        self.bases: dict[str, int] = {}
        if grammar.lexicon is None:
            for word in sorted(self._named):
                self.words[word] = len(forms)
                forms.append(self._form(word))
            self.bases = {tag: number for tag, number in self.tags.items() if tag is not None}
            bases = [Kind(tag, frozenset(), True, "input") for tag in self.tags]
        else:
            for word in sorted({*grammar.lexicon, *self._named, *special_words}):
                self.words[word] = self._number(self._base(word, guess), *self._form(word))
            bases = self._unknown_bases()
        self.table = self._table(bases, forms)
        self.kinds = list(self._numbers)
        self.start = np.array([self.tags[kind.start] for kind in self.kinds])

    def _table(self, bases: list[Kind], forms: list[_Form]) -> Numbers:
        if len(bases) * len(forms) > MAX_TABLE_CELLS:
            raise BudgetError(
                f"the table of unlisted words passes the limit of {MAX_TABLE_CELLS:,} cells; "
                "use fewer tags, or test fewer words and suffixes"
            )
        table = np.zeros((len(bases), len(forms)), np.int64)
        for row, base in zip(table, bases, strict=True):
            row[:] = [self._number(base, *form) for form in forms]
            self.check_size(len(self._numbers))
        return table

    def check_size(self, classes: int) -> None:
        """The compiler holds a byte for each class of tokens and each tag, rule and test."""
        if classes * self._columns > MAX_CLASS_TESTS:
            raise BudgetError(
                f"{classes:,} classes of tokens times {self._columns:,} tags, rules and tests pass "
                f"the limit of {MAX_CLASS_TESTS:,}; use fewer tags, or test fewer words"
            )

    def _base(self, word: str, guess: Callable[[str], str]) -> Kind:
        lexicon = self.grammar.lexicon or {}
        if word in lexicon:
            tags, is_open = lexicon[word]
            return Kind(tags[0], frozenset(tags), is_open, "lexicon")
        headword = self.grammar.headwords.get(lowercase(word))
        if headword is None:
            return Kind(guess(word), frozenset(), True, "guesser")
        return Kind(lexicon[headword].tags[0], frozenset(), True, "case")

    def _form(self, word: str) -> _Form:
        endings = [suffix for suffix in self.suffixes if suffix and word.endswith(suffix)]
        named = word if word in self._named else None
        return (
            named,
            max(endings, key=len, default=None),
            shape(word) if self._tests_shape else None,
        )

    def _unknown_bases(self) -> list[Kind]:
        lexicon = self.grammar.lexicon or {}
        guessed = {rule.new for rule in self.grammar.guesser}
        # Rows of tags that the guesser never gives are never read, and must add no kinds.
        first = self.grammar.guesser[0].new
        bases = [
            Kind(t if t in guessed else first, frozenset(), True, "guesser") for t in self.tags
        ]
        rows: dict[Kind, int] = {}
        for folded, headword in sorted(self.grammar.headwords.items()):
            if (own_shape := shape(headword)) in ("symbol", "number"):
                continue  # without letters, it has no other case
            base = Kind(lexicon[headword].tags[0], frozenset(), True, "case")
            base = base._replace(shape="lower" if own_shape in _CASED_SHAPES else own_shape)
            self.bases[folded] = rows.setdefault(base, len(bases) + len(rows))
        return bases + list(rows)

    def _number(self, base: Kind, word: str | None, suffix: str | None, name: str | None) -> int:
        if base.shape and not (base.shape in _CASED_SHAPES and name in _CASED_SHAPES):
            name = base.shape  # a change of case can give no other shape
        kind = Kind(*base[:4], word, suffix, name if self._tests_shape else None)
        return self._numbers.setdefault(kind, len(self._numbers))

    def passing(self, condition: Condition) -> Flags:
        """The kinds that pass a condition on a static attribute."""
        return self._having(condition.attribute, condition.values)

    def may_fire(self, rule: Rule) -> Flags:
        """The kinds that pass the restriction and the rule's static tests on the token itself."""
        flags = np.ones(len(self.kinds), bool)
        if self.grammar.settings.restricted:
            flags &= self._having("open", (True,)) | self._having("can", (rule.new,))
        for condition in rule.conditions:
            if condition.offsets == (0,) and condition.attribute != "tag":
                flags &= self.passing(condition)
        return flags

    def _having(self, attribute: str, values: tuple[object, ...]) -> Flags:
        if attribute not in self._index:
            self._index[attribute] = defaultdict(list)
            for number, kind in enumerate(self.kinds):
                for value in _values(kind, attribute):
                    self._index[attribute][value].append(number)
        if (attribute, values) not in self._passing:
            flags = self._passing[attribute, values] = np.zeros(len(self.kinds), bool)
            for value in values:
                flags[self._index[attribute].get(value, [])] = True
        return self._passing[attribute, values]


def _values(kind: Kind, attribute: str) -> Iterator[object]:
    if attribute == "can":
        yield from kind.allowed
    elif attribute == "suffix":
        yield from (kind.suffix[i:] for i in range(len(kind.suffix))) if kind.suffix else ()
    elif getattr(kind, attribute) is not None:
        yield getattr(kind, attribute)
