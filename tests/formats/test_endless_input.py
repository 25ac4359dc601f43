"""What never ends is refused, by the name of its limit. The limits are lowered first."""

from itertools import chain, repeat

import pytest

from fst_tagger import TaggerError
from fst_tagger.formats.files import decoding
from fst_tagger.formats.readers import blocks, corpus
from tests.formats.pipes import Pipe

pytestmark = pytest.mark.filterwarnings("ignore")
CELLS = "longer than the limit of 1,000 words, tags and other cells"
BYTES = "longer than the limit of 50,000 bytes"


@pytest.mark.parametrize(
    "format, start, unit, message",
    [
        (None, "", "a/A ", f":1: the line is {BYTES}"),
        (None, "a/A\n\n", "a/A\n", f":3: the sentence is {CELLS}"),
        (None, "<s>\n", "a_A b_B\n", f":2: the sentence is {CELLS}"),
        (None, "", "[ a/A ]\n", f":1: the sentence is {CELLS}"),
        (None, "", "0000003 010 a 93 AT\n", f":1: the sentence is {CELLS}"),
        (None, "", "2\ta\t_\tX\tA\t_\t_\t_\t_\t_\n", f":1: the sentence is {CELLS}"),
        ("conllu", "", "#\n", f":1: the sentence is {CELLS}"),
        (None, "a\tA\n\n", "a\tA\n", f":3: the sentence is {CELLS}"),
        ("vertical", "", "a\tA\n", f":1: the sentence is {CELLS}"),
        ("vertical", "", "a" * 500 + "\tA\n", f":1: the sentence is {BYTES}"),
        (None, "record,sentence,token,tag\n", "1,1,a,A\n", f":2: the sentence is {CELLS}"),
        (None, 'id,record,sentence,token,tag\n"', "a\n", f":2: the record is {CELLS}; close its"),
        (None, "(S ", "(A a)\n", f":1: the tree is {CELLS}"),
        ("trees", "", "(", f":1: the line is {BYTES}"),
        (None, '{"tokens": [', '"a",\n', f":1: the JSON value is {CELLS}"),
        (None, '{"tokens": [', '"a",', f":1: the JSON value is {BYTES}"),
        (None, '[\n{"tokens": ["', "a,", f":2: the .* is {BYTES}"),
        (None, "[", '{"word": "a", "tag": "A"},', f":1: the sentence is {CELLS}"),
    ],
)
def test_what_never_ends_is_refused(monkeypatch, format, start, unit, message):
    monkeypatch.setattr(blocks, "MAX_HELD_CELLS", 1000)
    monkeypatch.setattr(decoding, "BLOCK_BYTES", 4000)
    for module in (blocks, corpus, decoding):
        monkeypatch.setattr(module, "MAX_HELD_BYTES", 50_000)
    pipe = Pipe(chain([start.encode()] * bool(start), repeat(unit.encode() * 2000, 200)))
    with pytest.raises(TaggerError, match=message):
        corpus.read_corpus(pipe, "xpos", format=format)


def test_the_last_empty_line_is_found_however_far_back():
    rows = b"a\n" * 5000
    for gap, end in ((b"", 0), (b"\n", 1), (b"a\n \t\n", 5)):
        assert blocks.after_last_empty_line(gap + rows) == end
