"""Exported transducers, used as docs/using/exports.md says, tag as the reference does."""

import csv
import random
import shutil
import subprocess
from dataclasses import replace
from importlib import import_module
from itertools import pairwise
from pathlib import Path
from unittest.mock import Mock
from urllib.parse import unquote

import pytest

from fst_tagger import (
    TaggerError,
    compile_grammar,
    export,
    info,
    load,
    read_grammar,
    reference,
    to_pynini,
)
from fst_tagger.compiler import build
from fst_tagger.exporters import arc_list, guess_and_patch, openfst
from fst_tagger.exporters.names import safe_name
from fst_tagger.grammar.model import Grammar, Settings
from fst_tagger.grammar.rules import Condition, Rule
from tests.awkward_names import AWKWARD_NAMES, awkward_grammar
from tests.manual import as_clone, examples, shell
from tests.random_grammars import (
    EVERY_SETTING,
    TAGS,
    WORDS,
    all_sentences,
    random_grammar,
    random_rules,
    random_scanning_grammar,
)
from tests.support import CHAPMAN, CHAPMAN_FST, grammar_of, run
from tests.transducers import in_stages, patched, transduce

pynini = pytest.importorskip("pynini")
pytestmark = pytest.mark.filterwarnings("ignore::fst_tagger.GrammarWarning")
needs_fst_tools = pytest.mark.skipif(
    not shutil.which("fstinfo"), reason="OpenFst's tools are absent; install libfst-tools"
)
PAPER = CHAPMAN / "contextual.rules"
AWKWARD = [*AWKWARD_NAMES, "</s>", "<other>", "a%20b", "\t", "<-1>A", "0", "s1"]
COUNTS = ["none", *(f"n{count}" for count in range(1, 9))]
UNRESTRICTED = [settings for settings in EVERY_SETTING if not settings.restricted]


def read(path):
    fst = pynini.Fst.read(str(path))
    assert fst.verify() and fst.properties(pynini.I_DETERMINISTIC, True) == pynini.I_DETERMINISTIC
    return fst


def guess_and_patch_tagger(files, with_scans=True):
    stages = []
    for path in (name for name in files if not name.endswith((".words", ".scans"))):
        table = None
        if f"{path}.words" in files:
            with open(f"{path}.words", encoding="utf-8") as stream:
                header, *rows = csv.reader(stream, delimiter="\t", quoting=csv.QUOTE_NONE)
            table = header[:-1], {tuple(row[:-1]): row[-1] for row in rows}
        has_scans = with_scans and f"{path}.scans" in files
        stages.append((read(path), table, has_scans and read(f"{path}.scans")))

    def tag(words, given=None):
        columns = {"word": list(map(safe_name, words)), "given": list(map(safe_name, given or ()))}
        for fst, table, scans in stages:
            symbols = columns["given"]
            if table:
                keys = zip(*(columns[name] for name in table[0]), strict=True)
                symbols = [table[1].get(key) or table[1]["<other>", *key[1:]] for key in keys]
            symbols = transduce(scans, [*symbols, "</s>"]) if scans else [*symbols, "</s>"]
            tags = enumerate(patched(transduce(fst, symbols)))
            columns["tag"] = [columns["given"][i] if t == "<other>" else t for i, t in tags]
        return list(map(unquote, columns["tag"]))

    return tag


def random_sentences(chance, tokens):
    return [chance.choices(tokens, k=chance.randrange(12)) for _ in range(120)]


@pytest.mark.parametrize("shared", [False, True])
@pytest.mark.parametrize("seed", range(6))
def test_scans_are_built_in_and_their_own_transducer_changes_nothing(
    tmp_path, monkeypatch, seed, shared
):
    if shared:
        monkeypatch.setattr(openfst, "_MOST_UNSHARED_WITH_SCANS", 0)
        monkeypatch.setattr(guess_and_patch, "_CELLS_AT_ONCE", 200)
    chance = random.Random(seed)
    grammar = random_scanning_grammar(chance, EVERY_SETTING[seed], 10)
    done = export(in_stages(grammar) if seed % 2 else grammar, tmp_path / "x", words=WORDS)
    assert ("share arcs" in done.summary) == shared and str(tmp_path / "x.scans") in done.files
    taggers = [guess_and_patch_tagger(done.files, with_scans) for with_scans in (False, True)]
    for words in random_sentences(chance, WORDS):
        assert [tag(words) for tag in taggers] == [reference.tag(grammar, words)] * 2


