"""The pipeline component, in real spaCy."""

import os
import pickle
import shutil
import subprocess
import sys
import tomllib

import pytest
import spacy
from spacy.tokens import Doc, DocBin
from spacy.training import Example

import fst_tagger
import fst_tagger.adapters.spacy_component
from fst_tagger import ArtifactError, TaggerError
from tests.random_splitters import german
from tests.support import CHAPMAN, CHAPMAN_FST, ROOT, grammar_of

TEXT, TAGS = "Chapman killed John Lennon", ["np", "vbd", "np", "np"]


def pipeline(model=CHAPMAN_FST, **config):
    nlp = spacy.blank("en")
    nlp.add_pipe("fst_tagger", config={"model": str(model), **config})
    return nlp


def tags(doc):
    return [token.tag_ for token in doc]


@pytest.fixture
def orphan(tmp_path):
    """A pipeline whose model file is gone."""
    nlp = pipeline(shutil.copy(CHAPMAN_FST, tmp_path / "gone.fst"))
    os.remove(tmp_path / "gone.fst")
    return nlp


def test_the_bundled_models_fill_both_attributes():
    nlp = spacy.blank("en")
    nlp.add_pipe("fst_tagger")
    nlp.add_pipe("fst_tagger", name="upos", config={"model": "en-upos"})
    found = [(token.tag_, token.pos_) for token in nlp("The  dog is old.")]
    assert found[:3] == [("DT", "DET"), ("_SP", "SPACE"), ("NN", "NOUN")]


def test_the_attribute_follows_the_model_unless_it_is_set(tmp_path):
    grammar = grammar_of("", "a DET", "* -> NOUN", "column = upos")
    fst_tagger.compile_grammar(grammar).save(tmp_path / "upos.fst")
    for config, expected in (({}, ("", "DET")), ({"attribute": "tag"}, ("DET", ""))):
        (token,) = pipeline(tmp_path / "upos.fst", **config)("a")
        assert (token.tag_, token.pos_) == expected


def test_each_component_declares_only_what_it_sets(tmp_path):
    def declared(nlp):
        return [facts["assigns"] for facts in nlp.analyze_pipes()["summary"].values()]

    nlp = pipeline()
    nlp.add_pipe("fst_tagger", name="upos", config={"model": "en-upos"})
    nlp.add_pipe("fst_tagger", name="told", config={"model": "en-upos", "attribute": "tag"})
    assert declared(nlp) == [["token.tag"], ["token.pos"], ["token.tag"]]
    assert nlp.analyze_pipes()["attrs"]["token.pos"]["assigns"] == ["upos"]
    nlp.get_pipe("fst_tagger").tagger = fst_tagger.load("en-upos")
    nlp.to_disk(tmp_path)
    for each in nlp, spacy.load(tmp_path):
        assert declared(each) == [["token.pos"], ["token.pos"], ["token.tag"]]


@pytest.mark.parametrize("model", [CHAPMAN_FST, CHAPMAN])
def test_rules_see_past_white_space(model):
    assert tags(pipeline(model)("Chapman \n killed")) == ["np", "_SP", "vbd"]
    assert tags(pipeline(model)("")) == []


def test_rules_stop_at_a_sentence_boundary():
    nlp = pipeline()
    for starts, expected in (([True, True], "vbn"), ([True, False], "vbd"), (None, "vbd")):
        doc = Doc(nlp.vocab, ["Chapman", "killed"], sent_starts=starts)
        assert tags(nlp(doc)) == ["np", expected]


def test_bytes_and_pickles_hold_the_model(orphan):
    restored = spacy.util.load_model_from_config(orphan.config).from_bytes(orphan.to_bytes())
    assert tags(restored(TEXT)) == TAGS
    assert tags(pickle.loads(pickle.dumps(orphan))(TEXT)) == TAGS


def test_several_processes(orphan):
    docs = orphan.pipe([TEXT, "He"] * 4, n_process=2, batch_size=2)
    assert list(map(tags, docs)) == [TAGS, ["pps"]] * 4


