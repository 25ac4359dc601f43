"""Get more out of a corpus of some thousand words, where most mistakes are on unknown ones.

Rules are learned from several copies of the text, in which some words have changed places with
others of the same tag. That shows each context with more words, and each word in more contexts.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from random import Random

import numpy as np

from fst_tagger.formats.sentence import Sentence
from fst_tagger.grammar.model import Grammar
from fst_tagger.learn.contextual import RuleLearner
from fst_tagger.learn.labels import Labels
from fst_tagger.learn.learner import RuleOptions, learn_rules, learn_start_tags, with_k_best
from fst_tagger.learn.templates import TemplateSet, read_built_in
from fst_tagger.learn.text import TaggedText
from fst_tagger.progress import Progress

# Below this a corpus is a toy, whose rules should be easy to check by eye.
_FEWEST_TOKENS, _MOST_TOKENS = 2000, 60_000
_MOST_COPIES, _TOKENS_IN_ALL = 12, 360_000
_SWAPPED_SHARE = 0.25
_COST_IN_A_COPY = 0.7  # of a template's cost
_GUESSER_FOLDS = 3


def is_small(corpus: Sequence[Sentence]) -> bool:
    return _FEWEST_TOKENS <= sum(len(each.words) for each in corpus) <= _MOST_TOKENS


def learn_from_small_corpus(
    corpus: Sequence[Sentence], options: RuleOptions, progress: Progress
) -> Grammar:
    """Any least score of the options is for each copy."""
    text = TaggedText(corpus)
    start = learn_start_tags(text, Labels(), options, progress, _GUESSER_FOLDS)
    copies = min(_MOST_COPIES, _TOKENS_IN_ALL // len(text.gold))
    chance = Random(0)  # numpy does not promise the same numbers in every release
    places = [range(len(text.gold)), *(_swapped(text, chance) for _ in range(copies - 1))]
    swapped = start._replace(numbers=start.numbers[np.concatenate(places)])
    scaled = options._replace(
        templates=_templates(options.templates, copies),
        min_score=copies * (options.min_score or 1),
        k_best=False,
    )
    grammar = learn_rules(swapped, text.repeated(copies), scaled, progress)
    note = f", in {copies} copies"
    noted = (
        replace(x, origin=replace(x.origin, comment=x.origin.comment + note)) for x in grammar.rules
    )
    grammar = replace(grammar, rules=tuple(noted))
    if not options.k_best:
        return grammar
    learner = RuleLearner(grammar, text, start.tokens, start.numbers, start.common_words, progress)
    return with_k_best(grammar, learner, options)


def _swapped(text: TaggedText, chance: Random) -> list[int]:
    """For each token, the place of the one that stands in for it."""
    places = list(range(len(text.gold)))
    for tag in range(1, len(text.tags)):
        having = np.flatnonzero(text.gold == tag).tolist()
        chosen = [place for place in having if chance.random() < _SWAPPED_SHARE]
        for place, other in zip(chosen, sorted(chosen, key=lambda _: chance.random()), strict=True):
            places[place] = other
    return places


def _templates(usual: TemplateSet, copies: int) -> TemplateSet:
    every = usual.templates + read_built_in("endings").templates
    costlier = (each._replace(cost=each.cost * copies * _COST_IN_A_COPY) for each in every)
    return usual._replace(templates=tuple(costlier))
