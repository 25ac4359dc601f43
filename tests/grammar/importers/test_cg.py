import random
import shutil

import pytest

from benchmarks.vislcg3 import cohort_stream, remaining
from fst_tagger import explain, read_grammar, reference, verify
from fst_tagger.errors import GrammarError
from fst_tagger.grammar.checks import find_slips
from fst_tagger.grammar.importers.cg.importing import import_cg
from fst_tagger.grammar.write import write_grammar
from tests.support import ROOT, files, tagger_of

needs_vislcg3 = pytest.mark.skipif(not shutil.which("vislcg3"), reason="cg3 is not installed")

EXAMPLE = ROOT / "examples" / "constraints"
READINGS = {word: list(word.upper()) for word in "a b c d ab ba bc cd ad abc dca cbad".split()}
READINGS |= {".": ["D"], "!": ["A", "C"], "x": ["A X", "B X", "A"]}
LEXICON = "".join(f"""{w} "{'" "'.join(tags)}"\n""" for w, tags in READINGS.items())
UNKNOWN = ["B", "D"]
WORDS = [*READINGS, "named", "unnamed"]
SETS = ["(A)", "(B)", "(C)", "(D)"] * 3 + ["L", "S", "(A) OR (D)", "(A X)", "(*)", "(>>>) OR (B)"]
SETS += ['("<ab>")', '("<named>" B) or (C)', "(*) OR (B)"]


def imported(folder, rules, lexicon=LEXICON, **options):
    paths = files(folder, rules=rules, lexicon=lexicon)
    return import_cg(paths["rules"], lexicon=paths["lexicon"], **{"unknown": UNKNOWN} | options)


def random_context(chance):
    negation, care = chance.choice(["", "", "NOT "]), chance.choice(["", "", "C"])
    if chance.random() < 0.65:
        offset = chance.choice([-3, -2, -1, -1, -1, 0, 1, 1, 2, 3])
        return f"({negation}{offset}{care} {chance.choice(SETS)})"
    position = chance.choice(["-1*", "*-1", "-1*", "-2*"])
    barrier = chance.choice(["", f" BARRIER {chance.choice(SETS)}"])
    return f"({negation}{position}{care} {chance.choice(SETS)}{barrier})"


def random_constraints(chance, count):
    lines = [chance.choice(['DELIMITERS = "<.>" "<!>" ;', "DELIMITERS = X ;", ""])]
    lines += ["LIST L = B (A X) ;", "SET S = L OR (C) ;"]
    for _ in range(count):
        lines += ["SECTION"] * (chance.random() < 0.4)
        contexts = " ".join(
            random_context(chance) for _ in range(chance.choice([0, 1, 1, 1, 2, 2, 3]))
        )
        action = chance.choice(["SELECT", "REMOVE", "REMOVE", '"<abc>" REMOVE'])
        lines.append(f"{action} {chance.choice(SETS)} IF {contexts} ;")
    return "\n".join(lines) + "\n"


def random_import(chance, folder, count):
    while True:
        try:
            return imported(folder, random_constraints(chance, count))
        except GrammarError as error:
            assert "own changes" in error.cause


def check_against_vislcg3(chance, folder, tag):
    sentences = [chance.choices(WORDS, k=chance.randint(1, 12)) for _ in range(60)]
    stream = cohort_stream(sentences, lambda word: READINGS.get(word, UNKNOWN))
    theirs = iter(remaining(folder / "rules", stream))
    for words in sentences:
        assert tag(words) == [next(theirs) for _ in words], (words, (folder / "rules").read_text())


@needs_vislcg3
@pytest.mark.parametrize("seed", range(60))
def test_random_grammars_leave_what_vislcg3_leaves(seed, tmp_path):
    chance = random.Random(seed)
    grammar = random_import(chance, tmp_path, 1 + seed % 4)
    assert not list(find_slips(grammar))
    check_against_vislcg3(chance, tmp_path, lambda words: reference.tag(grammar, words))


@needs_vislcg3
@pytest.mark.parametrize("seed", range(100, 104))
def test_so_do_their_proved_machines(seed, tmp_path):
    chance = random.Random(seed)
    write_grammar(random_import(chance, tmp_path, 2), tmp_path / "grammar")
    grammar = read_grammar(tmp_path / "grammar")
    tagger = tagger_of(grammar, "c")
    check_against_vislcg3(chance, tmp_path, tagger.tags)
    assert verify(grammar, tagger, prove=True).proved