def test_a_fresh_process_loads_a_saved_pipeline_through_the_entry_point(orphan, tmp_path):
    orphan.to_disk(tmp_path / "saved")
    # Declare the checkout's entry points as installing it would.
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    factories = project["entry-points"]["spacy_factories"]
    record = tmp_path / "fst_tagger-0.dist-info"
    record.mkdir()
    (record / "METADATA").write_text("Name: fst-tagger\nVersion: 0\n")
    lines = ["[spacy_factories]", *map(" = ".join, factories.items())]
    (record / "entry_points.txt").write_text("\n".join(lines))
    code = f"import spacy; print(*(token.tag_ for token in spacy.load('saved')({TEXT!r})))"
    environment = os.environ | {"PYTHONPATH": f"{ROOT}{os.pathsep}{tmp_path}"}
    output = subprocess.check_output([sys.executable, "-c", code], cwd=tmp_path, env=environment)
    assert output.decode().split() == TAGS


def test_a_tagger_that_is_set_is_saved(tmp_path):
    nlp = pipeline()
    nlp.get_pipe("fst_tagger").tagger = fst_tagger.compile_grammar(grammar_of("", "a DT"))
    nlp.to_disk(tmp_path)
    assert tags(spacy.load(tmp_path)("a b")) == ["DT", "NN"]
    (tmp_path / "fst_tagger" / "model.fst").write_bytes(CHAPMAN_FST.read_bytes()[:100])
    with pytest.raises(ArtifactError, match="model.fst: the artifact is truncated"):
        spacy.load(tmp_path)


def test_evaluate_scores_the_tags():
    nlp = pipeline()
    example = Example.from_dict(nlp.make_doc(TEXT), {"tags": [*TAGS[:3], "nn"]})
    assert nlp.evaluate([example])["tag_acc"] == 0.75


def test_a_bad_config_is_explained():
    with pytest.raises(TaggerError, match="use 'tag' or 'pos'"):
        pipeline(attribute="lemma")
    with pytest.raises(TaggerError, match="only Universal POS tags, not np"):
        pipeline(attribute="pos")(TEXT)
    with pytest.raises(TaggerError, match="nowhere.fst: no such model"):
        pipeline("nowhere.fst")(TEXT)


def test_own_words_are_saved_with_the_pipeline(tmp_path):
    grammar = grammar_of("NN -> VB if tag[-1] = TO", "to TO\nrun NN VB")
    fst_tagger.compile_grammar(grammar).save(tmp_path / "x.fst")
    (tmp_path / "words").write_text("gotta TO\n")
    nlp = spacy.blank("xx")
    config = {"model": str(tmp_path / "x.fst"), "words": str(tmp_path / "words")}
    nlp.add_pipe("fst_tagger", config=config)
    nlp.to_disk(tmp_path / "saved")
    (tmp_path / "words").unlink()
    from_bytes = spacy.util.load_model_from_config(nlp.config).from_bytes(nlp.to_bytes())
    for each in nlp, spacy.load(tmp_path / "saved"), from_bytes:
        assert [token.tag_ for token in each("gotta run")] == ["TO", "VB"]


def test_any_string_can_be_an_own_word(tmp_path):
    odd = ["@foo", "${x}", "$$", "a=b", "a:b", "#x", ";x", "[x]", "*", "a.b", "%41/", '"', "é", "1"]
    words = dict(zip(odd, ["PRP$", "$", "''", "FW"] * 4, strict=False))
    nlp = pipeline("en-small", words=words)
    nlp.to_disk(tmp_path)
    config = spacy.util.load_config(tmp_path / "config.cfg")
    for each in nlp, spacy.load(tmp_path), spacy.util.load_model_from_config(config):
        assert tags(each(Doc(each.vocab, odd))) == list(words.values())


@pytest.fixture(scope="module")
def english():
    nlp = pipeline("en")
    nlp.add_pipe("sentencizer", first=True)
    return nlp


