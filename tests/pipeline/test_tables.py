"""`Tagger.table`, with each kind of column that users hold."""

import io
import json
import subprocess
import sys

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

import fst_tagger
from fst_tagger import TaggerError
from fst_tagger.formats.readers import arrow_texts
from fst_tagger.pipeline.job import Route
from tests.support import CHAPMAN, CHAPMAN_FST, ROOT, RUNTIMES, grammar_of, tagger_of

TEXTS = ["Zoë ran. She didn't fall.", None, "", " \n", "😀 a\0b and 日本\n\nthe dogs", "Dogs"]
PLACES = ["row", "sentence", "start", "end", "text", "tag"]
ARROW = pa.array(TEXTS)
VIEWS = pa.array(TEXTS, pa.string_view())
ODD_INDEX = ["columns", "to_arrow", "chunks", 7, 7, None]
COLUMNS = {
    "tuple": lambda: tuple(TEXTS),
    "generator": lambda: (text for text in TEXTS),
    "NaN": lambda: [np.float32("nan") if text is None else text for text in TEXTS],
    "numpy objects": lambda: np.array(TEXTS, object),
    "numpy strings": lambda: np.array([text or "" for text in TEXTS]),
    "pandas objects": lambda: pd.Series([TEXTS[0], np.nan, pd.NA, None, *TEXTS[4:]], dtype=object),
    "pandas strings": lambda: pd.Series(TEXTS, dtype="string[python]"),
    "pandas in Arrow": lambda: pd.Series(TEXTS, dtype=pd.ArrowDtype(pa.string())),
    "pandas categories": lambda: pd.Series(TEXTS, dtype="category"),
    "pandas with an index": lambda: pd.Series(TEXTS, ODD_INDEX),
    "Polars": lambda: pl.Series(TEXTS),
    "Polars categories": lambda: pl.Series(TEXTS, dtype=pl.Categorical),
    "sliced": lambda: pa.array(["no", *TEXTS, "no"])[1:-1],
    "sliced and large": lambda: pa.array([x or "" for x in ["no", *TEXTS]], pa.large_string())[1:],
    "chunked": lambda: pa.chunked_array([ARROW[:0], ARROW[:2], ARROW[2:], ARROW[6:]]),
    "views": lambda: VIEWS,
    "dictionary": lambda: ARROW.dictionary_encode(),
    "dictionary of views": lambda: pa.DictionaryArray.from_arrays(range(6), VIEWS),
}


@pytest.fixture(scope="module")
def en():
    return fst_tagger.load("en")


def rows_of(texts, split, names):
    return [
        {"row": row, "sentence": number} | {name: getattr(word, names[name]) for name in names}
        for row, text in enumerate(texts)
        for number, sentence in enumerate(split(text or ""))
        for word in sentence
    ]


def annotated(tagger, texts):
    names = {name: name for name in (*PLACES[2:], "lemma", "upos", "feats")} | {"tag": "xpos"}
    return rows_of(texts, tagger.annotate, names)


@pytest.mark.parametrize("kind", COLUMNS)
def test_every_kind_of_column_gives_what_annotate_does_and_stays_in_c(en, kind, monkeypatch):
    monkeypatch.delattr(Route, "_in_python")
    table = en.table(COLUMNS[kind]())
    table.validate(full=True)
    assert table.column_names == [*PLACES, "lemma", "upos", "feats"]
    assert table.to_pylist() == annotated(en, TEXTS)


@pytest.mark.parametrize("runtime", ["c", "python"])
def test_the_values_are_those_of_jsonl(runtime, monkeypatch):
    monkeypatch.setenv("FST_TAGGER_RUNTIME", runtime)
    tagger = fst_tagger.load("en", words={"New York": "NNP", "ran": "NN"})
    for text in (
        TEXTS[0],
        "😀 日本\n\nthe dogs",
        "I ran to New York.",
        "é \ufeffdo\ufeffgs bark\ufeff \ufeff",
    ):
        written = io.StringIO()
        tagger.tag_file(io.StringIO(text), written, input="text", output="jsonl", chunks=True)
        lines = list(map(json.loads, written.getvalue().splitlines()))
        table = tagger.table([text], chunks=True).to_pydict()
        table["offsets"] = list(map(list, zip(table["start"], table["end"], strict=True)))
        keys = {"text": "tokens", "tag": "tags", "lemma": "lemmas", "chunk": "chunks"}
        for name in (*keys, "upos", "feats", "offsets"):
            assert table[name] == [x for line in lines for x in line[keys.get(name, name)]]
    assert tagger.table(["I ran"])["tag"].to_pylist() == ["PRP", "NN"]


@pytest.mark.parametrize("model", [CHAPMAN, CHAPMAN_FST, "en-upos"])
def test_a_model_of_tags_alone_has_no_other_columns(model):
    tagger = fst_tagger.load(model)
    names = {name: name for name in PLACES[2:]}
    assert tagger.table(TEXTS).to_pylist() == rows_of(TEXTS, tagger.tag_text, names)
    with pytest.raises(TaggerError, match="no chunker"):
        tagger.table([], chunks=True)


