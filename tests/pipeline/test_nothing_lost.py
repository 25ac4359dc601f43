"""`tag` never reads its own output, and changes or drops nothing in silence."""

import csv
import io
import json
import pickle
import shutil
import subprocess
import warnings
from random import Random

import pytest

from fst_tagger import TaggerError, compile_grammar, load, train
from fst_tagger.formats.readers import csv_field
from fst_tagger.pipeline import job
from fst_tagger.pipeline.tagger import core_of
from fuzz import twins
from tests.support import CHAPMAN, CHAPMAN_FST, COMMAND, ROOT, run

pytestmark = pytest.mark.filterwarnings("error")
RUNTIMES = {runtime: load(CHAPMAN_FST, runtime=runtime) for runtime in ("c", "python")}


def written(tagger, *texts, **options):
    target = io.BytesIO()
    tagger.tag_file([io.BytesIO(text.encode()) for text in texts], target, **options)
    return target.getvalue().decode()


@pytest.fixture(params=RUNTIMES)
def tagger(request):
    return RUNTIMES[request.param]


def rows_of(text, separator):
    return list(csv.reader(io.StringIO(text, newline=""), delimiter=separator, strict=True))


@pytest.mark.parametrize("command", ["tag", "explain"])
def test_the_output_in_a_folder_is_not_read(tmp_path, command):
    (tmp_path / "a.txt").write_text("by")
    with open(tmp_path / "out.txt", "w") as output:
        line = [*COMMAND, command, "-m", CHAPMAN, tmp_path]
        done = subprocess.run(line, stdout=output, stderr=subprocess.PIPE, cwd=ROOT, check=True)
    assert b"out.txt: warning: this is the output" in done.stderr
    assert (tmp_path / "out.txt").read_text() == run(*line[len(COMMAND) : -1], stdin="by").stdout


@pytest.mark.parametrize("name", ["text", "m.fst", "words", "stdin"])
def test_nothing_is_appended_to_an_input(tmp_path, name):
    shutil.copy(CHAPMAN_FST, tmp_path / "m.fst")
    for each in "text", "words", "stdin":
        (tmp_path / each).write_text("by by\n")
    before = (tmp_path / name).read_bytes()
    line = [*COMMAND, "tag", tmp_path / "text", "-", "-m", tmp_path / "m.fst"]
    with open(tmp_path / name, "a") as output, open(tmp_path / "stdin") as stdin:
        streams = {"stdin": stdin, "stdout": output, "stderr": subprocess.PIPE}
        done = subprocess.run([*line, "--words", tmp_path / "words"], cwd=ROOT, **streams)
    assert done.returncode == 2 and b"this is an input" in done.stderr
    assert (tmp_path / name).read_bytes() == before


def test_no_target_replaces_the_model_or_the_own_words(tmp_path):
    grammar, words = shutil.copytree(CHAPMAN, tmp_path / "g"), tmp_path / "words"
    words.write_text("by by\n")
    for target in grammar / "lexicon.txt", words:
        with pytest.raises(TaggerError, match="this is an input"):
            load(grammar).tag_file(io.BytesIO(b"by"), target, words=words)
    with pytest.raises(TaggerError, match="this is an input"):
        compile_grammar(grammar).save(grammar / "lexicon.txt")


def test_only_the_bundled_model_replaces_lemmas_unasked(tmp_path):
    treebank = "1\tMice\tmine\tX\tX\t_\t0\troot\t_\t_\n\n"
    (en := load("en")).save(tmp_path / "en.fst")
    by_path = load(tmp_path / "en.fst")

    def columns(tagger, **options):
        return written(tagger, treebank, **options).split("\t")[2:6]

    replaced = columns(en)
    assert replaced[0] != "mine" and "X" not in replaced and replaced[3] != "_"
    assert columns(by_path) == ["mine", "X", *replaced[2:]]
    assert columns(by_path, overwrite=True) == replaced
    assert columns(pickle.loads(pickle.dumps(en)), keep_hyphens=True) == replaced


