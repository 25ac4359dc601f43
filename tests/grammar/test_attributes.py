"""The table of attributes and the reference say the same, each in its own way."""

import shutil

import pytest

from fst_tagger import reference
from fst_tagger.grammar.attributes import ATTRIBUTES
from fst_tagger.grammar.rules import Condition
from tests.manual import examples
from tests.support import ROOT, grammar_of, run

LEXICON = "run NN VB 30%\nRun NNP NN 3%\nruns VBZ NNS 10% *\nOslo NNP\n9 CD\n"
WORDS = "run Run RUN runs Runs oslo 9 zorps B52 ?".split()


@pytest.mark.parametrize("name", [name for name in ATTRIBUTES if name != "tag"])
def test_a_token_passes_the_tests_for_its_values_and_no_others(name):
    grammar = grammar_of("", LEXICON, settings="case-fallback = yes\nshares = yes")
    tokens = reference.look_up_all(grammar, WORDS, None)
    every_value = {value for token in tokens for value in ATTRIBUTES[name].values(token)}
    assert len(every_value) > 1
    for token in tokens:
        passed = {x for x in every_value if reference.holds(Condition(name, (0,), (x,)), token, "")}
        assert passed == set(ATTRIBUTES[name].values(token))


def test_the_manuals_new_attribute_trains_compiles_and_proves(tmp_path):
    case, entry = examples("internals/development.md", "python")
    package = shutil.copytree(ROOT / "fst_tagger", tmp_path / "fst_tagger")
    for name, place, addition in (
        ("reference.py", '        case "can":\n', case),
        ("grammar/attributes.py", '    "can": ', entry),
        ("grammar/attributes.py", "\n\nLast: ", "\nfrom fst_tagger.grammar.values import NUMBER"),
    ):
        source = (package / name).read_text(encoding="utf-8")
        assert source.count(place) == 1
        (package / name).write_text(source.replace(place, addition + place), encoding="utf-8")
    (tmp_path / "templates").write_text("choices[1]")
    (tmp_path / "corpus").write_text("x/A y/C\nx/A y/C\nx/B z/C\nz/D\n" * 30)
    run("train", "corpus", "--templates", "templates", "-o", "grammar", cwd=tmp_path)
    assert "A -> B if choices[1] = 2" in (tmp_path / "grammar" / "contextual.rules").read_text()
    run("compile", "grammar", "-o", "x.fst", cwd=tmp_path)
    run("verify", "grammar", "x.fst", "--prove", cwd=tmp_path)
    assert run("tag", "-m", "x.fst", stdin="x z", cwd=tmp_path).stdout.startswith("x/B")
