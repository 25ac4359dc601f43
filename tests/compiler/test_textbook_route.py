"""A second opinion: compose the local extensions in pynini, and determinize last."""

import random

import pynini
import pytest

from fst_tagger.compiler.fsts import arcs_by_label, build_fst, final_states
from fst_tagger.compiler.local_extension import local_extension
from fst_tagger.compiler.rule_transducer import (
    FIRE,
    context_conditions,
    is_void,
    outline_of,
    rule_transducer,
)
from fst_tagger.grammar.model import Grammar, Settings
from tests.random_grammars import TAGS, all_sentences, random_rules
from tests.support import grammar_of, retag, tagger_of


def over_tags(rule, settings):
    """The rule's local extension, relabelled from its classes to tags."""
    outline = outline_of(rule, settings)
    extension = local_extension(rule_transducer(outline), outline)
    table, finals = arcs_by_label(extension), final_states(extension)

    def arcs(state):
        for tag in TAGS + "#":
            passed = [tag == rule.old and not is_void(rule)]
            passed += [tag in condition.values for condition in context_conditions(rule)]
            token = sum(bit << place for place, bit in enumerate(passed))
            for written, target in table[state].get(
                1 + (outline.edge_class if tag == "#" else token), ()
            ):
                yield ord(tag), ord(rule.new if written == FIRE else tag), target

    return build_fst(extension.start(), arcs, finals.__contains__)


def assert_same(grammar, transducer):
    tagger = tagger_of(grammar, "c")
    for tags in all_sentences(TAGS, 5):
        expected = pynini.compose(f"###{''.join(tags)}###", transducer).string().strip("#")
        assert retag(tagger, " ".join(tags)).replace(" ", "") == expected


@pytest.mark.parametrize("immediate", [False, True])
@pytest.mark.parametrize("seed", range(8))
def test_compose_first_and_determinize_last(seed, immediate):
    settings = Settings(immediate=immediate, visible_edge=seed % 2 == 0)
    grammar = Grammar(settings, random_rules(random.Random(seed), 3))
    whole = pynini.union(*TAGS, "#").closure().optimize()
    for rule in grammar.rules:
        whole = pynini.compose(whole, over_tags(rule, settings).arcsort())
    assert_same(grammar, pynini.determinize(whole))


@pytest.mark.parametrize("effect, direction", [("immediate", "ltr"), ("delayed", "sim")])
def test_against_pyninis_own_rewrite_rules(effect, direction):
    rules = [("A", "B", "A", "A"), ("B", "C", "C", "A"), ("C", "A", "C", "B"), ("A", "C", "B", "B")]
    text = "".join("{} -> {} if tag[-1] = {} and tag[1] = {}\n".format(*rule) for rule in rules)
    whole = any_tags = pynini.union(*TAGS, "#").closure().optimize()
    for old, new, left, right in rules:
        whole @= pynini.cdrewrite(
            pynini.cross(old, new), left, right, any_tags, direction=direction
        )
    assert_same(grammar_of(text, settings=f"effect = {effect}"), whole.optimize())
