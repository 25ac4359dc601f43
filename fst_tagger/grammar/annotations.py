"""Read the parts of a grammar that come after its tags: own rules, lemmas, features, a chunker."""

from __future__ import annotations

import warnings
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace

from fst_tagger.errors import GrammarError, GrammarWarning
from fst_tagger.formats.analyses import columns_of, items_of, tag_of
from fst_tagger.grammar.checks import tag_set
from fst_tagger.grammar.fields import Line
from fst_tagger.grammar.model import Grammar
from fst_tagger.grammar.morphology import Table, parse_table, start_analyses
from fst_tagger.grammar.whole_analyses import whole_feature_rules

ANNOTATION_FILES = {
    "lemmas": "lemmas.txt",
    "features": "features.txt",
    "feature-rules": "features.rules",
    "chunker": "chunker.rules",
    "own-rules": "own.rules",
}


def add_annotations(
    grammar: Grammar,
    paths: Mapping[str, str],
    lines_of: Callable[[str], Iterable[Line]],
    read_bare_list: Callable[[str, bool], Grammar],  # its path, and whether it is of features
) -> Grammar:
    if not (named := [part for part in ANNOTATION_FILES if part in paths]):
        return grammar
    if grammar.lexicon is None:
        cause = f"a bare rule list cannot have `{named[0]}`; name a lexicon too"
        raise GrammarError(cause, paths[named[0]])
    settings, tags = grammar.settings, tag_set(grammar)
    normalize = settings.characters.normalize if settings.normalized else str
    lemmas, features = (
        parse_table(lines_of(part), part == "lemmas", tags, settings.characters.shapes, normalize)
        if part in paths
        else None
        for part in ("lemmas", "features")
    )
    rules, chunker, own = (
        read_bare_list(paths[part], part == "feature-rules") if part in paths else None
        for part in ("feature-rules", "chunker", "own-rules")
    )
    if own:
        check_own_rules(own, paths["own-rules"])
        grammar = replace(grammar, own_rules=own)
    if rules and not features:
        cause = "feature rules correct a table of features; name one with `features`"
        raise GrammarError(cause, paths["feature-rules"])
    for rule in rules.rules if rules else ():
        if rule.sets:
            continue
        tag = tag_of(rule.new)
        keeps_tag = tag in tags and tag == tag_of(rule.old or "") and not rule.more
        if not keeps_tag or not columns_of(rule.new)[1]:
            cause = "a feature rule keeps one of the grammar's tags, and changes only what follows"
            example = "as in VB/VerbForm=Inf -> VB/Mood=Imp"
            raise GrammarError(f"{cause}, {example}", rule.origin.path, rule.origin.line)
    grammar = replace(
        grammar, lemmas=lemmas, features=features, feature_rules=rules, chunker=chunker
    )
    whole = whole_feature_rules(grammar)
    if rules and whole:
        _warn_of_dead_rules(rules, whole)
    if lemmas and lemmas.marks:
        _check_marks(lemmas, features or Table(), whole, lines_of("lemmas"))
    return grammar


def _warn_of_dead_rules(written: Grammar, whole: Grammar) -> None:
    live = {rule.origin for rule in whole.rules}
    for origin in (rule.origin for rule in written.rules if rule.origin not in live):
        cause = "warning: no analysis lets this rule change anything; is a tag or feature misspelt?"
        slip = GrammarError(cause, origin.path, origin.line)
        warnings.warn(str(slip), GrammarWarning, stacklevel=6)


def check_own_rules(own: Grammar, path: str | None) -> None:
    if own.lexicon is not None:
        raise GrammarError("own rules are a file of rules, and this is a whole grammar", path)
    if own.settings.column == "chunk":
        raise GrammarError("own rules change tags, and this list is a chunker", path)
    for rule in own.k_best:
        cause = "own rules change tags, and cannot add k-best ones; use `->`, or edit the grammar"
        raise GrammarError(cause, rule.origin.path or path, rule.origin.line)


def _check_marks(
    lemmas: Table, features: Table, rules: Grammar | None, lines: Iterable[Line]
) -> None:
    made = {new for rule in (rules.rules if rules else ()) for new in rule.changes.values()}
    analyses = start_analyses(features) | made
    idle = lemmas.marks.keys() - {(x, tag_of(each)) for each in analyses for x in items_of(each)}
    for line in lines if idle else ():
        if line.skip("mark") and tuple(each.text for each in line.fields[1:3]) in idle:
            line.fail("no analysis of this tag has this item; set it in a feature rule")


def tags_alone(grammar: Grammar) -> Grammar:
    return replace(grammar, lemmas=None, features=None, feature_rules=None, chunker=None)


def has_annotations(grammar: Grammar) -> bool:
    return bool(grammar.lemmas or grammar.features or grammar.chunker)
