"""Add to a grammar the lemmas and features that its corpus has."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

from fst_tagger.formats.analyses import NO_FEATURES
from fst_tagger.formats.readers.conllu import column_of
from fst_tagger.formats.sentence import Sentence
from fst_tagger.grammar.checks import tag_set
from fst_tagger.grammar.model import Grammar
from fst_tagger.learn.characters import CHARACTERS
from fst_tagger.learn.feature_rules import Examples, examples_of, learn_feature_rules
from fst_tagger.learn.features import learn_feature_table
from fst_tagger.learn.lemmas import learn_lemmas
from fst_tagger.progress import Progress, silent

_FOLDS = 5
Column = list[tuple[Sentence, Sequence[str]]]  # each sentence with its values, "" where unknown


def add_morphology(
    grammar: Grammar, corpus: Sequence[Sentence], progress: Progress = silent
) -> Grammar:
    corpus = with_given_tags(grammar, corpus)
    if lemmas := _lemmas(corpus):
        progress("learning lemmas: words, endings and stems")
        table = learn_lemmas(tokens_of(lemmas), grammar.lexicon or {}, word_classes(corpus))
        grammar = replace(grammar, lemmas=table)
    if features := feature_column(corpus, None):
        progress("learning features: words and endings")
        grammar = replace(grammar, features=learn_feature_table(tokens_of(features)))
        rules = learn_feature_rules(grammar, _held_out_examples(grammar, features), progress)
        grammar = replace(grammar, feature_rules=rules)
    return grammar


def _held_out_examples(grammar: Grammar, column: Column) -> Examples:
    """Each fold starts from the table of the others, which errs as it will on new text."""
    if len(column) < _FOLDS:
        return examples_of(grammar, column)
    examples: Examples = []
    for start, end in pairwise(len(column) * fold // _FOLDS for fold in range(_FOLDS + 1)):
        table = learn_feature_table(tokens_of(column[:start] + column[end:]))
        examples += examples_of(replace(grammar, features=table), column[start:end])
    return examples


def with_given_tags(grammar: Grammar, corpus: Sequence[Sentence]) -> list[Sentence]:
    given = tag_set(grammar)  # a rare tag of the corpus may be in no entry and no rule
    return [
        each._replace(tags=[tag * (tag in given) for tag in each.tags or ()])
        for each in corpus
        if each.rows
    ]


def word_classes(corpus: Sequence[Sentence]) -> dict[str, str]:
    """The UPOS that most of each tag's words have."""
    columns: Column = [(each, column_of(each, "UPOS")) for each in corpus]
    counts = Counter((tag, upos) for _, tag, upos in sorted(set(tokens_of(columns))))
    return dict(pair for pair, _ in reversed(counts.most_common()))


def _lemmas(corpus: Sequence[Sentence]) -> Column:
    """`_` is a lemma that is not known, so a sentence may have some and lack others."""
    columns = ((each, [x * (x != "_") for x in column_of(each, "LEMMA")]) for each in corpus)
    return [(each, lemmas) for each, lemmas in columns if any(lemmas)]


def feature_column(corpus: Sequence[Sentence], other_column: str | None) -> Column:
    """A sentence with no features at all is taken to come from a file that has none.

    With `other_column`, such as "UPOS", features start with the word's tag in that column.
    """
    found: Column = []
    for each in corpus:
        # Items that are not `Name=Value` would be mistaken for a tag.
        values = [x * _is_features(x) for x in column_of(each, "FEATS")]
        if other_column:
            pairs = zip(column_of(each, other_column), values, strict=True)
            values = [x and f"{tag}|{x}".removesuffix("|" + NO_FEATURES) for tag, x in pairs]
        if not {"", NO_FEATURES}.issuperset(values):
            found.append((each, values))
    return found


def _is_features(value: str) -> bool:
    return value == NO_FEATURES or ("=" in value.partition("|")[0] and "/" not in value)


def tokens_of(column: Column) -> Iterator[tuple[str, str, str]]:
    for each, values in column:
        for word, tag, value in zip(each.words, each.tags or (), values, strict=True):
            if tag and value:
                yield CHARACTERS.normalize(word), tag, value
