"""`pos_tag` stands in for NLTK's."""

import inspect
import subprocess
import sys

import nltk
import pytest

import fst_tagger
from fst_tagger import TaggerError, pos_tag, pos_tag_sents
from fst_tagger.adapters.pos_tagging import sent_tokenize, word_tokenize
from tests.support import ROOT

WORDS = "She can see the 3 old dogs , and wants to sit with them .".split()


@pytest.mark.parametrize("name", ["pos_tag", "pos_tag_sents"])
def test_the_signature_is_nltks(name):
    def parameters(module):
        listed = inspect.signature(getattr(module, name)).parameters.values()
        return [(each.name, each.kind, each.default) for each in listed]

    assert parameters(fst_tagger) == parameters(nltk)


def test_penn_tags_come_from_the_bundled_model():
    expected = fst_tagger.load("en-ptb").tag(WORDS)
    assert pos_tag(WORDS) == expected
    assert pos_tag_sents(iter([tuple(WORDS), []])) == [expected, []]


def test_universal_tags_are_nltks_twelve():
    tags = "PRON VERB VERB DET NUM ADJ NOUN . CONJ VERB PRT VERB ADP PRON .".split()
    expected = list(zip(WORDS, tags, strict=True))
    assert pos_tag(WORDS, tagset="universal") == expected
    assert pos_tag_sents([WORDS], "universal", "eng") == [expected]
    assert pos_tag(["Oh", "well", "-", "known"], "universal")[::2] == [("Oh", "X"), ("-", ".")]


def test_three_marks_get_nltks_tags_here_only():
    words = "He came ; she -- not # 1 -- left".split()
    own = fst_tagger.load("en-ptb").tag(words)
    expected = [(w, {";": ":", "--": ":", "#": "#"}.get(w, tag)) for w, tag in own]
    assert pos_tag(iter(words)) == pos_tag_sents([words])[0] == expected != own
    assert pos_tag(words) == pos_tag_sents(iter([words]))[0] == expected
    assert {tag for word, tag in pos_tag(words, "universal") if not word.isalnum()} == {"."}
    assert pos_tag_sents([["#"]], "universal") == [[("#", ".")]]


def test_misuse_raises_what_nltk_raises():
    with pytest.raises(TypeError):
        pos_tag("Time flies")
    with pytest.raises(TypeError):
        pos_tag_sents(["Time flies"])
    with pytest.raises(NotImplementedError, match="'rus'"):
        pos_tag(WORDS, lang="rus")
    with pytest.raises(TaggerError, match="'brown'"):
        pos_tag(WORDS, tagset="brown")


def test_it_imports_little_and_reads_the_model_once():
    code = """if True:
        import sys
        opened = []
        sys.addaudithook(lambda event, details: event == "open" and opened.append(str(details[0])))
        from fst_tagger import pos_tag
        pos_tag(["a"]), pos_tag(["b"], "universal")
        print(sorted({"nltk", "numpy", "typing", "re", "json"} & set(sys.modules)))
        before = len(opened)
        pos_tag(["c"])
        print(len(opened) - before)
    """
    output = subprocess.check_output([sys.executable, "-S", "-c", code], cwd=ROOT, text=True)
    assert output.split() == ["[]", "0"]


def test_the_usual_script_runs():
    text = "Dr. Reyes didn\u2019t come.  Why not?\n"
    sentences = sent_tokenize(text, language="english")
    assert sentences == ["Dr. Reyes didn\u2019t come.", "Why not?"]
    words = word_tokenize(text, "english", preserve_line=False)
    assert words == ["Dr.", "Reyes", "did", "n\u2019t", "come", ".", "Why", "not", "?"]
    assert words == [word for each in sentences for word in word_tokenize(each)]
    assert pos_tag(words)[2] == ("did", "VBD")
    assert word_tokenize(" ") == sent_tokenize("") == []


@pytest.mark.parametrize("split", [word_tokenize, sent_tokenize])
def test_the_splitters_refuse_what_they_cannot_split(split):
    with pytest.raises(TaggerError, match="only 'english'"):
        split("Guten Tag.", "german")
    with pytest.raises(TypeError, match="None, a missing value"):
        split(None)


@pytest.mark.parametrize(
    "text",
    [
        "Good muffins cost $3.88 in New York.  Please buy me two of them. Thanks.",
        "It ended (at last). We left at 5. Did Dr. Reyes stay in the U.S. then?",
        "It rose 5%. He said no . So we went (home.) ",
        "One line.\nAnother line.\n",
        ". It works",
    ],
)
def test_preserve_line_parts_the_last_full_stop_alone(text):
    assert word_tokenize(text, preserve_line=True) == nltk.word_tokenize(text, preserve_line=True)
