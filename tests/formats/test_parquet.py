"""`tag --field` from Parquet, and `--output parquet` from every input."""

import csv
import io
import json
import subprocess
from datetime import date, datetime
from decimal import Decimal

import polars as pl
import pyarrow as pa
import pytest
from pyarrow import parquet

import fst_tagger
from fst_tagger import TaggerError
from fst_tagger.formats.readers import arrow_texts, parquet_rows
from fst_tagger.formats.writers import parquet as parquet_writer
from fuzz import samples
from tests.support import CHAPMAN_FST, COMMAND, ROOT, files, grammar_of, run, tagger_of

pytestmark = pytest.mark.filterwarnings("ignore:.*warning. ")

TEXTS = ["Zoë ran. He fell.", None, "Dogs bark"]
ROWS = [0] * 6 + [2] * 2
KEPT = {
    "id": pa.array([2**62 + 1, 2, None]),
    "small": pa.array([1, 2, 3], pa.uint8()),
    "score": pa.array([0.5, 1, None], pa.float32()),
    "yes": pa.array([True, None, False]),
    "price": pa.array([Decimal("1.10"), None, Decimal("2.00")]),
    "day": pa.array([date(2020, 1, 2), None, None]),
    "time": pa.array([1, 2, None], pa.timestamp("ns")),
    "wait": pa.array([5, 2, None], pa.duration("ns")),
    "times": pa.array([[1], [], None], pa.list_(pa.timestamp("ns"))),
    "object": pa.array([{"binary": "é"}, None, {"binary": None}]),
    "map": pa.array([[("a", 1)], [], None], pa.map_(pa.string(), pa.int8())),
    "kind": pa.array(["b", "a", "b"]).dictionary_encode(),
    "nothing": pa.nulls(3),
}
KEYS = {"text": "tokens", "tag": "tags", "lemma": "lemmas", "chunk": "chunks"}
SOURCES = samples.CORPORA | {
    "text": "Zoë isn't here. He\ufeff ran.\n\nA book//VB.\n",
    "tokens": "Zoë ran\n\nthe book//VB\n",
}


@pytest.fixture(scope="module")
def taggers():
    with pytest.MonkeyPatch.context() as patch:
        in_c = fst_tagger.load("en")
        patch.setenv("FST_TAGGER_RUNTIME", "python")
        return in_c, fst_tagger.load("en")


@pytest.fixture(scope="module")
def en(taggers):
    return taggers[0]


def stored(columns, **options):
    parquet.write_table(pa.table(columns), file := io.BytesIO(), **options)
    return file.getvalue()


def written(tagger, source, **options):
    source = source.encode() if isinstance(source, str) else source
    target = io.BytesIO()
    tagger.tag_file(io.BytesIO(source) if isinstance(source, bytes) else source, target, **options)
    return target.getvalue()


def read(data):
    return parquet.ParquetFile(pa.BufferReader(data)).read(use_threads=False)


def table_of(tagger, source, **options):
    return read(written(tagger, source, output="parquet", **options))


def json_lines(records):
    return "".join(json.dumps(record) + "\n" for record in records)


def assert_like_jsonl(tagger, source, **options):
    table = table_of(tagger, source, **options).to_pydict()
    lines = written(tagger, source, output="jsonl", **options).splitlines()
    lines = [line for line in map(json.loads, lines) if line["tokens"]]
    assert lines
    assert table.pop("sentence") == [n for n, line in enumerate(lines) for _ in line["tokens"]]
    assert set(table.pop("row")) == {0}
    offsets = [x for line in lines for x in line.get("offsets", [[None] * 2] * len(line["tags"]))]
    assert list(map(list, zip(table.pop("start"), table.pop("end"), strict=True))) == offsets
    assert {KEYS.get(name, name): values for name, values in table.items()} == {
        key: [x for line in lines for x in line[key]] for key in lines[0] if key != "offsets"
    }


@pytest.mark.parametrize("options", [{}, {"k_best": True, "chunks": True}, {"pretagged": True}])
@pytest.mark.parametrize("input", SOURCES)
def test_every_input_gives_the_values_of_jsonl(taggers, input, options):
    if input == "tagged" and "pretagged" in options:  # that is refused
        options = {"threads": 2}
    for tagger in taggers:
        assert_like_jsonl(tagger, SOURCES[input], input=input, **options)


