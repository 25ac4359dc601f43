"""`--input vertical` and `tagged` take lines as they stand. `--input corpus` looks for a layout."""

import io
import json

import pytest

from fst_tagger.formats.readers.corpus import read_corpus
from tests.formats.corpus_kinds import KINDS, SENTENCES
from tests.formats.pipes import tagged

pytestmark = pytest.mark.filterwarnings("error")
WORDS = [[word for word, _ in each] for each in SENTENCES]


def words(text, input):
    lines = tagged(text, input=input, output="jsonl").splitlines()
    return [json.loads(line)["tokens"] for line in lines]


def corpus(text, input=None):
    return [each[:2] for each in read_corpus(io.BytesIO(text.encode()), "xpos", format=input)]


@pytest.mark.parametrize(
    "lines",
    [
        ["New York City", "Los Angeles County"],
        ["Vitamin Type O", "Blood Group O"],
        ["a\tD", "big\tA", "word\tS", "is\tV"],
        ["word tag cloud", "is"],
        ["sep=a b", "is"],
        ["word\tS", "is\tV"],
        ["the\tDT", "word\tPOS", "tag\tNN"],
        ["1\tCD\tLS", "2\tCD\tLS"],
        ["# 1", "#end document", "sep"],
    ],
)
def test_each_line_of_vertical_input_is_a_token(lines):
    assert words("\n".join(lines), "vertical") == [[line.split("\t")[0] for line in lines]]


@pytest.mark.parametrize("input", [None, "vertical"])
@pytest.mark.parametrize("pair", [("word", "S"), ("form", "POS"), ("text", "SN")])
def test_a_row_like_a_header_is_a_word_below_other_words(input, pair):
    pairs = [("a", "D"), ("big", "A"), pair, ("is", "V")]
    text = "".join(f"{word}\t{tag}\n" for word, tag in pairs)
    assert corpus(text, input) == [tuple(map(list, zip(*pairs, strict=True)))]


def test_the_last_space_ends_a_word_where_there_is_no_tab():
    text = "New York NNP\nLos Angeles NNP\nSan Jose NNP\n"
    assert corpus(text, "vertical") == [(["New York", "Los Angeles", "San Jose"], ["NNP"] * 3)]


@pytest.mark.parametrize("kind", ["a header", "a header over spaces", "TSV from a spreadsheet"])
def test_a_header_on_the_first_row_is_skipped(kind):
    assert words(KINDS[kind], "vertical") == WORDS


@pytest.mark.filterwarnings("ignore")
def test_a_corpus_that_is_named_vertical_may_still_have_a_layout():
    starts = "two columns", "CoNLL-2", "CoNLL-X", "Onto", "TreeT", "TSV", "CSV", "a title", "comm"
    for kind in (kind for kind in KINDS if kind.startswith(starts)):
        assert corpus(KINDS[kind], "vertical") == corpus(KINDS["word/TAG"]), kind


@pytest.mark.parametrize("kind", ["CoNLL-2000", "CoNLL-X", "TreeTagger with markup"])
def test_lines_that_cannot_be_tokens_are_read_as_a_table_with_a_warning(kind):
    with pytest.warns(UserWarning, match=":1: warning: .* taken .* --input corpus"):
        assert words(KINDS[kind], "vertical") == WORDS


@pytest.mark.parametrize(
    "text, message",
    [('""""\tA\n', "if a spreadsheet wrote it"), ("a\tA\n" * 160, "no sentence ends")],
    ids=["quotes", "no ends"],
)
def test_a_corpus_that_is_taken_as_it_stands_gets_a_warning_if_it_looks_odd(text, message):
    with pytest.warns(UserWarning, match=message):
        assert corpus(text, "vertical")[0][0] == text.split()[::2]


def test_a_line_of_one_tagged_word_is_a_sentence_unless_the_format_is_guessed():
    text = "Yes/UH\nNo/UH\n\nWell/UH\nOh/UH\n"
    with pytest.warns(UserWarning, match="sentence of one word; .* --input corpus"):
        assert words(text, "tagged") == [["Yes"], ["No"], ["Well"], ["Oh"]]
    with pytest.warns(UserWarning, match="sentence of one word; .* --input corpus"):
        assert len(corpus(text, "tagged")) == 4
    assert words(text, "corpus") == [["Yes", "No"], ["Well", "Oh"]]


def test_what_may_be_markup_or_a_token_is_announced_either_way():
    lines = ["<s>", "Use", "<b>", "here", "</s>"]
    with pytest.warns(UserWarning, match=":1: warning: `<s>` is read as a token; .* corpus"):
        assert words("\n".join(lines), "vertical") == [lines]
    with pytest.warns(UserWarning, match=":1: warning: `<s>` .* for markup.* --input vertical"):
        assert words("\n".join(lines), "corpus") == [["Use", "here"]]
    with pytest.warns(UserWarning, match="for markup.* --input vertical"):
        assert words("# id 7\tdomain=en\nUse\nhere", "corpus") == [["Use", "here"]]
    with pytest.warns(UserWarning, match="for markup.* --input tokens"):
        assert words('<doc title="a>b">\nDogs bark .\n</doc>', "corpus") == [["Dogs", "bark", "."]]


def test_a_table_needs_no_tags_to_be_tagged():
    text = "doc,sentence,word\na,1,Dogs\na,1,bark\na,2,Hi\nb,2,Cats\n"
    assert words(text, "corpus") == words(text, "csv") == [["Dogs", "bark"], ["Hi"], ["Cats"]]
    for header in ("id,word", "doc,token", ",word"):
        assert words(f"{header}\n1,Dogs\n2,bark\n", "corpus") == [["Dogs", "bark"]]
    assert words("# id 7\tdomain=en\nDogs _ _ O\nbark _ _ O\n", "corpus") == [["Dogs", "bark"]]


@pytest.mark.parametrize(
    "text, pairs",
    [
        ("token,tag\n'-,HYPH\n(,'-LRB-\n,\n", [("-", "HYPH"), ("(", "-LRB-")]),
        ("token\tbody_tag\n''-\tA\n's\tB\n", [("'-", "A"), ("'s", "B")]),
        ("tag,sentence,token,body_tag\nX,1,'=,A\n", [("=", "A")]),
        ('note,token,tag\n"a\nb",\'@,A\n"a\nb",c,B\n', [("@", "A"), ("c", "B")]),
        ("word,tag\n'-,A\n", [("'-", "A")]),
        ("token,tag\n'-,A\n-,B\n", [("'-", "A"), ("-", "B")]),
        ("record,sentence,token,tag\n1,1,'-,A\n1,1,-,B\n", [("'-", "A"), ("-", "B")]),
    ],
)
def test_the_formula_guard_comes_off_our_own_tables_alone(text, pairs):
    assert corpus(text) == [tuple(map(list, zip(*pairs, strict=True)))]


def test_the_further_columns_of_our_own_table_can_be_chosen():
    text = "upos,record,sentence,token,tag,lemma,body_upos,chunk\nZ,1,1,'-,HYPH,'-,PUNCT,O\n"
    (sentence,) = read_corpus(io.BytesIO(text.encode()), "upos")
    assert sentence.tags == ["PUNCT"]
    assert sentence.columns == {"tag": ["HYPH"], "lemma": ["-"], "chunk": ["O"]}
