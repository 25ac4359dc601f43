import subprocess
import sys

import pytest

from fst_tagger import TaggerError
from fst_tagger.learn.teachers import labelling
from fst_tagger.learn.teachers.batches import cut_batches
from fst_tagger.learn.teachers.labelling import label_raw
from tests.support import ROOT


class Lengths:
    """Tags each word with its length, and notes the batches that it is asked."""

    def __init__(self, prefix="L", fails_after=None):
        self.prefix, self.fails_after, self.batches = prefix, fails_after, []

    def __call__(self, sentences):
        if len(self.batches) == self.fails_after:
            raise KeyboardInterrupt
        self.batches.append(sentences)
        return [[f"{self.prefix}{len(word)}" for word in words] for words in sentences]


@pytest.fixture
def raw(tmp_path, monkeypatch):
    """Twelve sentences, which make four batches."""
    monkeypatch.setattr(labelling, "SLOW_BATCH_TOKENS", 12)
    path = tmp_path / "raw.txt"
    path.write_text("".join(f"Dog {n} barks. " for n in range(12)))
    return path


def labels(raw, teacher, **options):
    return list(label_raw([], [raw], teacher, **options))


def test_files_are_split_and_share_a_batch(tmp_path):
    (tmp_path / "a").write_text("I don't\nknow. Go!")
    (tmp_path / "b").write_bytes("Café".encode("cp1252"))
    teacher, lines = Lengths(), []
    paths = [tmp_path / "a", str(tmp_path / "b")]
    assert list(label_raw([], paths, teacher, encoding="cp1252", progress=lines.append)) == [
        (0, ["I", "do", "n't", "know", "."], ["L1", "L2", "L3", "L4", "L1"]),
        (0, ["Go", "!"], ["L2", "L1"]),
        (1, ["Café"], ["L4"]),
    ]
    assert len(teacher.batches) == 1
    assert lines[-1] == "labelling: 8 of 8 tokens"
    assert sorted(path.name for path in tmp_path.iterdir()) == ["a", "b"]


@pytest.mark.parametrize("count", range(2, 9))
@pytest.mark.parametrize("length", [1, 3, 50])
def test_no_batch_is_a_single_sentence(count, length):
    sentences = [[str(n)] * length for n in range(count)]
    batches = list(cut_batches(sentences, 6))
    assert sum(batches, []) == sentences
    assert min(map(len, batches)) >= 2


def test_an_interrupted_run_resumes(raw, tmp_path):
    whole, resumed = Lengths(), Lengths()
    expected = labels(raw, whole)
    assert len(whole.batches) == 4
    with pytest.raises(KeyboardInterrupt):
        labels(raw, Lengths(fails_after=3), work=tmp_path / "work")
    assert labels(raw, resumed, work=tmp_path / "work") == expected
    assert resumed.batches == [whole.batches[0], whole.batches[3]]


def test_stale_work_is_not_used(raw, tmp_path):
    labels(raw, Lengths(), work=tmp_path / "work")
    assert labels(raw, Lengths("M"), work=tmp_path / "work") == labels(raw, Lengths("M"))
    raw.write_text(raw.read_text().replace("Dog 7", "Horse 7"))
    assert labels(raw, Lengths(), work=tmp_path / "work") == labels(raw, Lengths())


def test_damaged_work_is_named(raw, tmp_path):
    labels(raw, Lengths(), work=tmp_path / "work")
    path = next((tmp_path / "work").iterdir())
    path.write_bytes(path.read_bytes()[:-3])
    with pytest.raises(TaggerError, match=f"{path.name}: this saved work is damaged; delete"):
        labels(raw, Lengths(), work=tmp_path / "work")


def test_a_teacher_may_yield_tuples_and_spoil_its_input(raw):
    def teacher(sentences):
        for words in sentences:
            yield ("X",) * len(words)
            words.clear()

    assert labels(raw, teacher)[-1] == (0, ["Dog", "11", "barks", "."], ["X"] * 4)


@pytest.mark.parametrize(
    "teacher, message",
    [
        (lambda batch: None, "gave None for a batch"),
        (lambda batch: batch[1:], "gave 2 answers for 3 sentences"),
        (lambda batch: ["NOUN"] * len(batch), "gave 'NOUN' for `Dog 0 barks .`"),
        (lambda batch: [["X"]] * len(batch), "gave 1 tags for the 4 words of `Dog 0 barks .`"),
        (lambda batch: [[(w, "X") for w in s] for s in batch], r"'X'\) as the tag of `Dog`"),
        (lambda batch: [[""] * len(s) for s in batch], "gave '' as the tag of `Dog`"),
    ],
)
def test_bad_answers_are_explained_and_not_kept(raw, tmp_path, teacher, message):
    with pytest.raises(TaggerError, match=message):
        labels(raw, teacher, work=tmp_path / "work")
    assert not (tmp_path / "work").exists()


def test_bad_input_is_refused_before_the_teacher_is_asked(raw, tmp_path):
    teacher = Lengths()
    (tmp_path / "blank").write_text(" \n")
    for paths, work, message in [
        ([raw, tmp_path / "blank"], None, "blank: the file has no text"),
        ([raw, tmp_path / "absent"], None, "absent: cannot read it"),
        ([], None, "needs text to label"),
        ([raw], raw, "this is a file; name a folder"),
    ]:
        with pytest.raises(TaggerError, match=message):
            list(label_raw([], paths, teacher, work=work))
    assert teacher.batches == []
    with pytest.raises(TypeError, match="a folder or a function"):
        labels(raw, 7)


def test_only_an_encoder_needs_the_extra(raw):
    script = f"""
import sys
sys.modules["torch"] = None
from fst_tagger.learn.teachers.labelling import label_raw
print(len(list(label_raw([], [{str(raw)!r}], lambda batch: batch))))
list(label_raw([], [{str(raw)!r}], "some/encoder"))
"""
    done = subprocess.run([sys.executable, "-c", script], cwd=ROOT, capture_output=True, text=True)
    assert done.stdout == "12\n"
    assert "needs torch" in done.stderr and "pip install '.[teacher]'" in done.stderr
