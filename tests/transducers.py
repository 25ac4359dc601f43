"""Run exported transducers as docs/using/exports.md says."""

import re

import pytest

from fst_tagger import BudgetError, compile_grammar

pynini = pytest.importorskip("pynini")


def transduce(fst, names):
    string = pynini.accep(" ".join(names), token_type=fst.input_symbols())
    return pynini.compose(string, fst).string(token_type=fst.output_symbols()).split()


def patched(labels):
    tags = []
    for label in labels:
        tag, *patches = re.split(r"<-(\d+)>", label)
        for distance, new in zip(patches[0::2], patches[1::2], strict=True):
            tags[-int(distance)] = new
        tags.append(tag)
    assert tags.pop() == "</s>"
    return tags


def in_stages(grammar):
    """Compiled under the smallest budget that every rule fits."""
    for budget in (4, 8, 16, 32, 64, 1000):
        try:
            return compile_grammar(grammar, max_states=budget)
        except BudgetError:
            continue
