"""Learn contextual rules, and the k-best rules that add tags to what those leave."""

from __future__ import annotations

from collections.abc import Collection, Hashable, Mapping, Sequence
from dataclasses import replace
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fst_tagger.grammar.attributes import ATTRIBUTES, Token
from fst_tagger.grammar.rules import EDGE, Condition, Origin, Rule
from fst_tagger.grammar.values import AFFIX
from fst_tagger.learn.engine import Found, Problem, search
from fst_tagger.learn.guesser import AFFIX_LENGTHS
from fst_tagger.learn.templates import Slot, Template
from fst_tagger.learn.text import TaggedText
from fst_tagger.limits import MAX_OFFSET
from fst_tagger.progress import Progress
from fst_tagger.text.characters import lowercase

# An add-a-tag rule is scored as if it added this many more wrong tags, to hold back rare ones.
_K_BEST_CAUTION = 20
# It must add this many right tags, and in a large corpus one for every so many tokens.
_K_BEST_MIN_SCORE, _K_BEST_TOKENS_PER_SCORE = 2, 25_000
# Learning stops when fewer of the added tags than this are right.
_K_BEST_LEAST_YIELD = 0.005
_K_BEST_MOST_ADDED = 0.33  # tags a word


class RuleLearner:
    """`tokens[token_numbers[i]]` is what the rules can know of the text's token `i`."""

    def __init__(
        self,
        text: TaggedText,
        tokens: Sequence[Token],
        token_numbers: NDArray[np.int64],
        spellings: Mapping[str, Sequence[str]],
        restricted: bool,
        progress: Progress,
    ) -> None:
        self._spellings, self._progress, self._size = spellings, progress, len(token_numbers)
        places = np.arange(self._size) + MAX_OFFSET * (text.sentence + 1)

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
            cache(lambda feature: [_values(feature, token) for token in tokens]),
            [
                sorted(map(numbers.__getitem__, token.allowed))
                if restricted and not token.open
                else None
                for token in tokens
            ],
        )
        self._current = self._start

    def rules(self, templates: Sequence[Template], most: int, min_score: int) -> tuple[Rule, ...]:
        """Learn a list from the start tags."""
        self._current = replace(self._start, tags=self._start.tags.copy())
        rules: list[Rule] = []

        def accept(found: Found) -> bool:
            rules.append(self._rule(found))
            self._progress(f"learning rules: rule {len(rules)}, {found.comment}")
            return True

        search(self._current, templates, accept, most, min_score)
        return tuple(rules)

    def k_best_rules(self, templates: Sequence[Template], most: int) -> tuple[Rule, ...]:
        """Learn to add tags to those of the list that was learned last."""
        rules: list[Rule] = []
        added = 0

        def accept(found: Found) -> bool:
            nonlocal added
            added += found.good + found.harm
            if found.score < _K_BEST_LEAST_YIELD or added > _K_BEST_MOST_ADDED * self._size:
                return False
            rules.append(self._rule(found))
            self._progress(f"learning k-best rules: rule {len(rules)}, {found.comment}")
            return True

        least = max(_K_BEST_MIN_SCORE, self._size // _K_BEST_TOKENS_PER_SCORE)
        search(self._current, templates, accept, most, least, _K_BEST_CAUTION, adding=True)
        return tuple(rules)

    def _rule(self, found: Found) -> Rule:
        conditions = tuple(map(self._condition, found.template.slots, found.values))
        return Rule(str(found.old), found.new, conditions, Origin(comment=found.comment))

    def _condition(self, slot: Slot, value: Any) -> Condition:
        if slot.feature != "caseless":
            return Condition(slot.feature, slot.offsets, (value,))
        words = (EDGE,) if value is EDGE else tuple(self._spellings[value])
        return Condition("word", slot.offsets, words)


def _values(feature: str, token: Token) -> Collection[Hashable]:
    if feature == "caseless":
        # Naming a rare word gains nothing, and each named word with an open entry adds states.
        return () if token.open else (lowercase(token.word),)
    attribute = ATTRIBUTES[feature]
    return list(attribute.values(token))[: len(AFFIX_LENGTHS) if attribute.type is AFFIX else None]
