"""Learn features: a table by word and tag, and contextual rules that correct its choice.

The table cannot know the case of "you", or the person of "have". Rules can, and they are ordinary
ones: a bare list whose tags are analyses, such as `PRP/Case=Acc|Person=2`.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

import numpy as np

from fst_tagger.formats.analyses import NO_FEATURES, analysis_of, tag_of
from fst_tagger.formats.sentence import Sentence
from fst_tagger.grammar.model import Grammar, Settings, unlisted_token
from fst_tagger.grammar.morphology import Table
from fst_tagger.grammar.rules import Rule
from fst_tagger.learn.characters import CHARACTERS
from fst_tagger.learn.contextual import RuleLearner
from fst_tagger.learn.endings import by_ending, learn_endings
from fst_tagger.learn.templates import TemplateSet
from fst_tagger.learn.text import TaggedText
from fst_tagger.limits import MAX_TAGS
from fst_tagger.progress import Progress
from fst_tagger.reference_morphology import in_lower_case, start_analysis

_LEAST_GAIN = 3  # of an ending's rule, in words
_LEAST_SCORE = 3  # of a contextual rule, in tokens
_MARGIN = 6  # in tokens, by which a word must beat its ending where context decides


def learn_feature_table(tokens: Iterable[tuple[str, str, str]]) -> Table:
    """A token is a word in normal form, its tag and its features."""
    seen: dict[str, dict[str, Counter[str]]] = defaultdict(lambda: defaultdict(Counter))
    for word, tag, features in tokens:
        seen[tag][CHARACTERS.lowercase(word)][features] += 1
    words: dict[tuple[str, str], str] = {}
    endings: dict[tuple[str, str], str] = {}
    for tag, counts in seen.items():
        best = {word: each.most_common(1)[0][0] for word, each in counts.items()}
        rules = learn_endings(best.items(), NO_FEATURES, _LEAST_GAIN)
        guessed = {word: by_ending(rules, word, NO_FEATURES) for word in counts}
        margin = 1 if _words_decide(counts, guessed) else _MARGIN
        endings |= {(ending, tag): features for ending, features in rules.items()}
        for word, features in best.items():
            if counts[word][features] - counts[word][guessed[word]] >= margin:
                words[word, tag] = features
    return Table(words, endings)


def _words_decide(counts: Mapping[str, Counter[str]], guessed: Mapping[str, str]) -> bool:
    """Whether a word that once differs from its ending's rule mostly does so again.

    A noun's gender does. A verb's person does not, and to list it would hide it from the rules.
    """
    lead = 0.0
    for word, each in counts.items():
        for features, count in each.items():
            if features != guessed[word] and each.total() > 1:
                lead += (
                    count * (count - 1 - each[guessed[word]]) / each.total() / (each.total() - 1)
                )
    return lead >= 0


def learn_feature_rules(
    grammar: Grammar,
    sentences: Sequence[tuple[Sentence, Sequence[str]]],
    templates: TemplateSet,
    most: int,
    progress: Progress,
    first: tuple[Rule, ...] = (),
) -> Grammar | None:
    """The grammar has the table. Each tagged sentence comes with its features, "" where unknown.

    The list starts with the `first` rules, and those that are learned go on from there.
    """
    numbers: dict[tuple[str, str], int] = {}
    types, corpus = [], []
    for sentence, features in sentences:
        tags = sentence.tags or []
        types += [numbers.setdefault(x, len(numbers)) for x in zip(sentence.words, tags)]  # noqa: B905
        gold = [tag and x and analysis_of(tag, x) for tag, x in zip(tags, features, strict=True)]
        corpus.append(Sentence(sentence.words, gold))
    bare = Grammar(Settings(unicode=CHARACTERS.version), rules=first, scans=templates.scans)
    given = ((in_lower_case(grammar, w), start_analysis(grammar, w, tag)[0]) for w, tag in numbers)
    tokens = [unlisted_token(word, start, "input", bare.settings) for word, start in given]
    starts = dict.fromkeys(token.start for token in tokens)
    starts |= dict.fromkeys(x for rule in first for x in (str(rule.old), rule.new))
    if len({*starts, *(x for each in corpus for x in each.tags or ())}) > MAX_TAGS:
        progress(f"stopping: more than {MAX_TAGS:,} analyses are too many for feature rules")
        return None
    text = TaggedText(corpus, more_tags=starts)
    learner = RuleLearner(bare, text, tokens, np.array(types), (), progress)
    rules = first + learner.rules(templates.templates, most, _LEAST_SCORE)
    # A token starts with its right tag, so a rule that changed that could only do harm.
    assert all(tag_of(rule.old or "") == tag_of(rule.new) for rule in rules)
    return replace(bare, rules=rules) if rules else None
