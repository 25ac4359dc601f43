"""Why a word has its lemma and its features."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from fst_tagger import reference, reference_morphology
from fst_tagger.explanation.scanning import scan_value, scans_tested, setters
from fst_tagger.grammar.fields import quote
from fst_tagger.grammar.model import Grammar
from fst_tagger.grammar.morphology import Table, format_table
from fst_tagger.grammar.rules import Origin
from fst_tagger.grammar.syntax import format_rule


def causes(
    grammar: Grammar, words: Sequence[str], tags: Sequence[str]
) -> Iterator[tuple[int, str, str, Origin]]:
    """For each step of a tagged sentence: its token, its source, its reason and its place."""
    analyses = []
    for i, (word, tag) in enumerate(zip(words, tags, strict=True)):
        if grammar.lemmas:
            yield i, "lemma", _reason(*reference_morphology.lemma(grammar, word, tag)), Origin()
        if grammar.features:
            start, lines = reference_morphology.start_analysis(grammar, word, tag)
            analyses.append(start)
            yield i, "features", _reason(start, lines), Origin()
    if bare := grammar.feature_rules:
        lower = [reference_morphology.in_lower_case(grammar, word) for word in words]
        changes: list[tuple[int, int]] = []
        tokens = reference.look_up_all(bare, lower, analyses)
        reference.apply_rules(bare, tokens, lambda index, i: changes.append((index, i)))
        set_by = setters(bare, tokens) if changes else []
        for index, i in changes:
            yield i, "feature rule", format_rule(bare.rules[index]), bare.rules[index].origin
            # These scans' lines list whole analyses, and are too long to show.
            for scan in scans_tested(bare.rules[index]):
                value = scan_value(bare, scan, tokens[i], set_by[i], words)
                origin = set_by[i][scan].line.origin if scan in set_by[i] else Origin()
                yield i, "feature scan", f"last[{scan}] = {value}", origin
            analyses[i] = reference.changed(bare.rules[index], analyses[i])
    for i, analysis in enumerate(analyses):
        lemma, lines = reference_morphology.marked_lemma(grammar, analysis)
        if lemma:
            yield i, "lemma", _reason(lemma, lines), Origin()


def _reason(answer: str, lines: Table) -> str:
    cause = ", and ".join(format_table(lines))
    return f"{quote(answer)}, by {cause}" if cause else f"{quote(answer)}, as no line applies"
