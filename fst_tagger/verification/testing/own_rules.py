"""Sentences on which a model's own rules have something to do."""

from __future__ import annotations

from random import Random

from fst_tagger.grammar.model import Grammar
from fst_tagger.verification.samples import Sample, Sentence

_SENTENCES, _LONGEST = 400, 12


def sentences_for_own_rules(grammar: Grammar, own: Grammar) -> list[Sentence]:
    """Half the words are those that the rules name. The others are of every start tag alike."""
    by_tag: dict[str, list[str]] = {}
    for word, entry in sorted((grammar.lexicon or {}).items()):
        by_tag.setdefault(entry.tags[0], []).append(word)
    tests = (test for test in own.conditions if test.attribute in ("word", "suffix"))
    named = sorted({value for test in tests for value in test.values if isinstance(value, str)})
    groups = list(by_tag.values()) or [["word"]]
    groups += [named] * len(groups) * bool(named)
    chance = Random(0)
    return [
        tuple(Sample(chance.choice(chance.choice(groups))) for _ in range(length))
        for length in chance.choices(range(1, _LONGEST), k=_SENTENCES)
    ]
