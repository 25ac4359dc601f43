"""Drop the learned rules that have nothing to do in the finished grammar.

Rules are learned with parts of the lexicon held out, so some mend only faults that the whole
lexicon never makes. A rule that fires on some sentence is not one that `verify` calls dead.
"""

from __future__ import annotations

from dataclasses import replace

from fst_tagger import compile_grammar, reference
from fst_tagger.compiler.guesser import CompiledGuesser
from fst_tagger.grammar.attributes import TokenFacts
from fst_tagger.grammar.model import Grammar, unlisted_token
from fst_tagger.learn.contextual import RuleLearner
from fst_tagger.learn.text import TaggedText
from fst_tagger.progress import silent
from fst_tagger.verification.abstraction.tables import Artifact
from fst_tagger.verification.abstraction.vocabulary import Vocabulary


def without_idle_rules(grammar: Grammar, text: TaggedText) -> Grammar:
    """Keeps the contextual and k-best rules that fire in the text, and the guesser's that can."""
    guess, settings = CompiledGuesser(grammar).guess, grammar.settings

    def look_up(word: str) -> TokenFacts:
        if settings.characters.lowercase(word) in grammar.headwords:
            return reference.look_up(grammar, word)
        return unlisted_token(word, guess(word), "guesser", settings)

    tokens = list(map(look_up, text.words))
    times = iter(RuleLearner(grammar, text, tokens, text.word, (), silent).times_fired)
    rules = tuple(rule for rule in grammar.rules if next(times))
    k_best = tuple(rule for rule in grammar.k_best if next(times))

    start = replace(grammar, rules=(), k_best=(), scans=())
    dead = set(map(id, Vocabulary(start, Artifact(compile_grammar(start))).dead_guesser_rules))
    guesser = tuple(rule for rule in grammar.guesser if id(rule) not in dead)
    return replace(grammar, rules=rules, k_best=k_best, guesser=guesser)
