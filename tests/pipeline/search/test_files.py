"""Matches in files of each format: their places, and the same bytes from C and from Python."""

import csv
import io
import json
import re
from random import Random

import pytest

from fst_tagger import load
from fst_tagger.formats.files import decoding
from fst_tagger.formats.writers.match_reports import REPORTS
from fst_tagger.pipeline.job import Route
from fst_tagger.pipeline.search.files import find_in_files
from fst_tagger.pipeline.tagger import core_of
from tests.random_texts import random_text

EN = load("en", words={"New York": "NNP"})
PATTERNS = "ADJ* NOUN+", '"the"%c [lemma=".*d"] | NNP', '[word="..?"]{1,12}'
SENTENCES = [["Café", "dogs", "bark", "."], ["No", "."], ["É", "saw", "the", "old", "dogs"]]


def search(pattern, data, output="lines", tagger=EN, **options):
    pieces, source = [], io.BytesIO(data if isinstance(data, bytes) else data.encode())
    find_in_files(core_of(tagger), pattern, [source], pieces.append, output=output, **options)
    return b"".join(pieces).decode()


def records(pattern, data, **options):
    return [json.loads(x) for x in search(pattern, data, "jsonl", **options).split("\n")[:-1]]


def places(pattern, data, **options):
    found = re.findall(r"^<file>:(\d+):(\d+):", search(pattern, data, **options), re.MULTILINE)
    return [(int(line), int(column)) for line, column in found]


@pytest.fixture(params=("c", "python"))
def route(request, monkeypatch):
    monkeypatch.setattr(decoding, "BLOCK_BYTES", 300)
    if request.param == "python":
        monkeypatch.setattr(Route, "in_c", lambda *_: None)


def some_text(random, pieces):
    return "A " + random_text(random, pieces) + " in New\r\n  York."


def test_raw_text_has_the_places_of_its_spans(route):
    random = Random(0)
    for pattern in PATTERNS * 12:
        text = some_text(random, 600)
        spans = EN.find(pattern, text)
        lines = [re.split("\r\n|\r|\n", text[: span.start]) for span in spans]
        assert places(pattern, text) == [(len(x), len(x[-1]) + 1) for x in lines]
        assert records(pattern, text) == [
            {"file": "<file>", "line": len(x), "start": start, "end": end, "text": match}
            for x, (match, start, end) in zip(lines, spans, strict=True)
        ]


@pytest.mark.parametrize("format", ("csv", "jsonl", "parquet"))
def test_a_match_in_a_field_has_its_record_s_line(route, format):
    random, data, lines = Random(1), io.StringIO(), []
    texts = [random.choice(("", some_text(random, 20), 'The "old" dogs\nbark')) for _ in range(60)]
    data.write("note,body\r\n" * (format == "csv"))
    for text in texts:
        data.write(random.choice(("", "", "\r\n")))
        lines.append(len(re.split("\r\n|\r|\n", data.getvalue())))
        if format == "csv":
            csv.writer(data).writerow((random.choice(("a", 'b\n""\nc')), text))
        else:
            data.write(json.dumps({"body": text}) + "\n")
    data = data.getvalue()
    if format == "parquet":
        arrow, parquet = pytest.importorskip("pyarrow"), pytest.importorskip("pyarrow.parquet")
        parquet.write_table(
            arrow.table({"b": [b"\xff"] * 60, "body": texts}), file := io.BytesIO(), 25
        )
        data, lines = file.getvalue(), range(1, 61)
    for pattern in PATTERNS:
        pairs = zip(lines, texts, strict=True)
        wanted = [(line, *span) for line, text in pairs for span in EN.find(pattern, text)]
        found = records(pattern, data, field="body")
        assert [(x["line"], x["text"], x["start"], x["end"]) for x in found] == wanted
        assert places(pattern, data, field="body") == [(x[0], x[2] + 1) for x in wanted]


def conllu(words):
    rows = (f"{n}\t{word}" + "\t_" * 8 + "\n" for n, word in enumerate(words, 1))
    return "# a comment\n1-2\tx" + "\t_" * 8 + f"\n{''.join(rows)}\n"


@pytest.mark.parametrize(
    "input, written, wanted",
    [
        ("tokens", lambda x: " ".join(x) + "\r\n\r\n", [(1, 6), (5, 15)]),
        ("tagged", lambda x: "/X ".join(x) + "/X\n", [(1, 6), (3, 15)]),
        ("jsonl", lambda x: json.dumps({"tokens": x}) + "\n", [(1, 6), (3, 15)]),
        ("vertical", lambda x: "\n".join(x) + "\n\n", [(2, 1), (13, 1)]),
        ("conllu", conllu, [(4, 1), (19, 1)]),
        ("corpus", conllu, [(4, 1), (19, 1)]),
        ("trees", lambda x: f"(S (X {') (X '.join(x)}))\n", [(1, 6), (3, 15)]),
    ],
)
def test_tokenized_input_has_lines_and_no_offsets(route, input, written, wanted):
    once = "".join(map(written, SENTENCES))
    wanted = [(line + n * once.count("\n"), column) for n in range(20) for line, column in wanted]
    assert places('[lemma="dog"]', once * 20, input=input) == wanted
    assert records('"dogs"', once, input=input)[0] == {
        "file": "<file>",
        "line": wanted[0][0],
        "text": "dogs",
    }
    assert search('"bark"', once, input=input).endswith(":Café dogs bark .\n")


@pytest.mark.parametrize("output", REPORTS)
def test_c_and_python_and_threads_give_the_same_bytes(output, monkeypatch):
    text = some_text(Random(2), 15_000).replace("\ufeff", "")  # several batches
    jobs = [(x, text, output) for x in PATTERNS]
    with monkeypatch.context() as patch:
        patch.setattr(Route, "_in_python", None)
        in_c = [search(*job, has_colour=True) for job in jobs]
        patch.setattr(decoding, "BLOCK_BYTES", 3000)
        assert [search(*job, has_colour=True, threads=3) for job in jobs] == in_c
    monkeypatch.setattr(Route, "in_c", lambda *_: None)
    assert all(in_c) and [search(*job, has_colour=True) for job in jobs] == in_c


def test_a_long_sentence_is_not_written_whole_for_each_match():
    lines = search('"a"', "a " * 3000).splitlines()
    assert len(lines) == 3000 and lines[1500] == f"<file>:1:3001:…{'a ' * 500}a…"


def test_marked_tags_and_bare_lists(route, tmp_path):
    found = records('[tag="NN" & lemma="run"] []', "They run//NN fast.", pretagged=True)
    assert [(x["start"], x["text"]) for x in found] == [(5, "run//NN fast")]
    (tmp_path / "my.rules").write_text("A -> B if tag[-1] = C\n")
    found = records("C B D", "x/C y/A z/D w/A\n", tagger=load(tmp_path / "my.rules"))
    assert [x["text"] for x in found] == ["x y z"]
