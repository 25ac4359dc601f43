from fst_tagger import read_grammar
from tests.support import CHAPMAN_FST, ROOT, run


def test_a_bundled_grammar_is_written_out_but_never_over_another(tmp_path):
    command = "export", "en-upos", "--format", "grammar", "-o", tmp_path / "mine"
    assert "lexicon.txt" in run(*command).stderr
    assert read_grammar(tmp_path / "mine") == read_grammar(ROOT / "grammars" / "en-upos")
    assert "may hold your edits" in run(*command, status=2).stderr


def test_an_artifact_has_no_grammar_to_give(tmp_path):
    result = run("export", CHAPMAN_FST, "--format", "grammar", "-o", tmp_path / "x", status=2)
    assert "no rule text; name a bundled model" in result.stderr
