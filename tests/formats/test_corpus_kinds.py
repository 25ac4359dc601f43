"""Each way to hold a corpus gives the clean file's sentences, or a message that says why not."""

import bz2
import gzip
import lzma
import re

import pytest

from fst_tagger import TaggerError, train
from fst_tagger.formats.files import decoding
from fst_tagger.formats.readers import blocks
from fst_tagger.formats.readers.chunked import stream_chunked
from fst_tagger.formats.readers.corpus import read_corpus, stream_corpus
from tests.formats.corpus_kinds import KINDS, SENTENCES, rows

pytestmark = pytest.mark.filterwarnings("error")
PACKERS = {"gz": gzip.compress, "bz2": bz2.compress, "xz": lambda x: lzma.compress(x, preset=0)}
WAYS = {
    "as it is": str.encode,
    "Windows": lambda text: text.replace("\n", "\r\n").encode("utf-8-sig"),
    "UTF-16": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "CR": lambda text: text.replace("\n", "\r").encode(),
    "empty rows": lambda text: ("\n \n" + text.replace("\n\n", "\n\n\t\n\n") + "\n\n").encode(),
    "no last line end": lambda text: text.rstrip("\n").encode(),
    "trailing spaces": lambda text: text.replace("\n", " \n").encode(),
    "compressed UTF-16": lambda text: gzip.compress(text.encode("utf-16")),
}


@pytest.fixture
def pairs(tmp_path):
    def pairs(data, name="corpus", column="xpos", **options):
        (tmp_path / name).write_bytes(data.encode() if isinstance(data, str) else data)
        found = read_corpus(tmp_path / name, column, **options)
        return [list(zip(each.words, each.tags, strict=True)) for each in found]

    return pairs


@pytest.mark.parametrize("kind", KINDS)
def test_each_kind_gives_the_clean_files_sentences(pairs, kind):
    for way, save in WAYS.items():
        assert pairs(save(KINDS[kind])) == SENTENCES, way
    assert pairs(KINDS[kind].encode("cp1252"), encoding="cp1252") == SENTENCES
    for name in ("a.conll", "a.TXT", "a.CSV"):
        assert pairs(KINDS[kind], name) == SENTENCES


@pytest.mark.parametrize("kind", ["CSV", "Kaggle's CSV", "a header", "CSV with semicolons"])
def test_headings_may_have_any_letter_case_and_spacing(pairs, kind):
    for change in (str.upper, str.title, lambda text: f" {text} "):
        text = re.sub(
            r"(?i)\b(word|tag|pos)\b(?=.*\n.*The)", lambda m, f=change: f(m[0]), KINDS[kind]
        )
        assert pairs(text) == SENTENCES


@pytest.mark.parametrize("kind", ["CSV", "Kaggle's CSV", "CSV with no header"])
def test_an_empty_row_does_not_end_a_numbered_sentence(pairs, kind):
    assert (
        pairs(KINDS[kind].replace("NNS\n", "NNS\n,,\n", 1).replace("JJ,O\n", "JJ,O\n\n"))
        == SENTENCES
    )


def test_a_comma_that_lacks_its_quotes_is_still_a_word(pairs):
    assert pairs(KINDS["CSV"].replace('",",","', ",,,")) == SENTENCES


def test_treetaggers_tag_ends_a_sentence(pairs):
    text = rows("{word}\t{tag}\t{lemma}", "").replace("\t.\t", "\tSENT\t")
    assert (
        pairs(text)
        == pairs(f"<p>\n{text}</p>")
        == [[*each[:-1], (each[-1][0], "SENT")] for each in SENTENCES]
    )


@pytest.mark.parametrize(
    "text, message",
    [
        (rows("{word}\t{tag}\t{lemma}", ""), "no sentence ends are marked"),
        (rows("{word}/{tag}", ""), "no sentence ends are marked"),
        ("Ord\tKlasse\n" + KINDS["two columns"], "corpus:1: warning: `Ord Klasse` is taken for"),
        ("My corpus\n" + KINDS["two columns"], "corpus:1: warning: `My corpus` is taken for"),
        ("Ord,Klasser\n" + KINDS["a row for each sentence"], "1: warning: `Ord Klasser` is taken"),
        ("My corpus\n" + KINDS["word/TAG"], "corpus:1: warning: this line has no tags"),
    ],
)
def test_a_guess_is_announced(pairs, text, message):
    with pytest.warns(UserWarning, match=message):
        assert pairs(text) == SENTENCES


