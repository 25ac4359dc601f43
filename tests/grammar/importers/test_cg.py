import random
import shutil

import pytest

from benchmarks.vislcg3 import cohort_stream, remaining
from fst_tagger import explain, read_grammar, reference, verify
from fst_tagger.errors import GrammarError, GrammarWarning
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
SETS += ["(<<<)", "(<<< A) OR (D)", "(*) - (<<<)", "F", "F OR (B)", "(*) - S", "M ∆ N"]


def imported(folder, rules, lexicon=LEXICON, **options):
    paths = files(folder, rules=rules, lexicon=lexicon)
    return import_cg(paths["rules"], lexicon=paths["lexicon"], **{"unknown": UNKNOWN} | options)


def random_set(chance):
    if chance.random() < 0.7:
        return chance.choice(SETS)
    parts = [chance.choice([*SETS, "M \\ N", "N ∩ M", "M \\ M"])]
    for _ in range(chance.randint(1, 3)):
        parts += chance.choice(["+", "-", "^", "OR"]), chance.choice(SETS)
    return " ".join(parts)


def random_context(chance):
    negation, care = chance.choice(["", "", "NOT "]), chance.choice(["", "", "C"])
    if chance.random() < 0.65:
        offset = chance.choice([-3, -2, -1, -1, -1, 0, 1, 1, 2, 3])
        return f"({negation}{offset}{care} {random_set(chance)})"
    position = chance.choice(["-1*", "*-1", "-1*", "-2*"])
    barrier = chance.choice(["", f" BARRIER {random_set(chance)}"])
    return f"({negation}{position}{care} {random_set(chance)}{barrier})"


def random_constraints(chance, count):
    lines = [chance.choice(['DELIMITERS = "<.>" "<!>" ;', "DELIMITERS = X ;", ""])]
    lines += ["LIST L = B (A X) ;", "SET S = L OR (C) ;", "SET F = (A) ^ (B) OR (C) + (D) ;"]
    lines += ["LIST M = A B <<< ;", "SET N = (B) OR (D) ;"]
    for _ in range(count):
        lines += ["SECTION"] * (chance.random() < 0.4)
        contexts = " ".join(
            random_context(chance) for _ in range(chance.choice([0, 1, 1, 1, 2, 2, 3]))
        )
        action = chance.choice(["SELECT", "REMOVE", "REMOVE", '"<abc>" REMOVE'])
        lines.append(f"{action} {random_set(chance)} IF {contexts} ;")
    return "\n".join(lines) + "\n"


def random_import(chance, folder, count):
    while True:
        try:
            return imported(folder, random_constraints(chance, count))
        except GrammarError as error:
            assert all("own changes" in row for row in error.cause.splitlines()[1:])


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
        ('DELIMITERS = "<.>" ; REMOVE (A) IF (1 (<<<)) ;', "ab ab . ab ab", "A|B B D B A|B"),
        ("SELECT (A) - (X) OR (B) + (X) ;", "x", "B+X|A"),
        ("SELECT (B) ^ (X) OR (A) ;", "x", "A"),
        ("LIST M = A B ; LIST N = B C ; SELECT M ∆ N ; REMOVE M ∩ N ;", "abc ab", "A|C A"),
        ('LIST Unused = "be" ; SUBREADINGS = LTR ;\nREMOVE (A)\nREMOVE (B) ;', "abc", "C"),
        ('DELIMITERS = "<.>" ; REMOVE (A) IF (-*1 (C)) (1 _S_DELIMITERS_) ;', "c ab .", "C B D"),
        ("SECTION\nREMOVE (A) ;\nMAPPINGS\nREMOVE (B) ;", "ab", "A"),
        ("SECTION\nREMOVE (A) (1C (B)) ;\nSECTION\nREMOVE (X) ;", "ab ab ab b", "A|B B B B"),
    ],
)
def test_meaning(rules, words, tags, tmp_path):
    assert reference.tag(imported(tmp_path, rules), words.split()) == tags.split()
    if shutil.which("vislcg3"):
        stream = cohort_stream([words.split()], READINGS.get)
        assert remaining(tmp_path / "rules", stream) == tags.split()


def test_soft_delimiters_change_nothing_within_300_words(tmp_path):
    with pytest.warns(GrammarWarning, match="rules:1: warning: SOFT-DELIMITERS.*300 words"):
        grammar = imported(tmp_path, 'SOFT-DELIMITERS = "<.>" "be" ;\nREMOVE (A) IF (-1 (D)) ;')
    words = [".", "ab"] * 150
    assert reference.tag(grammar, words) == ["D", "B"] * 150
    if shutil.which("vislcg3"):
        stream = cohort_stream([words], READINGS.get)
        assert remaining(tmp_path / "rules", stream) == ["D", "B"] * 150


def test_sets_that_share_their_parts_are_not_expanded(tmp_path):
    sets = "".join(f"SET S{n + 1} = S{n} + S{n} OR S{n} - (C) ;\n" for n in range(80))
    assert reference.tag(imported(tmp_path, f"LIST S0 = A ; {sets} REMOVE S80 ;"), ["ab"]) == ["B"]


