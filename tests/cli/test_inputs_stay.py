"""No output replaces an input, the model or the own words, by whatever name it is reached."""

import os
import shutil
import subprocess
from pathlib import Path

import pytest

from fst_tagger import TaggerError, export, load, read_grammar, train, write_grammar
from fst_tagger.cli import commands
from fst_tagger.cli.main import main
from tests.support import CHAPMAN, CHAPMAN_FST, COMMAND, ROOT, grammar_of, write_folder

CORPUS = "to/TO run/VB\na/DT run/NN\n"


def contents():
    return {path: path.is_file() and path.read_bytes() for path in Path().rglob("*")}


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    shutil.copytree(CHAPMAN, "texts/g")
    shutil.copytree(CHAPMAN, "g")
    shutil.copy(CHAPMAN_FST, "m.fst")
    os.mkdir("sharing")
    Path("sharing/settings.txt").write_text("rules = ../my.rules\n")
    write_folder("odd", "A -> B")
    os.rename("odd/rules.txt", "odd/rules")
    Path("odd/settings.txt").write_text("rules = rules\n")
    for name in "corpus", "texts/corpus", "g/lemmas.txt":
        Path(name).write_text(CORPUS)
    for name in "my.rules", "rule1-1-rule.dot", "fst_model.h":
        Path(name).write_text("A -> B\n")
    for name in "words", "x.isyms":
        Path(name).write_text("by by\n")
    Path("brill").write_text("A B PREVTAG A\n")
    os.symlink("my.rules", "soft")
    os.link("my.rules", "hard")
    os.symlink("g", "soft-g")
    os.link("g/lexicon.txt", "hard-lexicon")


@pytest.mark.parametrize(
    "command",
    [
        "compile my.rules -o soft",
        "compile soft -o my.rules",
        "compile my.rules -o hard",
        "compile sharing -o my.rules",
        "compile odd -o odd/rules",
        "compile soft-g -o g/settings.txt",
        "compile g -o hard-lexicon",
        "export sharing --format att -o hard",
        "export fst_model.h --format c -o .",
        "export m.fst --format att --words words -o words",
        "export m.fst --format att --words x.isyms -o x",
        "draw rule1-1-rule.dot -o .",
        "train g/lemmas.txt -o g",
        "train corpus --dev g/lemmas.txt -o g",
        "train corpus --labelled g/lemmas.txt -o g",
        "train corpus --unsupervised --lexicon hard-lexicon -o g",
        "train texts -o texts/g",
        "import brill --contextual brill --lexicon g/lexicon.txt -o g",
        "import cg my.rules --lexicon hard-lexicon -o g",
    ],
)
def test_an_output_that_is_an_input_is_refused(command, capsys):
    before = contents()
    assert main(command.split()) == 2
    assert "this is an input, so it stays" in capsys.readouterr().err
    assert contents() == before


@pytest.mark.parametrize(
    "command, output",
    [
        ("info m.fst", "m.fst"),
        ("draw my.rules", "hard"),
        ("evaluate corpus -m m.fst", "corpus"),
        ("verify g m.fst", "g/lexicon.txt"),
        ("explain -m g --words words corpus", "words"),
    ],
)
def test_nothing_is_printed_onto_an_input(command, output):
    before = contents()
    with open(output, "ab") as stream:
        done = subprocess.run(
            [*COMMAND, *command.split()],
            stdout=stream,
            stderr=subprocess.PIPE,
            env=os.environ | {"PYTHONPATH": str(ROOT)},
        )
    assert done.returncode == 2 and b"this is an input" in done.stderr
    assert contents() == before


def test_export_knows_the_files_of_a_model_that_is_already_open():
    before = contents()
    for model, output in (load("m.fst"), "m.fst"), (load("soft"), "hard"), ("g", "hard-lexicon"):
        with pytest.raises(TaggerError, match="this is an input"):
            export(model, output)
    with pytest.raises(TaggerError, match="this is an input"):
        export(read_grammar("sharing"), "my.rules")
    assert contents() == before


def test_a_grammar_replaces_its_own_files_but_no_others():
    write_grammar(read_grammar("g"), "g")
    Path("odd/lexicon.txt").write_text("mine")
    before = contents()
    with pytest.raises(TaggerError, match="lexicon.txt: .* no part of the old one"):
        write_grammar(grammar_of("A -> B", "a A"), "odd")
    assert contents() == before


def test_a_teachers_work_is_not_read_as_raw_text():
    os.mkdir("raw")
    Path("raw/text").write_text("A run.")
    options = {"raw": "raw", "work": "raw/work", "teacher": lambda x: [["NN"] * len(x[0])]}
    train("corpus", **options)
    with pytest.raises(TaggerError, match="an earlier run's work"):
        train("corpus", **options)


@pytest.mark.parametrize("name", commands.COMMANDS)
def test_out_of_memory_names_only_an_option_that_the_command_has(name, monkeypatch, capsys):
    with pytest.raises(SystemExit):
        main([name, "--help"])
    has_option = "--max-states" in capsys.readouterr().out

    def exhaust(arguments):
        raise MemoryError

    monkeypatch.setattr(commands, "run_command", exhaust)
    assert main([name, "--help"]) == 2
    said = capsys.readouterr().err
    assert "out of memory" in said and ("--max-states" in said) == has_option
