import csv

import pytest

from fst_tagger.learn.teachers.examples import Example
from recipes import generated
from recipes.held_out import CASE_FILES, letters_of
from recipes.inflection import inflect
from recipes.label_english import write_strong_labels


@pytest.mark.parametrize(
    "forms",
    [
        "stop stops stopped stopping",
        "open opens opened opening",
        "dry dries dried drying",
        "play plays played playing",
        "tie ties tied tying",
        "agree agrees agreed agreeing",
        "mix mixes mixed mixing",
        "submit submits submitted submitting",
        "freeze freezes frozen freezing",
        "go goes gone going",
    ],
)
def test_verbs_are_inflected(forms):
    verb = forms.split()[0]
    assert [inflect(verb, tag) for tag in ("VB", "VBZ", "VBN", "VBG")] == forms.split()


def test_generated_sentences_are_repeatable_and_tag_a_word_by_its_use():
    examples = generated.generate(10_000)
    assert generated.generate(500) == examples[: len(generated.generate(500))]
    tokens = {each for words, tags in examples for each in zip(words, *tags, strict=True)}
    assert {("work", "VB", "VERB"), ("work", "NN", "NOUN"), ("Does", "VBZ", "AUX")} <= tokens
    assert {("did", "VBD", "AUX"), ("did", "VBD", "VERB"), ("an", "DT", "DET")} <= tokens


def test_a_case_is_never_generated(monkeypatch):
    first = generated.generate(1)[0]
    monkeypatch.setattr(generated, "case_sentences", lambda: {letters_of(first.words)})
    assert generated.generate(1)[0] != first


def test_each_everyday_case_names_a_token_of_its_text():
    with open(CASE_FILES[0], encoding="utf-8", newline="") as file:
        rows = list(csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE))
    assert len(rows) >= 300
    assert [row for row in rows if row["token"] not in row["text"] or not row["tags"]] == []


def test_strong_labels_go_to_their_source_however_they_were_split(tmp_path):
    sources = {"a": [["I", "cannot"], ["Go"]], "b": [["Stay"]]}
    strong = [
        Example(["I", "can", "not"], [["PRP", "MD", "RB"], ["PRON", "AUX", "PART"]]),
        Example(["Elsewhere"], [["RB"], ["ADV"]]),
    ]
    assert write_strong_labels(tmp_path, sources, strong) == {"a": [["Go"]], "b": [["Stay"]]}
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == {
        "a.strong.xpos.txt": "I/PRP can/MD not/RB\n",
        "a.strong.upos.txt": "I/PRON can/AUX not/PART\n",
        "b.strong.xpos.txt": "",
        "b.strong.upos.txt": "",
    }