@pytest.mark.parametrize("input", ["text", "tokens"])
def test_sentences_and_offsets_count_on_over_blocks(en, input):
    line = "Zoë" + " " * 500 + "ran.\n\n"
    assert_like_jsonl(en, line * 1500 + "\ufeffa\n\n" + line * 9, input=input, threads=2)


@pytest.mark.parametrize("runtime", ["c", "python", "reference"])
def test_a_bare_list_and_a_chunker_write_parquet(runtime):
    bare = tagger_of(grammar_of("a -> b if tag[1] = c"), runtime)
    assert_like_jsonl(bare, "x/a y/c z/new\n", k_best=True)
    grammar = grammar_of("O -> B-NP if tag[1] = EDGE", "NN O", "* -> O", "column = chunk")
    assert_like_jsonl(tagger_of(grammar, runtime), "the/DT dog/NN\n")


def test_no_tokens_give_a_file_with_the_same_columns(taggers):
    sources = {
        None: ("a", ""),
        "text": ("id,text\n1,a\n", "id,text\n"),
        "body": (
            stored({"id": [1], "body": ["a"]}),
            stored(pa.table({"id": [1], "body": ["a"]})[:0]),
        ),
    }
    for tagger in taggers:
        for field, (some, none) in sources.items():
            schema = table_of(tagger, some, field=field, k_best=True).schema
            assert table_of(tagger, none, field=field, k_best=True).equals(schema.empty_table())


def test_kept_columns_keep_their_values_and_types(taggers):
    columns = KEPT | {"bytes": pa.array([b"\xff", b"", None]), "tag": pa.array(["x", "y", "z"])}
    data = stored(columns | {"body": TEXTS}, row_group_size=2)
    for tagger in taggers:
        with pytest.warns(UserWarning) as caught:
            table = table_of(tagger, data, field="body", chunks=True)
        assert "no tokens get no rows: there are 1" in str(caught[-1].message)
        for name in columns:
            expected = read(data)[name].take(ROWS)
            assert (table[name].type, table[name].to_pylist()) == (
                expected.type,
                expected.to_pylist(),
            )
        ours = table.drop_columns(list(columns))
        assert ours.column_names[5] == "body_tag"
        expected = tagger.table(TEXTS, chunks=True)
        assert list(ours.to_pydict().values()) == list(expected.to_pydict().values())


@pytest.mark.skipif(int(pa.__version__.split(".")[0]) < 21, reason="it cannot write views")
def test_views_and_old_times_keep_their_values(en):
    view, end = pa.string_view(), datetime(9999, 12, 31)
    columns = {"a": pa.array(["x"], view), "b": pa.array([["y"]], pa.list_(view)), "c": [end]}
    data = stored(columns | {"text": pa.array(["Go"], view)}, use_deprecated_int96_timestamps=True)
    table = table_of(en, data, field="text")
    assert table.select(list(columns)).to_pylist() == [{"a": "x", "b": ["y"], "c": end}]


def test_categories_may_differ_between_row_groups(en):
    names = [str(number) for number in range(200)]
    schema = pa.schema({"kind": pa.dictionary(pa.int8(), pa.string()), "text": pa.string()})
    with parquet.ParquetWriter(file := io.BytesIO(), schema) as writer:
        for some in names[:100], names[100:]:
            writer.write_table(pa.table([some, some], schema=schema))
    assert table_of(en, file.getvalue(), field="text")["kind"].to_pylist() == names


def test_polars_gets_its_own_types_back(en):
    frame = pl.DataFrame({"kind": pl.Series(["b"], dtype=pl.Enum(["b", "a"])), "list": [["x"]]})
    frame.with_columns(text=pl.lit("Go")).write_parquet(file := io.BytesIO())
    found = pl.read_parquet(written(en, file.getvalue(), field="text", output="parquet"))
    assert found["kind", "list"].rows() == frame.rows()


