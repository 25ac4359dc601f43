"""What an earlier release stored must open, whole. Never change the files in frozen/.

Grammars and artifacts number their formats apart. All the artifacts come from format 1's grammars.
"""

import pytest

from fst_tagger import info, load, read_grammar, verify, write_grammar
from fst_tagger.artifact import header
from fst_tagger.artifact.image import from_bytes, to_bytes
from fst_tagger.grammar import settings
from tests.support import ROOT

FROZEN = ROOT / "tests" / "frozen"
GRAMMARS = [f"format-{number + 1}" for number in range(settings.FORMAT_VERSION)]
ARTIFACTS = [f"format-{number + 1}" for number in range(header.FORMAT_VERSION)]
WHOLE = [f"{folder}/{name}.fst" for folder in ARTIFACTS for name in ("one-machine", "stages")]
BARE = [f"{folder}/bare.fst" for folder in ARTIFACTS]
each_runtime = pytest.mark.parametrize("runtime", ["c", "python"])


def tagged_sentences():
    """Pairs of words and their k-best tags, which are joined by `_`."""
    for line in (FROZEN / "format-1" / "tagged.txt").read_text(encoding="utf-8").splitlines():
        yield tuple(map(list, zip(*(token.split("/") for token in line.split()), strict=True)))


@pytest.mark.parametrize("name", WHOLE + BARE)
def test_an_artifact_is_in_the_format_of_its_folder(name):
    assert name.startswith(f"format-{info(load(FROZEN / name))['format_version']}/")


@each_runtime
@pytest.mark.parametrize("name", WHOLE + [f"{folder}/grammar" for folder in GRAMMARS])
def test_a_model_tags_as_it_did(name, runtime):
    tagger = load(FROZEN / name, runtime=runtime)
    for words, tags in tagged_sentences():
        assert list(map("_".join, tagger.k_best(words))) == tags
    facts = info(tagger)
    assert (facts["column"], facts["credit"]) == ("upos", "Written for this test.")
    assert (facts["machines"] > 1) == name.endswith("stages.fst")


@each_runtime
@pytest.mark.parametrize("name", BARE + [f"{folder}/bare.rules" for folder in GRAMMARS])
def test_a_bare_list_retags_as_it_did(name, runtime):
    pairs = load(FROZEN / name, runtime=runtime).retag(zip("wwwx", "AAAZ", strict=True))
    assert [tag for _, tag in pairs] == ["A", "B", "C", "Z"]


@pytest.mark.parametrize("folder", GRAMMARS)
def test_a_grammar_is_read_whole(folder, tmp_path):
    grammar = read_grammar(FROZEN / folder / "grammar")
    write_grammar(grammar, tmp_path / "again")
    assert read_grammar(tmp_path / "again") == grammar


@pytest.mark.parametrize("folder", ARTIFACTS)
def test_an_artifact_still_equals_its_grammar(folder):
    assert verify(FROZEN / "format-1" / "grammar", FROZEN / folder / "stages.fst").equal


def test_the_writer_still_writes_the_current_format():
    stored = (FROZEN / ARTIFACTS[-1] / "stages.fst").read_bytes()
    assert to_bytes(from_bytes(stored)) == stored


@each_runtime
@pytest.mark.parametrize("name", ["grammar", "splitter.fst"])
def test_a_learned_splitter_splits_as_it_did(name, runtime):
    tagger = load(FROZEN / "splitter" / name, runtime=runtime)
    found = tagger.annotate("Im z. b 12 345. Am darse Verse am besten! im")
    assert ["|".join(word.text for word in each) for each in found] == [
        "In|dem|z.|b|12 345|.",
        "an|dem|dar|se|Verse|am|besten|!",
        "in|dem",
    ]
