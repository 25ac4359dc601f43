"""The plain definition of a tagged word's lemma and features, which both runtimes must equal."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from fst_tagger import reference
from fst_tagger.formats.analyses import (
    NO_FEATURES,
    Meaning,
    analysis_of,
    columns_of,
    items_of,
    tag_of,
)
from fst_tagger.grammar.model import Grammar
from fst_tagger.grammar.morphology import Table
from fst_tagger.limits import MAX_AFFIX


def lemma(grammar: Grammar, word: str, tag: str) -> tuple[str, Table]:
    """A word's lemma out of context, and the lines of the table that gave it."""
    table, characters = grammar.lemmas or Table(), grammar.settings.characters
    word, shape = reference.normal_form(grammar, word), frozenset[tuple[str, str]]()
    if (word, tag) not in table.words:
        if shape := table.lowered & {(characters.shape(word), tag)}:
            word = characters.lowercase(word)
    if (word, tag) in table.words:
        return table.words[word, tag], Table({(word, tag): table.words[word, tag]}, {}, shape)
    if (ending := longest_ending(table, word, tag)) is None:
        return word, Table({}, {}, shape)
    first, *others = table.choices(ending, tag)
    line = Table({}, {(ending, tag): first}, shape, {(ending, tag): tuple(others)})
    for new in (first, *others) if others else ():
        if (stem := word.removesuffix(ending) + new, tag) in table.stems:
            return stem, replace(line, stems=frozenset({(stem, tag)}))
    return word.removesuffix(ending) + first, line


def marked_lemma(grammar: Grammar, analysis: str) -> tuple[str, Table]:
    """The lemma that a token's last analysis gives it instead, or "", and the line that says so."""
    marks, tag = (grammar.lemmas or Table()).marks, tag_of(analysis)
    for item in items_of(analysis):
        if (item, tag) in marks:
            return marks[item, tag], Table(marks={(item, tag): marks[item, tag]})
    return "", Table()


def meaning(grammar: Grammar, analysis: str) -> Meaning:
    """Marks are not shown among the features."""
    marks, tag = (grammar.lemmas or Table()).marks, tag_of(analysis)
    shown = [item for item in items_of(analysis) if (item, tag) not in marks] or [NO_FEATURES]
    return Meaning(*columns_of("|".join(shown)), marked_lemma(grammar, analysis)[0])


def start_analysis(grammar: Grammar, word: str, tag: str) -> tuple[str, Table]:
    """What the table of features says of a word, and the line that says so."""
    table = grammar.features or Table()
    word, lower = reference.normal_form(grammar, word), in_lower_case(grammar, word)
    for key in (word, tag), (lower, tag):
        if key in table.words:
            return analysis_of(tag, table.words[key]), Table({key: table.words[key]})
    if (ending := longest_ending(table, lower, tag)) is None:
        return analysis_of(tag, NO_FEATURES), Table()
    features = table.endings[ending, tag]
    return analysis_of(tag, features), Table({}, {(ending, tag): features})


def analyses(grammar: Grammar, words: Sequence[str], tags: Sequence[str]) -> list[str]:
    """The analyses of one tagged sentence, after the feature rules."""
    start = [start_analysis(grammar, *pair)[0] for pair in zip(words, tags, strict=True)]
    if grammar.feature_rules is None:
        return start
    return reference.tag(grammar.feature_rules, [in_lower_case(grammar, x) for x in words], start)


def in_lower_case(grammar: Grammar, word: str) -> str:
    """The word as feature rules see it."""
    return grammar.settings.characters.lowercase(reference.normal_form(grammar, word))


def longest_ending(table: Table, word: str, tag: str) -> str | None:
    """An ending is shorter than its word, or else empty."""
    endings = [word[start:] for start in range(max(1, len(word) - MAX_AFFIX), len(word))]
    return next((ending for ending in [*endings, ""] if (ending, tag) in table.endings), None)
