"""Every reader with every step and every writer, on both runtimes."""

import io
import json
import pickle
from itertools import product

import pytest

from fst_tagger import Span, TaggerError, load
from fst_tagger.formats.writers.opening import OUTPUTS
from fst_tagger.pipeline import job, ordered_threads
from fst_tagger.pipeline.tagger import open_image
from fuzz import samples, twins
from tests.support import CHAPMAN_FST

FILES = {name: (text, {"input": name}) for name, text in samples.CORPORA.items()}
FILES |= {name: (text, {"input": "corpus"}) for name, text in samples.LAYOUTS.items()}
FILES |= {f"{name} field": (text, {"field": "body"}) for name, text in samples.TABLES.items()}
FILES["text"] = 'A b isn\'t cs//A.\n\n"Été" a\nb. ', {"input": "text"}
FILES["tokens"] = "a b//A cs\n", {"input": "tokens"}
FILES["array field"] = '[{"body": "a b. Cs"},\n{"n": 1}]', {"field": "body"}
SWITCHES = "k_best", "chunks", "pretagged", "lines"


def comparable(outcome, output):
    if output != "parquet" or outcome[1]:
        return outcome
    return pytest.importorskip("pyarrow.parquet").read_table(io.BytesIO(outcome[0])).to_pylist()


@pytest.mark.parametrize("output", [None, *OUTPUTS])
@pytest.mark.parametrize("file", FILES)
def test_all_options_combine_alike_or_are_refused(file, output):
    text, reading = FILES[file]
    for number, values in enumerate(product((False, True), repeat=len(SWITCHES))):
        options = reading | dict(zip(SWITCHES, values, strict=True)) | {"output": output}
        options |= {"threads": 1 + number % 2, "copies": 1 + number % 3 % 2}
        found = [twins.outcome(x, text.encode(), 99, **options) for x in twins.cores("annotating")]
        assert comparable(found[0], output) == comparable(found[1], output), options
        is_conllu = output == "conllu" or (file == "conllu" and not output)
        is_refused = (
            (options["k_best"] and is_conllu)
            or ("field" in options and output in ("slash", "tsv", "conllu"))
            or (options["pretagged"] and file == "tagged")
        )
        assert (found[0][1] is not None) == is_refused and (is_refused or found[0][0]), options


@pytest.fixture(params=["c", "python"])
def tagger(request):
    return open_image(samples.annotating_images()["annotating"], runtime=request.param)


def written(tagger, source, **options):
    tagger.tag_file(source, target := io.StringIO(), **options)
    return target.getvalue().splitlines()


def test_a_table_gets_every_column(tagger):
    table = b"id,body\n7,a cs\n"
    assert written(tagger, io.BytesIO(table), field="body", chunks=True) == [
        "id,record,sentence,token,tag,lemma,upos,feats,chunk",
        "7,1,1,a,A,a,_,_,B-NP",
        "7,1,1,cs,C,c,NOUN,_,I-NP",
    ]
    (line,) = written(tagger, io.BytesIO(table), field="body", output="jsonl", chunks=True)
    keys = "id body tokens tags lemmas upos feats chunks"
    assert list(json.loads(line)) == keys.split()


def test_results_of_several_files_say_where_they_are_from(tagger, tmp_path):
    (tmp_path / "a").write_text("\n\nOne. Two.\nThree.\r\n \r\nFour")
    (tmp_path / "b").write_text("Five")
    comments = [
        x for x in written(tagger, tmp_path, output="conllu") if x.startswith(("# n", "# t"))
    ]
    assert comments == [
        *(f"# newdoc id = {tmp_path / 'a'}", "# newpar", "# text = One.", "# text = Two."),
        *("# text = Three.", "# newpar", "# text = Four"),
        *(f"# newdoc id = {tmp_path / 'b'}", "# newpar", "# text = Five"),
    ]
    files = [json.loads(line)["file"] for line in written(tagger, tmp_path, output="jsonl")]
    assert files == [str(tmp_path / name) for name in "aaaab"]
    assert "# new" not in "".join(written(tagger, tmp_path / "a", output="conllu"))


def test_tokens_are_annotated_as_their_text_is(tagger):
    found, (wanted,) = tagger.annotate_tokens(iter(["A", "b", "cs"])), tagger.annotate("A b cs")
    assert [word[3:] for word in found] == [word[3:] for word in wanted]
    assert [word[:3] for word in found] == [("A", 0, 1), ("b", 1, 2), ("cs", 2, 3)]
    assert tagger.annotate_tokens([]) == [] and len(tagger.annotate_tokens(["", "a"])) == 2
    with pytest.raises(TypeError, match="not a string"):
        tagger.annotate_tokens("a b")
    with pytest.raises(TaggerError, match="no lemmas"):
        load(CHAPMAN_FST).annotate_tokens(["a"])


@pytest.mark.parametrize("mark", ["", "\ufeff"])
def test_a_phrase_has_its_words_and_its_head(tagger, mark):
    (phrase,) = tagger.noun_phrases(f"{mark}a cs")
    assert phrase == ("a cs", len(mark), len(mark) + 4) and repr(phrase).startswith("Span(")
    for each in phrase, pickle.loads(pickle.dumps(phrase)):
        assert [word.text for word in each.words] == ["a", "cs"] and each.head.lemma == "c"
    assert not hasattr(Span("a", 0, 1), "words")


def test_only_a_large_file_gets_all_cores_unasked(tmp_path, monkeypatch):
    used, honest = [], ordered_threads.map_in_order
    monkeypatch.setattr(job, "_cores", lambda: 3)
    monkeypatch.setattr(ordered_threads, "map_in_order", lambda *x: used.append(x[3]) or honest(*x))
    for size in 10, 4 << 20:
        (tmp_path / "text").write_text("by " * 5 + " " * size)
        assert len(written(load(CHAPMAN_FST), tmp_path / "text", input="tokens", threads=None)) == 1
    assert used == [3]