def test_parquet_gives_the_csv_and_jsonl_that_other_tables_do(taggers):
    data = stored({"id": ["=1", "2", "3"], "text": [x or "" for x in TEXTS]}, row_group_size=2)
    twin = f"id,text\n=1,{TEXTS[0]}\n2,\n3,{TEXTS[2]}\n"
    for tagger in taggers:
        for output in None, "jsonl", "parquet":
            options = {"field": "TEXT", "output": output, "chunks": True, "k_best": True}
            ours, theirs = (written(tagger, each, **options) for each in (data, twin))
            assert ours == theirs or read(ours).to_pylist() == read(theirs).to_pylist()


def test_other_types_are_written_as_text(en):
    data = stored(KEPT | {"text": TEXTS})
    time = "1970-01-01 00:00:00.000000001"
    first = [2**62 + 1, 1, 0.5, True, "1.10", "2020-01-02", time, 5, [time], {"binary": "é"}]
    first += [[["a", 1]], "b", None]
    record = json.loads(written(en, data, field="text", output="jsonl").splitlines()[0])
    assert [record[name] for name in KEPT] == first
    row = list(csv.reader(written(en, data, field="text").decode().splitlines()))[1]
    shown = [x if isinstance(x, str) else json.dumps(x, ensure_ascii=False) for x in first[:-1]]
    assert row[: len(KEPT)] == [*shown, ""]
    with pytest.warns(UserWarning, match="those in `x` become null"):
        data = stored({"x": [[1.5, float("nan")]], "text": ["a"]})
        assert json.loads(written(en, data, field="text", output="jsonl"))["x"] == [1.5, None]


@pytest.mark.parametrize(
    ("values", "type"),
    [
        ([None, None, "a"], pa.string()),
        ([1, 2, 0.1 + 0.2], pa.float64()),
        ([1, None, 2**62 + 1], pa.int64()),
        ([None, True, False], pa.bool_()),
        ([[], None, ["a"]], pa.list_(pa.string())),
        ([{"a": None}, None, {"a": 1}], pa.struct({"a": pa.int64()})),
        ([1, None, "1"], None),
        ([1, 1, True], None),
        ([0.5, 1, 2**53 + 1], None),
        ([1, 2, 2**64], None),
        ([[1], [2], {"a": 1}], None),
        ([[1], [2], ["a"]], None),
        ([{}, {}, {}], None),
    ],
)
def test_the_last_record_counts_for_the_type_of_a_json_field(
    en, values, type, monkeypatch, recwarn
):
    monkeypatch.setattr(arrow_texts, "GROUP_RECORDS", 1)
    records = [{"text": "a"} | ({} if x is None else {"x": x}) for x in values]
    column = table_of(en, json_lines(records), field="text")["x"]
    assert column.type == (type or pa.string())
    assert column.to_pylist() == [x if type or x is None else json.dumps(x) for x in values]
    assert ["JSON text" in str(each.message) for each in recwarn] == [True] * (type is None)


@pytest.mark.parametrize("number", ["0.12345678901234567891", "1e999", "1e-999"])
def test_a_number_that_no_float_holds_keeps_its_digits(en, number):
    assert table_of(en, f'{{"x": {number}, "text": "a"}}', field="text")["x"][0].as_py() == number


