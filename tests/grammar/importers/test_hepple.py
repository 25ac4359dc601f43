import pytest

from fst_tagger import compile_grammar, read_grammar
from fst_tagger.grammar.importers.hepple import import_hepple
from fst_tagger.models.reference_engine import reference_tagger
from tests.support import DATA, files, needs_data, run

LEXICON = "to TO\nthe DT\nwork NN VB JJ\ncat NN\nrun VB NN\n"
RULES = """NN NN NEXTWD cat
NN VB PREVTAG TO
VB NN PREVTAG TO
NN JJ PREVTAG TO
NN JJ PREVTAG VB
NN VB NEXTTAG STAART
"""


@pytest.fixture(scope="module")
def tagger(tmp_path_factory):
    folder = tmp_path_factory.mktemp("gate")
    files(folder, ruleset=RULES, lexicon=LEXICON)
    paths = "--contextual", folder / "ruleset", "--lexicon", folder / "lexicon"
    assert "warning" not in run("import", "hepple", *paths, "-o", folder / "out").stderr
    assert "warning" not in run("compile", folder / "out", "-o", folder / "out.fst").stderr
    return compile_grammar(read_grammar(folder / "out"))


@pytest.mark.parametrize(
    "text, tags",
    [
        ("to work the", "TO VB DT"),  # only the first rule that applies counts
        ("to work work the", "TO VB NN DT"),  # tests see start tags
        ("to run work the", "TO NN JJ DT"),
        ("to work cat", "TO NN NN"),  # `NN NN` keeps later rules away
        ("to cat to zorp", "TO NN TO NN"),  # the entry must list the new tag
        ("the work", "DT VB"),
        ("Re-do re-do -do do- 9-x 9s opus zorps", "NNP JJ NN NN JJ CD JJ NNS"),
        ("zorply zorping Ébc", "RB VBG NN"),
    ],
)
def test_hepples_meaning(tagger, text, tags):
    assert [tag for _, tag in tagger.tag(text.split())] == tags.split()


@needs_data
def test_gates_own_files_give_gates_tags():
    gate = DATA / "rule-lists" / "gate"
    grammar = import_hepple(gate / "ruleset", lexicon=gate / "lexicon")
    text = (DATA / "brill-1.14" / "expected" / "input.txt").read_text(encoding="utf-8")
    sentences = [line.split() for line in text.splitlines()]
    expected = [line.split() for line in (gate / "expected.tags").read_text().splitlines()]
    for tagger, count in (compile_grammar(grammar), None), (reference_tagger(grammar), 50):
        tagged = tagger.tag_sents(sentences[:count])
        assert [[tag for _, tag in each] for each in tagged] == expected[:count]
