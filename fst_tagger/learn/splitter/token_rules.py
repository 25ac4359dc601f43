"""Learn the rules that join the pieces of a chunk into tokens."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence

from fst_tagger.grammar.model import Grammar
from fst_tagger.grammar.rules import Rule
from fst_tagger.learn.splitter.gold import GoldText
from fst_tagger.learn.splitter.marks import Marks
from fst_tagger.learn.splitter.rule_list import Item, RuleList, either, rules_of, seen
from fst_tagger.learn.templates import read_built_in
from fst_tagger.reference_splitter import Unit
from fst_tagger.text.pieces import (
    CAPITAL_KINDS,
    END,
    JOIN,
    NUMBER_KINDS,
    SMALL_KINDS,
    STOP,
    SYMBOL_KINDS,
    WORD_KINDS,
)

CUT = "cut"
DECISIONS = CUT, JOIN, STOP, END
_MOST_RULES, _LEAST_SCORE = 200, 2
_MOST_ABBREVIATIONS = 500
# After a long word, a period must be this sure to end the sentence for no later rule to be asked.
_SURE = 0.97
_RUNS = WORD_KINDS + NUMBER_KINDS
_GROUPS = _RUNS, WORD_KINDS, NUMBER_KINDS, SYMBOL_KINDS, SMALL_KINDS, (*CAPITAL_KINDS, "upper")
_WORD, _NUMBER, _RUN, _SMALL = map(either, (WORD_KINDS, NUMBER_KINDS, _RUNS, SMALL_KINDS))
_COMMON_SENSE = f"""
cut -> join if start[0] = repeat and word[0] = . or - or * or _ or = or ~  # ...
cut -> join if start[0] = repeat and word[0] = ' or ` or , or < or >  # ''
cut -> join if word[-1] = ! or ? and word[0] = ! or ?  # ?!
cut -> join if start[-1] = {_WORD} and start[0] = {_NUMBER}  # B52
cut -> join if start[-1] = {_NUMBER} and start[0] = {_WORD}  # 3D
cut -> join if start[-1] = {_NUMBER} and word[0] = . or , and start[1] = {_NUMBER}  # 3.5
cut -> join if start[-1] = {_NUMBER} and word[0] = : and start[1] = {_NUMBER}  # 3:30
cut -> join if start[-1] = {_NUMBER} and word[0] = / and start[1] = {_NUMBER}  # 1/2
cut -> join if start[-1] = {_NUMBER} and word[0] = - and start[1] = {_NUMBER}  # 6-2
cut -> join if start[-1] = {_RUN} and word[0] = - and start[1] = {_WORD}  # well-known
cut -> join if start[-1] = {_WORD} and word[0] = - and start[1] = {_NUMBER}  # F-16
cut -> join if start[-1] = {_RUN} and word[0] = ' and start[1] = {_WORD}  # o'clock
cut -> join if start[-1] = {_RUN} and word[0] = _ or & or · and start[1] = {_RUN}  # R&D
cut -> join if start[-1] = {_WORD} and word[0] = . and start[1] = {_SMALL} or initial  # a.out
cut -> join if start[-1] = initial and word[0] = .  # J.
cut -> join if word[-2] = . and start[-1] = letter and word[0] = .  # e.g.
cut -> join if start[-1] = {_WORD} and word[0] = . and word[1] = , or ; or :  # etc.,
cut -> join if tag[-1] = join and word[-1] = ' and start[0] = {_RUN}  # the clock of o'clock
cut -> join if tag[-1] = join and word[-1] = . and start[0] = {_RUN}  # the 5 of 3.5
"""
_COMMON_SENSE += (
    "cut -> join if tag[-1] = join and start[-1] = symbol and word[-1] = - or , or : or / or _ "
    f"or & or · and start[0] = {_RUN}  # the known of well-known"
)


class TokenLearner:
    """Each different chunk is looked at once, and counts as often as it occurs."""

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
        self._list = RuleList(self._chunks, DECISIONS)
        self._list.aim_at(self._right, self._weights)
        self._list.add(rules_of("* -> cut  # each piece starts a token, unless a rule joins it"))
        self._list.add_unless_harmful(rules_of(_COMMON_SENSE))
        templates = read_built_in("token-splitter").templates
        self._list.learn(templates, {"start": _GROUPS}, _MOST_RULES, _LEAST_SCORE)

    def grammar(self, with_rare_words: bool) -> Grammar:
        """The sentence rules learn without the rare words, to meet abbreviations as new text has."""
        rules = (*self._list.rules, *(self._abbreviations() if with_rare_words else ()))
        return Grammar(self._list.grammar.settings, (*rules, *self._stops()))

    def _abbreviations(self) -> list[Rule]:
        items = [item for chunk in self._chunks for item in chunk]
        gains: Counter[str] = Counter()
        rows = zip(items, self._list.tags, self._right, self._weights, strict=True)
        before, is_last = (
            ("", ""),
            [x == len(y) for y in self._chunks for x in range(1, len(y) + 1)],
        )
        for at, (item, tag, right, weight) in enumerate(rows):
            if item[0] == "." and tag == CUT and before[1] in WORD_KINDS:
                gains[before[0]] += weight if right == JOIN else -weight
            before = ("", "") if is_last[at] else item
        words = sorted(word for word, gain in gains.most_common(_MOST_ABBREVIATIONS) if gain > 0)
        rule = f"cut -> join if word[-1] = {either(words)} and word[0] = .  # abbreviations"
        return rules_of(rule) if words else []

    def _stops(self) -> Iterator[Rule]:
        stops, closers = either(self._marks.stops), either(self._marks.closers)
        yield from rules_of(f"cut -> stop if word[0] = {stops}  # ends a sentence at a line end")
        yield from rules_of(
            f"cut -> stop if tag[-3,-2,-1] = stop and word[0] = {closers}  # closes after a stop"
        )
        if self._is_sure_after_long_words():
            yield from rules_of(
                "stop -> end if start[-1] = lower and word[0] = . and word[1] = EDGE"
                "  # ends a sentence before a capital too"
            )

    def _is_sure_after_long_words(self) -> bool:
        gold, ends = self._gold, Counter[bool]()
        for units, following in zip(gold.chunks, gold.chunks[1:], strict=False):
            if units[1:] and units[-2].kind == "lower" and gold.text[units[-1].start] == ".":
                token = gold.starts.get(following[0].start)
                if token and following[0].kind in (*CAPITAL_KINDS, "upper"):
                    ends[token.is_first] += 1
        return ends[True] + 1 >= _SURE * ends.total()


def _items(gold: GoldText, units: Sequence[Unit]) -> tuple[Item, ...]:
    return tuple((seen(gold.text[each.start : each.end]), each.kind) for each in units)


def tagged_pieces(rules: Grammar, gold: GoldText) -> list[Unit]:
    """What the reference's step 2 gives, but for all chunks at once."""
    chunks = [_items(gold, units) for units in gold.chunks]
    different = list(dict.fromkeys(chunks))
    applied = RuleList(different, DECISIONS)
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
