"""Other toolkits read the AT&T text, and transduce with it as the reference does."""

import random
import shutil
import subprocess

import pytest

from fst_tagger import TaggerError, export, reference
from fst_tagger.grammar.model import Grammar, Settings
from tests.manual import as_clone, examples, shell
from tests.random_grammars import TAGS, all_sentences, random_rules
from tests.support import CHAPMAN_FST, grammar_of, run

pytestmark = pytest.mark.filterwarnings("ignore::fst_tagger.GrammarWarning")
needs_foma = pytest.mark.skipif(not shutil.which("foma"), reason="foma is absent")
needs_hfst = pytest.mark.skipif(not shutil.which("hfst-txt2fst"), reason="hfst is absent")
FOMA = "foma -e 'read att x.att' -e 'save stack x.bin' -s >&2 && flookup -i x.bin"
HFST = "hfst-txt2fst x.att -o x.bin && hfst-lookup -q x.bin"


@pytest.mark.parametrize(
    "script",
    [
        pytest.param(FOMA, id="foma", marks=needs_foma),
        pytest.param(HFST, id="hfst", marks=needs_hfst),
    ],
)
@pytest.mark.parametrize("seed", range(3))
def test_every_short_sentence(tmp_path, script, seed):
    grammar = Grammar(Settings(), random_rules(random.Random(seed), 4))
    export(grammar, tmp_path / "x.att", format="att", epsilon="@0@", tags=[*TAGS])
    assert "\t@0@\t" in (tmp_path / "x.att").read_text()
    sentences = [tags for tags in all_sentences(TAGS, 5) if tags]
    lines = "".join("".join(tags) + "\n" for tags in sentences)
    done = subprocess.run(
        script, shell=True, cwd=tmp_path, input=lines, capture_output=True, text=True, check=True
    )
    found = [list(row.split("\t")[1]) for row in done.stdout.splitlines() if row]
    assert found == [reference.tag(grammar, tags, tags) for tags in sentences]


@needs_foma
@needs_hfst
def test_the_manuals_commands(tmp_path):
    printed = shell(examples("using/exports.md", "sh")[1], as_clone(tmp_path))
    assert printed.count("npvbdby\tnpvbnby") == 2


def test_only_the_name_changes(tmp_path):
    (tmp_path / "r.rules").write_text("A -> B if tag[1] = C\n")
    run("export", tmp_path / "r.rules", "--format", "att", "-o", tmp_path / "x")
    run("export", tmp_path / "r.rules", "--format", "att", "-o", tmp_path / "y", "--epsilon", "@0@")
    for ending in ("", ".isyms", ".osyms"):
        default, named = ((tmp_path / f"{name}{ending}").read_text() for name in "xy")
        assert "<eps>" in default and named == default.replace("<eps>", "@0@")


@pytest.mark.parametrize("name", ["", "a b", "a\tb", "\udcff", "B", "<other>"])
def test_an_unusable_name_is_refused(tmp_path, name):
    with pytest.raises(TaggerError, match="--epsilon"):
        export(grammar_of("A -> B if tag[1] = C"), tmp_path / "x", format="att", epsilon=name)
    assert not list(tmp_path.iterdir())


def test_c_source_has_no_epsilon(tmp_path):
    with pytest.raises(TaggerError, match="leave out --epsilon"):
        export(CHAPMAN_FST, tmp_path / "x", format="c", epsilon="@0@")
