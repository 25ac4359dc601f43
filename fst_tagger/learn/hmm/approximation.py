"""Turn a bigram model into a grammar, and so into a deterministic transducer (Kempe 1997).

No such transducer equals the Viterbi algorithm, whose choice may depend on a word any distance
ahead. Kempe's n1 type looks at no word ahead. Here the model tags its own training text, and rules
over its classes are learned to imitate it, with one word of look-ahead. papers.md compares the two.
"""

from __future__ import annotations

from collections.abc import Collection, Sequence
from copy import copy

from fst_tagger.errors import TaggerError
from fst_tagger.formats.sentence import Sentence
from fst_tagger.grammar.model import Grammar
from fst_tagger.learn.hmm.class_model import ClassModel
from fst_tagger.learn.labels import Labels
from fst_tagger.learn.learner import RuleOptions, Start, learn_rules, learn_start_tags
from fst_tagger.learn.text import TaggedText
from fst_tagger.limits import MAX_HMM_TAGS
from fst_tagger.progress import Progress

# Weaker rules would copy more of the model's choices, but those are as often wrong as right.
_LEAST_SCORE, _TOKENS_PER_SCORE = 2, 100_000


def approximate_hmm(
    corpus: Sequence[Sentence], options: RuleOptions, progress: Progress
) -> tuple[Grammar, ClassModel]:
    """The grammar, and the model that it imitates."""
    text = TaggedText(corpus)
    check_tag_count(text.tags[1:], None)
    start = learn_start_tags(text, Labels(), options, progress)
    progress("training the HMM: tagging the corpus")
    model = ClassModel(text, start.tokens, start.numbers)
    labelled = copy(text)
    labelled.gold = model.viterbi(start.tokens, start.numbers, text.sentence)
    return imitate(start, labelled, options, progress), model


def imitate(
    start: Start, labelled: TaggedText, options: RuleOptions, progress: Progress
) -> Grammar:
    """Learn rules from the labels of a model."""
    least = options.min_score or max(_LEAST_SCORE, len(labelled.gold) // _TOKENS_PER_SCORE)
    return learn_rules(start, labelled, options._replace(min_score=least), progress)


def check_tag_count(tags: Collection[str], path: str | None) -> None:
    if len(tags) > MAX_HMM_TAGS:
        cause = f"{len(tags):,} tags are more than this method's limit of {MAX_HMM_TAGS:,}"
        raise TaggerError(f"{cause}; check that words come before their tags, or merge tags", path)
