"""The bundled `en`."""

import pickle

import pytest

from fst_tagger import evaluate, info, lemmatize, load, verify
from fst_tagger.formats.readers.conllu import column_of
from fst_tagger.formats.readers.corpus import read_corpus
from fst_tagger.models.loading import stored_path
from fst_tagger.pipeline.steps import ADD_ANNOTATIONS, columns_after_tags
from fst_tagger.pipeline.tagger import core_of
from tests.support import DATA, needs_data, write_folder

TEXT = "The mice were eaten. Did you see the old cat?"


@pytest.fixture(scope="module")
def en():
    return load("en")


def test_it_has_the_tags_of_en_ptb_and_stores_them_once(en):
    assert en.tag_text(TEXT) == load("en-ptb").tag_text(TEXT)
    with open(stored_path("en"), "rb") as stored:
        assert len(stored.read()) < info(en)["bytes"] - info(load("en-ptb"))["bytes"] + 1000


def test_a_saved_or_pickled_copy_needs_no_bundled_file(en, tmp_path, monkeypatch):
    en.save(tmp_path / "whole.fst")
    pickled = pickle.dumps(en)
    monkeypatch.setattr("fst_tagger.models.loading.bundled_path", None)
    for copy in load(tmp_path / "whole.fst"), pickle.loads(pickled):
        assert copy.annotate(TEXT) == en.annotate(TEXT)
        assert copy.noun_phrases(TEXT) == en.noun_phrases(TEXT)


def test_a_folder_named_en_wins_but_not_for_lemmatize(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write_folder(tmp_path / "en", "", "mice MINE")
    assert load("en").tags(["mice"]) == ["MINE"]
    assert lemmatize(iter(["I", "saw", "mice"])) == ["I", "see", "mouse"]
    with pytest.raises(TypeError, match="not a string"):
        lemmatize("mice")


@needs_data
def test_it_can_give_only_pairs_of_tags_that_ewt_train_has(en):
    corpus = read_corpus(DATA / "ewt" / "en_ewt-ud-train.conllu", "xpos")
    pairs = {x for each in corpus for x in zip(each.tags, column_of(each, "UPOS"), strict=True)}
    part = core_of(en).part("annotations")
    names = (bytes(part.text[part.starts[x] : part.starts[x + 1]]) for x in part.analyses[3::3])
    analyses = (name.decode().rpartition("/") for name in names)
    assert {(tag, features.partition("|")[0]) for tag, _, features in analyses} <= pairs


@needs_data
def test_it_is_accurate_on_ewt_dev(en):
    columns = evaluate(DATA / "ewt" / "en_ewt-ud-dev.conllu", en).columns
    assert columns["lemma"] > 0.975 and columns["feats"] > 0.959 and columns["upos"] > 0.95


@pytest.mark.parametrize(
    ("word", "tag", "stem"),
    [
        ("staring", "VBG", "stare"),
        ("starring", "VBG", "star"),
        ("sloped", "VBD", "slope"),
        ("outswam", "VBD", "outswim"),
        ("refiled", "VBN", "refile"),
        ("stolen", "VBN", "steal"),
        ("forsook", "VBP", "forsake"),
        ("canvases", "NNS", "canvas"),
        ("rickets", "NNS", "rickets"),
        ("lens", "NNS", "lens"),
        ("prognoses", "NNS", "prognosis"),
        ("subtlest", "JJS", "subtle"),
        ("Maltese", "JJ", "Maltese"),
        ("Kenyan", "NN", "Kenyan"),
        ("lightning", "VBG", "lightning"),
    ],
)
def test_a_lemma_is_a_word(en, word, tag, stem):
    assert columns_after_tags(core_of(en), [word], [tag], ADD_ANNOTATIONS)["lemma"] == [stem]


@pytest.mark.parametrize(
    ("text", "word", "stem", "wanted", "unwanted"),
    [
        ("It's been cold.", "'s", "have", "Person=3", "Lemma"),
        ("It's cold.", "'s", "be", "Person=3", "Lemma"),
        ("It's made of wood.", "'s", "be", "Person=3", "Lemma"),
        ("You'd already seen it.", "'d", "have", "VerbForm=Fin", "Lemma"),
        ("You'd like it.", "'d", "would", "VerbForm=Fin", "Lemma"),
        ("The smell of the roses faded.", "faded", "fade", "Number=Sing", "Plur"),
        ("The roads to the city were closed.", "were", "be", "Number=Plur", "Sub"),
        ("I was tired.", "was", "be", "Person=1", "Sub"),
        ("If the room were warmer, we would stay.", "were", "be", "Mood=Sub", "Plur"),
        ("Has the old manager written to you?", "written", "write", "Part", "Voice"),
        ("Has the letter been written?", "written", "write", "Voice=Pass", "Fin"),
    ],
)
def test_a_cue_counts_from_afar(en, text, word, stem, wanted, unwanted):
    (found,) = (each for each in en.annotate(text)[0] if each.text == word)
    assert found.lemma == stem and wanted in found.feats and unwanted not in found.feats


def test_it_equals_its_grammar_on_a_text(en, tmp_path):
    (tmp_path / "text.txt").write_text("The/X MICE/X were/X eaten/X ./X\n", encoding="utf-8")
    assert verify("en", en, corpus=tmp_path / "text.txt")