@pytest.mark.parametrize("form", ["{tag}\t{word}", "{tag} {word}"])
def test_swapped_columns_are_read_with_a_warning(pairs, form):
    with pytest.warns(UserWarning, match="columns look swapped: `DT` is read as a word"):
        assert pairs(rows(form))[0][0] == ("DT", "The")


@pytest.mark.parametrize("kind", ["word/TAG", "word_TAG", "CoNLL-U", "CSV", "JSON lines"])
def test_a_word_with_no_tag_stays_and_is_counted(pairs, kind):
    with pytest.warns(UserWarning, match="3 of 30 words have the tag `_`"):
        found = pairs(KINDS[kind].replace("VBD", "_"))
    assert found == [[(w, t.replace("VBD", "")) for w, t in each] for each in SENTENCES]


def test_a_row_is_a_sentence_if_it_has_a_tag_for_each_word(pairs):
    assert pairs("Dogs bark .,NNS VBP .\n") == [[("Dogs", "NNS"), ("bark", "VBP"), (".", ".")]]
    assert pairs("The dogs ran\tat nns vbd\n") == [[("The", "at"), ("dogs", "nns"), ("ran", "vbd")]]
    assert pairs("New York\tNew York\tNNP\n") == [[("New York", "NNP")]]
    assert pairs("text,source,word,tag\nA b,THE SUN,b,B\n") == [[("b", "B")]]
    with pytest.warns(UserWarning, match="`a b c` is read as one word"):
        pairs("a b c\tx y\n")


def test_a_chunk_column_of_conllu_plus_may_have_any_namespace(tmp_path):
    for name in ("CHUNK", "FST:CHUNK", "my:chunk"):
        text = f"# global.columns = {name} FORM ID XPOS\n_\tab\t1-2\t_\nB-NP\ta\t1\tA\nO\tb\t2\tB\n"
        (tmp_path / "corpus").write_text(text)
        (sentence,) = stream_chunked(tmp_path / "corpus")
        assert sentence.triples() == [("a", "A", "B-NP"), ("b", "B", "O")]


def test_a_closing_quote_stays_with_its_sentence_in_penns_files(pairs):
    found = pairs("[ It/PRP ]\nran/VBD ./. ''/''\n[ Yahoo/NNP !/. ]\nfell/VBD\n=====\nNo/UH\n")
    assert list(map(len, found)) == [4, 3, 1]


def test_a_lost_column_of_words_is_noticed(pairs):
    with pytest.warns(UserWarning, match="nearly all words are numbers"):
        pairs(rows("{s},{n}X", ""))


def test_the_column_is_chosen_among_two_sets_of_tags(pairs):
    for text in (
        "word,upos,xpos\na,DET,DT\n",
        "a\tDET\tDT\n",
        "a DT DET\n",
        '{"words": ["a"], "pos": ["DET"], "tags": ["DT"]}',
    ):
        assert [pairs(text, column=each) for each in ("upos", "xpos")] == [
            [[("a", "DET")]],
            [[("a", "DT")]],
        ]


def test_the_other_columns_stay_within_reach(pairs, tmp_path):
    assert pairs(KINDS["CoNLL-2000"], column="chunk")[3][0] == ("Birds", "B-NP")
    assert read_corpus(tmp_path / "corpus", "chunk")[3].columns == {"tag": ["NNS", "VBD", "."]}
    pairs(KINDS["TreeTagger"])
    assert read_corpus(tmp_path / "corpus", "xpos")[3].columns == {"lemma": ["bird", "sang", "."]}


def test_a_named_format_overrides_the_content(pairs):
    assert pairs("a/b X/Y\n") == [[("a", "b"), ("X", "Y")]]
    assert pairs("a/b X/Y\n", format="vertical") == [[("a/b", "X/Y")]]
    assert pairs("a/B\n", "a.conllu", format="tagged") == [[("a", "B")]]


def test_a_folder_gives_its_files_in_order(tmp_path):
    (tmp_path / "b").mkdir()
    files = {"b/c.gz": gzip.compress(b"c/C"), "a": b"a\tA", "README.md": b"x/X", ".x": b"\0"}
    for name, data in (files | {"notes": b"Made by us."}).items():
        (tmp_path / name).write_bytes(data)
    with pytest.warns(UserWarning, match="notes: warning: this file has no tags"):
        assert [each.words for each in read_corpus(tmp_path, "xpos")] == [["a"], ["c"]]


