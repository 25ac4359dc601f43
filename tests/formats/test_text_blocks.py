from random import Random

import pytest

from fst_tagger import TaggerError
from fst_tagger.formats.files import decoding
from fst_tagger.formats.readers import raw_text
from fst_tagger.pipeline.files import tag_file
from fst_tagger.pipeline.objects import _Job
from fst_tagger.pipeline.tagger import core_of, open_image
from tests.random_texts import random_text
from tests.support import CHAPMAN_FST


def results(path, runtime="c", output="jsonl", **options):
    tagger, blocks = core_of(open_image(CHAPMAN_FST.read_bytes(), runtime=runtime)), []
    tag_file(tagger, str(path), blocks.append, input="text", output=output, **options)
    return blocks


@pytest.mark.parametrize("runtime, texts", [("c", 300), ("python", 15)])
def test_results_do_not_depend_on_blocks_or_threads(tmp_path, monkeypatch, runtime, texts):
    random, path = Random(2), tmp_path / "text"
    for _ in range(texts):
        path.write_bytes(random_text(random, 300).encode())
        options = {
            "output": random.choice(["slash", "tsv", "conllu", "jsonl"]),
            "lines": random.random() < 0.2,
        }
        whole = b"".join(results(path, **options))
        with monkeypatch.context() as patch:
            patch.setattr(decoding, "BLOCK_BYTES", random.randint(1, 60))
            patch.setattr(raw_text, "TAIL_BYTES", random.randint(1, 40))
            blocks = results(path, runtime, threads=random.choice([1, 3]), **options)
        assert b"".join(blocks) == whole


def test_a_cut_that_the_tail_shows_is_a_sentence_end_of_the_whole(monkeypatch):
    tagger = open_image(CHAPMAN_FST.read_bytes(), runtime="c")
    random, engine = Random(4), core_of(tagger).engine
    splitting = _Job(core_of(tagger), 0, 0)  # which takes U+FEFF as `last_sentence` does

    def sentences(data):
        return [[token.text for token in x] for x in splitting.run(data.decode())]

    for _ in range(3000):
        monkeypatch.setattr(raw_text, "TAIL_BYTES", random.randint(1, 60))
        parts = [(random_text(random, 20) + random.choice(" \n")).encode() for _ in range(3)]
        blocks = raw_text.whole_text_sentences(
            enumerate(parts, 1), lambda text: engine.last_sentence(text, False), "text"
        )
        assert [x for block in blocks for x in sentences(block)] == sentences(b"".join(parts)), (
            parts
        )


@pytest.mark.parametrize("sentence", ["It is so. ", "It is\nso. It\n", "It was (in 1999). "])
def test_blocks_stay_small_when_no_line_end_is_a_sentence_end(tmp_path, sentence):
    (tmp_path / "text").write_text(sentence * 300_000)
    sizes = [len(block) for block in results(tmp_path / "text", output="slash")]
    assert max(sizes) < sum(sizes) / 5


def test_an_endless_sentence_is_refused(tmp_path, monkeypatch):
    monkeypatch.setattr(raw_text, "MAX_SENTENCE_BYTES", 100)
    (tmp_path / "text").write_text("and so on\n" * 20)
    with pytest.raises(TaggerError, match="end it with an empty line"):
        results(tmp_path / "text")
