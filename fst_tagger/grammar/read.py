"""Read a grammar folder, or a bare rule file in our syntax or another tagger's."""

from __future__ import annotations

import os
import warnings
from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import partial
from itertools import chain

from fst_tagger.errors import GrammarError, GrammarWarning
from fst_tagger.formats.files.decoding import read_grammar_lines
from fst_tagger.grammar.annotations import ANNOTATION_FILES, add_annotations
from fst_tagger.grammar.checks import check_grammar
from fst_tagger.grammar.entries import parse_entry
from fst_tagger.grammar.fields import Line
from fst_tagger.grammar.importers.rule_lists import read_foreign_list, read_rule_lines
from fst_tagger.grammar.model import Entry, Grammar, Settings, add_entry, in_normal_form
from fst_tagger.grammar.rules import Rule, ScanRule
from fst_tagger.grammar.settings import SETTING_NAMES, apply_setting, is_setting, parse_assignment
from fst_tagger.grammar.splitter import SPLITTER_FILES, add_splitter
from fst_tagger.grammar.syntax import is_scan_rule, parse_guesser_rule, parse_rule, parse_scan_rule

SETTINGS_FILE = "settings.txt"
PART_FILES = {
    "lexicon": "lexicon.txt",
    "headwords": "headwords.txt",
    "guesser": "guesser.rules",
    "bigrams": "bigrams.txt",
    "scans": "scans.rules",
    "rules": "contextual.rules",
    "k-best": "k-best.rules",
    **ANNOTATION_FILES,
    **SPLITTER_FILES,
}


def read_grammar(path: str | os.PathLike[str], *, encoding: str | None = None) -> Grammar:
    """Read and check a grammar folder or a rule file."""
    return _read(os.fspath(path), encoding)


def _read(path: str, encoding: str | None, of_features: bool = False) -> Grammar:
    if os.path.isdir(path):
        grammar = _read_folder(path, encoding)
    else:
        _refuse_artifact(path)
        lines = read_rule_lines(path, encoding)
        grammar = read_foreign_list(lines, path) or _add_rules(
            Grammar(), parsed_lines(lines, path), settings_allowed=True
        )
    check_grammar(grammar, path, of_features)
    files = tuple(map(os.path.abspath, grammar_files(path, encoding)))
    return replace(in_normal_form(grammar), files=files)


def bare_list_of(lines: Iterable[tuple[int, str]], name: str) -> Grammar:
    """From numbered lines in our own syntax."""
    grammar = _add_rules(Grammar(), parsed_lines(lines, name), settings_allowed=True)
    check_grammar(grammar, name)
    return in_normal_form(grammar)


def grammar_files(path: str, encoding: str | None = None) -> list[str]:
    """A rule file, or a folder's settings and all that they name, which may lie outside it."""
    if not os.path.isdir(path):
        return [path]
    parts = read_settings(path, encoding)[1]
    if os.path.isdir(chunker := parts.get("chunker", "")):
        inner = read_settings(chunker, encoding)[1].values()
        return [*_with_settings(path, parts.values()), *_with_settings(chunker, inner)]
    return _with_settings(path, parts.values())


def _with_settings(folder: str, parts: Iterable[str]) -> list[str]:
    return [os.path.join(folder, SETTINGS_FILE), *parts]


def read_settings(folder: str, encoding: str | None = None) -> tuple[Settings, dict[str, str]]:
    """A folder's settings, and the path of each part that they name."""
    path = os.path.join(folder, SETTINGS_FILE)
    if not os.path.isfile(path):
        raise GrammarError(f"this folder is not a grammar: it has no {SETTINGS_FILE}", folder)
    settings = Settings()
    parts: dict[str, str] = {}
    seen = set()
    for line in parsed_lines(read_grammar_lines(path, encoding), path):
        name, value = parse_assignment(line, (*SETTING_NAMES, *PART_FILES))
        if name in seen:
            line.fail(f"`{name}` is set twice; keep one line", 3)
        seen.add(name)
        if name in PART_FILES:
            parts[name] = os.path.join(folder, value)
        else:
            settings = apply_setting(settings, name, value, line)
    if "rules" not in parts:
        raise GrammarError(f"no rule file is named; add `rules = {PART_FILES['rules']}`", path)
    return settings, parts