@pytest.mark.parametrize(
    ("source", "options", "message"),
    [
        (stored({"text": ["a"]}), {"field": None}, "Parquet file; use `tag --field COLUMN`"),
        (stored({"body": ["a"]}), {}, "no field `text`; choose one of: body"),
        (stored({"text": [1]}), {}, "holds int64"),
        (stored({"text": ["a"]}), {"input": "csv"}, "takes no --input"),
        (stored({"text": ["a"]})[:-1], {}, "cannot read it as Parquet"),
        (stored({"text": pa.array([b"\xff"]).view(pa.string())}), {}, "cannot read it as Parquet"),
        (stored({"text": ["a"], "x": [[b"a"]]}), {"output": None}, "`x` holds bytes"),
        ("a,a,text\n1,2,b\n", {}, "two columns have one heading"),
        ('{"text": "a", "x": "\\ud800"}', {}, "half a character"),
        ('{"text": "a", "\\ud800": 1}', {}, "half a character"),
        ('{"text": "\\ud800"}', {}, "half a character"),
        ('{"tokens": ["\\ud800"]}', {"field": None}, "character"),
        (
            json_lines({"text": "a", n: 1} for n in range(1001)),
            {},
            ":1001: .* more than 1,000 keys",
        ),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 50 else "",
)
def test_what_cannot_be_read_or_kept_is_refused(en, source, options, message):
    with pytest.raises(TaggerError, match=message):
        written(en, source, **{"field": "text", "output": "parquet"} | options)


def test_each_file_of_a_folder_is_named_and_a_bad_one_can_be_skipped(en, tmp_path):
    (folder := tmp_path / "in").mkdir()
    paths = files(folder, a="One. Two.", b="%PDF-1", c="Three")
    with pytest.raises(TaggerError, match="1 of 3 files"):
        en.tag_file(folder, target := io.BytesIO(), output="parquet", keep_going=True)
    table = read(target.getvalue()).to_pydict()
    assert table["file"] == [str(paths["a"])] * 4 + [str(paths["c"])]
    assert (table["row"], table["sentence"]) == ([0, 0, 0, 0, 1], [0, 0, 1, 1, 0])


def test_later_files_may_lack_columns_but_not_change_them(en, tmp_path):
    (tmp_path / "a").write_bytes(stored({"text": [""]}))
    (tmp_path / "b").write_bytes(
        stored({"n": [1], "s": pa.array(["x"], "large_string"), "text": ["a"]})
    )
    files(tmp_path, c='{"s": "y", "text": "b", "n": null}', d='{"text": "c"}')
    table = table_of(en, tmp_path, field="text").to_pydict()
    assert (table["n"], table["s"], table["row"]) == ([1, None, None], ["x", "y", None], [0, 0, 0])
    for record, message in ('"n": "1"', "first file has int64"), ('"new": 1', "no such column"):
        files(tmp_path, e=f'{{"text": "d", {record}}}')
        with pytest.raises(TaggerError, match=message):
            table_of(en, tmp_path, field="text")


@pytest.mark.parametrize("group_bytes", [1, 1 << 24])
def test_a_failed_job_leaves_nothing_that_passes_for_whole(en, tmp_path, monkeypatch, group_bytes):
    monkeypatch.setattr(parquet_writer, "_GROUP_BYTES", group_bytes)
    sources = list(files(tmp_path, a="Dogs bark.", b="%PDF-1").values())
    for target in tmp_path / "out", (stream := io.BytesIO()):
        with pytest.raises(TaggerError, match="PDF"):
            en.tag_file(sources, target, output="parquet")
    assert not (tmp_path / "out").exists()
    with pytest.raises(pa.ArrowInvalid):
        read(stream.getvalue())


def test_wide_columns_are_read_and_repeated_a_little_at_a_time(en, monkeypatch):
    monkeypatch.setattr(parquet_rows, "_BATCH_BYTES", 100_000)
    monkeypatch.setattr(parquet_writer, "_GROUP_BYTES", 100_000)
    wide = {"same": ["x" * 15_000] * 300, "list": [list(range(5000))] + [[]] * 299}
    data = stored(wide | {"text": ["a " * 100] + ["a"] * 299})
    before, most = pa.total_allocated_bytes(), []

    class Target(io.BytesIO):
        def write(self, data):
            most.append(pa.total_allocated_bytes() - before)
            return super().write(data)

    en.tag_file(io.BytesIO(data), target := Target(), field="text", output="parquet")
    assert max(most) < 2_500_000  # `same` is 4.5 MB, and the copies of the list are 4 MB
    assert read(target.getvalue())["list"].to_pylist() == wide["list"][:1] * 100 + [[]] * 299


def test_the_command_reads_a_redirected_file_but_no_pipe(tmp_path):
    (tmp_path / "in").write_bytes(data := stored({"id": [7], "text": ["He shot"]}))
    arguments = "tag", "-m", CHAPMAN_FST, "--field", "text", "--output", "parquet"
    with open(tmp_path / "in") as file:
        output = subprocess.check_output([*COMMAND, *arguments], stdin=file, cwd=ROOT)
    assert read(output).select(["id", "tag"]).to_pydict() == {"id": [7, 7], "tag": ["pps", "vbd"]}
    assert "not piped" in run(*arguments, stdin=data, status=2).stderr
