"""What an earlier release stored must open, whole. Never change the files in frozen/."""

import pytest

from fst_tagger import info, load, read_grammar, verify, write_grammar
from fst_tagger.grammar import settings
from tests.support import ROOT

FROZEN = ROOT / "tests" / "frozen"
each_version = pytest.mark.parametrize("folder", sorted(FROZEN.iterdir()), ids=lambda p: p.name)


def test_the_current_formats_are_frozen():
    assert (FROZEN / f"format-{settings.FORMAT_VERSION}" / "grammar").is_dir()


@each_version
@pytest.mark.parametrize("runtime", ["c", "python"])
@pytest.mark.parametrize("name", ["grammar", "one-machine.fst", "stages.fst"])
def test_a_model_tags_as_it_did(folder, name, runtime):
    tagger = load(folder / name, runtime=runtime)
    for line in (folder / "tagged.txt").read_text(encoding="utf-8").splitlines():
        words, tags = zip(*(token.split("/") for token in line.split()), strict=True)
        assert tuple(map("_".join, tagger.k_best(words))) == tags
    facts = info(tagger)
    assert (facts["column"], facts["credit"]) == ("upos", "Written for this test.")
    assert (facts["machines"] > 1) == (name == "stages.fst")


@each_version
@pytest.mark.parametrize("runtime", ["c", "python"])
@pytest.mark.parametrize("name", ["bare.rules", "bare.fst"])
def test_a_bare_list_retags_as_it_did(folder, name, runtime):
    pairs = load(folder / name, runtime=runtime).retag(zip("wwwx", "AAAZ", strict=True))
    assert [tag for _, tag in pairs] == ["A", "B", "C", "Z"]


@each_version
def test_a_grammar_is_read_whole(folder, tmp_path):
    grammar = read_grammar(folder / "grammar")
    assert verify(grammar, folder / "stages.fst").equal
    write_grammar(grammar, tmp_path / "again")
    assert read_grammar(tmp_path / "again") == grammar