def test_one_tag_is_the_first_that_remains(tmp_path):
    grammar = imported(tmp_path, "REMOVE (C) ;", one_tag=True)
    assert reference.tag(grammar, ["cbad", "unlisted"]) == ["B", "B"]


@pytest.mark.parametrize(
    "statement, named",
    [
        ("MAP (@X) (A) ;", "`MAP`"),
        ("AFTER-SECTIONS", "`AFTER-SECTIONS`"),
        ("SELECT (A) IF (1* (B)) ;", "a scan to the right"),
        ("SELECT (A) IF (-1** (B)) ;", "`-1**`"),
        ("SELECT (A) IF (@1 (B)) ;", "`@1`"),
        ("SELECT (A) IF (NEGATE 1 (B)) ;", "`NEGATE`"),
        ("SELECT (A) IF (1 (B) LINK 1 (C)) ;", "`LINK`"),
        ("SELECT (A) IF (-1* (B) CBARRIER (C)) ;", "`CBARRIER`"),
        ("SELECT (A B) \\ (B) ;", "`\\` on more than lists of single tags"),
        ("LIST L = A ; SELECT $$L ;", "unification"),
        ("LIST L = A ; LIST L += B ;", "`+=`"),
        ("LIST L = A ; LIST L = B ;", "defined already"),
        ("SELECT Noun ;", "no set"),
        ("SELECT (A) IF (1 (B) BARRIER (C)) ;", "`BARRIER`"),
        ("SELECT (A) IF (p (B)) ;", "tree"),
        ("SELECT (A) IF (-1/1 (B)) ;", "sub-readings"),
        ("SELECT (A) IF (T:np) ;", "template"),
        ("SELECT (A) IF ((1 (B)) OR (2 (B))) ;", "choice of tests"),
        ("WITH (A) { REMOVE (A) ; SELECT (A) IF (1* (B)) ; } ;", "`WITH`"),
        ("LIST L = (A ; SELECT L ;", "where a tag belongs"),
        pytest.param("SELECT (A) IF " + "(" * 2000 + ";", "100 levels", id="brackets"),
        ("SELECT (A *) ;", "`*`"),
        ("REMOVE UNSAFE (A) ;", "`UNSAFE`"),
        ('SELECT ("be") ;', "base form"),
        ('SELECT ("<a.*>"r) ;', "pattern"),
        ("SELECT (A) IF (11 (B)) ;", "limit of 10"),
        ("SELECT (A) IF (-5 (B)) (5 (B)) ;", "limit of 8 tests"),
        ("REMOVE (A) IF (-2* (A)) ;", "own changes"),
        ("SELECT (A) IF (1 (B)", "file ends"),
    ],
)
def test_the_rest_is_refused_by_name_and_line(statement, named, tmp_path):
    with pytest.raises(GrammarError) as refusal:
        imported(tmp_path, f"# a comment\n{statement}\n")
    rows = refusal.value.cause.splitlines()[1:]
    assert any(named in row for row in rows) and (len(rows) == 1 or "levels" in named)
    assert (refusal.value.path, refusal.value.line) == (str(tmp_path / "rules"), 2)


def test_one_message_counts_all_that_is_lacking(tmp_path):
    rules = """LIST Be = "be" "is" ;
        LIST Unused = "have" ".*"r ;
        MAP (@X) (A) IF (1 Be) ;
        SELECT (A) IF (1* Be LINK 1 (B) LINK 1 Be) ;
        SELECT (A) IF (1 (B) ;
        REMOVE (A) IF (-2* (A)) ;
        SELECT (A) IF (-5 (B)) (5 (B)) ;
        map (@Y) (B) ;
        REMOVE (A) IF (NOT 1 ("go") LINK 1 (B)) ;
        REMOVE (B) IF (-3* (B)) ;
    """
    with pytest.raises(GrammarError) as refusal:
        imported(tmp_path, rules)
    assert [row.split(";")[0] for row in refusal.value.cause.split("\n  ")[1:]] == [
        'a base form: 3 times, first on line 1 as `"be"`',
        "`LINK`: 3 times, first on line 4",
        "the statement `MAP`: 2 times, first on line 3",
        "a rule whose own changes alter a scan not from -1, or a scan and another test: "
        "2 times, first on line 6",
        "a scan to the right: once, on line 4 as `1*`",
        "something else where `)` belongs: once, on line 5 as `",
        "a rule that reaches past the limit of 8 tests: once, on line 7",
    ]


@pytest.mark.parametrize("seed", range(4))
def test_any_jumble_of_tokens_is_imported_or_refused(seed, tmp_path):
    chance = random.Random(seed)
    for _ in range(40):
        tokens = random_constraints(chance, 2).replace("\n", " \n ").split(" ")
        for _ in range(3):
            tokens[chance.randrange(len(tokens))] = chance.choice([*tokens, "", "(", ")", '"'])
        try:
            imported(tmp_path, " ".join(tokens[: chance.randint(len(tokens) // 2, len(tokens))]))
        except GrammarError as error:
            assert error.line and " on line " in error.cause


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