def texts_of(tagger, table, **options):
    lines = written(tagger, table, field="body", output="jsonl", **options).splitlines()
    return [json.loads(line)["body"] for line in lines]


@pytest.mark.parametrize(
    "texts",
    [
        ['"Great" is the word.', "b"],
        ['"Great phone', "b", '"Fine" too', 'wide 15"'],
        ['wide 15"', '"Hello"'],
        ['"never closed', "b"],
    ],
)
def test_plain_tsv_has_no_quoting(tagger, texts):
    table = "id\tbody\n" + "".join(f"{n}\t{text}\n" for n, text in enumerate(texts))
    assert texts_of(tagger, table) == texts


@pytest.mark.parametrize("text", ['say "hi"', "two\nlines", "a\ttab"])
def test_quoted_tsv_is_known_by_its_quoting(tagger, text):
    table = io.StringIO()
    csv.writer(table, delimiter="\t").writerows([["id", "body"], [1, "a"], [2, text]])
    assert texts_of(tagger, table.getvalue()) == ["a", text]


def test_where_tsv_could_be_either_the_choice_is_named(tagger):
    table = 'id\tbody\n1\t"Great phone\n2\tb\n3\twide 15"\n'
    with pytest.warns(UserWarning, match=":2: .* part of the text; .* --quoting csv"):
        assert texts_of(tagger, table) == ['"Great phone', "b", 'wide 15"']
    assert len(texts_of(tagger, table, quoting="none")) == 3
    assert texts_of(tagger, table, quoting="csv") == ["Great phone\n2\tb\n3\twide 15"]


def random_cell(random):
    pieces = [*"ab ,;|\t\"'=+-@1\xe9\xa0\ufeff\u2028", "\r\n", "\n", "\r", "1e400", "+44 20"]
    return "".join(random.choices(pieces, k=random.randrange(6)))


def test_random_tables_keep_every_other_field(tagger):
    random = Random(19)
    for _ in range(300):
        separator, place = random.choice(",;\t|"), random.randrange(3)
        header = ["a" + random_cell(random), "b" + random_cell(random)]
        rows = [header, *([random_cell(random), random_cell(random)] for _ in range(4))]
        table = io.StringIO()
        quoting = random.choice((csv.QUOTE_MINIMAL, csv.QUOTE_ALL))
        csv.writer(table, delimiter=separator, quoting=quoting).writerows(
            [*row[:place], "by" if n else "body", *row[place:]] for n, row in enumerate(rows)
        )
        found = rows_of(written(tagger, table.getvalue(), field="body", verbatim=True), separator)
        assert [row[:2] for row in found] == rows, table.getvalue()


def test_json_keeps_its_numbers_as_they_are_written(tagger):
    kept = '"a": 1e400, "b": [0.12345678901234567890123, "\\u00e9"], "body": 1.50'
    added = '"tokens": ["1.50"], '
    for text in f"{{{kept}}}\n", f"[\n{{{kept.replace(', ', ',')}\n}}]":
        assert written(tagger, text, field="body").startswith(f"{{{kept}, {added}")


def test_the_guard_is_undone_by_our_readers_and_left_out_on_request(tagger, tmp_path):
    table = "phone,body\n+44 20,by - by\n"
    guarded = written(tagger, table, field="body")
    assert [row[::3] for row in rows_of(guarded, ",")][2] == ["'+44 20", "'-"]
    assert "'" not in written(tagger, table, field="body", verbatim=True)
    (tmp_path / "out.csv").write_text(guarded)
    assert set(train(tmp_path / "out.csv").lexicon) == {"by", "-"}
    with warnings.catch_warnings(action="ignore"):
        again = written(tagger, guarded, field="token", output="jsonl").splitlines()
    assert json.loads(again[1])["phone"] == "+44 20" and json.loads(again[1])["tokens"] == ["-"]


