"""Learn the rules that join the pieces of a chunk into tokens."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import islice

from fst_tagger.grammar.model import Grammar
from fst_tagger.grammar.rules import Condition, Origin, Rule
from fst_tagger.learn.characters import seen
from fst_tagger.learn.splitter.common_sense import CAPITALS, common_sense, rules_of
from fst_tagger.learn.splitter.gold import GoldText
from fst_tagger.learn.splitter.marks import Marks
from fst_tagger.learn.splitter.rule_list import SETTINGS, Item, RuleList
from fst_tagger.reference_splitter import Unit
from fst_tagger.text.pieces import (
    CUT,
    JOIN,
    PIECE_TAGS,
    SMALL_KINDS,
    SYMBOL_KINDS,
    WORD_KINDS,
)

_LEAST_SCORE = 2
_MOST_WORDS = 500  # in one rule
# After a long word, a period must be this sure to end the sentence for no later rule to be asked.
_SURE = 0.97
# Words that lean on others, as in `dit-il`. One rule may name all those of a class.
_CLITIC_CLASSES = "PRON", "DET", "ADP"


class TokenLearner:
    """Each different chunk is looked at once, and counts as often as it occurs.

    Symbols are settled first, since a run of letters mostly does what the symbol before it did.
    """

    def __init__(self, gold: GoldText, marks: Marks) -> None:
        self._gold, self._marks = gold, marks
        counts = Counter(
            (_items(gold, units), tuple(CUT if x.start in gold.starts else JOIN for x in units[1:]))
            for units in gold.chunks
            if units[1:]
        )
        self._chunks = [items for items, _ in counts]
        self._right = [tag for _, tags in counts for tag in (CUT, *tags)]
        self._weights = [count for (items, _), count in counts.items() for _ in items]
        of_symbols = [n * (kind in SYMBOL_KINDS) for (x, _), n in counts.items() for _, kind in x]
        self._list = RuleList(self._chunks, PIECE_TAGS)
        self._list.add(rules_of("* -> cut  # each piece starts a token, unless a rule joins it"))
        clitics = [gold.word_classes.get(name, ()) for name in _CLITIC_CLASSES]
        groups = {"start": [SMALL_KINDS, CAPITALS], "word": clitics}
        first = "symbols", *["abbreviations"] * marks.keeps_periods
        for weights, parts, at in (of_symbols, first, 0), (self._weights, ["runs"], -1):
            self._list.aim_at(self._right, weights)
            self._list.add_unless_harmful(common_sense(parts, marks))
            self._list.learn("token-splitter", groups, _LEAST_SCORE)
            for side in -1, 1:
                self._add_rare_words(at, at + side, of_periods=False)

    def grammar(self) -> Grammar:
        last = common_sense(["stops", *["end"] * self._is_sure_after_long_words()], self._marks)
        return Grammar(SETTINGS, (*self._list.rules, *last))

    def add_rare_abbreviations(self) -> None:
        self._add_rare_words(0, -1, of_periods=True)

    def _add_rare_words(self, symbol_at: int, word_at: int, of_periods: bool) -> None:
        """For each symbol, one rule lists the words beside which the list is still wrong."""
        gains: dict[tuple[str, str], Counter[str]] = defaultdict(Counter)
        rows = zip(self._list.tags, self._right, self._weights, strict=True)
        for chunk in self._chunks:
            for at, (tag, right, weight) in enumerate(islice(rows, len(chunk))):
                if at and 0 <= at + word_at < len(chunk):
                    (symbol, kind), (word, word_kind) = chunk[at + symbol_at], chunk[at + word_at]
                    if kind == "symbol" and word_kind in WORD_KINDS:
                        gains[tag, symbol][word] += weight if tag != right else -weight
        for (tag, symbol), words in sorted(gains.items()):
            listed = sorted(word for word, gain in words.most_common(_MOST_WORDS) if gain > 0)
            if listed and (symbol == ".") == of_periods:
                tests = (
                    Condition("word", (symbol_at,), (symbol,)),
                    Condition("word", (word_at,), tuple(listed)),
                )
                new = JOIN if tag == CUT else CUT
                self._list.add([Rule(tag, new, tests, Origin(comment="rare words"))])

    def _is_sure_after_long_words(self) -> bool:
        gold, ends = self._gold, Counter[bool]()
        for units, following in zip(gold.chunks, gold.chunks[1:], strict=False):
            if units[1:] and units[-2].kind == "lower" and gold.text[units[-1].start] == ".":
                token = gold.starts.get(following[0].start)
                if token and following[0].kind in CAPITALS:
                    ends[token.is_first] += 1
        return ends[True] + 1 >= _SURE * ends.total()


def _items(gold: GoldText, units: Sequence[Unit]) -> tuple[Item, ...]:
    return tuple((seen(gold.text[each.start : each.end]), each.kind) for each in units)


def tagged_pieces(rules: Grammar, gold: GoldText) -> list[Unit]:
    """What the reference's step 2 gives, but for all chunks at once."""
    chunks = [_items(gold, units) for units in gold.chunks]
    different = list(dict.fromkeys(chunks))
    applied = RuleList(different, PIECE_TAGS)
    applied.add(rules.rules)
    tags = iter(applied.tags)
    found = {chunk: [next(tags) for _ in chunk] for chunk in different}
    for each in found.values():
        each[0] = CUT if each[0] == JOIN else each[0]
    return [
        Unit(unit.start, unit.end, unit.kind, tag)
        for units, chunk in zip(gold.chunks, chunks, strict=True)
        for unit, tag in zip(units, found[chunk], strict=True)
    ]