def counting_grammar():
    """Its scan has far more states than its machine."""
    scans = "".join(f"scan s: {old} -> {new} if word[0] = was\n" for old, new in pairwise(COUNTS))
    rules = grammar_of(f"{scans}np -> vbn if last[s] = n2 and tag[1] = by")
    return replace(read_grammar(CHAPMAN), scans=rules.scans, rules=rules.rules)


def test_scans_that_are_too_large_to_join_come_apart_with_a_warning(tmp_path, monkeypatch):
    grammar = counting_grammar()
    export(grammar, tmp_path / "joined")
    arcs = sum(map(read(tmp_path / "joined").num_arcs, read(tmp_path / "joined").states()))
    monkeypatch.setattr(arc_list, "MAX_EXPORT_CELLS", arcs - 1)
    with pytest.warns(UserWarning, match="layout differs.*compose each .scans"):
        tag = guess_and_patch_tagger(export(grammar, tmp_path / "x").files)
    assert (tmp_path / "x.words").read_text().startswith("word\tlabel\n")
    for words in all_sentences(["was", "John", "by"], 4):
        assert tag(words) == reference.tag(grammar, words)
    with pytest.raises(TaggerError, match="too large to join.*list the `words`"):
        to_pynini(grammar)


def test_further_words_change_no_symbol(tmp_path):
    grammar = random_scanning_grammar(random.Random(1), EVERY_SETTING[0], 10)
    export(grammar, tmp_path / "x")
    export(grammar, tmp_path / "y", words=["!", "0", "A", *WORDS])
    fewer, more = (set((tmp_path / f"{x}.words").read_text().splitlines()) for x in "xy")
    assert fewer < more