@pytest.mark.parametrize(
    "text",
    [
        '[\n{"body": "by"},\n{"body": "John"}\n]\n',
        '{"id": 1}\n{"body": "by"}\n',
        'Title\r\n"a\r\nb",body\r\n"1\r\n2",by\r\n\r\n3,"John\nkilled"\r\n',
        'id\tbody\n1\tby\n2\t"by\n3\tby"\n4\t"a ""b"""\n',
        'id\tbody\n1\t15"\n2\t"by"\n3\tby\n',
        'id,body\n1,by\r\n2,"by\r\n3,by\n',
    ],
)
def test_a_pipes_pace_does_not_change_a_table(tagger, text):
    data, core = text.encode(), core_of(tagger)
    whole = twins.outcome(core, data, len(data), field="body")
    assert b"by" in whole[0]
    for size in range(1, len(data)):
        assert twins.outcome(core, data, size, field="body") == whole


def test_a_quote_that_stays_open_is_refused_at_its_limit(tagger, monkeypatch):
    monkeypatch.setattr(csv_field, "MAX_HELD_BYTES", 20_000)
    _, error = twins.outcome(
        core_of(tagger), b'id,body\n1,a\n2,"' + b"a\n" * 30_000, 99, field="body"
    )
    assert ":3: the record is malformed: a quote is open past the limit of 20,000" in error


def test_a_long_kept_cell_is_never_held_for_all_its_tokens(monkeypatch):
    monkeypatch.setattr(job, "HELD_BYTES", 50_000)
    table = f"note,body\n{'x' * 10_000},{'by ' * 200}\n".encode()
    for threads in 1, 2:
        pieces = []
        core = core_of(RUNTIMES["c"])
        twins.tag_file(core, io.BytesIO(table), pieces.append, field="body", threads=threads)
        assert max(map(len, pieces)) < 200_000 and b"".join(pieces).count(b"\n") == 201


def test_conllu_plus_is_declared_once_and_names_its_chunks():
    core = twins.cores("annotating")[0]
    text = b"# global.columns = FORM ID\na\t1\n\n"
    output = twins.outcome(core, text, 99, copies=2, chunks=True)[0].decode()
    assert output.startswith("# global.columns = FORM ID XPOS LEMMA UPOS FEATS FST:CHUNK\n")
    assert output.count("# global.columns") == 1 and output.count("a\t1\t") == 2


def test_files_with_other_columns_are_not_joined(tagger):
    with pytest.raises(TaggerError, match="its columns, .* are not those of the sentences before"):
        written(tagger, "# global.columns = ID FORM\n1\tby\n", "1\tby" + "\t_" * 8)


@pytest.mark.parametrize("threads", ["1", "2"])
def test_keep_going_skips_a_bad_file_whole(tmp_path, threads):
    files = {"a": b"by", "b": b"John killed.\n" * 40_000 + b"\xff", "c": b"%PDF-1", "d": b"John"}
    for name, data in files.items():
        (tmp_path / name).write_bytes(data)
    options = "-m", CHAPMAN_FST, "--output", "conllu", "--threads", threads
    done = run("tag", tmp_path, "--keep-going", *options, status=2)
    assert done.stdout == run("tag", tmp_path / "a", tmp_path / "d", *options).stdout
    assert "b:40001: warning: this file is skipped" in done.stderr
    assert "c: warning: this file is skipped" in done.stderr and "2 of 4 files" in done.stderr


@pytest.mark.parametrize(
    "options",
    [
        {"verbatim": True},
        {"quoting": "none"},
        {"overwrite": True, "output": "tsv"},
        {"field": "body", "output": "conllu"},
        {"k_best": True, "output": "conllu"},
        {"chunks": True},
    ],
)
def test_an_option_that_could_do_nothing_is_refused(options):
    with pytest.raises(TaggerError):
        written(
            RUNTIMES["c"], "body\nby\n", input="csv" if "field" in options else "text", **options
        )
