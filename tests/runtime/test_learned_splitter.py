"""Both runtimes split raw text as the reference does, and every output shows a token's words."""

import io
import json
import pickle
from itertools import pairwise
from random import Random

import pytest

from fst_tagger import ArtifactError
from fst_tagger.artifact.image import from_bytes, to_bytes
from fst_tagger.compiler.build import build_image
from fst_tagger.formats.readers import raw_text
from fst_tagger.models.loading import customized
from fst_tagger.models.reference_engine import reference_tagger
from fst_tagger.pipeline.objects import split_text
from fst_tagger.pipeline.tagger import core_of, open_image
from tests.random_splitters import german, random_own_words, random_raw_text, random_splitting
from tests.support import CHAPMAN_FST, RUNTIMES

TEXT = "Im Haus z. B. (im). Es ist am besten! dar\u00adrse 12\xa0345"


@pytest.fixture(scope="module")
def image():
    return build_image(german())


@pytest.fixture(scope="module", params=RUNTIMES)
def tagger(request, image):
    if request.param == "reference":
        return reference_tagger(german())
    return open_image(image, runtime=request.param)


def tagged(tagger, text, **options):
    target = io.BytesIO()
    options = {"input": "text", "encoding": "utf-8"} | options
    tagger.tag_file(io.BytesIO(text.encode()), target, **options)
    return target.getvalue().decode()


def three_taggers(seed, words=None, keep_hyphens=False):
    grammar, image = random_splitting(seed)
    taggers = reference_tagger(grammar), *(open_image(image, runtime=x) for x in RUNTIMES[1:])
    return [customized(each, words, keep_hyphens) for each in taggers]


def test_tag_text_gives_a_token_whole(tagger):
    assert tagger.tag_text("é \ufeffim Haus")[0][1:] == [
        ("im", "ADP+DET", 3, 5),
        ("Haus", "NOUN", 6, 10),
    ]


def test_annotate_gives_each_word_the_offsets_of_its_token(tagger):
    words = [x[:5] for x in tagger.annotate("é i\ufeffm lävarse Verse")[0][1:]]
    assert words == [
        ("in", 2, 5, "in", "ADP"),
        ("dem", 2, 5, "der", "DET"),
        ("lävar", 6, 13, "lävar", "VERB"),
        ("se", 6, 13, "se", "PRON"),
        ("Verse", 14, 19, "Verse", "NOUN"),
    ]


def test_conllu_has_the_range_and_its_words(tagger):
    lines = tagged(tagger, "(im) 12\xa0345 don't im", output="conllu").splitlines()
    assert lines[1] == "# text = (im) 12 345 don't im"
    assert ["|".join(x.split("\t")[:2] + x.split("\t")[9:]) for x in lines[2:-1]] == [
        *("1|(|SpaceAfter=No", "2-3|im|SpaceAfter=No", "2|in|_", "3|dem|_", "4|)|_", "5|12 345|_"),
        *("6|don|SpaceAfter=No", "7|'|SpaceAfter=No", "8|t|_", "9-10|im|_", "9|in|_", "10|dem|_"),
    ]


def test_other_files_have_the_words(tagger):
    assert tagged(tagger, "im. Am besten! am") == (
        "in/ADP dem/DET ./PUNCT\nAm/NOUN besten/NOUN !/NOUN\nan/NOUN dem/DET\n"
    )
    record = json.loads(tagged(tagger, "ü im ü", output="jsonl"))
    assert record["tokens"] == ["ü", "in", "dem", "ü"]
    assert record["offsets"] == [[0, 1], [2, 4], [2, 4], [5, 6]]
    rows = tagged(tagger, "id,text\n7,im\n8,\n9,im\n", input="csv", field="text").splitlines()
    assert [row.split(",")[3] for row in rows[1:]] == ["in", "dem", "", "in", "dem"]


def test_a_table_has_a_row_for_each_word(tagger):
    pytest.importorskip("pyarrow")
    table = tagger.table(["ü im", None, "lävarse ü"]).select(["row", "start", "end", "text"])
    assert [tuple(row.values()) for row in table.to_pylist()] == [
        *((0, 0, 1, "ü"), (0, 2, 4, "in"), (0, 2, 4, "dem")),
        *((2, 0, 7, "lävar"), (2, 0, 7, "se"), (2, 8, 9, "ü")),
    ]


def test_own_and_pretagged_words_stay_whole(tagger):
    assert tagged(tagger, "im am\nHaus am", words={"im": "NOUN", "am Haus": "PRON"}) == (
        "im/NOUN am Haus/PRON an/NOUN dem/DET\n"
    )
    assert tagged(tagger, "im//PRON im", pretagged=True) == "im/PRON in/ADP dem/DET\n"
    lines = tagged(tagger, "im//PRON, im", pretagged=True, output="conllu").splitlines()
    assert lines[1] == "# text = im, im"


