"""`verify` covers an artifact, passes whatever behaves alike, and catches one small change."""

from dataclasses import replace

import pytest

from fst_tagger import compile_grammar, info, read_grammar, reference, verify
from fst_tagger.artifact.image import from_bytes, to_bytes
from fst_tagger.pipeline.tagger import core_of, open_image
from tests.support import CHAPMAN, CHAPMAN_FST, grammar_of, run, tagger_of, write_folder

pytestmark = pytest.mark.filterwarnings("ignore::fst_tagger.GrammarWarning")

PARTS = {
    "rules": (
        "NN -> VB if tag[-1] = TO\n"
        "VB -> NN if word[-2] = the and word[0] = run and tag[1] = IN and word[2] = it\n"
        "TO -> IN if tag[1] = DT\n"
        "JJ -> NN if tag[1] = EDGE\n"
        "VB also NN if tag[1] = DT\n"
        "VB also JJ if word[-1] = to\n"
    ),
    "lexicon": "the DT\nto TO IN\nrun NN VB\nwalk NN VB\ndog NN\nin IN\nit PRP\nred JJ NN\n",
    "guesser": "* -> NN\nNN -> JJ if suffix = ish\nNN -> VB if without-prefix = re\n",
    "settings": "restriction = yes\ncase-fallback = yes",
}


def edited(part=None, old="", new=""):
    parts = dict(PARTS)
    if part:
        assert old in parts[part]
        parts[part] = parts[part].replace(old, new, 1)
    lines = parts["rules"].splitlines(keepends=True)
    parts["rules"] = "".join(line for line in lines if " also " not in line)
    return grammar_of(**parts, **{"k-best": "".join(line for line in lines if " also " in line)})


@pytest.fixture(scope="module")
def artifact():
    return compile_grammar(edited())


@pytest.mark.parametrize("runtime", ["c", "python"])
def test_it_reaches_every_state_and_fires_every_rule(runtime):
    tagger = tagger_of(edited(), runtime)
    verdict, states = verify(edited(), tagger), info(tagger)["states"]
    assert verdict and verdict.equal and not verdict.proved and verdict.difference is None
    assert f"Machine 1: {states} of {states} states reached." in str(verdict)
    for line in ("Guesser rules: 3 of 3", "Contextual rules: 4 of 4", "K-best rules: 2 of 2"):
        assert line in str(verdict)


def test_it_reaches_the_states_of_later_machines():
    grammar = grammar_of("A -> B if tag[-2] = C\nB -> D if tag[-2] = E\nD -> F if tag[-2] = B\n")
    tagger = compile_grammar(grammar, max_states=4)
    report = str(verify(grammar, tagger))
    assert info(tagger)["machines"] == 3
    assert all(f"Machine {n}: 4 of 4 states reached." in report for n in (1, 2, 3))


def test_stand_ins_cover_classes_that_have_no_word():
    guesser = "* -> NN\nNN -> JJ if suffix = ish\n"
    grammar = grammar_of("DT -> NN if start[-1] = JJ and suffix[-1] = y\n", "the DT NN\n", guesser)
    image = from_bytes(core_of(compile_grammar(grammar)).artifact())
    # An own word could be a JJ in -y.
    report = str(verify(grammar, open_image(to_bytes(image._replace(own_kinds=None)))))
    assert "1 of 2 states reached, and 1 more by stand-ins" in report
    assert "Contextual rules: 0 of 1 fired" in report and "Warning" not in report


