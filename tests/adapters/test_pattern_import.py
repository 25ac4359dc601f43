import pytest

from fst_tagger import GrammarWarning, compile_grammar
from fst_tagger.adapters.pattern_import import import_pattern
from tests.support import files, run

TEXTS = {
    "en-lexicon.txt": "\ufeff;;; words\nto TO\nthe DT\nwork VB\nwork NN JJ\nAnn NNP\n"
    "one CD\nrezap VB\ncats NNS\nold JJ\n",
    "en-context.txt": ";;; rules\nNN VB PREVTAG TO ignored\n* JJ nextwdtag one CD\n"
    "NNS VB PREVWDTAG the JJ\n",
    "en-morphology.txt": ";;;\nNN s fhassuf 1 NNS x\nre addpref 2 VB x\nab char JJ x\n"
    "NNS Ann fgoodright VB x\ncats goodleft JJ x\n",
}
pytestmark = pytest.mark.filterwarnings("error")


def imported(folder, texts=TEXTS, **options):
    lexicon, context, morphology = files(folder, **texts).values()
    return import_pattern(context, lexicon=lexicon, lexical=morphology, **options)


def tags(tagger, text):
    return " ".join(tag for _, tag in tagger.tag(text.split()))


@pytest.fixture(scope="module")
def tagger(tmp_path_factory):
    return compile_grammar(imported(tmp_path_factory.mktemp("pattern")))


@pytest.mark.parametrize(
    "text, expected",
    [
        ("work to work", "NN TO VB"),  # the last entry counts, and nothing restricts
        ("the one the cats", "JJ CD DT NNS"),
        ("the cats one the one cats", "DT JJ CD JJ CD NNS"),
        ("The The", "DT NNP"),  # only a first word is looked up in lower case
        ("Zorps ZORP O'Éa Zorp-zorp 3,5% 3x", "NNP NN NNP NN CD NN"),
        ("zorps zap xaby ba", "NNS VB JJ NN"),
        ("Ann zorps Ann cats the zorps", "NNP VB NNP NNS DT NNS"),
        ("zorp cats Zorp cats 9 cats", "JJ NNS NNP NNS CD NNS"),
    ],
)
def test_patterns_meaning(tagger, text, expected):
    assert tags(tagger, text) == expected


def test_german_capitals_are_no_names(tmp_path):
    texts = {name.replace("en-", "de-"): text for name, text in TEXTS.items()}
    texts["de-lexicon.txt"] += "Ulm NE\nzwei CARDNUM\n"
    tagger = compile_grammar(imported(tmp_path, texts))
    assert tags(tagger, "Old Old Zorps Cats 9") == "JJ NN NNS NNS CARDNUM"


def test_warnings(tmp_path):
    with pytest.warns(GrammarWarning, match="get N or M, .*--default NOUN NAME NUMBER"):
        imported(tmp_path, default=("N", "M", "CD"))
    with pytest.warns(GrammarWarning, match="context.txt:1: .*PREV2WD never fires"):
        imported(tmp_path, TEXTS | {"en-context.txt": "NN VB PREV2WD to"})


def test_the_command_says_that_the_order_differs(tmp_path):
    paths = files(tmp_path, **TEXTS).values()
    flags = zip(("--lexicon", "--contextual", "--lexical"), paths, strict=True)
    done = run("import", "pattern", *(x for flag in flags for x in flag), "-o", tmp_path / "out")
    assert "Brill's order" in done.stderr and "warning" not in done.stderr
