"""Learn a chunker by transformations (Ramshaw and Marcus 1995).

A chunker is a bare rule list, so `start[n]` is the tag that a word came with. It has three parts:

    * -> I-NP if start[0] = DT or NN                    each tag's commonest label
    I-NP -> B-NP if start[-1] = NN and start[0] = DT    the learned rules
    I-NP -> B-NP if tag[-1] = O or I-VP or EDGE         from IOB1 to IOB2

The learned rules work in IOB1, where mending one word's label seldom spoils the next one's. That
takes a quarter fewer rules, and the last part then leaves well-formed chunks whatever they did.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from fst_tagger.compiler.build import rules_in_one_machine
from fst_tagger.errors import TaggerError
from fst_tagger.formats.iob import OUTSIDE
from fst_tagger.formats.readers.chunked import Chunked
from fst_tagger.formats.sentence import Sentence
from fst_tagger.grammar.attributes import TokenFacts, attribute_of
from fst_tagger.grammar.model import Grammar, Settings, unlisted_token
from fst_tagger.grammar.rules import EDGE, Condition, Origin, Rule
from fst_tagger.learn.characters import CHARACTERS
from fst_tagger.learn.contextual import RuleLearner
from fst_tagger.learn.learner import RuleOptions, spelt_out
from fst_tagger.learn.templates import TemplateSet
from fst_tagger.learn.text import TaggedText
from fst_tagger.limits import MAX_RULES
from fst_tagger.progress import Progress

# Rules name no rarer word. Each one that they name costs a kind of token for every tag.
_LEAST_WORD_COUNT = 5


class Advice(NamedTuple):
    """What a recipe knows of its own corpus. A rule for a whole group saves rules and states."""

    weights: Sequence[int] = ()  # of each sentence
    rules: tuple[Rule, ...] = ()  # in IOB1; the learned rules follow them
    # Two ways to sort tags into groups. Templates test them as `usual` and `allowed`.
    narrow_groups: Sequence[tuple[str, ...]] = ()
    broad_groups: Sequence[tuple[str, ...]] = ()
    word_groups: Sequence[tuple[str, ...]] = ()  # in lower case; `caseless` takes each as one word


_NO_ADVICE = Advice()


def learn_chunker(
    corpus: Sequence[Chunked], options: RuleOptions, progress: Progress, advice: Advice = _NO_ADVICE
) -> Grammar:
    _check_templates(options.templates, advice)
    types = sorted({chunk.type for each in corpus for chunk in each.chunks})
    if not types:
        raise TaggerError("the corpus has no chunks: every label is O; mark some with B- and I-")
    sentences = [Sentence(each.words, each.labels(iob1=True)) for each in corpus]
    given = [tag for each in corpus for tag in each.tags]
    text = TaggedText(sentences, more_tags=dict.fromkeys(given))
    if advice.weights:
        text.weights = np.array(advice.weights)[text.sentence]
    first = (*_first_rules(given, [text.tags[x] for x in text.gold.tolist()]), *advice.rules)
    settings = Settings(column="chunk", unicode=CHARACTERS.version)
    grammar = Grammar(settings, first, scans=options.templates.scans)

    narrow = {tag: group for group in advice.narrow_groups for tag in group}
    broad = {tag: group for group in advice.broad_groups for tag in group}
    leaders = {word: group[0] for group in advice.word_groups for word in group}
    caseless = [leaders.get(lower, lower) for lower in map(CHARACTERS.lowercase, text.words)]

    def token(word: int, tag: str) -> TokenFacts:
        return unlisted_token(text.words[word], tag, "input", settings)._replace(
            caseless=caseless[word],
            usual=narrow.get(tag, [tag])[0],
            allowed=frozenset(broad.get(tag, [tag])),
        )

    pairs: dict[tuple[int, str], int] = {}
    numbers = [pairs.setdefault(x, len(pairs)) for x in zip(text.word.tolist(), given, strict=True)]
    tokens = [token(word, tag) for word, tag in pairs]
    spellings = _common_spellings(text.words, caseless, np.bincount(text.word).tolist())
    learner = RuleLearner(grammar, text, tokens, np.array(numbers), spellings, progress)
    most = options.most_rules(MAX_RULES - len(first) - len(types))
    found = learner.rules(options.templates.templates, most, options.least_score(text))
    found = tuple(_with_groups_listed(rule, narrow) for rule in found)
    learned = spelt_out(found, {**spellings, EDGE: (EDGE,)})  # a bare list has no `caseless`
    return _fitted(grammar, learned, tuple(_to_iob2(types)), options.max_states, progress)


def _check_templates(chosen: TemplateSet, advice: Advice) -> None:
    tested = {slot.feature for each in chosen.templates for slot in each.slots} - {"caseless"}
    if advice.narrow_groups or advice.broad_groups:
        tested -= {"usual", "allowed"}
    tested.update(test.attribute for rule in chosen.scans for test in rule.conditions)
    if lacking := sorted(name for name in tested if attribute_of(name).needs_lexicon):
        cause = f"the templates test `{lacking[0]}`, which needs a lexicon, and a chunker has none"
        raise TaggerError(f"{cause}; test start, tag, word, shape or suffix")


def _with_groups_listed(rule: Rule, narrow: Mapping[str, tuple[str, ...]]) -> Rule:
    """Makes `usual[0] = NN` into `start[0] = NN or NNS`, and likewise `allowed`."""

    def listed(test: Condition) -> Condition:
        if test.attribute not in ("usual", "allowed"):
            return test
        (value,) = test.values
        if isinstance(value, frozenset):
            return Condition("start", test.offsets, tuple(sorted(value)))
        tags = narrow.get(value, (value,)) if isinstance(value, str) else test.values
        return Condition("start", test.offsets, tags)

    return replace(rule, conditions=tuple(map(listed, rule.conditions)))


def _first_rules(given: Sequence[str], labels: Sequence[str]) -> Iterator[Rule]:
    """A tag that the corpus lacks is taken to be like most tags."""
    seen: dict[str, Counter[str]] = defaultdict(Counter)
    for (tag, label), count in Counter(zip(given, labels, strict=True)).items():
        seen[tag][label] = count
    tags: dict[str, list[str]] = defaultdict(list)
    for tag in sorted(seen):
        tags[seen[tag].most_common(1)[0][0]].append(tag)
    default, *others = sorted(tags, key=lambda label: -len(tags[label]))
    yield Rule(None, default, (), Origin(comment="the label of all other tags"))
    for label in others:
        yield Rule(default, label, (Condition("start", (0,), tuple(tags[label])),))


def _common_spellings(
    words: Iterable[str], caseless: Iterable[str], counts: Iterable[int]
) -> dict[str, tuple[str, ...]]:
    """For each common value of `caseless`, the ways in which the corpus writes it."""
    found: dict[str, Counter[str]] = defaultdict(Counter)
    for word, lower, count in zip(words, caseless, counts, strict=True):
        found[lower][word] = count
    return {
        lower: tuple(word for word, _ in spellings.most_common())
        for lower, spellings in found.items()
        if spellings.total() >= _LEAST_WORD_COUNT
    }


def _to_iob2(types: Sequence[str]) -> Iterator[Rule]:
    for type in types:
        others = (f"{position}-{other}" for other in types if other != type for position in "BI")
        after_other = Condition("tag", (-1,), (OUTSIDE, *others, EDGE))
        yield Rule(f"I-{type}", f"B-{type}", (after_other,), Origin(comment="IOB2"))


def _fitted(
    start: Grammar,
    learned: tuple[Rule, ...],
    last: tuple[Rule, ...],
    budget: int | None,
    progress: Progress,
) -> Grammar:
    """Drop learned rules from the end, until the whole list is one machine."""
    count = len(learned)
    while True:
        grammar = replace(start, rules=start.rules + learned[:count] + last)
        if budget is None:
            return grammar
        fitting = rules_in_one_machine(grammar, budget, progress)
        if fitting == len(grammar.rules):
            if count < len(learned):
                progress(f"stopping: only {count} of {len(learned)} rules fit {budget:,} states")
            return grammar
        if not count:
            raise TaggerError(f"no chunker fits {budget:,} states; raise --max-states")
        # A tenth more goes, to leave room for the last rules without a search for the exact place.
        count = max(0, min(count, fitting - len(start.rules))) * 9 // 10
