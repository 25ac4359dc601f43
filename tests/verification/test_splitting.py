"""`verify` finds a fault in any part of a learned splitter."""

from dataclasses import replace

import pytest

from fst_tagger import compile_grammar, verify
from fst_tagger.runtime.pure_splitter import PureSplitter
from tests.random_splitters import GERMAN, german


@pytest.fixture(scope="module")
def tagger():
    return compile_grammar(german())


def test_both_lists_are_proved(tagger):
    verdict = verify(german(), tagger, prove=True)
    assert verdict.proved
    assert "The token rules: proved." in str(verdict)
    assert "The sentence rules: proved." in str(verdict)


@pytest.mark.parametrize(
    ("part", "line", "report"),
    [
        ("token-rules", "* -> join if word[0] = -", "In the token rules:"),
        ("sentence-rules", "* -> first if word[-1] = ?", "In the sentence rules:"),
        ("multiwords", "zum -> zu dem", "('zu', 'dem')"),
        ("multiwords", "suffix erse -> erse", "the table of multiword tokens"),
    ],
)
def test_one_more_line_on_either_side_is_found(tagger, part, line, report):
    other = german(**{part: GERMAN[part] + line})
    for verdict in verify(other, tagger), verify(german(), compile_grammar(other)):
        assert not verdict and report in str(verdict)


def test_a_missing_splitter_is_found(tagger):
    english = replace(german(), splitter=None)
    assert str(verify(english, tagger)).startswith("The artifact has a learned splitter")
    assert str(verify(german(), compile_grammar(english))).startswith("The grammar has a learned")


def test_a_corpus_is_also_read_as_raw_text(tagger, tmp_path):
    other = german(**{"token-rules": GERMAN["token-rules"] + "* -> join if word[-1] = haus"})
    (corpus := tmp_path / "corpus").write_text("in/ADP dem/DET Haus/NOUN ,/PUNCT da/NOUN\n")
    assert verify(german(), tagger, corpus=corpus)
    assert "text:      'Haus,'" in str(verify(other, tagger, corpus=corpus))


def test_a_fault_of_a_runtime_is_found_and_cut_down(tagger, monkeypatch):
    monkeypatch.setattr(PureSplitter, "_token", lambda _, text, unit, tag: (*unit[:2], ()))
    verdict = verify(german(), tagger)
    assert not verdict and "in the python runtime" in str(verdict)
    assert len(verdict.difference.words[0]) < 6
