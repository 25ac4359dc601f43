"""Corpora, whose format is told from their content."""

import pytest

from fst_tagger import TaggerError
from fst_tagger.formats.readers.corpus import read_corpus


def row(number, word, tag, gap="\t"):
    return gap.join([str(number), word, "_", "U", tag, *"_____"]) + "\n"


FIRST, SECOND = row(1, "1/2", "CD") + row(2, "#", "SYM"), row(1, "go", "VB")


def read(tmp_path, text, column="xpos"):
    (tmp_path / "corpus").write_bytes(text.encode())
    return read_corpus(tmp_path / "corpus", column)


@pytest.mark.parametrize(
    "text",
    [
        "1/2/CD #/SYM\ngo/VB",
        "\ufeff1/2/CD\t#/SYM \r\n\r\ngo/VB\r\n",
        "1/2\tCD\n#\tSYM\n\ngo\tVB\n",
        "1/2 CD\n# SYM\n \n\ngo VB",
        '{"tokens": ["1/2", "#"], "tags": ["CD", "SYM"]}\n{"tokens": ["go"], "tags": ["VB"]}',
        f"# a\n\n# b\n{row('1-2', 'x', '_')}{FIRST}{row('2.1', 'y', 'Z')}\n{SECOND}",
        FIRST + SECOND,
        f"{FIRST}\n{SECOND}".replace("\t", "    "),
        f"{FIRST}\n{SECOND}".replace("\t", " \t "),
    ],
)
def test_every_format_gives_the_same_sentences(tmp_path, text):
    found = [(sentence.words, sentence.tags) for sentence in read(tmp_path, text)]
    assert found == [(["1/2", "#"], ["CD", "SYM"]), (["go"], ["VB"])]


def test_joined_treebanks_come_apart_before_the_comments(tmp_path):
    text = f"{FIRST}{row('2.1', 'y', 'Z')}# next\n{row('1-2', 'x', '_')}{FIRST}"
    ids = [[each[0] for each in sentence.rows] for sentence in read(tmp_path, text)]
    assert ids == [["1", "2", "2.1"], ["# next", "1-2", "1", "2"]]


def test_the_column_is_chosen(tmp_path):
    assert read(tmp_path, FIRST, "upos")[0].tags == ["U", "U"]


@pytest.mark.parametrize(
    "text, message",
    [
        ("\n", "corpus: the file has no sentences"),
        ("a/B c/D\ne/F g\n", "corpus:2: `g` has no tag"),
        ("a\tB\nc\tD\tE\n", "corpus:2: the row has 3 columns, where others have 2"),
        (row(1, "a", "_"), "corpus:1: no word has a tag.*--column upos"),
        (FIRST + "3\ta\n", "corpus:3: expected a comment"),
    ],
)
def test_faults_are_named_with_their_line(tmp_path, text, message):
    with pytest.raises(TaggerError, match=message):
        read(tmp_path, text)
