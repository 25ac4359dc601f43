"""A user's own word always gets its tag, in every runtime and every way of tagging."""

import pickle
import random

import pytest

from fst_tagger import ArtifactError, BudgetError, TaggerError, compile_grammar, load
from fst_tagger.artifact.image import OwnKinds, from_bytes, to_bytes
from fst_tagger.pipeline.pretagged import Pretagged
from fst_tagger.pipeline.steps import ADD_K_BEST, ADD_TAGS, add_columns
from fst_tagger.pipeline.tagger import core_of
from fst_tagger.text.options import SplitOptions
from fst_tagger.verification.samples import Sample
from fst_tagger.verification.testing.calls import calls_of
from tests.random_grammars import EVERY_SETTING, TAGS, WORDS, all_sentences, random_scanning_grammar
from tests.support import CHAPMAN, ROOT, RUNTIMES, all_taggers, write_folder

LEXICON = 'to TO\nwill MD\nrun NN VB\nthe DT\nIt PRP\nBob NNP\nred JJ\n. .\n- HYPH\n"#" "#"\n'
RULES = """
NN -> VB if tag[-1] = TO or MD
NN -> NNP if word[-1] = the
NN -> JJ if suffix[1] = ers and shape[1] = capital
NN also VB
"""


def choices(core, words, fixed):
    return add_columns(core, [words], ADD_TAGS | ADD_K_BEST, numbers=[fixed])[0]["k_best"]


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = write_folder(tmp_path_factory.mktemp("own") / "grammar", RULES, LEXICON)
    compile_grammar(folder).save(folder / "model.fst")
    return folder


@pytest.fixture(params=RUNTIMES)
def loader(request, folder):
    if request.param == "reference":
        return lambda **options: load(folder, **options)
    return lambda **options: load(folder / "model.fst", runtime=request.param, **options)


def tagged_text(tagger, text):
    return [" ".join(f"{x.text}/{x.tag}" for x in each) for each in tagger.tag_text(text)]


def test_no_rule_changes_it_and_its_neighbours_see_it(loader):
    tagger = loader(words={"run": "NN", "gonna": "TO", "Zorpers": "NNP"})
    assert tagger.tags("to run gonna fish".split()) == ["TO", "NN", "TO", "VB"]
    assert tagger.tags("fish Zorpers zorpers".split()) == ["JJ", "NNP", "NN"]
    assert tagger.k_best(["run", "fish"]) == [["NN"], ["NN", "VB"]]
    assert loader().tags("to run gonna fish".split()) == ["TO", "VB", "NN", "NN"]


def test_no_rule_names_it(loader):
    assert loader().tags(["the", "fish"]) == ["DT", "NNP"]
    assert loader(words={"the": "DT"}).tags(["the", "fish"]) == ["DT", "NN"]


def test_it_matches_in_normal_form_and_the_last_spelling_counts(loader):
    words = {"cafe\u0301": "VB", "o\u2019er": "MD", "o'er": "TO", "\ud800": "DT", "z" * 99: "MD"}
    tokens = ["caf\xe9", "cafe\u0301", "o\u2019er", "o'er", "\ud800", "z" * 99, "z" * 98]
    assert loader(words=words).tags(tokens * 2) == "VB VB TO TO DT MD VB".split() * 2


def test_it_is_not_split(loader):
    tagger = loader(words={"Zorp.": "NNP", "wug-like": "JJ", ".": "."})
    text = "It Zorp. Bob wug-like, fish-like. It"
    assert tagged_text(tagger, text) == [
        "It/PRP Zorp./NNP Bob/NNP wug-like/JJ ,/NN fish/NN -/HYPH like/NN ./.",
        "It/PRP",
    ]
    assert tagged_text(loader(keep_hyphens=True), "fish-like") == ["fish-like/NN"]


def test_every_way_of_tagging_obeys(loader):
    splitting = SplitOptions(False, {"gonn-a": "TO"})  # which says what offsets to expect
    tagger = loader(words={"run": "NN", "gonn-a": "TO"})
    sentences = [list(map(Sample, "to run gonn-a fish".split()))] * 3
    expected = [list(zip("to run gonn-a fish".split(), ["TO", "NN", "TO", "VB"], strict=True))] * 3
    for call in calls_of(tagger, (), splitting):
        assert call.tag(sentences) == expected, call.name
    assert tagger.tag_sents([["to", "run"]] * 2000)[-1] == [("to", "TO"), ("run", "NN")]


def test_it_survives_pickling(loader):
    tagger = loader(words={"Zorp.": "MD"}, keep_hyphens=True)
    copy = pickle.loads(pickle.dumps(pickle.loads(pickle.dumps(tagger))))
    assert tagged_text(copy, "Zorp. Fish-like") == ["Zorp./MD Fish-like/VB"]
    assert core_of(copy).own_words.tags == {"Zorp.": "MD"}
    assert pickle.loads(pickle.dumps(tagger.tags))(["Zorp.", "fish"]) == ["MD", "VB"]


