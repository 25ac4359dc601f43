"""Own words in raw text are whole, in every runtime and output and at any pace."""

import io
import json
from functools import cache
from random import Random

import pytest

from fst_tagger import explain, load
from fst_tagger.formats.readers import raw_text
from fst_tagger.pipeline.tagger import core_of
from tests.random_texts import random_text
from tests.support import CHAPMAN_FST, run

SMALL = CHAPMAN_FST.with_stem("en-small")
WORDS = dict.fromkeys(
    "TCP/IP|km/h|Yahoo!|Sainsbury's|C++|AT&T|cannot|Windows 11|St. Louis Blues|St. Louis|New York|"
    "New York Times|Panic! At The Disco|Apple Inc.|Acme Corp|café au lait|yes we can|vitamin C|"
    "Washington, D.C.|26\u00a0000|!|:)".split("|"),
    "FW",
)


@cache
def tagger(runtime):
    return load(SMALL, runtime=runtime, words=WORDS)


def tagged(tagger, text, **options):
    target = io.BytesIO()
    tagger.tag_file(io.BytesIO(text.encode()), target, **{"input": "text"} | options)
    return target.getvalue().decode()


@pytest.mark.parametrize("runtime", ["c", "python"])
@pytest.mark.parametrize(
    "expected",
    [
        "Use |TCP/IP|, |C++|/|AT&T|'s |(|km/h|) |at |5|km/h|.",
        "I |cannot |ask |Yahoo! |about |Sainsbury's |or |Sainsbury’s|.",
        "It |was |Yahoo! ¶The |end |is |Yahoo!",
        "See |St. Louis Blues |and |St. Louis |bands|.",
        "The |New York Times|, |New York|, |New |Yorkers |and |anti|-|New York |men",
        "We |saw |Panic! At The Disco|. ¶Panic|! ¶At |home|.",
        "Windows 11|'s |not |Windows |11.5 |but |Windows 11|. ¶So",
        "Ask |Apple Inc. |today|. ¶Ask |Apple Inc. ¶They |know |Apple Inc.",
        "Then |Acme Corp|. |said |yes we can |and |yes |we |ca|n't",
        "Take |vitamin C|. ¶Go |to |Washington, D.C. |now",
        "A |cafe\u0301 au lait |for |26 000 |or |26\u00a0000",
        "In |New\nYork|, |New  York |or |New \r\n  York |but |New\n\n¶York",
        "St.\nLouis Blues |won|! ¶Good|. |:) ¶So",
        "# |What |is |New\n¶York |is|.",
        "It |ended|.¶New York |won",
        "It |ended|.¶New\nYork |won",
    ],
)
def test_tokens_and_sentences(runtime, expected):
    text = expected.replace("|", "").replace("¶", "")
    found = tagger(runtime).tag_text(text)
    wanted = [[x.strip() for x in each.split("|")] for each in expected.split("¶")]
    assert [[token.text for token in each] for each in found] == wanted
    for token in (token for each in found for token in each):
        assert text[token.start : token.end] == token.text
        assert token.tag == "FW" or not (token.text in WORDS or len(token.text.split()) > 1)


@pytest.mark.parametrize("runtime", ["c", "python"])
def test_files_show_a_divided_term_with_single_spaces(runtime):
    own, text = tagger(runtime), "é New \r\n York's, New\u00a0York"
    assert "New York/FW 's" in tagged(own, text)
    assert tagged(own, text, output="tsv").count("\nNew York\tFW\n") == 2
    row = json.loads(tagged(own, text, output="jsonl"))
    assert row["tokens"] == ["é", "New York", "'s", ",", "New York"]
    assert row["offsets"] == [[0, 1], [2, 13], [13, 15], [15, 16], [17, 25]]
    conllu = tagged(own, text, output="conllu")
    assert "# text = é New York's, New York\n" in conllu and "2-3" not in conllu
    assert tagged(own, "New\nYork", lines=True).count("\n") == 2
    assert [each.word for each in explain(text, own)] == row["tokens"]
    pytest.importorskip("pyarrow")
    table = own.table(["New", text]).to_pydict()
    assert (table["text"], table["end"]) == (["New", *row["tokens"]], [3, 1, 13, 15, 16, 25])


