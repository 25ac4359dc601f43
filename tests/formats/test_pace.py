"""A file gives one result, warnings and errors included, however a pipe delivers it."""

import bz2
import gzip
import lzma
import random
import warnings

import pytest

from fst_tagger import TaggerError
from fst_tagger.formats.files import decoding
from fst_tagger.formats.readers.corpus import read_corpus
from tests.formats.corpus_kinds import KINDS, SENTENCES
from tests.formats.pipes import Pipe, tagged

TEXTS = {
    "prose": "Dogs bark. They\ndo.\n\nCats do not.\n",
    "a short first line": "a\nb c\n",
    "an empty first line": "\nDogs bark.\n",
    "a heading": "# Dogs\n\nThey bark.\n",
    "HTML below prose": "Dogs bark.\n<p>Cats</p>\n<p>Birds</p>\n",
    "a table": "id,body\n1,Dogs bark.\n2,Cats\n",
    "numbered rows": "1\tDogs\tNNS\n2\tbark\tVBP\n\n1\tCats\tNNS\n",
    "JSON of texts": '[\n{"body": "Dogs bark."}\n]\n',
    "markup or tokens": "<s>\nUse\n<b>\nhere\n</s>\n",
    "like bzip2": "BZh9 met PK.\n",
    "a faulty row": "a\tA\n\nb\tB\tC\n\nd\tD\n",
}
FILES = {name: text.encode() for name, text in (KINDS | TEXTS).items()}
for name in ("a short first line", "an empty first line", "CoNLL-U under other comments", "CSV"):
    text = (KINDS | TEXTS)[name].replace("\n", "\r\n")
    for encoding in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"):
        FILES[f"{name}, {encoding}"] = text.encode(encoding)
FILES |= {
    "lone CR": KINDS["CoNLL-U"].replace("\n", "\r").encode(),
    "gzip": gzip.compress(KINDS["CSV"].encode("utf-16-le")),
    "bzip2": bz2.compress(FILES["JSON lines"]),
    "xz": lzma.compress(FILES["prose"], preset=0),
    "PDF": b"%PDF-1.7\n",
    "RTF": b"{\\rtf1 Dogs}\n",
    "Parquet": b"PAR1\x15 a\n",
    "tar": b"a".ljust(257, b"\0") + b"ustar\0",
    "packed tar": gzip.compress(b"a".ljust(257, b"\0") + b"ustar\0", compresslevel=0),
}


def paces(data, seed):
    """Whole, line by line, and in random pieces of which the first are single bytes."""
    chance = random.Random(seed)
    cuts = sorted({*range(12), *(chance.randrange(len(data)) for _ in range(len(data) // 9))})
    pieces = [data[a:b] for a, b in zip(cuts, [*cuts[1:], None], strict=True)]
    return [data], data.splitlines(keepends=True), list(filter(None, pieces))


def outcomes(data, seed, read):
    for pieces in paces(data, seed):
        with warnings.catch_warnings(record=True, action="always") as caught:
            try:
                result = read(Pipe(pieces))
            except TaggerError as error:
                yield str(error)
                continue
        yield result, [str(each.message) for each in caught]


@pytest.mark.parametrize("name", FILES)
def test_the_pace_of_a_pipe_changes_nothing(name, monkeypatch):
    monkeypatch.setattr(decoding, "BLOCK_BYTES", 8)  # so that lines come in parts, where they may
    inputs = "tokens", "tagged", "vertical", "conllu", "jsonl", "csv", "trees"
    readers = {"train": lambda pipe: read_corpus(pipe, "xpos")}
    for input in (None, "corpus", *inputs):
        readers[input] = lambda pipe, input=input: tagged(pipe, input=input, output="jsonl")
    for input, read in readers.items():
        whole, *others = outcomes(FILES[name], f"{name} {input}", read)
        assert others == [whole, whole], input


def test_a_comment_that_comes_alone_does_not_make_a_treebank_prose():
    pipe = Pipe(FILES["CoNLL-U under other comments"].splitlines(keepends=True))
    assert tagged(pipe, output="tsv").split("\t")[0] == SENTENCES[0][0][0]


@pytest.mark.parametrize(
    "input, line",
    [
        (None, b"Dogs bark, 1,000 of them.\n"),
        (None, b"[A note] on\tdogs.\n"),
        (None, b'{"tokens": ["Dogs"]}\n'),
        (None, b'{"words": ["Dogs"]}\n'),
        (None, b'[{"words": ["Dogs"]}]\n'),
        (None, b"1\tDogs" + b"\t_" * 8 + b"\n\n"),
        ("tokens", b"a\n"),
        ("tagged", b"a/A\n"),
        ("vertical", b"a\tA\n\n"),
        ("jsonl", b'[["Dogs", "NNS"]]\n'),
    ],
)
def test_an_ordinary_line_is_answered_before_the_next_is_asked_for(input, line):
    answers = []

    def pieces():
        for count in range(3):
            assert len(answers) == count
            yield line

    with warnings.catch_warnings(action="ignore"):
        tagged(Pipe(pieces()), answers, input=input)
    assert len(answers) == 3
