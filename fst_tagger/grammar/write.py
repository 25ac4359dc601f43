"""Write a grammar as a folder of text files."""

from __future__ import annotations

import hashlib
import os
from collections.abc import Iterable, Iterator
from dataclasses import replace

from fst_tagger.errors import TaggerError
from fst_tagger.formats.files.saving import check_not_input, check_place, write_folder
from fst_tagger.grammar.entries import format_entry, quote_word
from fst_tagger.grammar.model import Grammar
from fst_tagger.grammar.morphology import format_table
from fst_tagger.grammar.multiwords import format_multiwords
from fst_tagger.grammar.read import PART_FILES, SETTINGS_FILE, read_settings
from fst_tagger.grammar.rules import GuesserRule, Rule, ScanRule
from fst_tagger.grammar.settings import format_settings
from fst_tagger.grammar.syntax import format_guesser_rule, format_rule, format_scan_rule


def write_grammar(grammar: Grammar, folder: str | os.PathLike[str]) -> None:
    """Write a new grammar folder, or replace the grammar in one. Other files in it stay.

    >>> fst_tagger.write_grammar(fst_tagger.train("tagged.txt"), "new-grammar")
    """
    check_replaceable(folder)
    is_grammar = os.path.exists(os.path.join(folder, SETTINGS_FILE))
    parts = read_settings(os.fspath(folder))[1].values() if is_grammar else ()
    in_use = set(map(os.path.normpath, parts))
    files: dict[str, bytes | None] = {**_files(grammar, comments=True)}
    for name in PART_FILES.values():
        path = os.path.join(folder, name)
        if os.path.normpath(path) in in_use:
            files.setdefault(name, None)
        elif name in files and os.path.exists(path):
            cause = "the new grammar needs this name, but the file is no part of the old one"
            raise TaggerError(f"{cause}, so it stays; move it, or choose another folder", path)
    write_folder(folder, files)


def check_replaceable(folder: str | os.PathLike[str]) -> None:
    """Refuse any output path but a new one, an empty folder or a grammar that is no input."""
    check_place(folder)
    if not os.path.exists(folder) or (os.path.isdir(folder) and not os.listdir(folder)):
        return
    try:
        read_settings(os.fspath(folder))
    except TaggerError:
        cause = "this exists and is not a grammar folder, so it stays; choose another name"
        raise TaggerError(cause, folder) from None
    for name in SETTINGS_FILE, *PART_FILES.values():
        check_not_input(os.path.join(folder, name))


def format_rule_file(grammar: Grammar) -> str:
    """The contextual rules alone, as a bare list with its settings on top."""
    rules = (line for _, line in commented_rules(grammar))
    return _encode([*format_settings(grammar.settings), "", *rules]).decode()


def commented_rules(grammar: Grammar) -> Iterator[tuple[ScanRule | Rule, str]]:
    """The scans and the contextual rules, each with its line."""
    yield from ((rule, _commented(format_scan_rule(rule), rule)) for rule in grammar.scans)
    yield from ((rule, _commented(format_rule(rule), rule)) for rule in grammar.rules)


def fingerprint(grammar: Grammar) -> bytes:
    """A SHA-256 of the grammar that ignores comments, layout and the order of the lexicon.

    It ignores own rules too, which are compiled apart and have a fingerprint of their own.
    """
    digest = hashlib.sha256()
    for name, data in _files(replace(grammar, own_rules=None), comments=False).items():
        digest.update(f"{name} {len(data)}\n".encode() + data)
    return digest.digest()


def _files(grammar: Grammar, comments: bool) -> dict[str, bytes]:
    def line(text: str, rule: Rule | GuesserRule | ScanRule) -> str:
        return _commented(text, rule) if comments else text

    parts = {}
    if grammar.lexicon is not None:
        entries = sorted(grammar.lexicon.items())
        parts["lexicon"] = [format_entry(*item, grammar.settings.shares) for item in entries]
        if comments and not grammar.lexicon:
            parts["lexicon"] = ["# No words: the guesser tags them all."]
        parts["guesser"] = [line(format_guesser_rule(rule), rule) for rule in grammar.guesser]
    if grammar.chosen_headwords:
        parts["headwords"] = list(map(quote_word, sorted(grammar.chosen_headwords)))
    if grammar.bigrams:
        parts["bigrams"] = [" ".join(map(quote_word, pair)) for pair in sorted(grammar.bigrams)]
    if grammar.scans:
        parts["scans"] = [line(format_scan_rule(rule), rule) for rule in grammar.scans]
    parts["rules"] = [line(format_rule(rule), rule) for rule in grammar.rules]
    if grammar.k_best:
        parts["k-best"] = [line(format_rule(rule, k_best=True), rule) for rule in grammar.k_best]
    for part, table in ("lemmas", grammar.lemmas), ("features", grammar.features):
        if table:
            parts[part] = list(format_table(table))
    lists = {
        "feature-rules": grammar.feature_rules,
        "chunker": grammar.chunker,
        "own-rules": grammar.own_rules,
    }
    if splitter := grammar.splitter:
        lists |= {"token-rules": splitter.token_rules, "sentence-rules": splitter.sentence_rules}
        parts["multiwords"] = list(format_multiwords(splitter.multiwords))
    for part, bare in lists.items():
        if bare:
            parts[part] = [*format_settings(bare.settings), ""]
            parts[part] += (line(format_scan_rule(rule), rule) for rule in bare.scans)
            parts[part] += (line(format_rule(rule), rule) for rule in bare.rules)
    settings = format_settings(grammar.settings) + [f"{p} = {PART_FILES[p]}" for p in parts]
    files = {PART_FILES[part]: _encode(lines) for part, lines in parts.items()}
    return files | {SETTINGS_FILE: _encode(settings)}


def _commented(text: str, rule: Rule | GuesserRule | ScanRule) -> str:
    return f"{text}  # {rule.origin.comment}" if rule.origin.comment else text


def _encode(lines: Iterable[str]) -> bytes:
    return "".join(line + "\n" for line in lines).encode()
