"""A Tagger as programs call it: with odd arguments, from many threads, and very often."""

import ctypes
import gc
import sys
from concurrent.futures import ThreadPoolExecutor
from random import Random

import pytest

from fst_tagger import ArtifactError, load, read_grammar
from fst_tagger.pipeline.tagger import core_of, open_image
from fuzz import samples
from tests.random_texts import random_text
from tests.support import CHAPMAN, CHAPMAN_FST, RUNTIMES, all_taggers, grammar_of, tagger_of


@pytest.fixture(scope="module", params=RUNTIMES)
def tagger(request):
    return tagger_of(read_grammar(CHAPMAN), request.param)


@pytest.mark.parametrize("text", ["a sentence", "", b"a sentence"])
def test_a_string_for_a_list_points_to_tag_text(tagger, text):
    for call in (tagger.tag, tagger.tags, tagger.k_best, tagger.tag_sents):
        with pytest.raises(TypeError, match="tag_text"):
            call(text)
    with pytest.raises(TypeError, match="tag_text"):
        tagger.tag_sents([["by"], text])


@pytest.mark.parametrize("token", [None, 1, b"by", ["by"]])
def test_a_token_must_be_a_string(tagger, token):
    for call in (tagger.tag, tagger.tags, tagger.k_best):
        with pytest.raises(TypeError, match=f"must be a str, not {type(token).__name__}"):
            call(["by", token])


def test_no_tokens_and_empty_tokens(tagger):
    assert tagger.tag([]) == tagger.tag_sents([]) == tagger.k_best([]) == []
    pairs = [("John", "np"), ("", "nn"), ("killed", "vbn")]
    assert tagger.tag(["John", "", "killed"]) == pairs
    assert tagger.tag_sents([[], ["John", "", "killed"]] * 1000) == [[], pairs] * 1000


def test_a_nul_or_a_lone_surrogate_is_a_character_like_any_other():
    lexicon = 'a A\n"a\\u0000" NUL\n"\\ud800" HIGH\n😀 EMOJI'
    guesser = '* -> X\n* -> LOW if suffix = "\\udc00"\n* -> Z if contains = "\\u0000"'
    tags = {"a": "A", "a\0": "NUL", "a\0\0": "Z", "\0": "Z", "\ud800": "HIGH", "b\udc00": "LOW"}
    tags |= {"😀": "EMOJI", "\ud83d\ude00": "X"}
    for tagger in all_taggers(grammar_of("", lexicon, guesser)):
        assert tagger.tag(tags) == list(tags.items())
        assert tagger.tag_sents([tags] * 300) == [list(tags.items())] * 300


def test_more_words_than_the_cache_holds_get_the_tags_of_a_fresh_look_up():
    random, tagger = Random(2), load(runtime="c")
    # Long words that differ only in the middle fall into the same slot.
    starts, ends = ("", "Un", "é", "x", "internati", "x" * 24), ("", "s", "ed", "ly", "alization")
    words = [
        random.choice(starts) + "".join(random.choices("abcdeN1-", k=6)) + random.choice(ends)
        for _ in range(800_000)
    ]
    engine = core_of(tagger).engine
    expected = [engine.tag_names[tag] for tag in engine.walk(engine.kinds(words))]
    # The threads fill one cache together, and then each starts its own.
    with ThreadPoolExecutor(2) as pool:
        for (pairs,) in pool.map(tagger.tag_sents, [[words]] * 6):
            assert [tag for _, tag in pairs] == expected
    assert tagger.tags(words) == expected


def test_lemmas_follow_their_words_when_the_cache_starts_again():
    random, en = Random(3), load("en", runtime="c")
    for _ in range(12):
        stems = ["".join(random.choices("bdglmnprt", k=7)) + "on" for _ in range(100_000)]
        words = [word for stem in stems for word in ("two", stem + "s")]
        last = en.annotate_tokens(words)[-300:]
        assert [x.lemma for x in last[9:]] == [
            x.lemma for x in load("en").annotate_tokens(words[-300:])[9:]
        ]
        assert len({x.lemma for x in last}) > 140


