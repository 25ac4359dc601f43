"""The steps of learning a grammar, in order."""

from __future__ import annotations

from collections.abc import Container, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from fst_tagger.compiler.build import rules_in_one_machine
from fst_tagger.formats.sentence import Sentence
from fst_tagger.grammar.attributes import TokenFacts
from fst_tagger.grammar.model import Grammar, Settings, listed_token, unlisted_token
from fst_tagger.grammar.rules import Condition, Rule, Value
from fst_tagger.grammar.word_tests import Bigrams
from fst_tagger.learn.characters import CHARACTERS
from fst_tagger.learn.contextual import STRONG, RuleLearner
from fst_tagger.learn.guesser import Spelling, bigrams_in_use, held_out_guesses, learn_guesser
from fst_tagger.learn.labels import Labels
from fst_tagger.learn.lexicon import LexiconLearner, Sighting
from fst_tagger.learn.templates import (
    LOWEST_DEFAULT_SCORE,
    TOKENS_PER_SCORE,
    TemplateSet,
    read_built_in,
)
from fst_tagger.learn.text import TaggedText
from fst_tagger.limits import MAX_GUESSER_RULES, MAX_RULES
from fst_tagger.progress import Progress

# A token of the corpus counts as this many of a teacher's; and so does a word, for the guesser.
_CORPUS_WEIGHT, _CORPUS_WORD_WEIGHT = 7, 3
Spellings = Mapping[Any, tuple[Value, ...]]


class RuleOptions(NamedTuple):
    """The options of `train` that shape the rules. None leaves a choice to the learner."""

    templates: TemplateSet
    max_rules: int | None = None
    min_score: int | None = None
    max_states: int | None = None
    k_best: bool = False
    bigrams: Bigrams = ()  # from untagged text, for the guesser's tests of neighbours
    # These two keep a small model small.
    vocabulary: Container[str] | None = None
    guesser_rules: int = MAX_GUESSER_RULES
    k_best_added: float = 0.33  # the most tags that k-best rules add, for each word
    suits_size: bool = False  # whether a small corpus is learned from in its own way
    strong: float = STRONG  # regrouping keeps any rule that has this many times the least score

    def most_rules(self, room: int) -> int:
        return room if self.max_rules is None else min(self.max_rules, room)

    def least_score(self, text: TaggedText) -> int:
        by_size = int(text.weights.sum()) // TOKENS_PER_SCORE
        return self.min_score or max(LOWEST_DEFAULT_SCORE, by_size)


class Start(NamedTuple):
    """A grammar without contextual rules. It sees the text's token `i` as `tokens[numbers[i]]`."""

    grammar: Grammar
    tokens: Sequence[TokenFacts]
    numbers: NDArray[np.int64]
    common_words: Container[str]
    spellings: Spellings = {}  # to name in place of `caseless`


def learn_grammar(
    corpus: Sequence[Sentence], labels: Labels, options: RuleOptions, progress: Progress
) -> Grammar:
    text = training_text(corpus, labels)
    return learn_rules(learn_start_tags(text, labels, options, progress), text, options, progress)


def training_text(corpus: Sequence[Sentence], labels: Labels) -> TaggedText:
    weight = _CORPUS_WEIGHT if labels else 1
    return TaggedText(corpus, list(labels.sentences()), weight, labels.tags())


def learn_rules(
    start: Start, text: TaggedText, options: RuleOptions, progress: Progress
) -> Grammar:
    """Add the rules that lead from the start tags to those of the text."""
    grammar, tokens, numbers, common_words, spellings = start
    learner = RuleLearner(grammar, text, tokens, numbers, common_words, progress)
    templates, budget = options.templates.templates, options.max_states
    most, least = options.most_rules(MAX_RULES), options.least_score(text)
    symbol_cost = options.templates.symbol_cost * least

    def learned(count: int) -> tuple[Rule, ...]:
        rules = learner.rules(templates, count, least, symbol_cost, options.strong)
        return spelt_out(rules, spellings)

    grammar = replace(grammar, rules=(rules := learned(most)))

    fitting = rules_in_one_machine(grammar, budget, progress) if budget else len(rules)
    while budget and fitting < len(rules):
        progress(f"stopping: only {fitting} of {len(rules)} rules fit {budget:,} states")
        grammar = replace(grammar, rules=(rules := learned(fitting)))
        if symbol_cost:  # a list that is regrouped is not the start of a longer one
            fitting = rules_in_one_machine(grammar, budget, progress)
    return with_k_best(grammar, learner, options) if options.k_best else grammar


