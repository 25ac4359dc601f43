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
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

import numpy as np

from fst_tagger.compiler.build import rules_in_one_machine
from fst_tagger.errors import TaggerError
from fst_tagger.formats.iob import OUTSIDE
from fst_tagger.formats.readers.chunked import Chunked
from fst_tagger.formats.sentence import Sentence
from fst_tagger.grammar.attributes import attribute_of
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


def learn_chunker(corpus: Sequence[Chunked], options: RuleOptions, progress: Progress) -> Grammar:
    _check_templates(options.templates)
    types = sorted({chunk.type for each in corpus for chunk in each.chunks})
    if not types:
        raise TaggerError("the corpus has no chunks: every label is O; mark some with B- and I-")
    sentences = [Sentence(each.words, each.labels(iob1=True)) for each in corpus]
    given = [tag for each in corpus for tag in each.tags]
    text = TaggedText(sentences, more_tags=dict.fromkeys(given))
    first = tuple(_first_rules(given, [text.tags[number] for number in text.gold.tolist()]))
    settings = Settings(column="chunk", unicode=CHARACTERS.version)
    grammar = Grammar(settings, first, scans=options.templates.scans)

    pairs: dict[tuple[int, str], int] = {}
    numbers = [pairs.setdefault(x, len(pairs)) for x in zip(text.word.tolist(), given, strict=True)]
    plain = (unlisted_token(text.words[word], tag, "input", settings) for word, tag in pairs)
    tokens = [token._replace(caseless=CHARACTERS.lowercase(token.word)) for token in plain]
    spellings = _common_spellings(zip(text.words, np.bincount(text.word).tolist(), strict=True))
    learner = RuleLearner(grammar, text, tokens, np.array(numbers), spellings, progress)
    most = options.most_rules(MAX_RULES - len(first) - len(types))
    found = learner.rules(options.templates.templates, most, options.least_score(text))
    learned = spelt_out(found, {**spellings, EDGE: (EDGE,)})  # a bare list has no `caseless`
    return _fitted(grammar, learned, tuple(_to_iob2(types)), options.max_states, progress)


def _check_templates(chosen: TemplateSet) -> None:
    tested = {slot.feature for each in chosen.templates for slot in each.slots} - {"caseless"}
    tested.update(test.attribute for rule in chosen.scans for test in rule.conditions)
    if lacking := sorted(name for name in tested if attribute_of(name).needs_lexicon):
        cause = f"the templates test `{lacking[0]}`, which needs a lexicon, and a chunker has none"
        raise TaggerError(f"{cause}; test start, tag, word, shape or suffix")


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


def _common_spellings(counts: Iterable[tuple[str, int]]) -> dict[str, tuple[str, ...]]:
    """For each common word in lower case, the ways in which the corpus writes it."""
    found: dict[str, Counter[str]] = defaultdict(Counter)
    for word, count in counts:
        found[CHARACTERS.lowercase(word)][word] = count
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
