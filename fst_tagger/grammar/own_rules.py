"""The user's own rules: a bare list that runs after a model's rules."""

from __future__ import annotations

import json
import os
import warnings
from collections.abc import Collection
from dataclasses import replace

from fst_tagger.errors import GrammarError, GrammarWarning
from fst_tagger.grammar.annotations import check_own_rules
from fst_tagger.grammar.checks import find_own_slips, tag_set
from fst_tagger.grammar.model import Grammar
from fst_tagger.grammar.read import bare_list_of, read_grammar
from fst_tagger.grammar.settings import format_settings
from fst_tagger.grammar.write import commented_rules

OwnRulesSource = Grammar | str | os.PathLike[str]
HAS_OWN_RULES = (
    "this model has own rules already; put all your rules in one file, and start from the model "
    "that has none"
)
TAKES_NO_OWN_RULES = "a bare rule list takes no own rules; add them to its end instead"


def read_own_rules(source: OwnRulesSource, tags: Collection[str]) -> Grammar:
    """Reads and checks them, for a model that has these tags."""
    if isinstance(source, Grammar):
        own, path = source, None
    elif isinstance(source, str | os.PathLike):
        path = os.fspath(source)
        if "->" in path and not os.path.exists(path):
            raise GrammarError("own rules come in a file; save these in one, and give its path")
        own = read_grammar(path)
    else:
        raise TypeError(f"rules must be the path of a file, not a {type(source).__name__}")
    check_own_rules(own, path)
    for slip in find_own_slips(own, tags):
        warnings.warn(slip, GrammarWarning, stacklevel=4)
    return own


def followed_by(grammar: Grammar, source: OwnRulesSource | None) -> Grammar:
    """The grammar with these own rules, if there are any."""
    if source is None:
        return grammar
    if grammar.lexicon is None or grammar.own_rules:
        raise GrammarError(HAS_OWN_RULES if grammar.own_rules else TAKES_NO_OWN_RULES)
    own = read_own_rules(source, tag_set(grammar))
    return replace(grammar, own_rules=own, files=grammar.files + own.files)


def stored_source(own: Grammar) -> bytes:
    """What an artifact keeps of them, so that `explain` can still name their lines."""
    lines = [(0, line) for line in format_settings(own.settings)]
    lines += [(rule.origin.line or 0, line) for rule, line in commented_rules(own)]
    paths = (rule.origin.path for rule in own.rules)
    name = os.path.basename(next(filter(None, paths), "own rules"))
    return json.dumps({"name": name, "lines": lines}).encode()


def from_stored_source(data: bytes) -> Grammar:
    """Raises ValueError unless `stored_source` wrote it."""
    try:
        stored = json.loads(data)
        lines = [(int(number), str(text)) for number, text in stored["lines"]]
        return bare_list_of(lines, str(stored["name"]))
    except (LookupError, TypeError, OverflowError, RecursionError, GrammarError):
        raise ValueError from None
