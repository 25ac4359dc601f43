"""Learn the rules that correct the table of features by context.

The table cannot know the case of "you", or the gender of "jeune". Rules can, and the tagger's own
learner finds them. First it sees one feature at a time, where all adjectives are alike and
agreement takes few rules. Then it sees whole analyses, such as `PRP/Case=Acc|Person=2`, for
features that change together.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import cache
from typing import NamedTuple

import numpy as np

from fst_tagger.formats.analyses import analysis_of, items_of, name_of, tag_of, with_features
from fst_tagger.formats.sentence import Sentence
from fst_tagger.grammar.attributes import FEATURE_TESTS
from fst_tagger.grammar.model import Grammar, Settings, unlisted_token
from fst_tagger.grammar.rules import EDGE, Condition, Rule
from fst_tagger.grammar.whole_analyses import Analyses, every_start
from fst_tagger.learn.characters import CHARACTERS
from fst_tagger.learn.contextual import RuleLearner
from fst_tagger.learn.templates import TemplateSet, read_built_in
from fst_tagger.learn.text import TaggedText
from fst_tagger.limits import MAX_TAGS
from fst_tagger.progress import Progress
from fst_tagger.reference_morphology import in_lower_case, start_analysis

_FEATURES, _MOST_FOR_A_FEATURE, _LEAST_FOR_A_FEATURE = 3, 20, 5
_MOST_WHOLE, _LEAST_WHOLE = 300, 2
# Each `set` may double a tag's analyses, and a machine has symbols for them all.
_MOST_ANALYSES_TO_SET = 3000
_BARE = Grammar(Settings(unicode=CHARACTERS.version))


class Example(NamedTuple):
    """A word in lower case, and its analyses. The `right` one is "" if it is not known."""

    word: str
    start: str
    current: str
    right: str


Examples = list[list[Example]]  # by sentence


def examples_of(grammar: Grammar, sentences: Iterable[tuple[Sentence, Sequence[str]]]) -> Examples:
    """The grammar has the table. Each tagged sentence comes with its features, "" where unknown."""

    @cache
    def example(word: str, tag: str, features: str) -> Example:
        start = start_analysis(grammar, word, tag)[0]
        right = tag and features and analysis_of(tag, features)
        return Example(in_lower_case(grammar, word), start, start, right)

    return [list(map(example, each.words, each.tags or (), values)) for each, values in sentences]


def learn_feature_rules(grammar: Grammar, examples: Examples, progress: Progress) -> Grammar | None:
    if len({x for each in examples for _, *analyses in each for x in analyses}) > MAX_TAGS:
        progress(f"stopping: more than {MAX_TAGS:,} analyses are too many for feature rules")
        return None
    analyses, rules = Analyses(every_start(grammar)), list[Rule]()

    def keep(learned: Iterable[Rule]) -> None:
        """The examples may start from analyses that the grammar's own table never gives."""
        for rule in learned:
            if (rule.sets or rule.old in analyses.reached) and analyses.whole_rule(rule):
                rules.append(rule)

    for name in _most_mistaken(examples):
        if len(analyses.reached) < _MOST_ANALYSES_TO_SET:
            learned, examples = _learn_one_feature(name, examples, progress)
            keep(learned)
    templates = read_built_in("features")
    keep(learn_whole_rules(examples, templates, _MOST_WHOLE, _LEAST_WHOLE, progress).rules)
    return replace(_BARE, rules=tuple(rules)) if rules else None


def learn_whole_rules(
    examples: Examples,
    templates: TemplateSet,
    most: int,
    least_score: int,
    progress: Progress,
    first: tuple[Rule, ...] = (),
) -> Grammar:
    """The list starts with the `first` rules, and those that are learned go on from there."""
    bare = replace(_BARE, rules=first, scans=templates.scans)
    rules = first + _learner_for(bare, examples, progress).rules(
        templates.templates, most, least_score
    )
    # A token starts with its right tag, so a rule that changed that could only do harm.
    assert all(tag_of(rule.old or "") == tag_of(rule.new) for rule in rules)
    return replace(bare, rules=rules)


def _learner_for(bare: Grammar, examples: Examples, progress: Progress) -> RuleLearner:
    flat = [x for each in examples for x in each]
    numbers: dict[tuple[str, str], int] = {}
    types = np.array([numbers.setdefault(x[:2], len(numbers)) for x in flat])
    tokens = [unlisted_token(word, start, "input", bare.settings) for word, start in numbers]
    current = [x.current for x in flat]
    named = (x for rule in bare.rules for x in (str(rule.old), rule.new))
    others = dict.fromkeys([*(token.start for token in tokens), *current, *named])
    corpus = [Sentence([x.word for x in each], [x.right for x in each]) for each in examples]
    text = TaggedText(corpus, more_tags=others)
    return RuleLearner(bare, text, tokens, types, (), progress, current)


def _most_mistaken(examples: Examples) -> list[str]:
    """The names of the features that are most often all that is wrong."""
    pairs = Counter((x.current, x.right) for each in examples for x in each if x.right)
    counts: Counter[str] = Counter()
    for (current, right), count in pairs.items():
        names = {name_of(x) for x in {*items_of(current)} ^ {*items_of(right)} if x.find("=") > 0}
        if len(names) == 1:
            counts[names.pop()] += count
    return [name for name, _ in counts.most_common(_FEATURES)]


def _learn_one_feature(
    name: str, examples: Examples, progress: Progress
) -> tuple[list[Rule], Examples]:
    """The rules, and the examples as those leave them."""
    changed = cache(with_features)

    @cache
    def item(analysis: str) -> str:
        return next((x for x in items_of(analysis) if name_of(x) == name), name)

    @cache
    def narrowed(x: Example) -> Example:
        """A token counts only if this feature decides whether its whole analysis is right."""
        counts = x.right and changed(x.current, (item(x.right),)) == x.right
        start, right = (analysis_of(tag_of(each), item(each)) for each in (x.start, x.right))
        return Example(x.word, start, start, right if counts else "")

    learner = _learner_for(_BARE, [list(map(narrowed, each)) for each in examples], progress)
    templates = read_built_in("one-feature").templates
    rules = learner.rules(templates, _MOST_FOR_A_FEATURE, _LEAST_FOR_A_FEATURE)
    items = map(item, learner.tags())
    after = [
        [Example(x.word, x.start, changed(x.current, (next(items),)), x.right) for x in each]
        for each in examples
    ]
    return list(map(_as_setting, rules)), after


def _as_setting(rule: Rule) -> Rule:
    """From a rule over analyses that have one feature each."""
    attributes = {whole: partial for partial, whole in FEATURE_TESTS.items()}
    tests = []
    for test in Condition("tag", (0,), (rule.old,)), *rule.conditions:
        if test.attribute in attributes and (value := test.values[0]) is not EDGE:
            parts = frozenset([tag_of(str(value)), *items_of(str(value))])
            test = Condition(attributes[test.attribute], test.offsets, (parts,))
        tests.append(test)
    return Rule(None, "", tuple(tests), rule.origin, sets=tuple(items_of(rule.new)))
