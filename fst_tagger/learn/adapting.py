"""Adapt a grammar to a small corpus: add to its lexicon, and append rules that mend its errors.

The new rules must learn from the errors that new text will bring, so each fold of the corpus is
tagged with a lexicon that has learned only from the other folds.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cache

import numpy as np
from numpy.typing import NDArray

from fst_tagger.compiler.build import rules_in_one_machine
from fst_tagger.compiler.guesser import CompiledGuesser
from fst_tagger.errors import TaggerError
from fst_tagger.formats.sentence import Sentence
from fst_tagger.grammar.attributes import Shares, TokenFacts, scan_of
from fst_tagger.grammar.checks import tag_set
from fst_tagger.grammar.model import Entry, Grammar, listed_token, unlisted_token
from fst_tagger.grammar.rules import EDGE, Rule
from fst_tagger.grammar.values import GRADES
from fst_tagger.learn.contextual import RuleLearner
from fst_tagger.learn.learner import RuleOptions
from fst_tagger.learn.lexicon import RARE
from fst_tagger.learn.templates import LOWEST_DEFAULT_SCORE, TOKENS_PER_SCORE, read_built_in
from fst_tagger.learn.text import TaggedText
from fst_tagger.limits import MAX_RULES
from fst_tagger.progress import Progress
from fst_tagger.reference import normal_form

# The old start tag counts as this many of the corpus's tokens: in a closed entry, in an open one.
_CLOSED_WEIGHT, _OPEN_WEIGHT = 1, 0
# A tag with less of a word's tokens than this is not added to its entry.
_LEAST_SHARE = 0.02
# An entry's old shares count as this many of the corpus's tokens.
_SHARES_WEIGHT = 20


def adapt_grammar(
    original: Grammar, corpus: Sequence[Sentence], options: RuleOptions, progress: Progress
) -> Grammar:
    """The original keeps its settings, guesser, scans and rules."""
    _check_fit(original, corpus)
    text = TaggedText(corpus, more_tags=sorted(tag_set(original)))
    progress(f"learning the lexicon: {len(text.word):,} tokens, {len(text.tags) - 1} tags")
    if options.templates.tests_shares:
        original = replace(original, settings=replace(original.settings, shares=True))
    words = _Words(original, corpus, text)
    had = {rule.scan for rule in original.scans}
    scans = original.scans + tuple(rule for rule in options.templates.scans if rule.scan not in had)
    grammar = replace(words.grammar(), scans=scans)
    learner = RuleLearner(grammar, text, *words.jackknife(), words.common(), progress)
    room = MAX_RULES - len(original.rules) - len(original.k_best)
    least = options.min_score or max(LOWEST_DEFAULT_SCORE, len(text.word) // TOKENS_PER_SCORE)

    def with_rules(most: int) -> Grammar:
        learned = learner.rules(options.templates.templates, most, least)
        rules = original.rules + _usable(original, learned)
        used = had | {scan_of(test.attribute) for rule in rules for test in rule.conditions}
        return replace(grammar, rules=rules, scans=tuple(s for s in scans if s.scan in used))

    adapted = with_rules(options.most_rules(room))
    if budget := options.max_states:
        added = len(adapted.rules) - len(original.rules)
        fitting = rules_in_one_machine(adapted, budget, progress) - len(original.rules)
        if fitting < 0:
            progress(f"warning: the model's own rules need more than {budget:,} states, or stages")
        elif fitting < added:
            progress(f"stopping: only {fitting} of {added} new rules fit {budget:,} states")
            adapted = with_rules(fitting)
    if options.k_best:
        room = MAX_RULES - len(adapted.rules) - len(original.k_best)
        more = _usable(
            original,
            learner.k_best_rules(read_built_in("k-best").templates, room, options.k_best_added),
        )
        adapted = replace(adapted, k_best=tuple(dict.fromkeys(original.k_best + more)))
    return adapted


def _check_fit(original: Grammar, corpus: Sequence[Sentence]) -> None:
    if original.lexicon is None:
        raise TaggerError("a bare rule list has no lexicon to add to; start from a whole model")
    known = tag_set(original)
    tags = Counter(tag for each in corpus for tag in each.tags or () if tag)
    strange = Counter({tag: count for tag, count in tags.items() if tag not in known})
    if 2 * strange.total() > tags.total():
        examples = ", ".join(tag for tag, _ in strange.most_common(3))
        raise TaggerError(
            f"most of the corpus has tags that the model lacks, such as {examples}; "
            "choose another model or --column, or train without --from"
        )


def _usable(original: Grammar, rules: tuple[Rule, ...]) -> tuple[Rule, ...]:
    """The learner sees the edge, and some imported grammars do not."""
    if original.settings.visible_edge:
        return rules
    return tuple(rule for rule in rules if all(EDGE not in c.values for c in rule.conditions))


class _Words:
    """The original's lexicon, with what the corpus adds to it."""

    def __init__(self, original: Grammar, corpus: Sequence[Sentence], text: TaggedText) -> None:
        self._original, self._lexicon = original, original.lexicon or {}
        self._lower = original.settings.characters.lowercase
        self._guess = cache(CompiledGuesser(original).guess)
        normal = cache(lambda word: normal_form(original, word))
        words = [normal(word) for each in corpus for word in each.words]
        self._places = list(zip(text.fold.tolist(), words, strict=True))
        self._counts: dict[str, Counter[str]] = defaultdict(Counter)
        self._in_fold: dict[tuple[int, str], Counter[str]] = defaultdict(Counter)
        for (fold, word), tag in zip(self._places, text.gold.tolist(), strict=True):
            in_all, in_fold = self._counts[word], self._in_fold[fold, word]
            if tag:  # a word without one is only context
                in_all[text.tags[tag]] += 1
                in_fold[text.tags[tag]] += 1
        # The original's headword stays first. Of new words, the one with the fewest capitals is.
        self._spellings = {low: [word] for low, word in original.spellings.items()}
        for word in sorted(self._counts, reverse=True):
            self._spellings.setdefault(self._lower(word), []).append(word)

    def grammar(self) -> Grammar:
        learned = {word: self._entry(word, counts) for word, counts in self._counts.items()}
        lexicon = {**self._lexicon, **{word: entry for word, entry in learned.items() if entry}}
        grammar = replace(self._original, lexicon=lexicon, lexicon_path=None, lexicon_lines={})
        unseated = {w for low, w in self._original.spellings.items() if grammar.spellings[low] != w}
        return replace(grammar, chosen_headwords=grammar.chosen_headwords | unseated)

    def common(self) -> set[str]:
        """In lower case, the words that a rule may name."""
        seen: Counter[str] = Counter()
        for word, counts in self._counts.items():
            seen[self._lower(word)] += counts.total()
        closed = (
            low for low, word in self._original.spellings.items() if not self._lexicon[word].open
        )
        return {*closed, *(low for low, count in seen.items() if count > RARE)}

    def jackknife(self) -> tuple[list[TokenFacts], NDArray[np.int64]]:
        """The distinct tokens, and the number of each of the corpus's among them."""
        numbers: dict[TokenFacts, int] = {}
        found = {at: numbers.setdefault(self._token(*at), len(numbers)) for at in self._in_fold}
        return list(numbers), np.array([found[place] for place in self._places])

    def _token(self, fold: int, word: str) -> TokenFacts:
        def entry_of(spelling: str) -> Entry | None:
            counts = self._counts.get(spelling, Counter())
            return self._entry(spelling, counts - self._in_fold.get((fold, spelling), Counter()))

        settings = self._original.settings
        usual = next(filter(None, map(entry_of, self._spellings[self._lower(word)])), None)
        if usual and (entry := entry_of(word)):
            return listed_token(word, entry, usual.tags[0], "lexicon", settings)
        if usual and settings.case_fallback:
            return listed_token(word, usual, usual.tags[0], "case", settings)
        return unlisted_token(word, self._guess(word), "guesser", settings)

    def _entry(self, word: str, counts: Mapping[str, int]) -> Entry | None:
        """A listed word keeps every tag that it had."""
        old = self._lexicon.get(word)
        if not counts:
            return old
        total, weights = sum(counts.values()), Counter(counts)
        seen = [tag for tag, count in weights.most_common() if count >= _LEAST_SHARE * total]
        if old:
            weights[old.tags[0]] += _OPEN_WEIGHT if old.open else _CLOSED_WEIGHT
        elif headword := self._original.headwords.get(self._lower(word)):
            seen += self._lexicon[headword].tags
        had = old.tags if old else ()
        start = max((*had[:1], *sorted(weights)), key=weights.__getitem__)
        is_open = (old is None or old.open) and total <= RARE
        tags = tuple(dict.fromkeys((start, *had, *seen)))
        if not self._original.settings.shares:
            return Entry(tags, is_open)
        return Entry(tags, is_open, _shares(tags[1:], counts, old))


def _shares(tags: Sequence[str], counts: Mapping[str, int], old: Entry | None) -> Shares:
    """The old entry's shares move towards the corpus's, the more so the more tokens that has."""
    before = {old.tags[0]: 100 - sum(dict(old.shares).values()), **dict(old.shares)} if old else {}
    prior = _SHARES_WEIGHT if old else 0
    total = prior + sum(counts.values())
    shares = (
        (tag, (prior * before.get(tag, 0) + 100 * counts.get(tag, 0)) // total) for tag in tags
    )
    return tuple(pair for pair in shares if pair[1] >= GRADES[0])
