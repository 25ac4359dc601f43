"""The steps of learning a splitter, in order."""

from __future__ import annotations

from fst_tagger.grammar.model import Grammar, Splitter, in_normal_form
from fst_tagger.learn.splitter.gold import GoldText
from fst_tagger.learn.splitter.marks import marks_of
from fst_tagger.learn.splitter.multiwords import learn_multiwords
from fst_tagger.learn.splitter.rule_list import SETTINGS
from fst_tagger.learn.splitter.sentence_rules import learn_sentence_rules
from fst_tagger.learn.splitter.token_rules import TokenLearner


def learn_splitter(gold: GoldText) -> Splitter:
    marks = marks_of(gold)
    tokens = TokenLearner(gold, marks)
    start = Splitter(tokens.grammar(), Grammar(), learn_multiwords(gold))
    rules = learn_sentence_rules(Grammar(SETTINGS, splitter=start), gold, marks)
    # These come last, so that the sentence rules have met unknown abbreviations, as in new text.
    tokens.add_rare_abbreviations()
    return Splitter(in_normal_form(tokens.grammar()), in_normal_form(rules), start.multiwords)