def test_evaluate_scores_all_that_the_model_gives(english):
    gold = {
        "tags": ["DT", "NNS", "VBD", "X"],
        "pos": ["DET", "NOUN", "X", "X"],
        "lemmas": ["the", "x", "x", "x"],
        "morphs": ["Definite=Def|PronType=Art", "Number=Plur", "A=B", "A=B"],
    }
    scores = english.evaluate([Example.from_dict(english.make_doc("The dogs barked."), gold)])
    expected = {"tag_acc": 0.75, "pos_acc": 0.5, "lemma_acc": 0.25, "morph_acc": 0.5}
    assert {name: scores[name] for name in expected} == expected
    assert scores["morph_per_feat"]["Definite"]["f"] == 1
    assert all(english.config["training"]["score_weights"][name] > 0 for name in expected)
    assert pipeline("en-upos").config["training"]["score_weights"] == {"pos_acc": 1}


def test_the_labels_are_the_models_tags(orphan, tmp_path):
    orphan.to_disk(tmp_path)
    for nlp in orphan, spacy.load(tmp_path):
        assert nlp.pipe_labels == {"fst_tagger": list(fst_tagger.load(CHAPMAN_FST).tagset)}


STORY, PHRASES = "The old  dog chased a cat. It ran.", ["The old  dog", "a cat", "It"]


def phrases(doc):
    return [span.text for span in doc.noun_chunks if span.label_ == "NP"]


def test_noun_chunks_need_no_parser_wherever_the_pipeline_goes(english, tmp_path):
    english.to_disk(tmp_path)
    for nlp in english, spacy.load(tmp_path), pickle.loads(pickle.dumps(english)):
        docs = nlp.pipe([STORY, ""], n_process=2, batch_size=1)
        assert list(map(phrases, docs)) == [PHRASES, []]
        assert phrases(nlp(STORY)) == PHRASES


def test_noun_chunks_follow_the_doc(english):
    doc = english(STORY)
    (stored,) = DocBin(docs=[doc], store_user_data=True).get_docs(english.vocab)
    assert phrases(stored) == phrases(pickle.loads(pickle.dumps(doc))) == PHRASES
    assert list(map(phrases, doc.sents)) == [PHRASES[:2], PHRASES[2:]]
    assert phrases(Doc.from_docs([doc, doc])) == PHRASES * 2
    with doc.retokenize() as retokenizer:
        retokenizer.merge(doc[:4])
    assert phrases(doc) == PHRASES


def test_a_parse_keeps_its_own_noun_chunks(english):
    parsed = Doc(english.vocab, ["The", "dog"], heads=[1, 1], deps=["ROOT", "ROOT"])
    parsed[0].head = parsed[0]
    assert phrases(english.get_pipe("fst_tagger")(parsed)) == ["dog"]
    with pytest.raises(ValueError, match="E029"):
        phrases(english.make_doc(STORY))


def test_own_rules_are_in_the_config_and_outlast_their_file(tmp_path):
    (rules := tmp_path / "fixes.rules").write_text("np -> name if word[0] = John")
    nlp = pipeline(rules=str(rules))
    nlp.to_disk(tmp_path / "saved")
    rules.unlink()
    for each in nlp, spacy.load(tmp_path / "saved"), pickle.loads(pickle.dumps(nlp)):
        assert tags(each(TEXT)) == ["np", "vbd", "name", "np"]


@pytest.mark.parametrize(("attribute", "tag"), [("tag", "ADP+DET"), ("pos", "ADP")])
def test_a_token_of_several_words_is_tagged_as_those(tmp_path, attribute, tag):
    features = "in ADP -> Case=Acc|Kind=A\ndem DET -> Case=Dat|Number=Sing\n"
    fst_tagger.compile_grammar(german(features=features)).save(model := tmp_path / "german.fst")
    nlp = spacy.blank("xx")
    nlp.add_pipe("sentencizer")
    nlp.add_pipe("fst_tagger", config={"model": str(model), "attribute": attribute})
    doc = nlp("Ä.  im Haus am besten")
    assert [getattr(x, f"{attribute}_") for x in doc[-4:]] == [tag, "NOUN", "NOUN", "NOUN"]
    assert (doc[-4].lemma_, str(doc[-4].morph)) == ("in+der", "Case=Acc|Kind=A|Number=Sing")
