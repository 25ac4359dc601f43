"""Learn the rules that start sentences, join tokens, and keep some multiword tokens whole."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise

from fst_tagger import reference_splitter
from fst_tagger.grammar.model import Grammar
from fst_tagger.learn.splitter.gold import GoldText
from fst_tagger.learn.splitter.marks import Marks
from fst_tagger.learn.splitter.rule_list import Group, RuleList, either, rules_of, seen
from fst_tagger.learn.splitter.token_rules import tagged_pieces
from fst_tagger.learn.templates import read_built_in
from fst_tagger.reference_splitter import SplitToken, Unit, given_tags, splitter_of
from fst_tagger.text.pieces import (
    CAPITAL_KINDS,
    FIRST,
    FIRST_WHOLE,
    JOIN,
    NUMBER_KINDS,
    SMALL_KINDS,
    SYMBOL_KINDS,
    TOUCHING,
    WHOLE,
    WORD_KINDS,
)

INSIDE = "inside"
_DECISIONS = INSIDE, FIRST, JOIN, WHOLE, FIRST_WHOLE
_MOST_RULES, _LEAST_SCORE = 150, 2
_GROUP_SIZE = 150
_CAPITALS = (*CAPITAL_KINDS, "upper")
_SPACED = WORD_KINDS + NUMBER_KINDS + SYMBOL_KINDS + ("address",)


def _touching(kinds: Group) -> Group:
    return tuple(TOUCHING + kind for kind in kinds)


def _anywhere(kinds: Group) -> Group:
    return kinds + _touching(kinds)


_KIND_GROUPS = (
    *(_CAPITALS, SMALL_KINDS, NUMBER_KINDS),
    *map(_anywhere, (_CAPITALS, SMALL_KINDS, NUMBER_KINDS, WORD_KINDS)),
    *(_SPACED, _touching(_SPACED)),
)


def _common_sense(marks: Marks, starters: Group) -> str:
    stop, closer = either(marks.stops), either(marks.closers)
    symbol, spaced = either(_anywhere(("symbol",))), either(_SPACED)
    capital, small = either(_CAPITALS), either(SMALL_KINDS)
    opening = either((*_CAPITALS, *NUMBER_KINDS, "symbol"))
    after_stop = f"suffix[-1] = {stop} and start[-1] = {symbol}"
    after_closer = f"suffix[-2] = {stop} and start[-2] = {symbol} and word[-1] = {closer}"
    rules = [
        f"inside -> first if {after_stop} and start[0] = {opening} or address  # . The",
        f"inside -> first if word[-1] = . and start[0] = {small}  # . the",
        f"inside -> first if word[-1] = {stop} and start[0] = {small}  # ? the",
        f"first -> inside if word[0] = {stop} or , or ; or : or ) or ] and start[-1] = {symbol}",
        *(
            f"first -> inside if {after_stop} and word[0] = {either([each])} and start[0] = symbol "
            f"and start[1] = {spaced} or EDGE  # a closing quote with spaces"
            for each in marks.closers
            if each not in (")", "]")
        ),
        f"inside -> first if {after_closer} and tag[-1] = inside and start[0] = {opening}"
        '  # ." The',
        f"inside -> first if suffix[-3] = {stop} and word[-2] = {closer} and word[-1] = {closer} "
        f'and tag[-2] = inside and tag[-1] = inside and start[0] = {capital}  # .") The',
        f"first -> inside if word[-2] = ( or [ and {after_stop}  # (...) The",
        f"first -> inside if word[-3] = ( or [ and {after_closer}  # (...) The",
        f"first -> inside if tag[-2] = first and start[-2] = short-number and word[-1] = ."
        "  # a list's 1.",
        f"first -> inside if start[-2] = initial and word[-1] = . and start[-1] = +symbol  # J. Doe",
    ]
    if starters:
        rules.append(
            f"inside -> first if suffix[-1] = . and word[0] = {either(starters)} "
            f"and start[0] = {capital}  # etc. The"
        )
    return "\n".join(rules)


def learn_sentence_rules(grammar: Grammar, gold: GoldText, marks: Marks) -> Grammar:
    """The grammar has the rest of the splitter."""
    stretches = _stretches(grammar, gold)
    rules, units = _rule_list(gold, stretches), [x for each in stretches for x in each]
    heads = {each[0].start for each in stretches}
    starters = _starters(gold)
    groups = {"start": _KIND_GROUPS, "word": [starters, marks.stops, marks.closers]}

    right = [FIRST if x.start in heads else _right_tag(gold, x) for x in units]
    rules.aim_at(right, [1] * len(units))
    rules.add(rules_of("* -> inside\ninside -> first if word[-1] = EDGE"))
    rules.add_unless_harmful(rules_of(_common_sense(marks, starters)))
    rules.learn(read_built_in("sentence-splitter").templates, groups, _MOST_RULES, _LEAST_SCORE)

    right, weights = rules.tags, [0] * len(units)
    for at, unit in enumerate(units):
        token = gold.starts.get(unit.start)
        if token and token.end == unit.end and right[at] != JOIN:
            if reference_splitter.words_of(grammar, token.written.form)[0]:
                weights[at] = 1
                if not token.written.words:
                    right[at] = FIRST_WHOLE if right[at] == FIRST else WHOLE
    rules.aim_at(right, weights)
    groups["word"] = list(_word_classes(gold))
    rules.learn(read_built_in("multiword-splitter").templates, groups, _MOST_RULES, _LEAST_SCORE)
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
    return RuleList(sequences, _DECISIONS)


def _right_tag(gold: GoldText, unit: Unit) -> str:
    token = gold.starts.get(unit.start)
    return JOIN if token is None else FIRST if token.is_first else INSIDE


def _starters(gold: GoldText) -> Group:
    """Common words that seldom have a capital unless they start a sentence."""
    small, first, inside = Counter[str](), Counter[str](), Counter[str]()
    for before, token in pairwise(gold.tokens):
        form = token.written.form
        if form[0].islower():
            small[seen(form)] += 1
        elif form[0].isupper() and token.is_first:
            first[seen(form)] += 1
        elif form[0].isupper() and before.written.form[-1].isalnum():
            inside[seen(form)] += 1
    fit = (x for x, n in first.most_common() if n >= max(2, 4 * inside[x]) and small[x] >= 2)
    return tuple(sorted([x for x in fit if len(x) > 1][:_GROUP_SIZE]))


def _word_classes(gold: GoldText) -> Iterator[Group]:
    """For each UPOS, the commonest words that mostly have it."""
    counts = Counter((seen(x.written.form), x.written.word_class) for x in gold.tokens)
    classes: dict[str, list[str]] = defaultdict(list)
    placed = set()
    for (word, word_class), count in counts.most_common():
        if count > 1 and word not in placed:
            placed.add(word)
            classes[word_class].append(word)
    return (tuple(sorted(words[:_GROUP_SIZE])) for words in classes.values())