def test_rules_cannot_join_a_pretagged_word_to_its_neighbours():
    greedy = german(**{"token-rules": "* -> join", "sentence-rules": "* -> join if word[0] = b"})
    found = tagged(reference_tagger(greedy), "(a//DET). b c//PRON b d", pretagged=True)
    assert found == "(/NOUN a/DET )./NOUN b/NOUN c/PRON b/NOUN d/NOUN\n"


def test_a_pickle_keeps_the_splitter(tagger):
    assert pickle.loads(pickle.dumps(tagger)).annotate(TEXT) == tagger.annotate(TEXT)


@pytest.mark.parametrize("seed", range(6))
def test_random_texts_are_split_as_the_reference_does(seed, rounds=8):
    chance = Random(seed)
    for _ in range(rounds):
        text, lines = random_raw_text(chance, 150), chance.random() < 0.3
        words = random_own_words(chance, text) if chance.random() < 0.5 else None
        first, *others = three_taggers(seed, words, chance.random() < 0.3)
        wanted = split_text(core_of(first), text + "\ud800", lines)
        for each in others:
            assert split_text(core_of(each), text + "\ud800", lines) == wanted, (text, words)
        python, c = others if others[0].runtime == "python" else others[::-1]
        assert c.tag_text(text) == python.tag_text(text)
        assert c.annotate(text) == python.annotate(text)
        text = text.replace("\0", "")
        for output in "conllu", "jsonl", "tsv":
            options = {"output": output, "lines": lines}
            assert tagged(c, text, **options) == tagged(python, text, **options), (text, words)


@pytest.mark.parametrize("seed", range(3))
def test_a_text_of_many_batches_is_split_as_its_paragraphs_are(seed):
    chance = Random(seed)
    text = random_raw_text(chance, 600).replace("\0", "").replace("\ufeff", "") + "\n\n"
    grammar, image = random_splitting(seed)
    words = random_own_words(chance, text) if seed else None
    wanted = tagged(reference_tagger(grammar), text, words=words)
    assert tagged(open_image(image), text * 100, words=words) == wanted * 100


@pytest.mark.parametrize("seed", range(6))
def test_no_pace_changes_the_sentences(seed, monkeypatch, rounds=20):
    chance = Random(seed)
    for turn in range(rounds):
        monkeypatch.setattr(raw_text, "TAIL_BYTES", chance.randrange(1, 80))
        text, lines = random_raw_text(chance, 300).replace("\ufeff", ""), chance.random() < 0.2
        words = random_own_words(chance, text) if chance.random() < 0.5 else None
        taggers = {each.runtime: each for each in three_taggers(seed, words)}
        core, data = core_of(taggers["c" if turn else RUNTIMES[seed % 3]]), text.encode()
        gaps = [at + 1 for at, byte in enumerate(data) if byte in b" \n\r"]
        cuts = [0, *sorted(chance.sample(gaps, len(gaps) // chance.choice((1, 5, 20)))), len(data)]
        blocks = raw_text.whole_text_sentences(
            [(1, data[start:end]) for start, end in pairwise(cuts) if start < end],
            lambda block, core=core, lines=lines: core.engine.last_sentence(block, lines),
            "text",
            words and (lambda block, at, x=core.engine, y=lines: x.may_be_in_term(block, at, y)),
            has_stretches=True,
        )
        parts = [each for block in blocks for each in split_text(core, block.decode(), lines)]
        whole = split_text(core, text, lines)
        assert [[x.text for x in y] for y in parts] == [[x.text for x in y] for y in whole], words


def test_blocks_stay_small(image):
    data = "Это im дом. ".encode() * 2000
    engine = core_of(open_image(image)).engine
    parts = [(1, data)] * 5
    blocks = raw_text.whole_text_sentences(
        parts, lambda block: engine.last_sentence(block, False), "text", has_stretches=True
    )
    assert max(map(len, blocks)) < len(data) + 30


@pytest.mark.parametrize("runtime", RUNTIMES[1:])
def test_an_altered_splitter_is_refused(image, runtime):
    whole = from_bytes(image)
    part, text = whole.splitter, bytes(whole.splitter.text)
    for altered in (
        whole._replace(multiword_endings=None),
        whole._replace(splitter=None),
        whole._replace(splitter=part._replace(text=text.replace(b" d", b"  "))),
        whole._replace(splitter=part._replace(text=text.replace(b" ", b"_"))),
        whole._replace(splitter=part._replace(cuts=part.cuts[:-1])),
        whole._replace(splitter=part._replace(cuts=[0], starts=[0, len(text)])),
        whole._replace(splitter=part._replace(token_rules=image)),
        whole._replace(splitter=part._replace(token_rules=CHAPMAN_FST.read_bytes())),
        whole._replace(splitter=part._replace(sentence_rules=b"")),
    ):
        with pytest.raises(ArtifactError):
            open_image(to_bytes(altered), runtime=runtime)
