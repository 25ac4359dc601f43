"""Every input format with every output format, on every engine."""

import json
import subprocess
from concurrent.futures import ThreadPoolExecutor

import conllu
import pytest

from fst_tagger import compile_grammar
from fst_tagger.cli.main import main
from fst_tagger.formats.files import decoding
from tests.support import COMMAND, ROOT, RUNTIMES, write_folder

RULES = "NNS -> VBZ if tag[-1] = NN\nVBZ also NNS"
LEXICON = "Time NN\nflies NNS VBZ\n. .\n1/2 CD\n/ SYM\ncafé FW\n"
WORDS = [["Time", "flies", "."], ["1/2", "/", "café"]]
TAGS = [["NN", "VBZ", "."], ["CD", "SYM", "FW"]]


def table(text):
    """CoNLL-U, from rows that have `|` between their first few columns."""
    rows = (line.split("|") for line in text.split("\n"))
    return "\n".join("\t".join(row + ["_"] * (10 - len(row)) * (len(row) > 1)) for row in rows)


CONLLU = table(
    "# text = Time flies .\n1|Time|_|_|{}\n2|flies|_|_|{}\n3|.|_|_|{}\n\n"
    "# text = 1/2 / café\n1|1/2|_|_|{}\n2|/|_|_|{}\n3|café|_|_|{}\n\n"
)
INPUTS = {
    "text": "Time flies . 1/2 /\ncafé",
    "tokens": "Time  flies\t.\n\n 1/2 / café\n",
    "tagged": "Time/X flies/X ./X\n1/2/CD //SYM café/X\n",
    "vertical": "Time\nflies\tX\n.\n\n\n1/2\n/\ncafé",
    "conllu": CONLLU.format(*"_X__X_"),
    "jsonl": "".join(json.dumps({"tokens": words}) + "\n" for words in WORDS),
}
SLASH = "Time/NN flies/VBZ ./.\n1/2/CD //SYM café/FW\n"
TSV = "Time\tNN\nflies\tVBZ\n.\t.\n\n1/2\tCD\n/\tSYM\ncafé\tFW\n\n"
OUTPUTS = ("slash", "tsv", "conllu", "jsonl")


def expected(reads, writes, k_best=False):
    if writes == "slash":
        return SLASH.replace("VBZ", "VBZ_NNS") if k_best else SLASH
    if writes == "tsv":
        return TSV.replace("VBZ", "VBZ\tNNS") if k_best else TSV
    if writes == "conllu":
        ids = ["# sent_id = 1\n", "# sent_id = 2\n"] if reads == "text" else ["", ""]
        return CONLLU.replace("# text", "{}# text").format(ids[0], *TAGS[0], ids[1], *TAGS[1])
    records = [{"tokens": words, "tags": tags} for words, tags in zip(WORDS, TAGS, strict=True)]
    if k_best:
        records[0]["k_best"] = [["NN"], ["VBZ", "NNS"], ["."]]
        records[1]["k_best"] = [["CD"], ["SYM"], ["FW"]]
    if reads == "text":
        records[0]["offsets"] = [[0, 4], [5, 10], [11, 12]]
        records[1]["offsets"] = [[13, 16], [17, 18], [19, 23]]
    return "".join(json.dumps(record, ensure_ascii=False) + "\n" for record in records)


@pytest.fixture(scope="module")
def models(tmp_path_factory):
    folder = tmp_path_factory.mktemp("models")
    write_folder(folder / "xpos", RULES, LEXICON)
    write_folder(folder / "upos", RULES, LEXICON, settings="column = upos")
    write_folder(folder / "bare", RULES)
    for name in ("xpos", "upos", "bare"):
        compile_grammar(folder / name).save(folder / f"{name}.fst")
    return folder


@pytest.fixture(params=RUNTIMES)
def tag(request, models, tmp_path, monkeypatch, capsysbinary):
    """Runs the command on a file, and gives its output, or its message if it must fail."""
    is_compiled = request.param != "reference"
    monkeypatch.setenv("FST_TAGGER_RUNTIME", request.param if is_compiled else "")

    def tag(data, options="", model="xpos", name="input", status=0):
        (tmp_path / name).write_bytes(data.encode() if isinstance(data, str) else data)
        model = models / (model + ".fst" * is_compiled)
        assert main(["tag", str(tmp_path / name), "-m", str(model), *options.split()]) == status
        return capsysbinary.readouterr()[bool(status)].decode()

    return tag


