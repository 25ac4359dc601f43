"""What `tag` makes of a file whose format is not named, tables of text, and where output goes."""

import csv
import gzip
import io
import json
import os
import subprocess
import tracemalloc
import zlib
from concurrent.futures import ThreadPoolExecutor

import pytest

from fst_tagger import TaggerError, compile_grammar, evaluate, load
from fst_tagger.pipeline import job
from fst_tagger.pipeline.files import tag_file
from fst_tagger.pipeline.tagger import core_of
from tests.formats.corpus_kinds import KINDS, SENTENCES
from tests.support import COMMAND, ROOT, run, write_folder

pytestmark = pytest.mark.filterwarnings("error")
WORDS = [[word for word, _ in each] for each in SENTENCES]


@pytest.fixture(scope="module")
def model(tmp_path_factory):
    folder = tmp_path_factory.mktemp("model")
    lexicon = "bark VERB\n. PUNCT\n' PART\n"
    grammar = write_folder(folder / "g", "", lexicon, "* -> NOUN", "column = upos")
    compile_grammar(grammar).save(folder / "model.fst")
    return folder / "model.fst"


@pytest.fixture
def tag(model):
    def tag(data, name="input", runtime="c", **options):
        source, target = io.BytesIO(data.encode() if isinstance(data, str) else data), io.StringIO()
        source.name = name
        tag_file(core_of(load(model, runtime=runtime)), source, target, **options)
        return target.getvalue()

    return tag


def words_of(tsv):
    return [[row.split("\t")[0] for row in each.split("\n")] for each in tsv.split("\n\n")[:-1]]


@pytest.mark.parametrize("kind", KINDS)
def test_tag_reads_every_kind_of_corpus(tag, kind):
    assert words_of(tag(KINDS[kind], input="corpus", output="tsv")) == WORDS


@pytest.mark.parametrize(
    "kind, reads",
    [
        *((kind, None) for kind in ("CoNLL-U", "CoNLL-U Plus", "a hub's JSON", "a JSON array")),
        *((kind, "tagged") for kind in ("word_TAG", "word_TAG, one a line", "Penn's .pos")),
        *((kind, "tsv") for kind in ("a header", "CoNLL-2003", "TSV from a spreadsheet")),
        ("Kaggle's CSV", "csv"),
        ("trees, indented", "trees"),
    ],
)
def test_sure_signs_and_named_formats(tag, kind, reads):
    for data in (KINDS[kind], gzip.compress(KINDS[kind].encode("utf-16"))):
        assert words_of(tag(data, input=reads, output="tsv")) == WORDS


@pytest.mark.parametrize(
    "text",
    [
        "# Dogs\n\nThey bark.\n",
        "1 2 3 4 5 6 7 8 9 10\n",
        '{A note} on "tokens": ["a"]\n',
        "Dogs, cats\nand birds, too, sing;\n",
        "\tDogs bark.\n\tCats do not.\n",
        "PK and/or BZh9 met.\n",
        "BZh9 met PK.\n",
    ],
)
def test_prose_stays_prose_in_silence(tag, text):
    assert tag(text) == tag(text, input="text") != ""


@pytest.mark.parametrize(
    "text, name, message",
    [
        ("<!DOCTYPE html>\n<p>Dogs bark.", "a", "HTML"),
        ("<p>Dogs <b>bark</b>.</p>", "a", "HTML"),
        ("body\nDogs bark.\n", "A.CSV", "a table; .* --field"),
        ('id,body\n1,"Dogs, bark."\n', "a", "a table"),
        ("id\tbody\n1\tDogs bark.\n", "a", "a table"),
        ('{"body": "Dogs bark."}\n', "a", "JSON; .* --field"),
        (KINDS["word/TAG"], "a", "tagged text"),
        (KINDS["trees, a line each"], "a", "bracketed trees"),
    ],
)
def test_what_is_unlike_prose_is_tagged_with_a_warning(tag, text, name, message):
    with pytest.warns(UserWarning, match=f"{name}: warning: .* looks like {message}"):
        assert tag(text, name) == tag(text, name, input="text")


