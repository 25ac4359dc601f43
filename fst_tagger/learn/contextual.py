"""Learn contextual rules, and the k-best rules that add tags to what those leave."""

from __future__ import annotations

from collections.abc import Collection, Container, Hashable, Iterator, Sequence
from dataclasses import replace
from functools import cache
from itertools import accumulate

import numpy as np
from numpy.typing import NDArray

from fst_tagger.grammar.attributes import TokenFacts, attribute_of
from fst_tagger.grammar.model import Grammar
from fst_tagger.grammar.rules import Condition, Origin, Rule
from fst_tagger.grammar.scans import Register
from fst_tagger.grammar.values import AFFIX
from fst_tagger.learn.applying import apply_rules
from fst_tagger.learn.engine import Found, Problem, Words, search
from fst_tagger.learn.guesser import AFFIX_LENGTHS
from fst_tagger.learn.ordering import Needs, regroup
from fst_tagger.learn.symbols import SymbolCounter
from fst_tagger.learn.templates import Template
from fst_tagger.learn.text import TaggedText
from fst_tagger.limits import MAX_OFFSET
from fst_tagger.progress import Progress

# An add-a-tag rule is scored as if it added this many more wrong tags, to hold back rare ones.
_K_BEST_CAUTION = 20
# It must add this many right tags, and in a large corpus one for every so many tokens.
_K_BEST_MIN_SCORE, _K_BEST_TOKENS_PER_SCORE = 2, 25_000
# Learning stops when fewer of the added tags than this are right.
_K_BEST_LEAST_YIELD = 0.005
STRONG = 5  # times the least score


class RuleLearner:
    """`tokens[token_numbers[i]]` is what the rules can know of the text's token `i`."""

    def __init__(
        self,
        grammar: Grammar,
        text: TaggedText,
        tokens: Sequence[TokenFacts],
        token_numbers: NDArray[np.int64],
        common_words: Container[str],
        progress: Progress,
        tags_so_far: Sequence[str] = (),
    ) -> None:
        """The grammar gives its settings and scans. `caseless` may name only `common_words`.

        Learning goes on from any `tags_so_far`, which has one for each token of the text.
        """
        self._progress, self._size = progress, int(text.weights.sum())
        self._grammar = grammar
        self._unknown = [token for token in tokens if token.source == "guesser"]
        restricted = grammar.settings.restricted
        self._places = places = np.arange(len(token_numbers)) + MAX_OFFSET * (text.sentence + 1)

        def padded(values: NDArray[np.int64]) -> NDArray[np.uint32]:
            array = np.zeros(places[-1] + 1 + MAX_OFFSET, np.uint32)
            array[places] = values
            return array

        numbers = text.tag_numbers
        self._start = Problem(
            text.tags,
            padded(np.array([numbers[token.start] for token in tokens])[token_numbers]),
            padded(text.gold),
            padded(token_numbers + 1),
            cache(lambda feature: [_values(feature, token, common_words) for token in tokens]),
            [
                sorted(map(numbers.__getitem__, token.allowed))
                if restricted and not token.open
                else None
                for token in tokens
            ],
            padded(text.weights),
            {
                name: (values, padded(by_token))
                for name, values, by_token in _scanned(grammar, text, tokens, token_numbers)
            },
        )
        if tags_so_far:
            self._start.tags[places] = [numbers[tag] for tag in tags_so_far]
        # Learning goes on from the tags that the grammar's own rules leave.
        self.times_fired = apply_rules(grammar, self._start, tokens) if grammar.rules else []
        self._current = self._start

    def rules(
        self,
        templates: Sequence[Template],
        most: int,
        min_score: int,
        symbol_cost: float = 0,
        strong: float = STRONG,
    ) -> tuple[Rule, ...]:
        """Learn a list from the start tags.

        With a `symbol_cost`, a rule pays that for each symbol it adds, and the list is regrouped.
        """
        self._current = replace(self._start, tags=self._start.tags.copy())
        symbols = SymbolCounter(self._grammar, self._unknown) if symbol_cost else None
        needs = Needs(len(self._start.tags) if symbols else 0)
        rules: list[Rule] = []
        is_strong: list[bool] = []

        def charge(found: Found) -> float:
            return symbol_cost * symbols.added_by(_rule(found)) if symbols else 0

        def accept(found: Found) -> bool:
            rules.append(_rule(found))
            is_strong.append(found.score >= strong * min_score)
            self._progress(f"learning rules: rule {len(rules)}, {found.comment}")
            return True

        def applied(places: Words) -> None:
            if symbols:
                symbols.add(rules[-1])
                needs.add(rules[-1], places)

        search(self._current, templates, accept, most, min_score, charge=charge, applied=applied)
        # That changes about one tag in a thousand, too few to matter to the k-best rules.
        return regroup(rules, needs, is_strong) if symbols else tuple(rules)

    def tags(self) -> list[str]:
        """Those that the list learned last gives the text."""
        return [self._start.tag_names[tag] for tag in self._current.tags[self._places].tolist()]

    def k_best_rules(
        self, templates: Sequence[Template], most: int, most_added: float
    ) -> tuple[Rule, ...]:
        """Learn to add up to `most_added` tags a word to those of the list learned last."""
        rules: list[Rule] = []
        added = 0

        def accept(found: Found) -> bool:
            nonlocal added
            added += found.good + found.harm
            if found.score < _K_BEST_LEAST_YIELD or added > most_added * self._size:
                return False
            rules.append(_rule(found))
            self._progress(f"learning k-best rules: rule {len(rules)}, {found.comment}")
            return True

        least = max(_K_BEST_MIN_SCORE, self._size // _K_BEST_TOKENS_PER_SCORE)
        search(self._current, templates, accept, most, least, _K_BEST_CAUTION, adding=True)
        return tuple(rules)


def _rule(found: Found) -> Rule:
    pairs = zip(found.template.slots, found.values, strict=True)
    conditions = tuple(Condition(*slot, (value,)) for slot, value in pairs)
    return Rule(str(found.old), found.new, conditions, Origin(comment=found.comment))


def _values(feature: str, token: TokenFacts, common_words: Container[str]) -> Collection[Hashable]:
    if feature == "caseless" and token.caseless not in common_words:
        return ()
    attribute = attribute_of(feature)
    return list(attribute.values(token))[: len(AFFIX_LENGTHS) if attribute.type is AFFIX else None]


def _scanned(
    grammar: Grammar,
    text: TaggedText,
    tokens: Sequence[TokenFacts],
    token_numbers: NDArray[np.int64],
) -> Iterator[tuple[str, list[str], NDArray[np.int64]]]:
    """Each scan's attribute, its values, and the number of the value that each token sees."""
    if not grammar.scans:
        return
    register = Register(grammar.scans, tokens)
    steps = [[*row, 0] for row in register.next]  # the last move starts a sentence
    moves = np.where(text.place, np.roll(np.array(register.moves)[token_numbers], 1), -1)
    walk = accumulate(moves.tolist(), lambda state, move: steps[state][move], initial=0)
    states = np.fromiter(walk, np.int64)[1:]
    for pairs in zip(*register.states, strict=True):
        values, by_state = np.unique([value for _, value in pairs], return_inverse=True)
        yield f"last[{pairs[0][0]}]", values.tolist(), by_state[states]
