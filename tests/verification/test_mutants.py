"""Plain `verify` catches an artifact with one wrong entry, if any sentence can show it.

A mutant has a valid checksum and the right fingerprint. Brute force or the proof says whether it
can be told from the original. The tests that it meets have no compiler to call.
"""

import random
from array import array
from dataclasses import replace
from itertools import islice

import pytest

from fst_tagger import compile_grammar, read_grammar, verify
from fst_tagger.artifact.image import Patterns, from_bytes, to_bytes
from fst_tagger.pipeline.tagger import core_of, open_image
from fst_tagger.runtime.pure import PureEngine
from fst_tagger.verification.proving import proof
from fst_tagger.verification.testing import calls, covering_batches, examination
from tests.random_grammars import all_sentences
from tests.support import DATA, grammar_of, needs_data

RULES = (
    "A -> B if tag[1] = C and tag[2] = A\n"
    "C -> A if tag[-2] = B\n"
    "B -> C if tag[-1] = A and tag[1] = EDGE\n"
    "A -> C if word[-1] = cat and suffix[0] = s\n"
)
LEXICON = "ant A B\nbee B C\ncat C A\ncow C\n"
GUESSER = "* -> A\nA -> B if suffix = ing\nA -> C if prefix = un\n"
WORDS = ("ant", "bee", "cat", "cow", "wug", "wugs", "wuging", "unwug", "unwugs")
SCANNING = (
    "scan s: none -> x if start[0] = C\n"
    "scan s: x -> y if word[0] = bee\n"
    "scan s: * -> none if word[0] = cow\n"
    "scan t: none -> odd if start[0] = A\n"
    "scan t: odd -> none if start[0] = A\n"
    "A -> B if last[s] = y and tag[-1] = B\n"
    "C -> A if last[t] = odd and tag[1] = C\n"
    "B -> C if last[s] = x and last[t] = none\n"
)
# A section of the scans, the first of the items to change and the step between them, and the bits.
SCAN_FAULTS = {
    "next state": ("next", 0, 1, -1),
    "offset": ("choices", 0, 1, -1),
    "variant": ("kinds", 0, 2, -1),
    "move": ("kinds", 1, 2, 0xFFFF),
    "choice": ("kinds", 1, 2, ~0xFFFF),
}


@pytest.fixture(scope="module")
def grammar():
    return grammar_of(RULES, LEXICON, GUESSER, "restriction = yes")


@pytest.fixture(scope="module")
def image(grammar):
    return image_of(grammar)


def image_of(grammar):
    return from_bytes(core_of(compile_grammar(grammar)).artifact())


