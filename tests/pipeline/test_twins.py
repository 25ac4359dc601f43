"""C takes the plain forms itself, and hands on the rest. fuzz/twins.py compares it with Python."""

import json
from random import Random
from unicodedata import combining, decomposition, normalize

import pytest

from fst_tagger.pipeline import _native
from fst_tagger.pipeline.job import Route
from fuzz import samples, twins
from tests.support import grammar_of, tagger_of

ROW = "1\ta" + "\t_" * 8 + "\n"
FILES = samples.CORPORA | {"text": 'A "b" isn\'t e\u0301té.\n', "tokens": 'a "b\\ été\n'}


@pytest.mark.parametrize("reads", twins.INPUTS)
def test_c_and_python_write_the_same_bytes_and_errors(reads):
    assert twins.fuzz(Random(1), reads, 180) > 90


@pytest.mark.parametrize("writes", twins.OUTPUTS)
@pytest.mark.parametrize("reads", twins.INPUTS[:-2])
def test_a_plain_file_of_many_batches_needs_no_python(monkeypatch, reads, writes):
    data = (FILES[reads] + "\n").encode() * 1500
    in_c, in_python = twins.cores("annotating")
    options = {"input": reads, "output": writes, "k_best": writes != "conllu", "chunks": True}
    expected = twins.outcome(in_python, data, 1 << 18, **options)
    monkeypatch.delattr(Route, "_in_python")
    assert twins.outcome(in_c, data, 150_000, threads=2, **options) == expected
    assert expected[1] is None


@pytest.mark.parametrize(
    ("reads", "text"),
    [
        ("conllu", f"{ROW}\n# global.columns = FORM XPOS\n" + "a\t_\n\n" * 9),
        ("conllu", ROW * 15_000),
        ("conllu", f"{ROW}\n" * 5 + "1\ta"),
        ("jsonl", '[\n{"tokens": ["a"]},\n{"tokens": ["b"]}\n]\n'),
        ("jsonl", '{"tokens": ["a"]}\n[\n{"tokens": ["b"]}\n]\n'),
    ],
    ids=["plus", "no empty lines", "cut short", "one array", "an array too late"],
)
def test_what_one_block_means_for_later_ones_is_kept(reads, text):
    size = 9 if len(text) < 1000 else 9999
    in_c, in_python = (
        twins.outcome(x, text.encode(), size, input=reads) for x in twins.cores("whole")
    )
    assert in_c == in_python
    assert in_c[0].count(b"a") > 0


@pytest.mark.parametrize("first", [0, 9, 99_999_999, 10**12 + 7, 10**16 - 1, 2**63])
def test_numbers_of_any_size_are_written_whole(first):
    engine = twins.cores("whole")[0].engine
    written = engine.run(b"a", "text", 1, "jsonl", first=first)[0]
    assert json.loads(bytes(written))["offsets"] == [[first, first + 1]]
    assert _native.numbered(b"<\0>", first) == (b"<%d>" % (first + 1), first + 1)


def test_what_c_does_not_doubt_is_composed_already():
    pairs = (decomposition(chr(point)).split() for point in range(0x20000))
    joining = {chr(int(pair[1], 16)) for pair in pairs if len(pair) == 2 and "<" not in pair[0]}
    for character in map(chr, [*range(1, 0xD800), *range(0xE000, 0x30000)]):
        if not _native.doubtful_lines(f"{character}\n\n".encode()):
            assert not combining(character) and character not in joining
            assert normalize("NFC", f"a{character}") == f"a{character}"


def test_every_line_that_is_not_composed_is_doubted():
    random = Random(0)
    for _ in range(300):
        kinds = "e\u0301", "\u2019", "\u00e9", "\n", "a" * 40, "\U0001f600", "\u212b", "ё" * 40
        text = "".join(random.choices(kinds, [1, 9, 9, 20, 60, 3, 1, 20], k=random.randrange(300)))
        data = bytearray(text.encode())
        for start, end in reversed(_native.doubtful_lines(data)):
            data[start:end] = normalize("NFC", data[start:end].decode()).encode()
        assert data.decode() == normalize("NFC", text)


@pytest.mark.parametrize(("rules", "tags"), [(200, 200), (200, 5), (600, 300)])
def test_k_best_masks_change_no_answer(rules, tags):
    """Past 64 rules a tag, and with and without the table of neighbours' tags."""
    random = Random(rules + tags)
    tests = "tag[-1] = A or EDGE", "tag[1] = B", "tag[1] = EDGE", "tag[-2,-1] = B", "word[1] = a"
    lines = [
        f"{random.choice('AB')} also T{n % tags} if word[0] = w{n % 40} or b"
        f" and {random.choice(tests)}"
        for n in range(rules)
    ]
    grammar = grammar_of("\n".join(lines), "a A\nb B", "* -> A")
    in_c, in_python = tagger_of(grammar, "c"), tagger_of(grammar, "python")
    for _ in range(20):
        words = random.choices(["a", "b", f"w{random.randrange(40)}"], k=random.randrange(1, 8))
        assert in_c.k_best(words) == in_python.k_best(words)


@pytest.mark.parametrize(
    "odd",
    [
        b"\0",
        b"\r",
        b"\xef\xbb\xbf",
        b"\xc0\x80",
        b"\xe0\x9f\xbf",
        b"\xed\xa0\x80",
        b"\xf4\x90\x80\x80",
        b"\xf0\x8f\xbf\xbf",
        b"\xe2\x80",
        b"\x80",
        b"\xff",
    ],
)
def test_the_quick_check_of_a_block_passes_nothing_odd(odd):
    plain = "a\n\x7f\x80\u07ff\u0800\ud7ff\ue000\U00010000\U0010ffff\n".encode()
    for before in range(260):
        assert _native.plain_lines(b"\n" * before + plain + b"a" * 200) == before + 2
        assert _native.plain_lines(b"a" * before + odd + b"a" * (before % 2 * 200)) == -1
        start = ("\n" * (before % 7) + "я—é" * 60)[: before // 2 + before % 7].encode()
        assert _native.plain_lines(start + "я\n—".encode() * 99) == before % 7 + 99
        assert _native.plain_lines(start + odd + "я—".encode() * 99) == -1
