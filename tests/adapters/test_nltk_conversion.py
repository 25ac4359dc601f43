"""A tagger from NLTK answers exactly as NLTK does, or is refused by name."""

import json
import pickle
import re
import subprocess
import sys
from random import Random

import pytest
from nltk.jsontags import JSONTaggedEncoder
from nltk.tag import (
    AffixTagger,
    BigramTagger,
    BrillTagger,
    BrillTaggerTrainer,
    DefaultTagger,
    NgramTagger,
    PerceptronTagger,
    RegexpTagger,
    TaggerI,
    UnigramTagger,
)
from nltk.tag.brill import Pos, Word, brill24
from nltk.tbl import Feature, Rule

import fst_tagger
from fst_tagger import GrammarError, GrammarWarning, from_nltk, import_nltk, to_nltk
from fst_tagger.grammar.importers.nltk_patterns import source_for_re
from tests.random_patterns import CHARACTERS, GROUPS, random_pattern, random_words
from tests.support import CHAPMAN_FST, DATA, ROOT, all_taggers, needs_data, run

USUAL_PATTERNS = [
    (r"^-?[0-9]+(\.[0-9]+)?$", "CD"),
    (r"\d+(,\d{3})*$", "CD"),
    (r"(The|the|A|a|An|an)$", "AT"),
    (r".*able$", "JJ"),
    (r"^[A-Z].*$", "NNP"),
    (r"(?i).*(ing|ed)$", "VB"),
    (r".*'s$", "NN$"),
    (r".*", "NN"),
]
ODD_WORDS = ["", "a b", "or", "EDGE", "e\u0301", *' #"*\\\0\ud800’\n']
NN = DefaultTagger("NN")


def saved(tagger, folder):
    path = folder / "tagger.json"
    path.write_text(json.dumps(tagger, cls=JSONTaggedEncoder))
    return path


def brill(*conditions, initial=NN):
    return BrillTagger(initial, [Rule("0", "NN", "VB", conditions)])


def random_tagger(random, words, tags):
    def table(keys):
        return {key: random.choice([*tags, None]) for key in random.sample(keys, 12)}

    chain = DefaultTagger(tags[0]) if random.random() < 0.7 else None
    for _ in range(random.randint(1, 5)):
        kind, length = random.randrange(4), random.randint(-3, 3)
        if kind == 0:
            chain = UnigramTagger(model=table(words), backoff=chain)
        elif kind == 1:
            sources = random.sample([".*b$", "[A-Z]", "a+$", r".\d", "..?$", "é|1", ".*"], 2)
            chain = RegexpTagger([(x, random.choice(tags)) for x in sources], backoff=chain)
        else:
            model = table([word[:length] if length > 0 else word[length:] for word in words])
            chain = AffixTagger(None, model, length, random.randint(-2, 2), backoff=chain)

    def condition():
        offsets = random.sample(range(-3, 4), random.choice([0, 1, 1, 1, 2, 3]))
        if random.random() < 0.7:
            return Pos(offsets), random.choice(tags)
        return Word(offsets), random.choice(words)

    if random.random() < 0.3:
        tags = [*tags, None]
    for _ in range(random.randint(1, 2)):
        tests = ([condition() for _ in range(random.randint(0, 2))] for _ in range(4))
        chain = BrillTagger(chain, [Rule("0", *random.choices(tags, k=2), x) for x in tests])
    return chain


@pytest.mark.filterwarnings("ignore::fst_tagger.GrammarWarning")
@pytest.mark.parametrize("seed", range(40))
def test_random_chains_and_rules_answer_as_in_nltk(seed, tmp_path):
    random = Random(seed)
    words = random_words(random, 60, "abAé1") + ODD_WORDS
    theirs = random_tagger(random, words, ["A", "B", random.choice(["*", "EDGE", "#", "a b", ""])])
    words += random_words(random, 60, "abAé1")
    sentences = [random.choices(words, k=random.randint(0, 9)) for _ in range(200)]
    expected = theirs.tag_sents(sentences)
    assert from_nltk(theirs).tag_sents(sentences) == expected

    fst_tagger.write_grammar(import_nltk(saved(theirs, tmp_path)), tmp_path / "grammar")
    spelt = [[(word, str(tag)) for word, tag in sentence] for sentence in expected]
    for ours in all_taggers(fst_tagger.read_grammar(tmp_path / "grammar")):
        assert ours.tag_sents(sentences) == spelt