def with_k_best(grammar: Grammar, learner: RuleLearner, options: RuleOptions) -> Grammar:
    """The learner's text has the tags that the grammar's rules leave."""
    adding, room = read_built_in("k-best").templates, MAX_RULES - len(grammar.rules)
    return replace(grammar, k_best=learner.k_best_rules(adding, room, options.k_best_added))


def learn_start_tags(
    text: TaggedText,
    labels: Labels,
    options: RuleOptions,
    progress: Progress,
    guesser_folds: int = 0,
) -> Start:
    """Learn the lexicon and the guesser.

    With `guesser_folds`, the text's unknown words are guessed by guessers that never saw them.
    """
    progress(f"learning the lexicon: {len(text.word):,} tokens, {len(text.tags) - 1} tags")
    words = LexiconLearner(text, labels, options.vocabulary, options.templates.tests_shares)
    settings = Settings(
        restricted=options.templates.restricted,
        case_fallback=True,
        unicode=CHARACTERS.version,
        # A small corpus shows too few of a word's tags to hold its other cases to them.
        borrows_entry=bool(labels),
        case_tags=words.case_tags() if labels else (),
        shares=options.templates.tests_shares,
    )
    sightings, numbers = words.jackknife()
    examples = list(dict.fromkeys([*_unknown_words(text, sightings, numbers), *words.rare_words()]))
    homes = text.homes()
    weights = [_CORPUS_WORD_WEIGHT if labels and word in homes else 1 for word, _ in examples]
    spelling = Spelling(words.lexicon, homes, options.bigrams)
    guesser, guesses = learn_guesser(
        examples, text.tags, spelling, progress, weights, options.guesser_rules
    )
    if guesser_folds:
        guesses = held_out_guesses(examples, text.tags, spelling, guesser_folds, progress)
    grammar = Grammar(
        settings,
        lexicon=words.lexicon,
        guesser=guesser,
        bigrams=bigrams_in_use(guesser, words.lexicon, options.bigrams),
        scans=options.templates.scans,
        chosen_headwords=words.chosen_headwords,
    )
    tokens = [_token(sighting, guesses, settings) for sighting in sightings]
    spellings = {} if settings.borrows_entry else words.common_spellings()
    return Start(grammar, tokens, numbers, words.common_words(), spellings)


def spelt_out(rules: tuple[Rule, ...], spellings: Spellings) -> tuple[Rule, ...]:
    """Makes `caseless[0] = so` into `word[0] = so or So`.

    A word's rare spellings may take any tag, so testing them too would multiply the states.
    """

    def spelt(test: Condition) -> Condition:
        words = spellings.get(test.values[0]) if test.attribute == "caseless" else None
        return test if words is None else Condition("word", test.offsets, words)

    return tuple(replace(rule, conditions=tuple(map(spelt, rule.conditions))) for rule in rules)


def _unknown_words(
    text: TaggedText, sightings: Sequence[Sighting], numbers: NDArray[np.int64]
) -> Iterator[tuple[str, int]]:
    """Each tag of each word that some fold's lexicon lacks."""
    unknown = np.array([sighting.entry is None for sighting in sightings])[numbers]
    for pair in np.unique(numbers[unknown] * len(text.tags) + text.gold[unknown]).tolist():
        yield sightings[pair // len(text.tags)].word, pair % len(text.tags)


def _token(sighting: Sighting, guesses: Mapping[str, str], settings: Settings) -> TokenFacts:
    word, entry, source, usual = sighting
    if entry:
        return listed_token(word, entry, usual, source, settings)
    return unlisted_token(word, guesses[word], source, settings)