def test_conllu_plus_gains_the_models_column(tag):
    text = "# global.columns = ID FORM{}\n1\tbark{}\n\n"
    assert tag(text.format(" NE", "\t*")) == text.format(" NE UPOS", "\t*\tVERB")
    assert tag(text.format(" UPOS NE", "\t_\t*")) == text.format(" UPOS NE", "\tVERB\t*")


@pytest.mark.parametrize("packed", [False, True])
@pytest.mark.parametrize("line", ["bark.\n", '{"words": ["bark", "."]}\n'])
def test_telling_the_format_does_not_wait_for_more_of_a_pipe(model, line, packed):
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "bufsize": 0}
    packer, data = zlib.compressobj(wbits=31), line.encode()
    command = [*COMMAND, "tag", "-m", model]
    with subprocess.Popen(command, cwd=ROOT, **pipes) as process, ThreadPoolExecutor() as pool:
        with process.stdin as pipe:
            pipe.write(packer.compress(data) + packer.flush(zlib.Z_SYNC_FLUSH) if packed else data)
            assert pool.submit(process.stdout.readline).result(120) == b"bark/VERB ./PUNCT\n"
            pipe.write(packer.flush() * packed)
    assert process.returncode == 0


RAW = "Dogs don't, I'd've said.  We cannot\nsee the dogs' 5pm “tea”.\n"


@pytest.mark.parametrize("runtime", ["c", "python"])
def test_raw_text_gets_sentence_numbers_and_ranges(tag, runtime):
    rows = [row.split("\t") for row in tag(RAW, output="conllu", runtime=runtime).splitlines()]
    assert [row[0] for row in rows if row[0].startswith("#")] == [
        "# sent_id = 1",
        "# text = Dogs don't, I'd've said.",
        "# sent_id = 2",
        "# text = We cannot see the dogs' 5pm “tea”.",
    ]
    ranges = [(row[0], row[1], row[9]) for row in rows if "-" in row[0]]
    assert ranges == [
        ("2-3", "don't", "SpaceAfter=No"),
        ("5-7", "I'd've", "_"),
        ("2-3", "cannot", "_"),
        ("6-7", "dogs'", "_"),
    ]
    assert [row[9] for row in rows if row[1:2] in (["do"], ["n't"])] == ["_", "_"]


def test_accents_are_composed_as_conllu_demands(tag):
    assert tag("cafe\u0301", output="conllu").count("caf\xe9") == 2


def test_a_sentence_in_parts_is_written_as_a_whole_one(tag, monkeypatch):
    whole = tag(RAW, output="conllu", runtime="python")
    for size in (1, 90, 300):
        monkeypatch.setattr(job, "SPILLED_BYTES", size)
        assert tag(RAW, output="conllu") == whole


def test_sentences_are_numbered_through_a_folder(model, tmp_path):
    (tmp_path / "a.txt").write_text("One.")
    (tmp_path / "b.txt.gz").write_bytes(gzip.compress(b"Two."))
    lines = run("tag", tmp_path, "-m", model, "--output", "conllu").stdout.splitlines()
    comments = ["# sent_id = 1", "# text = One.", "# sent_id = 2", "# text = Two."]
    assert [line for line in lines if line.startswith(("# sent_id", "# text"))] == comments


def peak_of(work):
    tracemalloc.start()
    try:
        work()
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


def test_conllu_of_an_endless_sentence_is_never_held_whole(model, monkeypatch):
    monkeypatch.setattr(job, "SPILLED_BYTES", 1000)
    text, sizes = b"bark " * 20_000, []
    tag_file(
        core_of(load(model)), io.BytesIO(text), lambda x: sizes.append(len(x)), output="conllu"
    )
    assert max(sizes) < 1.1 * len(text) and sorted(sizes)[-2] < 1100 and sum(sizes) > 5 * len(text)


