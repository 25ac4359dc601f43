"""--words, --pretagged and --keep-hyphens, and the same options of Tagger.tag_file."""

import io
import json

import pytest

from fst_tagger import TaggerError, compile_grammar, explain, export, load
from tests.support import RUNTIMES, run, write_folder

LEXICON = "to TO\nrun NN VB\nIt PRP\n. .\n- HYPH\n"


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = write_folder(tmp_path_factory.mktemp("own") / "g", "NN -> VB if tag[-1] = TO", LEXICON)
    compile_grammar(folder).save(folder / "model.fst")
    (folder / "mine.txt").write_text("# mine\nZorp. PRP\n")
    return folder


@pytest.fixture(params=RUNTIMES)
def tagger(request, folder):
    if request.param == "reference":
        return load(folder)
    return load(folder / "model.fst", runtime=request.param)


def tagged(tagger, text, **options):
    target = io.BytesIO()
    tagger.tag_file(io.BytesIO(text.encode()), target, **options)
    return target.getvalue().decode()


def test_the_command_takes_all_three(folder):
    options = "--words", folder / "mine.txt", "--pretagged", "--keep-hyphens"
    text = "to run//NN to Zorp. x-ray to fish. It"
    result = run("tag", "-m", folder / "model.fst", *options, stdin=text)
    assert result.stdout == "to/TO run/NN to/TO Zorp./PRP x-ray/NN to/TO fish/VB ./.\nIt/PRP\n"


def test_the_options_of_tag_file_last_for_one_call(tagger):
    before = tagged(tagger, "to Zorp. x-ray")
    assert before == "to/TO Zorp/VB ./.\nx/NN -/HYPH ray/NN\n"
    options = {"words": {"Zorp.": "PRP"}, "keep_hyphens": True}
    assert tagged(tagger, "to Zorp. x-ray", **options) == "to/TO Zorp./PRP x-ray/NN\n"
    assert tagged(tagger, "to Zorp. x-ray") == before


def test_tag_file_adds_to_the_loaded_words(folder):
    tagger = load(folder / "model.fst", words={"a": "TO", "b": "TO"})
    assert tagged(tagger, "a b c", words={"b": "PRP"}) == "a/TO b/PRP c/NN\n"


def test_tag_file_takes_paths(tagger, tmp_path):
    (tmp_path / "in.txt").write_text("to run")
    tagger.tag_file(tmp_path / "in.txt", tmp_path / "out.tsv", input="tokens", output="tsv")
    assert (tmp_path / "out.tsv").read_text() == "to\tTO\nrun\tVB\n\n"


def test_only_a_tag_of_the_model_is_a_mark(tagger):
    text = "to run//NN a//TO run to run//VBX //NN\n"
    expected = "to/TO run/NN a/TO run/VB to/TO run//VBX/VB //NN/NN\n"
    assert tagged(tagger, text, input="tokens", pretagged=True, threads=2) == expected
    assert tagged(tagger, "to run//NN\n", input="tokens") == "to/TO run//NN/VB\n"


def test_a_mark_is_in_no_output(tagger):
    text = "to run//NN."
    record = json.loads(tagged(tagger, text, output="jsonl", pretagged=True))
    assert record["tags"] == ["TO", "NN", "."]
    assert [text[a:b] for a, b in record["offsets"]] == ["to", "run", "."]
    assert "# text = to run.\n" in tagged(tagger, text, output="conllu", pretagged=True)
    record = json.loads(tagged(tagger, '{"a": "to run//NN"}', field="a", pretagged=True))
    assert (record["tokens"], record["tags"]) == (["to", "run"], ["TO", "NN"])
    with pytest.raises(TaggerError, match="use --input tokens"):
        tagged(tagger, "to/TO", input="tagged", pretagged=True)


@pytest.mark.parametrize("missing, name", [(None, "None"), (float("nan"), "NaN")])
def test_a_missing_value_is_named(tagger, missing, name):
    calls = tagger.tag_text, tagger.tag, tagger.tags, tagger.tag_sents, tagger.k_best
    for call in *calls, lambda x: tagger.tags(["to", x]), lambda x: tagger.tag_sents([x]):
        with pytest.raises(TypeError, match=f"is {name}, a missing value"):
            call(missing)


def test_explain_names_the_file_and_line(folder):
    options = "-m", folder, "--words", folder / "mine.txt", "--pretagged"
    shown = run("explain", *options, stdin="to Zorp. a//TO run").stdout
    assert f"Zorp./PRP\n    PRP    own: your own word, Zorp. PRP  ({folder}/mine.txt:2)\n" in shown
    assert "a/TO\n    TO     own: your own tag, written a//TO\nrun/VB\n" in shown


def test_explain_follows_a_tagger(folder):
    tagger = load(folder / "model.fst", words={"o\u2019er.": "TO"}, keep_hyphens=True)
    own, verb = explain("o\u2019er. x-ray", tagger, grammar=folder)
    assert (own.steps[0].source, own.steps[0].path, verb.tag) == ("own", None, "VB")


def test_an_export_does_not_drop_them(folder, tmp_path):
    for format in "c", "att", "grammar":
        with pytest.raises(TaggerError, match="cannot hold own words"):
            export(load(folder, words={"a": "TO"}), tmp_path / "x", format=format)