def test_a_trained_tagger_over_the_usual_patterns():
    random = Random(0)
    words = "The a 3.14 1,000 -7 Rome readable SINGING walked Jo's can run fish to 1a".split()
    sentences = [random.choices(words, k=8) for _ in range(200)]
    gold = [
        [(x, "VB" if i and each[i - 1] in ("to", "can") else tag) for i, (x, tag) in enumerate(y)]
        for each, y in zip(
            sentences, RegexpTagger(USUAL_PATTERNS).tag_sents(sentences), strict=True
        )
    ]
    initial = NgramTagger(1, gold[:2], backoff=RegexpTagger(USUAL_PATTERNS))
    theirs = BrillTaggerTrainer(initial, brill24(), deterministic=True).train(gold, max_rules=15)
    assert len(theirs.rules()) > 5
    ours = from_nltk(theirs)
    assert type(ours) is fst_tagger.Tagger
    assert ours.tag_sents([*sentences, ODD_WORDS]) == theirs.tag_sents([*sentences, ODD_WORDS])


def test_patterns_keep_the_meaning_that_nltks_matcher_gives_them():
    random = Random(0)
    for _ in range(150):
        source = random_pattern(random, GROUPS)
        ((theirs, _),) = RegexpTagger([(source, "X")])._regexps
        ours = re.compile(source_for_re(theirs))
        for word in random_words(random, 40, CHARACTERS + "\u0301½\x1cı"):
            assert bool(ours.match(word)) == bool(theirs.match(word)), (source, word)


@pytest.mark.filterwarnings("error::fst_tagger.GrammarWarning")
@pytest.mark.parametrize(
    "source", [r"\w+$", r"\b(e|x)\b", r"\B", r"(?!\d)", r"(?ai)k", r"(?i).*ing$", r".*(?<!s)s$"]
)
def test_patterns_beyond_ascii(source):
    theirs = RegexpTagger([(source, "X")], backoff=NN)
    words = ["", *"हिन्दी e e\u0301 ½ x² x2 2 - K \u212a ıng ING cats class".split()]
    assert from_nltk(theirs).tag(words) == theirs.tag(words)


def test_flags_of_a_pattern_that_re_compiled():
    assert re.match(source_for_re(re.compile("a.", re.IGNORECASE | re.DOTALL)), "A\n")


def test_a_saved_word_class_comes_with_a_warning(tmp_path):
    with pytest.warns(GrammarWarning, match="combining marks"):
        import_nltk(saved(RegexpTagger([(r"\w+$", "WORD")], backoff=NN), tmp_path))


def test_none_is_answered_tested_and_pickled(tmp_path):
    rule = Rule("0", None, "NN", [(Pos([-1]), "DT")])
    theirs = BrillTagger(UnigramTagger(model={"the": "DT"}), [rule])
    ours = pickle.loads(pickle.dumps(from_nltk(theirs)))
    assert ours.tags(["the", "cat", "sat"]) == ["DT", "NN", None]
    assert ours.tag(["sat"]) == [("sat", None)]
    done = run("import", "nltk", saved(theirs, tmp_path), "-o", tmp_path / "grammar")
    assert "answers None" in done.stderr


def test_a_tag_that_is_spelt_none_stays_a_string():
    assert from_nltk(DefaultTagger("None")).tags(["x"]) == ["None"]


class Length(Feature):
    @staticmethod
    def extract_property(tokens, index):
        return len(tokens[index][0])


@pytest.mark.parametrize(
    ("tagger", "cause"),
    [
        (brill(initial=BigramTagger([[("a", "DT")]], backoff=NN)), "BigramTagger"),
        (UnigramTagger(model={"a": "X"}, backoff=NgramTagger(4, [[("a", "DT")]])), "NgramTagger"),
        (brill((Length([0]), 3)), "rule 1 tests the custom feature"),
        (brill((Pos([-11]), "DT")), "rule 1 tests offset -11"),
        (brill(*[(Pos([1]), "DT")] * 9), "limit of 8 conditions"),
        (RegexpTagger([("(?!un).*", "X")]), r"\(\?!un\)\.\* .* look-ahead"),
        (RegexpTagger([(r"(.)\1", "X")]), "back-reference"),
        (RegexpTagger([("a", None), ("a|b", "X")]), "has the tag None"),
        (UnigramTagger(model={"a": "None"}), "both None and"),
        (UnigramTagger(model={1: "CD"}), "word 1 is not"),
        (DefaultTagger(7), "7 is not a string"),
    ],
)
def test_what_cannot_be_compiled_is_refused_by_name(tagger, cause, tmp_path):
    with pytest.raises(GrammarError, match=cause):
        from_nltk(tagger)
    with pytest.raises(GrammarError, match=f"tagger.json: .*{cause}"):
        import_nltk(saved(tagger, tmp_path))


@pytest.mark.parametrize(
    ("source", "cause"),
    [
        ("[[:upper:]]", "POSIX class"),
        ("(?:cat){e<=1}", "fuzzy"),
        (r"\p{Lu}", "cannot read it"),
        ("(?x)a{1, 2}", "space in a repeat"),
        ("(?ai:k)", "flag a or u"),
    ],
)
def test_syntax_on_which_the_two_matchers_disagree_is_refused(source, cause, tmp_path):
    path = saved({"!nltk.tag.sequential.RegexpTagger": [[[source, "X"]], None]}, tmp_path)
    with pytest.raises(GrammarError, match=cause):
        import_nltk(path)