def test_a_large_grammar_is_compiled_once_into_stages_that_fit(tmp_path, monkeypatch):
    grammar = random_grammar(random.Random(2), EVERY_SETTING[0], 12)
    (whole,) = info(compile_grammar(grammar))["stages"]
    for module in (arc_list, import_module("fst_tagger.exporters.export")):
        monkeypatch.setattr(module, "MAX_EXPORT_CELLS", whole["states"] * whole["symbols"] // 2)
    monkeypatch.setattr(build, "build_stages", building := Mock(wraps=build.build_stages))
    done = export(grammar, tmp_path / "x", words=WORDS)
    assert building.call_count == 1 and str(tmp_path / "x.stage2") in done.files
    tag = guess_and_patch_tagger(done.files)
    for words in random_sentences(random.Random(0), WORDS):
        assert tag(words) == reference.tag(grammar, words)


@pytest.mark.parametrize("name", ["x.stage2", "x.scans"])
def test_a_part_that_an_earlier_export_left_is_pointed_out(tmp_path, name):
    (tmp_path / name).write_text("old")
    with pytest.warns(UserWarning, match=f"{name}: warning: this file is no part"):
        export(CHAPMAN_FST, tmp_path / "x")
    assert (tmp_path / name).read_text() == "old"


@pytest.mark.parametrize("max_states", [100_000, 2])
@pytest.mark.parametrize("test", ["start[0] = C", "word[0] = c"])
def test_a_bare_list_with_scans(tmp_path, test, max_states):
    grammar = grammar_of(
        f"scan s: none -> odd if {test}\nscan s: odd -> none if {test}\n"
        "A -> B if last[s] = odd and tag[1] = A\nB -> C if last[s] = odd and tag[-1] = C\n"
    )
    done, chance = export(grammar, tmp_path / "x", max_states=max_states), random.Random(0)
    assert (done.form == "classical") == (test.startswith("start") and max_states > 2)
    fst, tag = read(tmp_path / "x"), guess_and_patch_tagger(done.files)
    for given in random_sentences(chance, "ABC"):
        words = chance.choices("cd", k=len(given))
        found = transduce(fst, given) if done.form == "classical" else tag(words, given)
        assert found == reference.tag(grammar, words, given)


def test_the_papers_example(tmp_path):
    done = run(
        "export", PAPER, "--format", "openfst", "-o", tmp_path / "x", "--tags", "bedz", "pps"
    )
    assert "from tags to tags" in done.stderr and [p.name for p in tmp_path.iterdir()] == ["x"]
    fst = read(tmp_path / "x")
    assert transduce(fst, "np vbn np np".split()) == "np vbd np np".split()
    assert transduce(fst, "np np bedz vbd by np".split()) == "np np bedz vbn by np".split()
    assert transduce(fst, "pps vbd np vbn by <other>".split())[3:] == ["vbn", "by", "<other>"]


@pytest.mark.parametrize("staged", [False, True])
@pytest.mark.parametrize("seed", range(12))
def test_the_classical_form_maps_tags_to_tags(tmp_path, seed, staged):
    chance = random.Random(seed)
    rules = random_rules(chance, 4, ("tag", "tag", "tag", "start"))
    grammar = Grammar(UNRESTRICTED[seed % 4], rules)
    result = export(in_stages(grammar) if staged else grammar, tmp_path / "x", tags=["X", *TAGS])
    assert result.form == "classical"
    fst = read(tmp_path / "x")
    for tags in [*all_sentences("ABCX", 3), *random_sentences(chance, "AABBCCX")]:
        assert transduce(fst, tags) == reference.tag(grammar, ["w"] * len(tags), tags)


@pytest.mark.parametrize("staged", [False, True])
@pytest.mark.parametrize("seed", range(8))
def test_a_list_past_the_budget_is_guess_and_patch(tmp_path, seed, staged):
    chance = random.Random(seed)
    grammar = Grammar(UNRESTRICTED[seed % 4], random_rules(chance, 6))
    tagger = in_stages(grammar) if staged else compile_grammar(grammar)
    result = export(tagger, tmp_path / "x", max_states=1, tags=["X", *TAGS])
    assert result.form == "guess-and-patch" and "--max-states" in result.summary
    tag = guess_and_patch_tagger(result.files)
    for tags in random_sentences(chance, "AABBCCX"):
        assert tag(["w"] * len(tags), tags) == reference.tag(grammar, ["w"] * len(tags), tags)


@pytest.mark.parametrize("staged", [False, True])
@pytest.mark.parametrize("seed", range(8))
def test_a_model_with_a_lexicon_is_guess_and_patch(tmp_path, seed, staged):
    chance = random.Random(seed)
    grammar = random_grammar(chance, EVERY_SETTING[seed], 8)
    tagger = in_stages(grammar) if staged else compile_grammar(grammar)
    result = export(tagger, tmp_path / "x", words=[*WORDS, *AWKWARD])
    assert len(result.files) == 2 * info(tagger)["machines"]
    assert read(tmp_path / "x").num_states() == info(tagger)["stages"][0]["states"]
    tag = guess_and_patch_tagger(result.files)
    for words in random_sentences(chance, [*WORDS * 5, *AWKWARD]):
        assert tag(words) == reference.tag(grammar, words)


@pytest.mark.parametrize("attribute", ["word", "suffix", "shape"])
@pytest.mark.parametrize("seed", range(4))
def test_a_bare_list_that_tests_words_has_a_word_table(tmp_path, seed, attribute):
    chance = random.Random(seed)
    grammar = Grammar(UNRESTRICTED[seed], random_rules(chance, 6, ("tag", attribute)))
    listed = [] if attribute == "word" else [*WORDS, "zz"]
    result = export(in_stages(grammar), tmp_path / "x", tags=["X", *TAGS], words=listed)
    assert "The rules test words" in result.summary
    tag = guess_and_patch_tagger(result.files)
    for words in random_sentences(chance, [*WORDS, "zz"]):
        given = chance.choices("AABBCCX", k=len(words))
        assert tag(words, given) == reference.tag(grammar, words, given)


def awkward_list():
    triples = zip(AWKWARD, AWKWARD[1:], AWKWARD[2:], strict=False)
    rules = (Rule(old, new, (Condition("tag", (1,), (right,)),)) for old, new, right in triples)
    return Grammar(Settings(), tuple(rules))


def test_awkward_tags_get_safe_names(tmp_path):
    grammar = awkward_list()
    export(grammar, tmp_path / "classical")
    fst = read(tmp_path / "classical")
    tag = guess_and_patch_tagger(
        export(compile_grammar(grammar), tmp_path / "x", max_states=1).files
    )
    for tags in all_sentences(AWKWARD, 2):
        expected = reference.tag(grammar, tags, tags)
        assert list(map(unquote, transduce(fst, map(safe_name, tags)))) == expected
        assert tag(tags, tags) == expected


def test_a_list_without_rules_passes_tags_through(tmp_path):
    export(grammar_of(""), tmp_path / "x", tags=["A"])
    assert transduce(read(tmp_path / "x"), ["A", "<other>"]) == ["A", "<other>"]


def test_awkward_words_are_found_in_the_word_table(tmp_path):
    grammar = awkward_grammar(AWKWARD)
    tag = guess_and_patch_tagger(export(grammar, tmp_path / "x").files)
    for words in all_sentences(AWKWARD, 2):
        assert tag(words) == reference.tag(grammar, words)


@needs_fst_tools
@pytest.mark.parametrize("model", [PAPER, CHAPMAN_FST, awkward_list(), awkward_grammar(AWKWARD)])
def test_openfsts_own_tools_read_both_formats(tmp_path, monkeypatch, model):
    monkeypatch.setattr(arc_list, "_ARCS_AT_ONCE", 7)

    def tool(*command):
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=True)
        assert not done.stderr
        return done.stdout

    export(model, tmp_path / "binary")
    export(model, tmp_path / "text", format="att")
    tables = "--isymbols=text.isyms", "--osymbols=text.osyms", "--keep_isymbols", "--keep_osymbols"
    tool("fstcompile", *tables, "--keep_state_numbering", "text", "compiled")
    tool("fstequal", "binary", "compiled")
    assert tool("fstprint", "binary") == tool("fstprint", "compiled")
    facts = dict(line.rsplit(None, 1) for line in tool("fstinfo", "binary").splitlines())
    for wanted in ("input deterministic", "input label sorted", "accessible", "coaccessible"):
        assert facts[wanted] == "y"