@pytest.mark.parametrize(
    "data, message",
    [
        (b"%PDF-1.7\n", "this is a PDF file"),
        (b"PK\x03\x04\x14\0", "this is a Word, Excel or zip file"),
        (b"\xd0\xcf\x11\xe0\xa1", "this is a Word or Excel file"),
        (gzip.compress(b"a".ljust(257, b"\0") + b"ustar", mtime=0), "this is a tar archive"),
        ("1\ta\t_\tX\tA\t_\t_\t_\t_\n", "corpus:1: .* has 9 of those 10"),
        (KINDS["CoNLL-U"] + "4\ta b\t_\tX\tA\t_\t_\t_\t_\n", "corpus:38: .* has 9 of those 10"),
        ('{"tokens": ["a"], "pos_tags": [12]}', 'corpus:1: "pos_tags" holds numbers'),
        ('{"text": "a b"}', "corpus:1: expected JSON such as .* --field"),
        ('[\n\n{"tokens": ["a"]]', "corpus:3: the JSON is malformed"),
        ("(S (NN a)\n(S (NN b))", "corpus:1: this tree is never closed"),
        ("(S (NN a))\n(S (NN b) c)", "corpus:2: `c` is out of place"),
        ("word,tag\na,A\n1,000,CD\n", "corpus:3: the row has 3 columns"),
        ("word,tag\na,A\nb,\n", "corpus:3: `b` has no tag"),
        ("word,tag\na,A\n,B\n", "corpus:3: the row has no word"),
        pytest.param(("a,A" + ",x" * 2000 + "\n") * 2, "limit of 2,000", id="too wide"),
        ("word,tag\n", "no sentences, only a header"),
        ("sentence,word\n1,a\n1,b\n", "no column holds tags"),
        ("tokens,tags\n['a'],['A']\n", "a cell holds a list"),
        (
            "text,tags\nDogs bark .,NNS VBP .\nCats run.,NNS VBP .\n",
            "corpus:3: .* 2 words and 3 tags",
        ),
        ("Dogs bark.,NNS VBP .\nCats run.,NNS VBP .\nWe go.,PRP VBP .\n", "2 words and 3 tags"),
        ("tokens,tags\n['a' 'b'],[1 2]\n", "corpus:2: the tags are numbers"),
        ('words,tags\na b,A B\n"c d,C D\ne f,E F\n', "corpus:3: a quote is never closed"),
        ('[{"tokens": ["a"], "tags": ["A"]},\n', "corpus:1: .* array is never closed"),
        ('[{"text": "Good film", "label": "pos"}]', "corpus:1: expected JSON such as"),
        ("0000003 010 a 93 AT\n0000003 020 b 93 NN\n0000003 030 c\n", "corpus:3: expected a row"),
        ("Dogs bark at cats.\nThey run.\nSo do we all.\n", "corpus:1: `Dogs` has no tag"),
    ],
)
def test_what_cannot_be_right_is_refused(pairs, data, message):
    with pytest.raises(TaggerError, match=message):
        pairs(data)


@pytest.mark.parametrize("packer", PACKERS)
def test_compressed_files_may_be_joined_but_not_cut_or_damaged(pairs, packer, monkeypatch):
    data = PACKERS[packer](KINDS["word/TAG"].encode())
    for size in (7, 1000):
        monkeypatch.setattr(decoding, "BLOCK_BYTES", size)
        assert pairs(data + data + bytes(8)) == SENTENCES * 2
    with pytest.raises(TaggerError, match="ends too soon"):
        pairs(data[:-5])
    with pytest.raises(TaggerError, match="is damaged"):
        pairs(data + b"and some more text")


@pytest.mark.parametrize("packer", PACKERS)
def test_a_file_that_expands_meets_the_limits(pairs, monkeypatch, packer):
    monkeypatch.setattr(blocks, "MAX_HELD_CELLS", 1000)
    with pytest.raises(TaggerError, match="longer than the limit"):
        pairs(PACKERS[packer](b"a\tA\n\n" + b"a\tA\n" * 5000))


@pytest.mark.parametrize("kind", ["word/TAG", "two columns", "CoNLL-U", "CSV", "JSON lines"])
def test_a_corpus_is_read_a_sentence_at_a_time(kind):
    class Endless:
        reads = 0

        def read(self, size):
            self.reads += 1
            assert self.reads < 100
            return f"{KINDS[kind]}\n".encode()

    assert next(stream_corpus(Endless(), "xpos")).words[:2] == ["The", "dogs"]


def test_nothing_is_learned_of_a_word_with_no_tag():
    with pytest.warns(UserWarning, match="40 of 60 words"):
        grammar = train([[("a", "_"), ("b", "B"), ("b", "_")]] * 20, max_rules=2)
    assert {word: entry.tags for word, entry in grammar.lexicon.items()} == {"b": ("B",)}
    assert not grammar.rules
