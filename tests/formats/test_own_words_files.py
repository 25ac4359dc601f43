"""A list of own words may come from a spreadsheet."""

import pytest

from fst_tagger import TaggerError
from fst_tagger.runtime.own_words import own_words_of

TAGS = "VB", "NNP", "POS", ",", "CD"


def read(tmp_path, text):
    (tmp_path / "words").write_text(text)
    return own_words_of(tmp_path / "words", TAGS).tags


@pytest.mark.parametrize(
    "text",
    [
        "Zorp,VB\nNew York,NNP\n",
        "Zorp, VB\nNew York, NNP\n",
        '# mine\n"Zorp","VB",\n,,\n"New York","NNP",\n',
        '"Zorp"\t"VB"\n"New York"\t"NNP"\n',
        "sep=;\nWord;Tag\nZorp;VB\nNew York;NNP\n",
        "word POS\nZorp VB\nNew York\tNNP\n",
        "My words\n\nword\tPOS tag\nZorp\tVB\nNew York\tNNP\n",
        "tag\tword\nVB\tZorp\nNNP\tNew York\n",
        ",term,upos,xpos,note\n0,Zorp,VERB,VB,\n1,New York,PROPN,NNP,a city\n",
    ],
)
def test_a_table_gives_the_same_words(tmp_path, text):
    assert read(tmp_path, text) == {"Zorp": "VB", "New York": "NNP"}


def test_commas_may_be_words_and_tags(tmp_path):
    words = {",": ",", "1,000": "CD"}
    assert read(tmp_path, ", ,\n1,000 CD\n") == read(tmp_path, '",",","\n"1,000",CD\n') == words
    assert read(tmp_path, "Zorp, VB\n") == {"Zorp": "VB"}
    assert read(tmp_path, "token,tag\n'-,VB\n") == {"-": "VB"}


@pytest.mark.parametrize(
    "text, message",
    [
        ("Zorp,VB\nZap,VV\n", "words:2: the model has no tag `VV`"),
        ("Zorp,VV\n", "words:1: the model has no tag `VV`"),
        ("word,tag\nZorp,VV\n", "words:2: the model has no tag `VV`"),
        ("word,tag\nZorp,VB\nZap,\n", "words:3: expected a word and one tag"),
        ("word tag\nNew York NNP\n", "words:2: expected a word and one tag"),
    ],
)
def test_a_fault_in_a_table_is_named(tmp_path, text, message):
    with pytest.raises(TaggerError, match=message):
        read(tmp_path, text)


@pytest.mark.parametrize(
    "text",
    [
        "Zorps VB zorp\nBig Apples\tNNP\tBig Apple\n11 CD\n",
        "# mine\n\nZorps  VB zorp # a note\nBig Apples\tNNP Big Apple\n11 CD #eleven\n",
        "Zorps,VB,zorp\nBig Apples,NNP,Big Apple\n11,CD,\n",
        "Lemma,word,note,tag\nzorp,Zorps,,VB\nBig Apple,Big Apples,a city,NNP\n_,11,,CD\n",
        "word\ttag\tlemma\nZorps\tVB\tzorp\nBig Apples\tNNP\tBig Apple\n11\tCD\n",
    ],
)
def test_a_third_field_or_a_column_gives_the_lemma(tmp_path, text):
    (tmp_path / "words").write_text(text)
    own = own_words_of(tmp_path / "words", TAGS)
    assert own.entries() == {
        "Zorps": ("VB", "zorp"),
        "Big Apples": ("NNP", "Big Apple"),
        "11": "CD",
    }
    assert text.split("\n")[own.lines["11"] - 1].count("11") == 1


@pytest.mark.parametrize(
    "text, message",
    [
        ("Zorp VB NNP\n", "words:1: expected a word and one tag"),
        ("Zorp\tVB\tNNP\n", "words:1: expected a word and one tag"),
        ("New York NNP\n", "words:1: .* put a tab after it"),
        ("Zorp VB zorp it\n", "words:1: expected a word and one tag"),
        ("Zorp VB zorp\nZorp VB zap\n", "words:2: line 1 gives `Zorp` the lemma zorp"),
        ("word,tag\nZorp,VB,zorp\n", "words:2: expected a word and one tag"),
    ],
)
def test_a_third_field_that_is_no_lemma_is_refused(tmp_path, text, message):
    with pytest.raises(TaggerError, match=message):
        read(tmp_path, text)