def _read_folder(folder: str, encoding: str | None) -> Grammar:
    settings, parts = read_settings(folder, encoding)
    for part, path in parts.items():
        if not (os.path.isfile(path) or (part == "chunker" and os.path.isdir(path))):
            cause = f"the {part} file is missing; restore it, or correct {SETTINGS_FILE}"
            raise GrammarError(cause, path)

    def lines_of(part: str) -> Iterator[Line]:
        if part in parts:
            yield from parsed_lines(read_grammar_lines(parts[part], encoding), parts[part])

    normalize = settings.characters.normalize if settings.normalized else str
    grammar = Grammar(
        settings,
        guesser=tuple(parse_guesser_rule(line, normalize) for line in lines_of("guesser")),
        bigrams=frozenset(map(_parse_bigram, lines_of("bigrams"))),
    )
    if "lexicon" in parts:
        grammar = add_lexicon(grammar, parts["lexicon"], encoding)
    chosen = frozenset(_parse_headword(line, grammar) for line in lines_of("headwords"))
    grammar = replace(grammar, chosen_headwords=chosen)
    grammar = _add_rules(grammar, chain(lines_of("scans"), lines_of("rules"), lines_of("k-best")))
    read_bare_list = partial(_read_bare_list, encoding=encoding)
    grammar = add_splitter(grammar, parts, lines_of, read_bare_list)
    return add_annotations(grammar, parts, lines_of, read_bare_list)


def _read_bare_list(path: str, of_features: bool = False, *, encoding: str | None) -> Grammar:
    if os.path.isdir(path) and "lexicon" in read_settings(path, encoding)[1]:
        raise GrammarError("a chunker reads tagged words, so it cannot have a lexicon", path)
    return _read(path, encoding, of_features)


def add_lexicon(grammar: Grammar, path: str, encoding: str | None) -> Grammar:
    """The grammar, with the entries of this file as its lexicon."""
    lexicon: dict[str, Entry] = {}
    numbers: dict[str, int] = {}
    lines = read_grammar_lines(path, encoding)
    if not any(text.strip() for _, text in lines):
        cause = "warning: the lexicon is empty, so every word is guessed; is it the right file?"
        warnings.warn(str(GrammarError(cause, path)), GrammarWarning, stacklevel=4)
    for number, text in lines:
        if parsed := parse_entry(text, path, number, grammar.settings.shares):
            add_entry(lexicon, *parsed)
            numbers.setdefault(parsed[0], number)
    return replace(grammar, lexicon=lexicon, lexicon_path=path, lexicon_lines=numbers)


def _add_rules(grammar: Grammar, lines: Iterator[Line], settings_allowed: bool = False) -> Grammar:
    settings = grammar.settings
    scans: list[ScanRule] = []
    rules: list[Rule] = []
    k_best: list[Rule] = []
    for line in lines:
        if is_setting(line):
            if not settings_allowed:
                line.fail(f"a folder's settings belong in {SETTINGS_FILE}")
            if scans or rules or k_best:
                line.fail("settings hold for the whole list, so they go above the first rule")
            settings = apply_setting(settings, *parse_assignment(line, SETTING_NAMES), line)
        elif is_scan_rule(line):
            scans.append(parse_scan_rule(line))
        else:
            rule, adds_tag = parse_rule(line)
            (k_best if adds_tag else rules).append(rule)
    return replace(
        grammar, settings=settings, scans=tuple(scans), rules=tuple(rules), k_best=tuple(k_best)
    )


def _parse_headword(line: Line, grammar: Grammar) -> str:
    word = line.take("a word")
    if not line.done:
        line.fail("a line has one headword")
    if word not in (grammar.lexicon or ()):
        line.fail("a headword must be in the lexicon; add it there, or take this line out", 1)
    return word


def _parse_bigram(line: Line) -> tuple[str, str]:
    pair = line.take("a word"), line.take("a second word")
    if not line.done:
        line.fail("a bigram is two words")
    return pair


def parsed_lines(lines: Iterable[tuple[int, str]], path: str) -> Iterator[Line]:
    parsed = (Line(text, path, number) for number, text in lines)
    return (line for line in parsed if line.fields)


def _refuse_artifact(path: str) -> None:
    if os.path.isfile(path) and os.access(path, os.R_OK):
        with open(path, "rb") as stream:
            if stream.read(4) == b"\x89FST":
                cause = "this is a compiled artifact; name its grammar folder or rule file"
                raise GrammarError(cause, path)