def test_save_does_not_drop_them(folder, tmp_path):
    with pytest.raises(TaggerError, match="cannot hold own words"):
        load(folder / "model.fst", words={"a": "DT"}).save(tmp_path / "x.fst")
    assert not (tmp_path / "x.fst").exists()


@pytest.mark.parametrize("seed", range(16))
def test_random_grammars_agree_with_the_reference(seed):
    chance = random.Random(seed)
    grammar = random_scanning_grammar(chance, EVERY_SETTING[seed % 8], 6)
    try:
        taggers = all_taggers(grammar, max_states=12 if seed % 3 else 100_000)
    except BudgetError:
        taggers = all_taggers(grammar)
    cores = list(map(core_of, taggers))
    own = {word: chance.choice(TAGS) for word in ("b", "Qxs", "Q", "qa", "7s")}
    for core in cores:
        core.allow_own_words(own)
    words = (*WORDS, *own)
    longer = [chance.choices(words, k=chance.randint(3, 12)) for _ in range(80)]
    for sentence in [*all_sentences(words, 2), *longer]:
        fixed = chance.choices((0, 1, 2, 3), (12, 1, 1, 1), k=len(sentence))
        expected, *others = (choices(core, sentence, fixed) for core in cores)
        assert others == [expected] * 2
        for word, tag, tags in zip(sentence, fixed, expected, strict=True):
            if tag or word in own:
                assert tags == [TAGS[tag - 1] if tag else own[word]]


def test_a_file_may_have_comments_hashtags_and_spaces(folder, tmp_path):
    lines = "\ufeff# my words\r\n\r\nZorp  VB # a verb\n#MeToo NNP\n# #\nNew York\tNNP\nZorp\tVB\n"
    (tmp_path / "words").write_bytes(lines.encode())
    own = core_of(load(folder, words=tmp_path / "words")).own_words
    assert own.tags == {"Zorp": "VB", "#MeToo": "NNP", "#": "#", "New York": "NNP"}
    assert list(own.lines.values()) == [3, 4, 5, 6]


@pytest.mark.parametrize(
    "line, cause",
    [
        ("Zorp vb", "no tag `vb` for `Zorp`; is it VB"),
        ("#MeToo NNPS", "is it NNP or NN"),
        ("Zorp/VB", "a word and one tag"),
        ("run NN VB", "a word and one tag"),
        ("to VB", "line 1 gives `to` the tag TO"),
    ],
)
def test_a_faulty_line_is_refused_with_its_place(folder, tmp_path, line, cause):
    (tmp_path / "words").write_text(f"to TO\n{line}\n")
    with pytest.raises(TaggerError, match=f"words:2: .*{cause}"):
        load(folder, words=tmp_path / "words")


def test_a_faulty_dict_is_refused(folder):
    with pytest.raises(TaggerError, match="no tag `VBX`"):
        load(folder, words={"Zorp": "VBX"})
    for words in ["Zorp"], {"Zorp": None}, {"": "VB"}:
        with pytest.raises(TypeError):
            load(folder, words=words)


@pytest.mark.parametrize("runtime", RUNTIMES[1:])
def test_a_model_that_cannot_take_them_says_why(runtime, folder, tmp_path):
    with pytest.raises(TaggerError, match="one-machine.fst: .*compile its grammar again"):
        load(ROOT / "tests/frozen/format-1/one-machine.fst", runtime=runtime, words={"a": "NN"})
    with pytest.raises(TaggerError, match="bare rule list"):
        load(CHAPMAN / "contextual.rules", words={"a": "np"})
    image = from_bytes((folder / "model.fst").read_bytes())
    for table in [1], [9999] * len(image.own_kinds.table):
        (tmp_path / "x.fst").write_bytes(to_bytes(image._replace(own_kinds=OwnKinds(table))))
        with pytest.raises(ArtifactError, match="own words is out of range"):
            load(tmp_path / "x.fst", runtime=runtime, words={"a": "NN"})


@pytest.mark.parametrize(
    "text, expected",
    [
        ("to run//NN to run. It", "to/TO run/NN to/TO run/VB ./.|It/PRP"),
        ("(wug-like//JJ) Zorp.//NNP Bob", "(/NN wug-like/JJ )/NN Zorp./NNP Bob/NNP"),
        ("caf\xe9//MD. Bob//NN's//MD !//. It", "caf\xe9/MD ./.|Bob/NN 's/MD !/.|It/PRP"),
        ("http://TO.example.com/a to//TO", "http://TO.example.com/a/NN to/TO"),
    ],
)
def test_pretagged_text(loader, text, expected):
    core = core_of(loader())
    pretagged, found = Pretagged(core), []
    for sentence in pretagged.split(text, lines=False):
        words, fixed = pretagged.cut(sentence.words)
        pairs = zip(words, choices(core, words, fixed), strict=True)
        found.append(" ".join(f"{word}/{tag}" for word, (tag, *_) in pairs))
    assert "|".join(found) == expected
    assert pretagged.last_sentence(text.encode(), False)[1] == len(
        text[: sentence.offsets[0][0]].encode()
    )