@pytest.mark.parametrize("runtime", RUNTIMES)
def test_a_model_of_universal_tags_has_xpos_instead_of_upos(runtime):
    parts = {
        "lemmas": "Dogs NOUN -> dog",
        "features": "Dogs NOUN -> NNS|Number=Plur\nbark VERB -> VBP",
    }
    grammar = grammar_of("", "Dogs NOUN\nbark VERB", "* -> NOUN", "column = upos", **parts)
    table = tagger_of(grammar, runtime).table(["Dogs bark"]).drop_columns(PLACES[:-1])
    assert list(table.to_pydict().items()) == [
        ("tag", ["NOUN", "VERB"]),
        ("lemma", ["dog", "bark"]),
        ("xpos", ["NNS", "VBP"]),
        ("feats", ["Number=Plur", "_"]),
    ]


@pytest.mark.parametrize("threads", [None, 1, 3, np.int64(2)])
def test_blocks_and_threads_change_nothing(en, threads, monkeypatch):
    monkeypatch.setattr(arrow_texts, "BLOCK_BYTES", 70)
    texts = [*TEXTS * 9, "a\ufeff b", *TEXTS]
    assert en.table(texts, threads=threads).to_pylist() == annotated(en, texts)


def test_large_chunks_and_long_texts_count_on(en):
    texts = ["Zoë ran. " * 9000, "No."]
    table = en.table(pa.chunked_array([texts, texts]))
    assert table.to_pylist() == annotated(en, texts * 2)


def test_no_tokens_give_the_same_columns(en):
    schema = en.table(TEXTS, chunks=True).schema
    nothing = [], [None], ["", " "], pa.nulls(2), pa.chunked_array([], pa.string()), ARROW[6:]
    for texts in *nothing, pd.Series([np.nan]), pl.Series([]), np.array([]):
        assert en.table(texts, chunks=True).equals(schema.empty_table())


@pytest.mark.parametrize(
    ("texts", "message"),
    [
        ("Dogs bark.", "put a single text in a list"),
        (None, "not NoneType"),
        ({"text": ["a"]}, "name the column"),
        (pd.DataFrame({"text": ["a"]}), "name the column"),
        (pl.LazyFrame({"text": ["a"]}), "name the column"),
        (pa.table({"text": ["a"]}), "name the column"),
        (["a", b"b"], "row 1 must be a str, not bytes"),
        ([["a", "b"]], "row 0 must be a str, not list"),
        (pd.Series(["a", None, 3]), "row 2 must be a str, not int"),
        (pa.array([1]), "not of int64"),
    ],
)
def test_what_is_no_column_of_texts_is_refused(en, texts, message):
    with pytest.raises(TypeError, match=message):
        en.table(texts)


def test_bad_texts_and_options_are_refused(en):
    with pytest.raises(TaggerError, match="row 1 has half a character"):
        en.table(["a", "b\ud800"])
    with pytest.raises(TaggerError, match="row 1 is not UTF-8"):
        en.table(pa.array([b"a", b"b\xc3", b"\xa9"]).view(pa.string()))
    with pytest.raises(TaggerError, match="from 1 to the limit"):
        en.table(["a"], threads=0)
    with pytest.raises(TypeError, match="threads must be a whole number"):
        en.table(["a"], threads="2")
    for runtime in RUNTIMES:
        with pytest.raises(TaggerError, match="bare rule list"):
            tagger_of(grammar_of("a -> b if tag[1] = c"), runtime).table(["a"])


def test_without_pyarrow_the_extra_is_named(tmp_path):
    (tmp_path / "in").write_bytes(b"PAR1\x15")
    script = f"""
import sys, fst_tagger
sys.modules["pyarrow"] = None
tagger, path = fst_tagger.load({str(CHAPMAN_FST)!r}), {str(tmp_path / "in")!r}
for job in (
    lambda: tagger.table(["a"]),
    lambda: tagger.tag_file(path, sys.stdout, field="text"),
    lambda: tagger.tag_file(path, sys.stdout.buffer, output="parquet"),
):
    try:
        job()
    except fst_tagger.TaggerError as error:
        print(error)
"""
    done = subprocess.run([sys.executable, "-c", script], cwd=ROOT, capture_output=True, text=True)
    assert done.stdout.count("pip install '.[table]'") == 3, done.stderr


@pytest.mark.parametrize("runtime", ["c", "python"])
def test_too_many_different_values_are_refused(monkeypatch, runtime):
    monkeypatch.setattr("fst_tagger.formats.writers.arrow.MAX_TABLE_NAMES", 2)
    tagger = fst_tagger.load(runtime=runtime)
    assert tagger.table(["the dog"])["tag"].to_pylist() == ["DT", "NN"]
    with pytest.raises(TaggerError, match="the column `tag` has more different values"):
        tagger.table(["the dog barks"])