def test_the_command_adds_words_to_the_table(tmp_path):
    (tmp_path / "new").write_text("jumped\n\nNew York\n")
    output = tmp_path / "x.att"
    run("export", CHAPMAN, "--format", "att", "-o", output, "--words", tmp_path / "new")
    table = dict(row.split("\t") for row in Path(f"{output}.words").read_text().splitlines())
    assert table["jumped"] == table["killed"] and table["New%20York"] == table["John"]


def test_refusals_change_nothing(tmp_path):
    model = tmp_path / "m.fst"
    shutil.copy(CHAPMAN_FST, model)
    (tmp_path / "x.words").mkdir()
    (tmp_path / "z.words").write_text("mine")
    for arguments, cause in (
        (("-o", model), "this is an input"),
        (("-o", tmp_path), "this is a folder"),
        (("-o", f"{tmp_path}/new/"), "this is a folder"),
        (("-o", "-"), "needs a name"),
        (("-o", tmp_path / "z", "--words", tmp_path / "z.words"), "this is an input"),
        (("-o", tmp_path / "x"), "x.words: this is a folder"),
        (("-o", tmp_path / "y", "--tags", "A"), "leave out --tags"),
        (("-o", tmp_path / "y", "--words", tmp_path / "absent"), "absent: cannot read"),
    ):
        assert cause in run("export", model, "--format", "openfst", *arguments, status=2).stderr
    assert sorted(path.name for path in tmp_path.iterdir()) == ["m.fst", "x.words", "z.words"]
    assert model.read_bytes() == CHAPMAN_FST.read_bytes()


def test_too_many_arcs_are_refused(tmp_path, monkeypatch):
    monkeypatch.setattr(arc_list, "MAX_EXPORT_ARCS", 5)
    with pytest.raises(TaggerError, match="lower --max-states"):
        export(CHAPMAN_FST, tmp_path / "x")


@pytest.mark.parametrize("number", range(5))
def test_the_manuals_python(tmp_path, monkeypatch, number):
    monkeypatch.chdir(as_clone(tmp_path))
    exec(examples("using/exports.md", "python")[number], {})


@needs_fst_tools
def test_the_manuals_commands(tmp_path):
    facts, *rows = shell(examples("using/exports.md", "sh")[2], as_clone(tmp_path)).splitlines()
    assert facts.split() == ["input", "deterministic", "y"]
    arcs = [row.split() for row in rows if len(row.split()) == 4]
    assert [arc[3] for arc in arcs if arc[3] != "<eps>"] == ["np", "vbd"]


@pytest.mark.parametrize("name", ["en-small", pytest.param("en-ptb", marks=pytest.mark.slow)])
def test_a_bundled_model_tags_through_openfst(name, tmp_path):
    words = "I want to book a flurbish flight , do n't you ? They said that it can fish".split()
    files = export(name, tmp_path / "x", words=words).files
    assert [Path(each).name for each in files] == ["x", "x.words", "x.scans"]
    tag = guess_and_patch_tagger(files, with_scans=False)
    tagger = load(name)
    for sentence in [words, *random_sentences(random.Random(0), words)[:20]]:
        assert tag(sentence) == tagger.tags(sentence)