@pytest.mark.parametrize("writes", OUTPUTS)
@pytest.mark.parametrize("reads", INPUTS)
def test_each_input_with_each_output(tag, reads, writes, monkeypatch):
    text, forms, plain = (
        INPUTS[reads],
        f"--input {reads} --output {writes}",
        expected(reads, writes),
    )
    assert tag(text, forms) == plain
    assert tag("", forms) == tag(" \n\n", forms) == ""
    assert tag(text.encode("cp1252"), f"{forms} --encoding cp1252") == plain
    assert tag(text.encode("utf-8-sig"), forms) == plain
    if writes == "conllu":
        assert "choose another --output" in tag(text, f"{forms} --k-best", status=2)
    else:
        assert tag(text, f"{forms} --k-best") == expected(reads, writes, k_best=True)
    monkeypatch.setattr(decoding, "BLOCK_BYTES", 5)
    assert tag(text.encode("utf-16"), f"{forms} --threads 3") == plain
    assert tag(text.replace("\n", "\r"), forms) == plain
    if (reads, writes) != ("text", "jsonl"):  # whose offsets count each CR
        assert tag(text.replace("\n", "\r\n"), f"{forms} --threads 2") == plain


@pytest.mark.parametrize("writes", OUTPUTS)
@pytest.mark.parametrize(
    "reads, wrote", [("tagged", "slash"), ("vertical", "tsv"), ("conllu",) * 2, ("jsonl",) * 2]
)
def test_a_bare_list_starts_from_the_given_tags(tag, reads, wrote, writes):
    text = expected(reads, wrote).replace("VBZ", "NNS")
    assert tag(text, f"--input {reads} --output {writes}", "bare") == expected(reads, writes)


def test_the_default_formats(tag):
    assert tag(INPUTS["text"]) == SLASH
    assert tag(INPUTS["conllu"], name="a.conllu") == expected("conllu", "conllu")
    assert tag(SLASH.replace("VBZ", "NNS"), model="bare") == SLASH


def test_lines_ends_a_sentence_at_each_line_end(tag):
    assert tag("Time\nflies") == "Time/NN flies/VBZ\n"
    assert tag("Time\nflies", "--lines") == "Time/NN\nflies/NNS\n"


TREEBANK = """# newdoc id = a
# text = 26 000 Time's flies\x20

# sent_id = 1
0.1|gone|go|VERB|VBN
1|26 000|26 000|{0}|{1}|NumType=Card|2|nummod|2:nummod|Gloss=a  b\x20
2|#|#|{0}|{1}
3-4|Time's|_|_|_|_|_|_|_|SpaceAfter=No
3|Time|time|{0}|{1}
# a remark
4|_|_|{0}|{1}
4.1|flies|fly|VERB|VBD

1|Time|time|{0}|{1}

"""


@pytest.mark.parametrize("block_bytes", [1, 7, 1000])
def test_conllu_changes_only_in_the_models_column(tag, monkeypatch, block_bytes):
    monkeypatch.setattr(decoding, "BLOCK_BYTES", block_bytes)
    given = table(TREEBANK.format("U", "X"))
    assert tag(given, "--input conllu") == table(TREEBANK.format("U", "NN"))
    assert tag(given, "--input conllu", "upos") == table(TREEBANK.format("NN", "X"))
    words = "26 000\tNN\n#\tNN\nTime\tNN\n_\tNN\n\nTime\tNN\n\n"
    assert tag(given, "--input conllu --output tsv") == words
    assert tag(words, "--input vertical --output tsv") == words


def test_the_conllu_package_reads_tagged_treebanks(tag):
    given = table(TREEBANK.format("U", "X").replace("a  b", "a"))
    sentences = conllu.parse(given)
    for word in (word for sentence in sentences for word in sentence if word["upos"] == "U"):
        word["xpos"] = "NN"
    found = conllu.parse(tag(given, "--input conllu"))
    assert found == sentences
    ids = [(0, ".", 1), 1, 2, (3, "-", 4), 3, 4, (4, ".", 1)]
    assert [word["id"] for word in found[1]] == ids


