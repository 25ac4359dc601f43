"""Drop the learned rules that take a name for a common word on too little evidence.

Chat and headings capitalise many common words, so the learner finds that `NNP -> JJ` before a noun
is right a little more often than not. In edited text it breaks `the Big Board`. A test of letter
case would tell the two apart, but costs the machine megabytes.
"""

from __future__ import annotations

from dataclasses import replace

from fst_tagger.grammar.model import Grammar
from fst_tagger.grammar.rules import EDGE, Rule


def without_weak_name_rules(grammar: Grammar) -> Grammar:
    return replace(grammar, rules=tuple(rule for rule in grammar.rules if not _is_weak(rule)))


def _is_weak(rule: Rule) -> bool:
    """It goes by a share, and names neither a neighbouring word nor the sentence's edge."""
    tested = {test.attribute for test in rule.conditions}
    at_edge = any(EDGE in test.values for test in rule.conditions)
    is_broad = "share" in tested and "caseless" not in tested and not at_edge
    return is_broad and rule.old == "NNP" and rule.new in ("NN", "JJ")
