"""What users saved with the first release, or wrote against its C header, still works."""

import gzip
import pickle
import shutil
import subprocess

import pytest

from fst_tagger import export, info
from tests.artifact.test_frozen_formats import FROZEN, WHOLE, each_runtime, tagged_sentences

SAVED = FROZEN / "first-release"
BEST = [(words, [tag.split("_")[0] for tag in tags]) for words, tags in tagged_sentences()]


def unpickle(name):
    return pickle.loads(gzip.decompress((SAVED / f"{name}.pickle.gz").read_bytes()))


@each_runtime
@pytest.mark.parametrize("name", ["compiled", "reference"])
def test_a_pickled_tagger(name, runtime, monkeypatch):
    monkeypatch.setenv("FST_TAGGER_RUNTIME", runtime)
    tagger = unpickle(name)
    assert tagger.runtime == (runtime if name == "compiled" else name)
    for words, tags in tagged_sentences():
        assert list(map("_".join, tagger.k_best(words))) == tags
    assert tagger.tag_text("the run") == unpickle("tokens")
    assert info(tagger)["fingerprint"].startswith("eb3716af2c435097")


@pytest.mark.parametrize("name", ["method", "python-method", "reference-method"])
def test_a_pickled_tag_method(name):
    tag = unpickle(name)
    for words, tags in BEST:
        assert tag(words) == list(zip(words, tags, strict=True))


def test_a_pickled_tagger_from_nltk_that_answers_none():
    assert unpickle("partial").tag(["the", "zig"]) == [("the", "D"), ("zig", None)]


def test_a_saved_spacy_pipeline(tmp_path):
    spacy = pytest.importorskip("spacy")
    import fst_tagger.adapters.spacy_component  # noqa: F401 (a checkout may lack the entry point)

    shutil.unpack_archive(SAVED / "spacy-pipeline.zip", tmp_path)
    nlp = spacy.load(tmp_path)
    for words, tags in BEST:
        assert [token.tag_ for token in nlp(spacy.tokens.Doc(nlp.vocab, words))] == tags


@pytest.mark.skipif(not shutil.which("cc"), reason="there is no C compiler")
def test_a_c_program_builds_with_either_header_and_opens_each_format(tmp_path):
    export(FROZEN / WHOLE[0], tmp_path, format="c")
    compiler = ["cc", "-std=c99", "-Wall", "-Werror"]
    subprocess.run([*compiler, "-c", "fst_tagger.c"], cwd=tmp_path, check=True)
    # A source file includes the header that is beside it.
    for program in SAVED / "program.c", shutil.copy(SAVED / "program.c", tmp_path):
        subprocess.run([*compiler, program, "fst_tagger.o", "-o", "run"], cwd=tmp_path, check=True)
        for name in WHOLE:
            output = subprocess.check_output([tmp_path / "run", FROZEN / name], text=True)
            assert output == "T V\nthe/D run/N_V\nthe\tD\nrun\tN\n\n0-3 D 0\n4-7 N 1\n"