def test_evaluate_holds_no_more_of_a_longer_corpus(model):
    tagger = load(model)

    def peak(sentences):
        return peak_of(
            lambda: evaluate(([("bark", "VERB")] * 10 for _ in range(sentences)), tagger)
        )

    peak(3000)  # fills Python's own lists of free objects, which a collection may have emptied
    assert peak(3000) < 1.5 * peak(300)


NOTES = 'id,body,=note\n1,"Dogs bark.\n""Hi"", =A1",-5\n\n2,,@x\n'


@pytest.mark.parametrize("separator", ",;\t")
def test_a_table_gets_a_row_for_each_token(tag, separator):
    text = io.StringIO()
    csv.writer(text, delimiter=separator).writerows(csv.reader(io.StringIO(NOTES)))
    for data in (text.getvalue(), f"sep={separator}\nMy notes\n{text.getvalue()}".encode("utf-16")):
        rows = list(csv.reader(io.StringIO(tag(data, field="Body")), delimiter=separator))
        assert rows[0] == ["id", "'=note", "record", "sentence", "token", "tag"]
        assert rows[2] == ["1", "-5", "1", "1", "bark", "VERB"]
        assert [row[4] for row in rows[1:-1]] == [
            "Dogs",
            "bark",
            ".",
            '"',
            "Hi",
            '"',
            ",",
            "'=",
            "A1",
        ]
        assert rows[-1] == ["2", "'@x", "2", "", "", ""]


def test_json_keeps_every_record_and_gains_tokens_and_tags(tag):
    with pytest.warns(UserWarning, match='records with no "body" get no tokens: there are 2'):
        lines = tag(
            '{}\n{"n": 1.10, "body": "bark. Hi"}\n{"body": null}', field="body"
        ).splitlines()
    assert lines == [
        '{"tokens": [], "tags": []}',
        '{"n": 1.10, "body": "bark. Hi", "tokens": ["bark", ".", "Hi"], '
        '"tags": ["VERB", "PUNCT", "NOUN"]}',
        '{"body": null, "tokens": [], "tags": []}',
    ]


def test_a_field_of_the_same_name_is_not_overwritten(tag):
    with pytest.warns(UserWarning, match="the new one is `body_tags`"):
        record = json.loads(tag("body,tags\nbark,pets\n", field="body", output="jsonl"))
    assert record == {"body": "bark", "tags": "pets", "tokens": ["bark"], "body_tags": ["VERB"]}


@pytest.mark.parametrize(
    "text, message",
    [
        ("id;text\n1;a\n", "there is no field `body`; choose one of: id, text"),
        ('{"id": 1, "text": "a"}\n', "there is no field `body`; choose one of: id, text"),
        ("id,body\n1,a\n2,b, c\n", "input:3: the record has 3 fields"),
        ('id,body\n1,"a\n2,b\n', "input:2: the record is malformed"),
        ('{"body": ["a"]}', 'input:1: "body" holds no text'),
    ],
)
def test_a_faulty_table_is_refused(tag, text, message):
    with pytest.raises(TaggerError, match=message):
        tag(text, field="body")


def test_a_target_is_replaced_whole_or_not_at_all(model, tmp_path):
    core, source, target = core_of(load(model)), tmp_path / "in", tmp_path / "out"
    source.write_text("bark")
    tag_file(core, source, target)
    source.write_bytes(b"Dogs bark.\n" * 50_000 + b"\xff")
    with pytest.raises(TaggerError, match="not valid"):
        tag_file(core, source, target)
    assert target.read_text() == "bark/VERB\n" and sorted(os.listdir(tmp_path)) == ["in", "out"]


def test_a_source_is_never_overwritten(model, tmp_path):
    (tmp_path / "in").write_text("bark")
    (tmp_path / "link").symlink_to("in")
    with open(tmp_path / "in") as opened:
        for source in (tmp_path / "in", tmp_path, opened):
            with pytest.raises(TaggerError, match="this is an input"):
                tag_file(core_of(load(model)), source, tmp_path / "link")
    assert (tmp_path / "in").read_text() == "bark"
