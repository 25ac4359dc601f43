"""Read and check the three files of a learned splitter."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace

from fst_tagger.errors import GrammarError
from fst_tagger.grammar.fields import Line
from fst_tagger.grammar.model import Grammar, Splitter
from fst_tagger.grammar.multiwords import parse_multiwords

SPLITTER_FILES = {
    "token-rules": "tokens.rules",
    "sentence-rules": "sentences.rules",
    "multiwords": "multiwords.txt",
}
_LISTS = "token-rules", "sentence-rules"


def add_splitter(
    grammar: Grammar,
    paths: Mapping[str, str],
    lines_of: Callable[[str], Iterable[Line]],
    read_bare_list: Callable[[str], Grammar],
) -> Grammar:
    if not (named := [part for part in SPLITTER_FILES if part in paths]):
        return grammar
    if grammar.lexicon is None:
        cause = f"a bare rule list reads no raw text, so it cannot have `{named[0]}`"
        raise GrammarError(f"{cause}; name a lexicon too", paths[named[0]])
    for part in _LISTS:
        if part not in paths:
            cause = f"a splitter needs both lists; add `{part} = {SPLITTER_FILES[part]}`"
            raise GrammarError(f"{cause} to the settings", paths[named[0]])
    token_rules, sentence_rules = (_checked(read_bare_list(paths[x]), paths[x]) for x in _LISTS)
    characters = grammar.settings.characters
    normalize = characters.normalize if grammar.settings.normalized else str
    table = parse_multiwords(lines_of("multiwords"), normalize, characters.lowercase)
    return replace(grammar, splitter=Splitter(token_rules, sentence_rules, table))


def _checked(rules: Grammar, path: str) -> Grammar:
    if rules.settings.column == "chunk":
        raise GrammarError("a splitter's rules cut text, and this list is a chunker", path)
    for rule in rules.k_best:
        cause = "a splitter makes one choice, so it has no k-best rules; use `->`"
        raise GrammarError(cause, path, rule.origin.line)
    return rules