def test_a_subclass_does_not_pass_for_its_parent():
    class Caseless(UnigramTagger):
        def context(self, tokens, index, history):
            return tokens[index].lower()

    class Lowered(Word):
        pass

    for tagger, name in (
        (brill(initial=Caseless(model={"a": "DT"})), "Caseless"),
        (brill((Lowered([0]), "a")), "Lowered"),
        (PerceptronTagger(load=False), "PerceptronTagger"),
    ):
        with pytest.raises(GrammarError, match=name):
            from_nltk(tagger)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "not JSON"),
        (b'{\n"a": ', "tagger.json:2: this is not JSON"),
        (b"[" * 100_000, "not JSON"),
        (b"[1]", "JSONTaggedEncoder"),
        (pickle.dumps([]), "this is a pickle"),
        (
            b'{"!nltk.tag.sequential.UnigramTagger": [{"\'a\' + str(1)": "X"}, null]}',
            "not a quoted",
        ),
    ],
    ids=range(6),
)
def test_a_bad_file_is_one_message(content, cause, tmp_path):
    (tmp_path / "tagger.json").write_bytes(content)
    done = run("import", "nltk", tmp_path / "tagger.json", "-o", tmp_path / "out", status=2)
    assert cause in done.stderr
    assert not (tmp_path / "out").exists()


@pytest.mark.filterwarnings("ignore::fst_tagger.GrammarWarning")
def test_any_part_of_a_file_may_be_of_the_wrong_type(tmp_path):
    def damaged(value):
        yield from (None, 1, "x", [], {}, [[]], {"!": 1})
        if isinstance(value, dict):
            yield from (value | {key: x} for key in value for x in damaged(value[key]))
        elif isinstance(value, list):
            for i, item in enumerate(value):
                yield from ([*value[:i], x, *value[i + 1 :]] for x in damaged(item))

    chain = AffixTagger(model={"ing": "VB"}, backoff=RegexpTagger([("a", "X")], NN))
    chain = UnigramTagger(model={"a": "DT"}, backoff=NgramTagger(1, [[("b", "Y")]], None, chain))
    refused = 0
    for each in damaged(
        json.loads(saved(brill((Pos([1]), "DT"), initial=chain), tmp_path).read_text())
    ):
        try:
            fst_tagger.write_grammar(import_nltk(saved(each, tmp_path)), tmp_path / "grammar")
        except GrammarError:
            refused += 1
    assert refused > 100


def test_importing_needs_no_nltk(tmp_path):
    code = (
        "import sys; sys.modules.update(nltk=None, regex=None, numpy=None)\n"
        "from fst_tagger.cli.main import main; sys.exit(main())"
    )
    path = saved(brill((Pos([-1]), "CD"), initial=RegexpTagger(USUAL_PATTERNS)), tmp_path)
    command = [sys.executable, "-c", code, "import", "nltk", path, "-o", tmp_path / "grammar"]
    subprocess.run(command, cwd=ROOT, check=True)
    assert fst_tagger.load(tmp_path / "grammar").tags(["3", "x", "x"]) == ["CD", "VB", "NN"]


def test_the_adapter_is_a_tagger_of_nltks():
    tagger = pickle.loads(pickle.dumps(to_nltk(CHAPMAN_FST)))
    gold = [[("Chapman", "np"), ("killed", "vbd"), ("John", "np"), ("Lennon", "nn")]]
    assert isinstance(tagger, TaggerI)
    assert tagger.accuracy(gold) == 0.75
    assert tagger.confusion(gold)["nn", "np"] == 1
    assert tagger.recall(gold) == {"nn": 0, "np": 1, "vbd": 1}
    improved = BrillTaggerTrainer(tagger, brill24()).train(gold * 3)
    assert improved.accuracy(gold) == 1


@needs_data
def test_brill24_gives_every_tag_of_ewt_dev(tmp_path):
    run("import", "nltk", DATA / "nltk" / "brill24-ewt.json", "-o", tmp_path / "grammar")
    run("compile", tmp_path / "grammar", "-o", tmp_path / "model.fst", "--max-states", 10_000)
    text = (DATA / "nltk" / "brill24-ewt.dev.tsv").read_text(encoding="utf-8")
    blocks = text.strip("\n").split("\n\n")
    expected = [[tuple(line.split("\t")) for line in block.split("\n")] for block in blocks]
    sentences = [[word for word, _ in sentence] for sentence in expected]
    assert len(sentences) > 2000
    assert fst_tagger.load(tmp_path / "model.fst").tag_sents(sentences) == expected
