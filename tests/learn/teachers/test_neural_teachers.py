"""The smallest real encoder, on a language in which only the context tells some words' tags."""

from importlib import import_module
from itertools import product

import pytest

from fst_tagger import TaggerError
from fst_tagger.formats.sentence import Sentence
from fst_tagger.learn.teachers import labelling
from fst_tagger.learn.teachers.examples import Example
from fst_tagger.learn.teachers.labelling import label_raw
from fst_tagger.learn.teachers.work import Work
from fst_tagger.progress import silent

pytestmark = pytest.mark.slow

ENCODER = "sentence-transformers/all-MiniLM-L6-v2"
TAGS = ["PRON", "VERB", "DET", "NOUN", "PUNCT"]
WORDS = ["watch", "book", "paint", "water"]
TEXT = [[who, a, "the", b, "."] for who, a, b in product(["We", "They"], WORDS, WORDS)]
CORPUS = [Sentence(words, TAGS) for words in TEXT[::3]]
EXAMPLES = [Example(each.words, [TAGS]) for each in CORPUS]


def teachers(module):
    """Imported late, since collecting the tests must not need torch."""
    return import_module(f"fst_tagger.learn.teachers.{module}")


@pytest.fixture(scope="module")
def raw(tmp_path_factory):
    path = tmp_path_factory.mktemp("text") / "raw.txt"
    path.write_text("".join(" ".join(words) + "\n" for words in TEXT * 10))
    return path


def test_the_encoder_hands_over_to_the_relay_and_a_second_run_trains_nothing(
    raw, tmp_path, monkeypatch
):
    monkeypatch.setattr(labelling, "ENCODER_TOKENS", 1000)
    monkeypatch.setattr(teachers("relay"), "_BATCH_TOKENS", 60)
    runs = [], []
    for lines in runs:
        found = label_raw(CORPUS, [raw], ENCODER, work=tmp_path, progress=lines.append)
        assert list(found) == [(0, words, TAGS) for words in TEXT * 10]
    assert [line for line in runs[0] if line.startswith("labelling")] == [
        "labelling: 1,000 of 1,000 tokens",
        "labelling: 600 of 600 tokens",
    ]
    assert [sum("step 1 of" in line for line in lines) for lines in runs] == [2, 0]


def test_long_sentences_and_odd_words_get_a_tag_each():
    sentences = [TEXT[0] * 130, ["\u200b", "x" * 5000, "!?" * 40, "New York", "🎉"], ["We"]]
    pretrained = teachers("pretrained").Pretrained(ENCODER)
    tagsets = [TAGS, ["A", "B"]]
    for network in (
        teachers("encoder").Encoder(tagsets, pretrained),
        teachers("relay").Relay(tagsets, [teachers("relay").PieceTable(pretrained)]),
    ):
        lengths = [list(map(len, columns)) for columns in network.label(sentences)]
        assert lengths == [[650, 650], [5, 5], [1, 1]]


def test_interrupted_training_ends_with_the_same_weights(tmp_path, monkeypatch):
    import torch

    monkeypatch.setattr(teachers("network"), "_SECONDS_BETWEEN_CHECKPOINTS", 0)
    monkeypatch.setattr(teachers("network"), "_SECONDS_BETWEEN_REPORTS", 0)
    monkeypatch.setattr(teachers("relay"), "_BUCKETS", 256)

    def train(folder, progress):
        work = Work(tmp_path / folder)
        teachers("relay").train_relay(EXAMPLES, EXAMPLES, [ENCODER], work, progress)
        [path] = work.folder.iterdir()
        return torch.load(path)["weights"]

    def interrupt(line):
        if "step 2 of" in line:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        train("cut", interrupt)
    lines = []
    torch.testing.assert_close(train("cut", lines.append), train("whole", silent), rtol=0, atol=0)
    assert "training the relay: resuming at step 3 of 3" in lines


def test_a_folder_is_known_by_its_weights_and_must_be_whole(raw, tmp_path):
    from transformers import AutoTokenizer

    def fingerprint(name):
        return teachers("pretrained").Pretrained(str(name)).fingerprint

    with pytest.raises(TaggerError, match="cannot open this teacher.*the folder must hold"):
        fingerprint(tmp_path)
    model = teachers("pretrained").Pretrained(ENCODER).model
    model.save_pretrained(tmp_path)
    with pytest.raises(TaggerError, match="cannot open this teacher.*the folder must hold"):
        fingerprint(tmp_path)
    AutoTokenizer.from_pretrained(ENCODER).save_pretrained(tmp_path)
    assert fingerprint(tmp_path) == fingerprint(ENCODER)
    model.get_input_embeddings().weight.data[7] += 1
    model.save_pretrained(tmp_path)
    assert fingerprint(tmp_path) != fingerprint(ENCODER)


def test_what_is_no_encoder_is_refused(raw, tmp_path):
    with pytest.raises(TaggerError, match="cannot open this teacher.*name a Hugging Face encoder"):
        list(label_raw(CORPUS, [raw], tmp_path / "absent"))
    (tmp_path / "config.json").write_text('{"model_type": "t5"}')
    with pytest.raises(TaggerError, match="this is not a text encoder"):
        list(label_raw(CORPUS, [raw], tmp_path))