def test_the_conllu_package_reads_tagged_text(tag):
    first, second = conllu.parse(tag("“Time\n  flies.” It’s #1", "--output conllu"))
    assert first.metadata == {"sent_id": "1", "text": "“Time flies.”"}
    assert second.metadata == {"sent_id": "2", "text": "It’s #1"}
    assert [word["form"] for word in second] == ["It’s", "It", "’s", "#", "1"]
    assert [word["xpos"] for word in first] == ["NN", "NN", "VBZ", ".", "NN"]
    assert [word["id"] for word in first if word["misc"] == {"SpaceAfter": "No"}] == [1, 3, 4]


def test_offsets_count_the_characters_of_the_file(tag):
    text = "😀 café.\r\n\r\n\ufeffTime\xa0flies"
    records = map(json.loads, tag(text, "--output jsonl").splitlines())
    found = [[text[start:end] for start, end in record["offsets"]] for record in records]
    assert found == [["😀", "café", "."], ["Time", "flies"]]


@pytest.mark.parametrize("writes", ["slash", "jsonl"])
@pytest.mark.parametrize(
    "reads, model, data, message",
    [
        ("tagged", "xpos", "a/B\nc\n", "input:2: `c` has no tag"),
        ("tagged", "xpos", "a/B\nc/\n", "input:2: `c/` has no tag"),
        ("tagged", "xpos", "a/B\n/C\n", "input:2: `/C` has no word"),
        ("vertical", "bare", "a\tB\n\nc\n", "input:3: `c` has no tag"),
        ("conllu", "xpos", "# a\n1\tb\n", "input:2: expected a comment, or an ID"),
        ("conllu", "xpos", table("1|a\n2|"), "input:2: the FORM column is empty"),
        ("conllu", "bare", table("# a\n1|a"), "input:2: `a` has no tag"),
        ("jsonl", "xpos", '\n{"tokens": [1]}', "input:2: expected JSON such as"),
        ("jsonl", "xpos", '{"tokens": ["a\\nb"]}', "input:1: a token or a tag is blank"),
        ("jsonl", "bare", '{"tokens": ["a"]}', 'input:1: expected "tags"'),
        ("text", "xpos", b"a\ncaf\xe9", "input:2: bytes that are not valid"),
        ("text", "bare", "a", "use --input tagged"),
    ],
)
def test_bad_input_is_named_with_its_line(tag, reads, model, data, message, writes):
    assert message in tag(data, f"--input {reads} --output {writes}", model, status=2)


@pytest.mark.parametrize("block_bytes", [1, 4, 1000])
@pytest.mark.parametrize("reads", ["text", "tokens"])
def test_every_kind_of_line_end_counts_once(tag, monkeypatch, reads, block_bytes):
    monkeypatch.setattr(decoding, "BLOCK_BYTES", block_bytes)
    assert "input:6: a NUL" in tag("a b\r\nc\r\r\nd\n\re\0", f"--input {reads}", status=2)


@pytest.mark.parametrize("threads", "12")
@pytest.mark.parametrize(
    "reads, line",
    [
        ("text", "Time flies.\n"),
        ("text", "Time\nflies.\r\n"),
        ("tokens", "Time flies .\n"),
        ("vertical", "Time\nflies\n.\n\n"),
    ],
)
def test_a_pipe_gets_each_answer_before_it_sends_more(models, reads, line, threads):
    command = [*COMMAND, "tag", "-m", models / "xpos.fst", "--input", reads, "--threads", threads]
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "bufsize": 0}
    with subprocess.Popen(command, cwd=ROOT, **pipes) as process, ThreadPoolExecutor() as pool:
        try:
            for _ in range(3):
                process.stdin.write(line.encode())
                answer = pool.submit(process.stdout.readline).result(timeout=120)
                assert answer == b"Time/NN flies/VBZ ./.\n"
        finally:
            process.stdin.close()
    assert process.returncode == 0
