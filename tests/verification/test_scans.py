"""Scans, borrowed entries and the newest shapes are proved, or refuted by a real sentence."""

import contextlib
import random
from dataclasses import replace

import pytest

from fst_tagger import BudgetError, compile_grammar, info, reference, verify
from fst_tagger.verification.abstraction import register
from fst_tagger.verification.testing import covering_batches
from fst_tagger.verification.testing.examination import Examination
from tests.random_grammars import EVERY_SETTING, random_scanning_grammar
from tests.support import grammar_of, with_settings

pytestmark = pytest.mark.filterwarnings("ignore::fst_tagger.GrammarWarning")
LEXICON = "ant A\nbee B\ncat C\ndog D\n"
COUNTING = (
    "scan s: none -> one if word[0] = cat\n"
    "scan s: one -> two if word[0] = dog\n"
    "scan s: two -> three if word[0] = cat\n"
    "A -> B if last[s] = three and tag[1] = B\n"
)


@pytest.fixture(params=["tests", "proof"])
def prove(request, monkeypatch):
    """Each has to find a difference without the other."""
    if request.param == "proof":
        monkeypatch.setattr(Examination, "run", lambda _: None)
    else:
        monkeypatch.setattr(
            "fst_tagger.verification.proving.proof.Proof.sentences", lambda _: iter(())
        )
    return request.param == "proof"


@pytest.mark.parametrize("seed", range(8))
def test_random_grammars_are_proved(seed):
    grammar = random_scanning_grammar(random.Random(seed), EVERY_SETTING[seed], 6)
    grammar = with_settings(grammar, unicode="18.0" if seed % 3 else "3.2")
    taggers = [compile_grammar(grammar)]
    with contextlib.suppress(BudgetError):
        taggers.append(compile_grammar(grammar, max_states=max(1, info(taggers[0])["states"] - 1)))
    for tagger in taggers:
        verdict = verify(grammar, tagger, prove=True)
        assert verdict.proved and "Warning" not in str(verdict), str(verdict)


@pytest.mark.parametrize("lexicon", [LEXICON, None])
def test_a_rule_that_needs_a_long_context_fires(lexicon):
    grammar = grammar_of(COUNTING, lexicon)
    report = str(verify(grammar, compile_grammar(grammar)))
    assert "Contextual rules: 1 of 1 fired" in report
    assert "Scans: 16 of 16 moves taken, in 4 states." in report


@pytest.mark.parametrize(
    "old, new, length",
    [
        ("two -> three if word[0] = cat", "two -> three if word[0] = cat or bee", 5),
        ("last[s] = three", "last[s] = two or three", 4),
        ("A -> B", "scan s: three -> none if word[0] = dog\nA -> B", 6),
        ("tag[1] = B", "tag[1] = B or D", 5),
    ],
)
def test_a_counterexample_sets_the_scans(prove, old, new, length):
    grammar, other = (grammar_of(text, LEXICON) for text in (COUNTING, COUNTING.replace(old, new)))
    for ours, theirs in (grammar, other), (other, grammar):
        words = verify(ours, compile_grammar(theirs), prove=prove).difference.words
        assert reference.tag(ours, words) != reference.tag(theirs, words)
        assert words[:2] == ("cat", "dog") and len(words) == length


def test_a_wrong_scan_is_found_when_the_arcs_are_sampled(prove, monkeypatch):
    monkeypatch.setattr(covering_batches, "_MOST_ARCS", 0)
    other = grammar_of("scan s: one -> three if word[0] = bee\n" + COUNTING, LEXICON)
    assert verify(grammar_of(COUNTING, LEXICON), compile_grammar(other), prove=prove).difference


def test_scans_that_only_one_side_has_are_found(prove):
    plain, scanning = grammar_of("", LEXICON), grammar_of(COUNTING, LEXICON)
    assert verify(plain, compile_grammar(scanning), prove=prove).difference
    assert verify(scanning, compile_grammar(plain), prove=prove).difference


def test_a_scan_that_no_rule_needs_changes_nothing():
    more = grammar_of("scan t: * -> x if word[0] = bee\n" + COUNTING, LEXICON)
    assert verify(more, compile_grammar(grammar_of(COUNTING, LEXICON)), prove=True).proved


def test_a_walk_that_is_cut_short_proves_nothing(monkeypatch):
    monkeypatch.setattr(register, "_MOST_PAIRS", 4)
    more = grammar_of("scan t: * -> x if word[0] = bee\n" + COUNTING, LEXICON)
    verdict = verify(grammar_of(COUNTING, LEXICON), compile_grammar(more), prove=True)
    assert not verdict.proved and "register is too unlike" in str(verdict)


def test_a_rule_for_values_that_never_meet_is_shown_to_be_dead():
    scans = "scan s: * -> x if word[0] = cat\nscan t: * -> y if word[0] = cat\n"
    grammar = grammar_of(scans + "A -> B if last[s] = x and last[t] = none", LEXICON)
    assert "can never fire" in str(verify(grammar, compile_grammar(grammar)))


CASES = grammar_of(
    "N -> P if shape[0] = upper\nN -> V if caseless[-1] = to\n"
    "P -> V if usual[0] = N and can[1] = P\n"
    "N -> S if shape[0] = currency\nN -> V if shape[-1] = emoji",
    "to T\nbush N V\nBush P\ngate N\nGate P V",
    "* -> N",
    settings="case-fallback = entry\ncase-tags = P\nrestriction = yes\nunicode = 18.0",
    headwords="Bush",
)


def test_borrowed_entries_and_the_newest_shapes_are_proved():
    verdict = verify(CASES, compile_grammar(CASES), prove=True)
    assert verdict.proved and "5 of 5 fired" in str(verdict)


@pytest.mark.parametrize(
    "other",
    [
        with_settings(CASES, case_tags=()),
        with_settings(CASES, case_tags=(), borrows_entry=False),
        replace(CASES, chosen_headwords=frozenset()),
        replace(CASES, rules=CASES.rules[:3] + CASES.rules[4:]),
        replace(CASES, rules=CASES.rules[:4]),
    ],
)
def test_another_view_of_unlisted_words_is_found(prove, other):
    assert verify(CASES, compile_grammar(other), prove=prove).difference


def test_another_version_of_unicode_is_found():
    new = grammar_of("", "fit V", "* -> N", settings="unicode = 18.0")
    assert verify(new, compile_grammar(with_settings(new, unicode="3.2"))).difference