def test_own_rules_follow_their_words_when_the_cache_starts_again(tmp_path):
    (tmp_path / "own.rules").write_text("* -> FW if suffix[0] = ox\n")
    random, tagger = Random(4), load(rules=tmp_path / "own.rules", runtime="c")
    for _ in range(12):
        stems = ("".join(random.choices("bdglmnprt", k=7)) for _ in range(100_000))
        words = [stem + random.choice(("ox", "ing")) for stem in stems]
        assert [tag == "FW" for tag in tagger.tags(words)] == [x.endswith("ox") for x in words]


def test_the_collector_sees_the_lists_of_a_result(tagger):
    result = tagger.tag_sents([["by"] * 10] * 1000)
    assert all(map(gc.is_tracked, [result, *result]))


def test_threads_that_share_a_tagger_get_the_answers_of_one():
    random, image = Random(1), samples.images()["staged"]
    texts = [random_text(random, 4000) for _ in range(4)]

    def answers(tagger, text):
        sentences = [line.split() for line in text.split("\n")]
        return tagger.tag_text(text), tagger.tag_sents(sentences), tagger.k_best(text.split())

    expected = [answers(open_image(image), text) for text in texts]
    shared, interval = open_image(image), sys.getswitchinterval()
    sys.setswitchinterval(1e-5)
    try:
        with ThreadPoolExecutor(8) as pool:
            same = pool.map(lambda n: answers(shared, texts[n % 4]) == expected[n % 4], range(32))
            assert all(same)
    finally:
        sys.setswitchinterval(interval)


def test_a_tagger_can_be_called_while_it_reads_its_argument(tagger):
    def words():
        for word in ("John", "killed"):
            tagger.tag(["by"] * 5000)
            yield word

    assert tagger.tag_sents([words(), words()]) == [[("John", "np"), ("killed", "vbd")]] * 2


def bytes_from_malloc():
    class Counts(ctypes.Structure):
        _fields_ = [("values", ctypes.c_size_t * 10)]

    mallinfo = getattr(ctypes.CDLL(None), "mallinfo2", None)
    if mallinfo is None:
        return 0  # only glibc tells
    mallinfo.restype = Counts
    values = mallinfo().values
    return values[4] + values[7]  # mapped, and in use on the heap


def test_a_million_calls_leak_nothing():
    image = CHAPMAN_FST.read_bytes()
    tagger = open_image(image, runtime="c")
    words, text, wrong = ["John", "kill" + "éd"], "Él. Two", ["John", 1.5]
    altered = image[:-1] + b"?"
    answered = [
        lambda: tagger.tag(words),
        lambda: tagger.tags(words),
        lambda: tagger.tags(iter(words)),
        lambda: tagger.tag_sents([words, words]),
        lambda: tagger.tag_text(text),
        lambda: tagger.k_best(words),
        lambda: core_of(tagger).engine.run(b"a b\n", "tokens", 1, "slash", file=b"x"),
    ]
    refused = [
        lambda: tagger.tag(wrong),
        lambda: tagger.tags(wrong),
        lambda: tagger.tags(text),
        lambda: tagger.tag_sents([words, wrong]),
        lambda: tagger.tag_sents([words, text]),
        lambda: tagger.k_best(wrong),
    ]
    seldom_answered = [
        lambda: open_image(image).tag(words),
        lambda: tagger.tag_sents([words] * 999),
    ]
    seldom_refused = [
        lambda: open_image(altered),
        lambda: tagger.tag_sents([words] * 999 + [wrong]),
    ]

    def refusals(calls, times):
        count = 0
        for call in calls * times:
            try:
                call()
            except (TypeError, ArtifactError):
                count += 1
        return count

    def after(times):
        assert refusals(answered + refused, 100 * times) == 100 * times * len(refused)
        assert refusals(seldom_answered + seldom_refused, times) == 2 * times
        gc.collect()
        held = [image, altered, words, text, wrong, words[1], wrong[1], *tagger.tags(words)]
        return list(map(sys.getrefcount, held)), sys.getallocatedblocks(), bytes_from_malloc()

    before, later = after(2), after(800)
    assert later[0] == before[0]
    assert later[1] - before[1] < 200 and later[2] - before[2] < 50_000
