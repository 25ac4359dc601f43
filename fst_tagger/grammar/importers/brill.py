"""Import the lexicon and rule files of Brill's tagger 1.14."""

from __future__ import annotations

import os
import string
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from fst_tagger.errors import GrammarError
from fst_tagger.formats.files.decoding import read_lines
from fst_tagger.grammar.checks import check_grammar
from fst_tagger.grammar.importers import brill_syntax
from fst_tagger.grammar.importers.brill_syntax import refusal, warn
from fst_tagger.grammar.importers.rule_lists import (
    BRILL_SETTINGS,
    read_foreign_list,
    read_rule_lines,
)
from fst_tagger.grammar.model import Entry, Grammar, add_entry, in_normal_form
from fst_tagger.grammar.rules import GuesserRule, Origin, Rule, WordTest
from fst_tagger.grammar.word_tests import BIGRAM_TESTS

DEFAULT_TAGS = "NN", "NNP"
CAPITAL = WordTest("prefix", tuple(string.ascii_uppercase))


def import_brill(
    contextual: str | os.PathLike[str],
    *,
    lexicon: str | os.PathLike[str] | None = None,
    lexical: str | os.PathLike[str] | None = None,
    bigrams: str | os.PathLike[str] | None = None,
    k_best: str | os.PathLike[str] | None = None,
    encoding: str | None = None,
    restriction: bool = True,
    default: Sequence[str] = DEFAULT_TAGS,
) -> Grammar:
    """The grammar that tags as Brill's program does with these files.

    Without `restriction`, a rule may give a word a tag that its entry lacks. `default` has the
    first tag of an unknown word, and that of one with a capital.

    >>> grammar = fst_tagger.import_brill("CONTEXTUALRULEFILE", lexicon="LEXICON")
    """
    noun, name = default_tags(default, "NOUN NAME")
    grammar = _read_contextual(os.fspath(contextual), encoding)
    if k_best:
        added = brill_syntax.parse_rules(read_lines(k_best, encoding), os.fspath(k_best))
        grammar = replace(grammar, k_best=added)
    if lexicon is not None:
        entries: dict[str, Entry] = {}
        for word, *tags in brill_syntax.read_entries(lexicon, encoding):
            add_entry(entries, word, Entry(tuple(tags)))
        first_guesses = GuesserRule(None, noun), GuesserRule(None, name, (CAPITAL,))
        is_brill = grammar.settings == BRILL_SETTINGS
        grammar = replace(
            grammar,
            settings=replace(grammar.settings, restricted=restriction and is_brill),
            rules=_with_stars_read(grammar.rules, entries) if is_brill else grammar.rules,
            lexicon=entries,
            guesser=first_guesses + tuple(_read_guesser(lexical, encoding) if lexical else ()),
            bigrams=frozenset(_read_bigrams(bigrams, encoding) if bigrams else ()),
        )
        _warn_of_misreadings(grammar, entries, Origin(os.fspath(lexicon)))
    elif lexical or bigrams:
        cause = "lexical rules and bigrams need a lexicon; give one with --lexicon"
        raise GrammarError(cause, lexical or bigrams)
    check_grammar(grammar, os.fspath(contextual))
    return in_normal_form(grammar)


def default_tags(given: Sequence[str], names: str) -> Sequence[str]:
    if isinstance(given, str) or len(given) != len(names.split()) or not all(given):
        raise GrammarError(f"--default takes {len(names.split())} tags: {names}")
    return given


def warn_of_default_tags(
    tags: Sequence[str], lexicon: Mapping[str, Entry], names: str, origin: Origin
) -> None:
    counts = Counter(tag for entry in lexicon.values() for tag in entry.tags)
    if missing := [tag for tag in dict.fromkeys(tags) if tag not in counts]:
        commonest = " ".join(tag for tag, _ in counts.most_common(5))
        cause = f"unknown words get {' or '.join(missing)}, which no word of the lexicon has"
        warn(f"{cause}; choose among its tags, such as {commonest}, with --default {names}", origin)


def _read_contextual(path: str, encoding: str | None) -> Grammar:
    lines = list(read_lines(path, encoding)) if encoding else read_rule_lines(path, None)
    return read_foreign_list(lines, path) or Grammar(
        BRILL_SETTINGS, brill_syntax.parse_rules(lines, path)
    )


def _with_stars_read(rules: tuple[Rule, ...], lexicon: Mapping[str, Entry]) -> tuple[Rule, ...]:
    """The lexicon decides whether the old tag `*` is a tag, as in the Brown corpus, or any tag."""
    if any("*" in entry.tags for entry in lexicon.values()):
        return tuple(replace(rule, old=rule.old or "*") for rule in rules)
    return brill_syntax.with_any_tag(rules)


def _warn_of_misreadings(grammar: Grammar, lexicon: Mapping[str, Entry], origin: Origin) -> None:
    """These files may be meant for another tagger, which has the same syntax."""
    # A few entries with a second tag are slips, or a word that is listed twice.
    ambiguous = sum(len(entry.tags) > 1 for entry in lexicon.values())
    if grammar.settings.restricted and grammar.rules and ambiguous <= len(lexicon) // 1000:
        cause = "the lexicon has one tag a word, and a rule gives a word only a tag that it lists"
        remedy = "add --no-restriction, or use `import pattern` for pattern's or TextBlob's files"
        warn(f"{cause}, so no rule changes a listed word; {remedy}", origin)
    warn_of_default_tags([rule.new for rule in grammar.guesser[:2]], lexicon, "NOUN NAME", origin)
    on_neighbours = [r for r in grammar.guesser[2:] if r.tests[0].name in BIGRAM_TESTS]
    if on_neighbours and not grammar.bigrams:
        cause = f"the {len(on_neighbours)} rule(s) that test a neighbouring word never fire"
        warn(f"{cause} without pairs of words; give those with --bigrams", on_neighbours[0].origin)
    if not any("*" in entry.tags for entry in lexicon.values()):
        for rule in [rule for rule in grammar.k_best if rule.old == "*"][:1]:
            warn("`*` is a tag in a k-best rule; write a rule for each old tag", rule.origin)


def _read_guesser(path: str | os.PathLike[str], encoding: str | None) -> Iterator[GuesserRule]:
    for old, new, kind, value, origin in brill_syntax.read_lexical_rules(path, encoding):
        if kind == "addpref":
            warn("left out, because `addpref` never fires in Brill's tagger 1.14", origin)
            continue
        values = tuple(BRILL_SETTINGS.characters.normalize(value)) if kind == "char" else (value,)
        yield GuesserRule(old, new, (WordTest(brill_syntax.LEXICAL_TESTS[kind], values),), origin)


def _read_bigrams(path: str | os.PathLike[str], encoding: str | None) -> Iterator[tuple[str, str]]:
    for origin, fields in brill_syntax.records(read_lines(path, encoding), os.fspath(path)):
        if len(fields) != 2:
            raise refusal("a bigram is two words", origin)
        yield fields[0], fields[1]