@pytest.mark.parametrize("prove", [False, True])
@pytest.mark.parametrize(
    "edit",
    [
        ("rules", "= TO\n", "= TO  # infinitives\n"),
        ("rules", "TO -> IN", "DT -> VB if word[0] = dog\nTO -> IN"),
        ("rules", "TO -> IN", "NN -> VB if tag[-1] = TO and tag[-1] = DT\nTO -> IN"),
        ("rules", "TO -> IN", "XX -> YY if suffix[1] = ly\nTO -> IN"),
        (
            "rules",
            "TO -> IN if tag[1] = DT\nJJ -> NN if tag[1] = EDGE",
            "JJ -> NN if tag[1] = EDGE\nTO -> IN if tag[1] = DT",
        ),
        ("rules", "VB also JJ", "VB also NN if tag[1] = DT and word[0] = run\nVB also JJ"),
        ("lexicon", "dog NN", "dog NN DT"),
    ],
)
def test_another_grammar_that_behaves_alike_passes(artifact, edit, prove):
    verdict = verify(edited(*edit), artifact, prove=prove)
    assert verdict.equal and verdict.proved == prove, str(verdict)


@pytest.mark.parametrize(
    ("edit", "length"),
    [
        (("lexicon", "dog NN", "dog VB"), 1),
        (("lexicon", "dog NN", "dog NN VB"), 2),
        (("lexicon", "walk NN VB", "walk NN"), 2),
        (("lexicon", "dog NN\n", ""), 1),
        (("lexicon", "dog NN\n", "dog NN\ncat NN\n"), 1),
        (("guesser", "NN -> JJ if suffix = ish\n", ""), 2),
        (("guesser", "= ish", "= sh"), 2),
        (("guesser", "= re", "= re as NN"), 1),
        (("rules", "VB -> NN if word[-2]", "# "), 5),
        (("rules", "word[2] = it", "word[2] = it and word[3] = dog"), 5),
        (("rules", "word[2] = it", "word[2,3] = it"), 6),
        (("rules", "tag[1] = EDGE", "tag[1,2] = EDGE"), 2),
        (("rules", "VB also NN if tag[1] = DT\n", ""), 2),
        (("rules", "also JJ if word[-1] = to", "also JJ if word[-1] = to or in"), 2),
        (("rules", "VB also NN", "VB also JJ if word[-1] = to\nVB also NN"), 3),
        (("settings", "restriction = yes", "restriction = no"), 2),
        (("settings", "case-fallback = yes", "case-fallback = no"), 1),
    ],
)
def test_one_change_is_caught_with_a_shortest_sentence(artifact, edit, length):
    grammar = edited(*edit)
    verdict = verify(grammar, artifact)
    assert not verdict and len(verdict.difference.words) == length, str(verdict)
    tokens = reference.look_up_all(grammar, verdict.difference.words, None)
    expected = reference.add_tags(grammar, tokens, reference.apply_rules(grammar, tokens))
    assert expected != artifact.k_best(verdict.difference.words)


def test_a_bare_list_differs_from_a_model_with_a_lexicon(artifact):
    bare = replace(grammar_of("A -> B\n"), rules=())
    assert verify(bare, artifact).difference and verify(edited(), compile_grammar(bare)).difference


def test_the_command_names_dead_rules_and_shows_differences(tmp_path):
    lexicon, artifact = "a A\nb B\n", tmp_path / "g.fst"
    folder = write_folder(tmp_path / "g", "A -> B if tag[1] = B\nA -> B if word[0] = b\n", lexicon)
    run("compile", folder, "-o", artifact)
    report = run("verify", folder, artifact, "--prove").stdout
    assert f"never fire:\n  {folder / 'rules.txt'}:2: A -> B if word[0] = b" in report
    assert "Proved" in report and "Only tested" in report

    write_folder(folder, "A -> B if tag[1,2] = B\n", lexicon)
    report = run("verify", folder, artifact, status=1).stdout
    assert "reference: a/B " in report and "artifact:  a/A " in report and "rules.txt:1" in report


def test_a_corpus_is_all_that_is_compared_unless_a_proof_is_asked_for(tmp_path):
    (tmp_path / "text").write_text("Chapman\n")
    grammar = replace(read_grammar(CHAPMAN), rules=())
    assert verify(grammar, CHAPMAN_FST, corpus=tmp_path / "text")
    assert verify(grammar, CHAPMAN_FST, corpus=tmp_path / "text", prove=True).difference
