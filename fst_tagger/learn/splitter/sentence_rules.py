"""Learn the rules that start sentences, join tokens, and keep some multiword tokens whole."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cache

from fst_tagger import reference_splitter
from fst_tagger.grammar.model import Grammar
from fst_tagger.learn.characters import seen
from fst_tagger.learn.splitter.common_sense import CAPITALS, SPACED, common_sense, rules_of
from fst_tagger.learn.splitter.gold import GoldText
from fst_tagger.learn.splitter.marks import Marks
from fst_tagger.learn.splitter.rule_list import RuleList
from fst_tagger.learn.splitter.token_rules import tagged_pieces
from fst_tagger.reference_splitter import SplitToken, Unit, given_tags, splitter_of
from fst_tagger.text.pieces import (
    FIRST,
    FIRST_WHOLE,
    INSIDE,
    JOIN,
    SMALL_KINDS,
    TOKEN_TAGS,
    TOUCHING,
    WHOLE,
)

_LEAST_SCORE, _LEAST_WHOLE_SCORE = 3, 2
_KIND_GROUPS = CAPITALS, SMALL_KINDS, SPACED, tuple(TOUCHING + kind for kind in SPACED)


def learn_sentence_rules(grammar: Grammar, gold: GoldText, marks: Marks) -> Grammar:
    """The grammar has the rest of the splitter."""
    stretches = _stretches(grammar, gold)
    rules, units = _rule_list(gold, stretches), [x for each in stretches for x in each]
    heads = {each[0].start for each in stretches}
    parts = ["sentences", *["starters"] * bool(marks.starters)]
    groups = {"start": _KIND_GROUPS, "word": [marks.starters, marks.stops, marks.closers]}

    right = [FIRST if x.start in heads else _right_tag(gold, x) for x in units]
    rules.aim_at(right, [1] * len(units))
    rules.add(rules_of("* -> inside\ninside -> first if word[-1] = EDGE"))
    rules.add_unless_harmful(common_sense(["periods"] * marks.keeps_periods, marks))
    rules.add_unless_harmful(common_sense(["doubtful"], marks), least_gain=2)
    rules.add_unless_harmful(common_sense(parts, marks))
    rules.learn("sentence-splitter", groups, _LEAST_SCORE)

    is_listed = cache(lambda form: bool(reference_splitter.words_of(grammar, form)[0]))
    right, weights = rules.tags, [0] * len(units)
    for at, unit in enumerate(units):
        token = gold.starts.get(unit.start)
        if token and token.end == unit.end and right[at] != JOIN:
            if is_listed(token.written.form):
                weights[at] = 1
                if not token.written.words:
                    right[at] = FIRST_WHOLE if right[at] == FIRST else WHOLE
    rules.aim_at(right, weights)
    groups["word"] = [
        tuple(x for x in words if not is_listed(x)) for words in gold.word_classes.values()
    ]
    rules.learn("multiword-splitter", groups, _LEAST_WHOLE_SCORE)
    return rules.grammar


def split_all(grammar: Grammar, gold: GoldText) -> Iterator[list[SplitToken]]:
    """What the reference gives, but faster."""
    stretches = _stretches(grammar, gold)
    rules = _rule_list(gold, stretches)
    rules.add(splitter_of(grammar).sentence_rules.rules)
    tags = iter(rules.tags)
    for each in stretches:
        yield from reference_splitter.sentences(
            grammar, gold.text, each, [next(tags) for _ in each]
        )


def _stretches(grammar: Grammar, gold: GoldText) -> list[list[Unit]]:
    units = tagged_pieces(splitter_of(grammar).token_rules, gold)
    tokens = reference_splitter.tokens(gold.text, units, None, wraps=True)
    return list(reference_splitter.in_stretches(gold.text, tokens, lines=False))


def _rule_list(gold: GoldText, stretches: Sequence[Sequence[Unit]]) -> RuleList:
    sequences = [
        [(seen(gold.text[x.start : x.end]), tag) for x, tag in zip(y, given_tags(y), strict=True)]
        for y in stretches
    ]
    return RuleList(sequences, TOKEN_TAGS)


def _right_tag(gold: GoldText, unit: Unit) -> str:
    token = gold.starts.get(unit.start)
    return JOIN if token is None else FIRST if token.is_first else INSIDE
