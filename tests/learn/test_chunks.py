import json
import random
from dataclasses import replace

import pytest

from fst_tagger import TaggerError, compile_grammar, evaluate, info, load, train, verify
from fst_tagger.formats.iob import Chunk, chunks_of, labels_of
from fst_tagger.formats.readers.chunked import Chunked
from fst_tagger.learn.chunks import Advice, learn_chunker
from fst_tagger.learn.learner import RuleOptions
from fst_tagger.learn.templates import read_templates
from fst_tagger.progress import silent
from tests.support import all_taggers, run

# Only the word tells the two uses of IN apart, and only B parts the objects of `gave`.
PATTERNS = [
    "the/DT/B-NP N/NN/I-NP gave/VBD/B-VP the/DT/B-NP N/NN/I-NP a/DT/B-NP N/NN/I-NP ././O",
    "N/NN/B-NP has/VBZ/B-VP slept/VBN/I-VP in/IN/B-PP a/DT/B-NP N/NN/I-NP",
    "N/NN/B-NP slept/VBD/B-VP on/IN/B-PP a/DT/B-NP N/NN/I-NP",
    "N/NN/B-NP slept/VBD/B-VP at/IN/B-PP a/DT/B-NP N/NN/I-NP",
    "N/NN/B-NP slept/VBD/B-VP if/IN/B-SBAR a/DT/B-NP N/NN/I-NP sang/VBD/B-VP",
    "If/IN/B-SBAR a/DT/B-NP N/NN/I-NP sang/VBD/B-VP",
    # A given tag that is spelt like a label.
    "N/NN/B-NP saw/VBD/B-VP us/O/B-NP",
]


def corpus(seed, size=70):
    chance = random.Random(seed)
    texts = (PATTERNS[n % len(PATTERNS)].split() for n in range(size))
    return [
        [tuple(x.replace("N/NN", f"n{chance.randrange(999)}/NN").split("/")) for x in text]
        for text in texts
    ]


def as_columns(sentences):
    return "".join("".join(" ".join(row) + "\n" for row in each) + "\n" for each in sentences)


@pytest.fixture(scope="module")
def grammar():
    return train(corpus(0), column="chunk")


@pytest.fixture(scope="module")
def artifact(grammar, tmp_path_factory):
    path = tmp_path_factory.mktemp("chunker") / "chunker.fst"
    compile_grammar(grammar, single=True).save(path)
    return path


def test_every_runtime_chunks_new_text(grammar):
    for chunker in all_taggers(grammar):
        assert chunker.column == "chunk"
        for sentence in corpus(1, len(PATTERNS)):
            pairs = [(word, tag) for word, tag, _ in sentence]
            assert chunker.retag(pairs) == [(word, label) for word, _, label in sentence]


def test_a_chunker_is_proved(grammar, artifact):
    assert verify(grammar, artifact, prove=True)
    assert not verify(replace(grammar, rules=grammar.rules[:-1]), artifact, prove=True)


def test_labels_are_well_formed_for_any_tags(artifact):
    chance, chunker = random.Random(0), load(artifact)
    tags = "DT NN VBD VBN IN . O B-NP I-VP never-seen".split()
    for _ in range(300):
        pairs = [(chance.choice(["if", "a"]), chance.choice(tags)) for _ in range(6)]
        labels = [label for _, label in chunker.retag(pairs)]
        assert labels == labels_of(chunks_of(labels), len(labels)), pairs


def test_a_corpus_in_iob1_gives_the_same_chunker(grammar):
    def in_iob1(sentence):
        words, tags, labels = zip(*sentence, strict=True)
        return zip(words, tags, labels_of(chunks_of(labels), len(words), iob1=True), strict=True)

    assert train(map(in_iob1, corpus(0)), column="chunk") == grammar


def test_a_tight_budget_drops_learned_rules_and_keeps_the_last(grammar):
    budget = info(compile_grammar(grammar))["states"] - 1
    small = train(corpus(0), column="chunk", max_states=budget)
    assert len(small.rules) < len(grammar.rules) and small.rules[-4:] == grammar.rules[-4:]
    assert info(compile_grammar(small, max_states=budget))["machines"] == 1
    with pytest.raises(TaggerError, match="no chunker fits 1 states"):
        train(corpus(0), column="chunk", max_states=1)


def test_commands_train_and_score(tmp_path):
    path, folder = tmp_path / "train.txt", tmp_path / "chunker"
    path.write_text(as_columns(corpus(0)))
    assert "100.00%" in run("train", path, "--column", "chunk", "--dev", path, "-o", folder).stderr
    scores = json.loads(run("evaluate", path, "-m", folder, "--json").stdout)
    assert (scores["precision"], scores["recall"], scores["f1"]) == (1, 1, 1)
    assert scores["f1_by_type"] == {"NP": 1, "VP": 1, "PP": 1, "SBAR": 1}