@pytest.mark.parametrize(
    "rules, words, tags",
    [
        ("REMOVE (A) OR (B) ;", "ab abc", "A|B C"),
        ("REMOVE (A) IF (-1 (A)) ;", "ab abc ad ab", "A|B B|C A|D B"),
        ("REMOVE (A) IF (-1* (A) BARRIER (D)) ;", "a c ab ad ab", "A C B D A|B"),
        ("REMOVE (A) IF (NOT 1C (B)) ;", "ad ba ad ab", "A|D B D B"),
        ('DELIMITERS = "<.>" ; REMOVE (A) IF (-1 (>>>)) ;', "ab ab . ab", "B A|B D B"),
        ("SECTION\nREMOVE (A) (1C (B)) ;\nSECTION\nREMOVE (X) ;", "ab ab ab b", "A|B B B B"),
    ],
)
def test_meaning(rules, words, tags, tmp_path):
    assert reference.tag(imported(tmp_path, rules), words.split()) == tags.split()


def test_one_tag_is_the_first_that_remains(tmp_path):
    grammar = imported(tmp_path, "REMOVE (C) ;", one_tag=True)
    assert reference.tag(grammar, ["cbad", "unlisted"]) == ["B", "B"]


@pytest.mark.parametrize(
    "statement, named",
    [
        ("MAP (@X) (A) ;", "`MAP`"),
        ("AFTER-SECTIONS", "`AFTER-SECTIONS`"),
        ("SELECT (A) IF (1* (B)) ;", "`1*` scans to the right"),
        ("SELECT (A) IF (-1** (B)) ;", "`-1**`"),
        ("SELECT (A) IF (@1 (B)) ;", "`@1`"),
        ("SELECT (A) IF (NEGATE 1 (B)) ;", "`NEGATE`"),
        ("SELECT (A) IF (1 (B) LINK 1 (C)) ;", "`LINK`"),
        ("SELECT (A) IF (-1* (B) CBARRIER (C)) ;", "`CBARRIER`"),
        ("SELECT (A) - (B) ;", "`-`"),
        ("SELECT (A *) ;", "`*`"),
        ("REMOVE UNSAFE (A) ;", "`UNSAFE`"),
        ('SELECT ("be") ;', "base form"),
        ('SELECT ("<a.*>"r) ;', "pattern"),
        ("SELECT (A) IF (1 (<<<)) ;", "`<<<`"),
        ("SELECT (A) IF (11 (B)) ;", "limit of 10"),
        ("SELECT (A) IF (-5 (B)) (5 (B)) ;", "limit of 8 tests"),
        ("REMOVE (A) IF (-2* (A)) ;", "own changes"),
        ("SELECT (A) IF (1 (B)", "file ends"),
    ],
)
def test_the_rest_is_refused_by_name_and_line(statement, named, tmp_path):
    with pytest.raises(GrammarError) as refusal:
        imported(tmp_path, f"# a comment\n{statement}\n")
    assert named in refusal.value.cause
    assert (refusal.value.path, refusal.value.line) == (str(tmp_path / "rules"), 2)


def test_a_tag_that_looks_like_a_set_is_refused(tmp_path):
    with pytest.raises(GrammarError, match=r"lexicon:2: .*rename `A\|B`"):
        imported(tmp_path, "", "a A\nb A|B\n")
    with pytest.raises(GrammarError, match="would print alike"):
        imported(tmp_path, "", 'a "A B"\nb A+B\n')


@needs_vislcg3
def test_the_example_leaves_what_vislcg3_leaves():
    lines = (EXAMPLE / "lexicon.txt").read_text().splitlines()
    readings = {word: tags for word, *tags in map(str.split, lines)}
    words = random.Random(0).choices(list(readings), k=1500)
    tagger = tagger_of(import_cg(EXAMPLE / "english.cg", lexicon=EXAMPLE / "lexicon.txt"), "c")
    assert tagger.tags(words) == remaining(
        EXAMPLE / "english.cg", cohort_stream([words], readings.get)
    )


def test_explain_shows_the_constraint_and_its_line(tmp_path):
    grammar = import_cg(EXAMPLE / "english.cg", lexicon=EXAMPLE / "lexicon.txt")
    write_grammar(grammar, tmp_path / "english")
    steps = explain("she has never worked".split(), tmp_path / "english")[-1].steps
    assert [step.source for step in steps] == ["lexicon", "rule"]
    assert steps[1].reason.startswith("from english.cg:17: SELECT (VBN) IF (-1* Have BARRIER")