def test_a_pretagged_token_is_no_part_of_a_term():
    own = load(SMALL, words={"New York": "FW", "R & D": "FW"})
    found = tagged(own, "New//JJ York R &//SYM D New\nYork", pretagged=True, output="tsv")
    rows = [line.split("\t") for line in found.strip().split("\n")]
    assert [word for word, _ in rows] == ["New", "York", "R", "&", "D", "New York"]
    assert (rows[0][1], rows[3][1], rows[5][1]) == ("JJ", "SYM", "FW")


def test_the_commands_take_terms(tmp_path):
    (path := tmp_path / "mine.txt").write_text("Windows 11\tFW\nTCP/IP FW\n")
    text = "Windows\n11 has TCP/IP"
    assert run("tag", "-m", SMALL, "--words", path, stdin=text).stdout.startswith("Windows 11/FW ")
    assert (
        "own word, Windows 11 FW" in run("explain", "-m", SMALL, "--words", path, stdin=text).stdout
    )


PIECES = (
    "a x the The New York St. Go. Go! end. so, it's é. 11 b. Inc . # anti-New (So) cannot".split()
)
GAPS = [" "] * 14 + ["\n", "\n", "\r\n", "  ", " \n ", "\n\n", "\u00a0"]


def random_case(random, count):
    """Terms that overlap and repeat, and a text that is full of them."""
    pieces = random.sample(PIECES, random.randint(2, 9)) + [random_text(random, 3)]
    terms = (" ".join(random.choices(pieces, k=random.randint(1, 4))) for _ in range(8))
    words = {
        x[random.random() < 0.1 : len(x) - (random.random() < 0.3)] or "a": "FW" for x in terms
    }
    text = "".join(random.choice(pieces) + random.choice(GAPS) for _ in range(count))
    return words, text.encode(errors="replace").decode().replace("\0", "").replace("\ufeff", "")


def test_both_runtimes_write_the_same(rounds=40, seed=0):
    random = Random(seed)
    for _ in range(rounds):
        words, text = random_case(random, 150)
        options = {"lines": random.random() < 0.2, "output": random.choice(["jsonl", "conllu"])}
        records = "".join(json.dumps({"t": x}) + "\n" for x in (text[:99], text[99:]))
        both = [
            load(CHAPMAN_FST, runtime=x, words=dict.fromkeys(words, "by")) for x in ("c", "python")
        ]
        assert len({tagged(x, text, **options) for x in both}) == 1, (words, text)
        assert len({tagged(x, records, input="jsonl", field="t") for x in both}) == 1, (words, text)


@pytest.mark.parametrize("runtime", ["c", "python"])
def test_no_pace_changes_the_sentences(runtime, monkeypatch, rounds=60, seed=0):
    monkeypatch.setattr(raw_text, "TAIL_BYTES", 40)
    random = Random(seed)
    for _ in range(rounds if runtime == "c" else rounds // 6):
        words, text = random_case(random, 300)
        own = load(CHAPMAN_FST, runtime=runtime, words=dict.fromkeys(words, "by"))
        engine, data = core_of(own).engine, text.encode()
        gaps = [at + 1 for at, byte in enumerate(data) if byte in b" \n"]
        cuts = [0, *sorted(random.sample(gaps, len(gaps) // random.choice((1, 5, 40)))), len(data)]
        blocks = raw_text.whole_text_sentences(
            [(1, data[a:b]) for a, b in zip(cuts, cuts[1:], strict=False) if a < b],
            lambda block, engine=engine: engine.last_sentence(block, False),
            "text",
            lambda block, at, engine=engine: engine.may_be_in_term(block, at, False),
        )
        parts = [each for block in blocks for each in own.tag_text(block.decode())]
        whole = own.tag_text(text)
        assert [[x.text for x in y] for y in parts] == [[x.text for x in y] for y in whole], words
