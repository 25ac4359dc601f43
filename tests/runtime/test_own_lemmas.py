"""The lemmas that a user gives own words."""

import io
import json
import pickle

import pytest

from fst_tagger import TaggerError, compile_grammar, explain, load, write_grammar
from fst_tagger.runtime.own_words import own_words_of
from tests.runtime.test_annotations import annotating
from tests.support import CHAPMAN_FST, run

WORDS = {"Big Apples": ("N", "Big Apple"), "zorp’t": ["V", "zorp"], "TCP/IP": "N"}
TEXT = "Big\nApples zorp't TCP/IP"
LEMMAS = ["Big Apple", "zorp", "TCP/IP"]


@pytest.fixture(scope="module")
def grammar(tmp_path_factory):
    folder = tmp_path_factory.mktemp("grammar")
    write_grammar(annotating(), folder / "annotating")
    return folder / "annotating"


@pytest.fixture(scope="module", params=["c", "python", "reference"])
def model(request, grammar):
    if request.param == "reference":
        return {"model": grammar}
    compile_grammar(grammar).save(path := grammar.with_name(f"{request.param}.fst"))
    return {"model": path, "runtime": request.param}


def lemmas(tagger, text=TEXT):
    return [word.lemma for each in tagger.annotate(text) for word in each]


def written(tagger, text, **options):
    tagger.tag_file(io.BytesIO(text.encode()), target := io.BytesIO(), input="text", **options)
    return target.getvalue().decode()


def test_every_output_and_a_pickle_have_them(model):
    tagger = load(**model, words=WORDS)
    assert lemmas(tagger) == lemmas(pickle.loads(pickle.dumps(tagger))) == LEMMAS
    assert tagger.annotate_tokens(["Big Apples"])[0].lemma == "Big Apple"
    assert json.loads(written(tagger, TEXT, output="jsonl"))["lemmas"] == LEMMAS
    assert "1\tBig Apples\tBig Apple\t" in written(tagger, TEXT, output="conllu")


def test_later_words_and_marks_replace_the_entry(model):
    tagger = load(**model, words=WORDS)
    row = written(tagger, TEXT, output="jsonl", words={"zorp’t": "N", "TCP/IP": ("N", "TCP")})
    assert json.loads(row)["lemmas"] == ["Big Apple", "zorp't", "TCP"]
    row = written(tagger, "zorp't//N zorp't//V", output="jsonl", pretagged=True)
    assert json.loads(row)["lemmas"] == ["zorp't", "zorp"]
    assert lemmas(tagger) == LEMMAS


def test_an_own_lemma_wins_over_one_that_a_feature_rule_marks(model):
    assert lemmas(load(**model, words={"you": "P", "a": ("D", "an")}), "you dost")[0] == "thou"
    assert lemmas(load(**model, words={"you": ("P", "ye")}), "you dost")[0] == "ye"


def test_explain_names_the_line(grammar, tmp_path):
    (path := tmp_path / "mine.txt").write_text("TCP/IP N\nBig Apples\tN\tBig Apple\n")
    first = explain(TEXT, load(grammar, words=path))[0]
    (step,) = (step for step in first.steps if step.source == "lemma")
    assert ("Big Apple" in step.reason, step.path, step.line) == (True, str(path), 2)


@pytest.mark.parametrize("runtime", ["c", "python"])
def test_a_model_without_lemmas_says_so(runtime):
    with pytest.warns(UserWarning, match="no lemmas, so your lemma for `Zorp`"):
        tagger = load(CHAPMAN_FST, runtime=runtime, words={"Zorp": ("by", "zorp")})
    assert tagger.tags(["Zorp"]) == ["by"]


def test_the_command_says_so_too(tmp_path):
    (path := tmp_path / "mine.txt").write_text("Zap by\nZorp by zorp\n")
    done = run("tag", "-m", CHAPMAN_FST, "--words", path, stdin="Zorp")
    assert done.stdout == "Zorp/by\n" and "mine.txt:2: warning: this model has no" in done.stderr


@pytest.mark.parametrize(
    "entry, error",
    [
        (("N", ""), TaggerError),
        (("N", "a\tb"), TaggerError),
        (("N", 1), TypeError),
        (("N",), TypeError),
    ],
)
def test_a_bad_lemma_is_refused(entry, error):
    with pytest.raises(error, match="lemma"):
        own_words_of({"Zorp": entry}, ["N"])


def test_own_words_from_an_earlier_pickle_have_none():
    own = own_words_of({"Zorp": "N"}, ["N"])
    del own.lemmas
    assert pickle.loads(pickle.dumps(own)).entries() == {"Zorp": "N"}


def test_spacy_saves_them(grammar, tmp_path):
    spacy = pytest.importorskip("spacy")
    import fst_tagger.adapters.spacy_component  # noqa: F401

    compile_grammar(grammar).save(path := tmp_path / "model.fst")
    for words in {"Zorps": ("N", "zap")}, {"Zorps": ("N", "zap"), "@a/b": ("N", "${x}")}:
        nlp = spacy.blank("en")
        nlp.add_pipe("fst_tagger", config={"model": str(path), "words": words})
        nlp.to_disk(tmp_path / "saved")
        again = spacy.blank("en")
        again.add_pipe("fst_tagger", config={"model": str(path)})
        for each in nlp, spacy.load(tmp_path / "saved"), again.from_bytes(nlp.to_bytes()):
            assert each("Zorps")[0].lemma_ == "zap"