def conllu(first="_", second="_"):
    return f"1\ta\t_\tDET\tDT\t_\t_\t_\t_\t{first}\n2\tcat\t_\tNOUN\tNN\t_\t_\t_\t_\t{second}\n\n"


@pytest.mark.parametrize(
    "text, output, expected",
    [
        ("a/DT cat/NN\n", None, "a\tDT\tB-NP\ncat\tNN\tI-NP\n\n"),
        ("a\tDT\ncat\tNN\n", None, "a\tDT\tB-NP\ncat\tNN\tI-NP\n\n"),
        ("a DT O\ncat NN O\n", None, "a\tDT\tB-NP\ncat\tNN\tI-NP\n\n"),
        ("a/DT cat/NN\n", "slash", "a/DT/B-NP cat/NN/I-NP\n"),
        (conllu(), None, conllu("Chunk=B-NP", "Chunk=I-NP")),
        (
            '{"tokens": ["a"], "tags": ["DT"]}\n',
            "jsonl",
            '{"tokens": ["a"], "tags": ["DT"], "chunks": ["B-NP"]}\n',
        ),
    ],
)
def test_tagging_keeps_words_and_tags(artifact, text, output, expected):
    options = ["--output", output] if output else []
    assert run("tag", "-m", artifact, *options, stdin=text).stdout == expected


@pytest.mark.parametrize(
    "text",
    [
        conllu("Chunk=B-NP", "SpaceAfter=No|Chunk=I-NP"),
        "chunk,word,pos\nB-NP,a,DT\nI-NP,cat,NN\n",
        "a DT I-NP O\ncat NN I-NP B-MISC\n",
    ],
)
def test_labels_are_found_in_other_layouts(artifact, tmp_path, text):
    (tmp_path / "gold").write_text(text)
    assert evaluate(tmp_path / "gold", artifact).f1_by_type == {"NP": 1}


@pytest.mark.parametrize(
    "text, options, message",
    [
        ("a/DT cat/NN\n", {}, "gold:1: a chunker needs a tag and a chunk label"),
        ("a\tB-NP\ncat\tI-NP\n", {}, "gold:1: a chunker needs a tag and a chunk label"),
        (conllu("Chunk=B-NP"), {}, "gold:1: a chunker needs a tag and a chunk label"),
        ("a DT B-NP\ncat NN I-NP\n\n" * 9 + "cat NN NP\n", {}, "gold:28: .* `cat` has `NP`"),
        (as_columns(corpus(0)) + "cat NN NP\n", {}, "gold:441: .* `cat` has `NP`, which is no"),
        ("a DT O\ncat NN O\n", {}, "no chunks"),
        ("a DT B-NP\n", {"k_best": True}, "from its corpus alone"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_what_cannot_be_learned_is_refused(tmp_path, text, options, message):
    (tmp_path / "gold").write_text(text)
    with pytest.raises(TaggerError, match=message):
        train(tmp_path / "gold", column="chunk", **options)


def test_templates_cannot_test_a_lexicon(tmp_path):
    (tmp_path / "templates").write_text("can[0] tag[-1]\n")
    with pytest.raises(TaggerError, match="`can`, which needs a lexicon"):
        train(corpus(0), column="chunk", templates=tmp_path / "templates")


def test_advice_lets_one_rule_serve_a_group_of_tags_or_words(tmp_path):
    """Each case comes twice, so only a rule for a whole group reaches the least score."""
    nouns = [Chunk("NP", 0, 1), Chunk("NP", 1, 2)]
    corpus = 2 * [Chunked(["x", "we"], [tag, "PRP"], nouns) for tag in ("NN", "NNS", "NNP")]
    corpus += 2 * [Chunked(["x", word], ["NN", "NN"], nouns) for word in ("now", "today", "Today")]
    corpus += 9 * [Chunked(["x", "y"], ["NN", "NN"], [Chunk("NP", 0, 2)])]
    corpus += 9 * [Chunked(["we"], ["PRP"], nouns[:1])]
    (tmp_path / "templates.txt").write_text("usual[-1] usual[0]\ncaseless[0]\n", encoding="utf-8")
    options = RuleOptions(read_templates(tmp_path / "templates.txt"), min_score=6)
    advice = Advice(narrow_groups=[("NN", "NNS", "NNP", "NNPS")], word_groups=[("today", "now")])
    for chunker in all_taggers(learn_chunker(corpus, options, silent, advice)):
        for last, label in (("we", "PRP"), "B-NP"), (("now", "NN"), "B-NP"), (("y", "NN"), "I-NP"):
            assert chunker.retag([("x", "NNPS"), last]) == [("x", "B-NP"), (last[0], label)]