def mutant(image, fault, chance):
    def changed(part, name, at, value):
        old = getattr(part, name)
        values = array(memoryview(old).format, old)
        values[at] = value
        return part._replace(**{name: values})

    stage, tag = image.stages[0], chance.randrange(1, len(image.general.tag_starts) - 1)
    arc, other = (chance.randrange(1, len(stage.arcs) // 4) for _ in range(2))
    if fault == "lexicon":
        slots = image.words.slots
        used = [at for at in range(1, len(slots), 2) if slots[at] >> 40 & 0xFF < 254]
        at, source = chance.sample(used, 2)
        entry = slots[at] & (1 << 48) - 1 | slots[source] >> 48 << 48
        return image._replace(words=changed(image.words, "slots", at, entry))
    if fault == "guess":
        at = chance.randrange(len(image.guesser.new_tags))
        return image._replace(guesser=changed(image.guesser, "new_tags", at, tag))
    if fault in SCAN_FAULTS:
        name, start, step, mask = SCAN_FAULTS[fault]
        words = getattr(image.scans, name)
        at, source = (chance.randrange(start, len(words), step) for _ in range(2))
        word = words[at] & ~mask | words[source] & mask
        return image._replace(scans=changed(image.scans, name, at, word))
    if fault == "arc":
        at = chance.choice([at for at, number in enumerate(stage.segments) if number])
        stage = changed(stage, "segments", at, other)
    elif fault == "target":
        for field, mask in (0, -1), (1, -1), (3, 0xFFFF):
            word = stage.arcs[4 * arc + field] & ~mask | stage.arcs[4 * other + field] & mask
            stage = changed(stage, "arcs", 4 * arc + field, word)
    elif fault == "draft":
        stage = changed(stage, "arcs", 4 * arc + 3, stage.arcs[4 * arc + 3] & 0xFFFF | tag << 16)
    elif fault == "patch list":
        stage = changed(stage, "arcs", 4 * arc + 2, stage.arcs[4 * other + 2])
    else:
        at = chance.choice([at for at, patch in enumerate(stage.patches) if patch])
        stage = changed(stage, "patches", at, stage.patches[at] & ~0xFFFF | tag)
    return image._replace(stages=[stage])


def is_caught(grammar, tagger, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(proof.Proof, "sentences", lambda _: iter(()))
        return verify(grammar, tagger).difference is not None


@pytest.mark.parametrize(
    "fault", ["arc", "target", "draft", "patch", "patch list", "lexicon", "guess"]
)
def test_what_brute_force_tells_apart_is_caught(grammar, image, fault, monkeypatch):
    chance, sentences = random.Random(fault), list(all_sentences(WORDS, 4))
    right, told_apart = open_image(to_bytes(image)).tag_sents(sentences), 0
    for _ in range(8):
        tagger = open_image(to_bytes(mutant(image, fault, chance)))
        if tagger.tag_sents(sentences) != right:
            told_apart += 1
            assert is_caught(grammar, tagger, monkeypatch)
    assert told_apart


@pytest.mark.parametrize("fault", [*SCAN_FAULTS, "arc", "target", "lexicon"])
def test_a_mutant_with_scans_is_caught_and_never_proved(fault, monkeypatch):
    grammar = grammar_of(SCANNING, LEXICON, GUESSER, "restriction = yes")
    image, chance, sentences = image_of(grammar), random.Random(fault), all_sentences(WORDS[:5], 5)
    sentences = chance.sample(list(sentences), 3000)
    right = open_image(to_bytes(image)).tag_sents(sentences)
    taggers = (open_image(to_bytes(mutant(image, fault, chance))) for _ in range(60))
    told_apart = list(islice((t for t in taggers if t.tag_sents(sentences) != right), 6))
    assert len(told_apart) == 6
    for tagger in told_apart:
        assert is_caught(grammar, tagger, monkeypatch)
        with monkeypatch.context() as patch:
            patch.setattr(examination.Examination, "run", lambda _: None)
            assert not verify(grammar, tagger, prove=True)


@needs_data
@pytest.mark.parametrize("fault", ["arc", "target", "draft", "patch", "patch list"])
def test_what_the_proof_refutes_in_90_of_brills_rules_is_caught(fault, monkeypatch):
    whole = read_grammar(DATA / "brill-1.14" / "CONTEXTUALRULEFILE.WSJ.NOLEX")
    grammar, chance, caught = replace(whole, rules=whole.rules[:90]), random.Random(fault), 0
    image = image_of(grammar)
    for _ in range(2):
        tagger = open_image(to_bytes(mutant(image, fault, chance)))
        if is_caught(grammar, tagger, monkeypatch):
            caught += 1
            continue
        with monkeypatch.context() as patch:
            patch.setattr(examination.Examination, "run", lambda _: None)
            assert verify(grammar, tagger, prove=True).difference is None
    assert caught


def test_the_original_passes_without_the_compiler(grammar, image, monkeypatch):
    monkeypatch.delattr(proof, "prefix_machines")
    verdict = verify(grammar, open_image(to_bytes(image)))
    assert verdict and "each with suffixes" in str(verdict) and "--prove" not in str(verdict)


def test_past_the_budget_it_samples_and_says_so(grammar, image, monkeypatch):
    monkeypatch.setattr(covering_batches, "_MOST_ARCS", 0)
    report = str(verify(grammar, open_image(to_bytes(image))))
    assert "arcs taken (" in report and "sampled. Add --prove" in report
    wrong = open_image(
        to_bytes(
            image._replace(
                stages=[image.stages[0]._replace(patches=[0] * len(image.stages[0].patches))]
            )
        )
    )
    assert is_caught(grammar, wrong, monkeypatch)


def test_a_fault_in_large_batches_alone_is_named(grammar, image):
    tagger = open_image(to_bytes(image))
    honest = tagger.tag_sents

    def faulty(sentences):
        tagged = honest(sentences)
        if sum(map(len, tagged)) > 1 << 15:
            tagged[-1][-1] = tagged[-1][-1][0], "Z"
        return tagged

    tagger.tag_sents = faulty
    assert "tag_sents(), among" in verify(grammar, tagger).difference.note


def test_a_fault_in_one_format_of_the_command_is_named(grammar, image, monkeypatch):
    honest = calls.tag_file

    def faulty(core, path, write, **options):
        wrong = (options["input"], options["output"]) == ("vertical", "tsv")
        old = b"\tB" if wrong else b"\tA"
        honest(core, path, lambda block: write(bytes(block).replace(old, b"\tA")), **options)

    monkeypatch.setattr(calls, "tag_file", faulty)
    difference = verify(grammar, open_image(to_bytes(image))).difference
    assert "--input vertical --output tsv" in difference.note and "B" in difference.reference


def test_a_fault_in_the_other_runtime_is_named(grammar, image, monkeypatch):
    monkeypatch.setattr(PureEngine, "walk", lambda _, kinds: [1] * len(kinds))
    assert "Python runtime" in verify(grammar, open_image(to_bytes(image))).difference.note


def test_another_version_of_unicode_is_named_as_a_cause():
    ours, theirs = (grammar_of("", "a A", f"* -> A\nA -> {t} if pattern = \\d") for t in "BC")
    old = image_of(theirs)._replace(patterns=Patterns([13, 0, 0]))
    assert "Unicode 13.0.0" in str(verify(ours, open_image(to_bytes(old))))


def test_a_bare_lists_counterexample_has_ordinary_words():
    grammar, other = grammar_of("A -> B if tag[1] = C\n"), grammar_of("A -> B if tag[2] = C\n")
    assert verify(grammar, compile_grammar(other)).difference.words == ("word", "word")
