import json
import os
import pty
import subprocess

import pytest

from tests.support import COMMAND, ROOT, files, run

TEXT = "No.\n\nThe dogs were\nseen by us. A dog was fed by hand.\n"
PASSIVE = '[lemma="be"] RB* VBN "by"'
HOSTILE = "The \x1b[2J \x9b1m \u202e \x07 dog\x7f barks.\n"


def test_lines_and_statuses_are_as_for_grep(tmp_path):
    assert run("find", PASSIVE, stdin=TEXT).stdout == (
        "<stdin>:3:10:The dogs were seen by us.\n<stdin>:4:19:A dog was fed by hand.\n"
    )
    assert run("find", "UH UH", stdin=TEXT, status=1).stdout == ""
    assert run("find", "DT NNX", status=2).stderr.endswith("\n  DT NNX\n     ^\n")
    assert "cannot read" in run("find", "NN", tmp_path / "none", status=2).stderr
    assert "PATTERN" in run("find", status=2).stderr
    assert "no --output" in run("find", "NN", "--count", "--output=kwic", status=2).stderr


def test_counts_are_by_file_and_frequencies_are_of_all(tmp_path):
    a, b, c = files(tmp_path, a=TEXT, b="Dogs bark.\n", c="Yes.\n").values()
    assert run("find", "--count", "NOUN", a).stdout == "3\n"
    assert run("find", "NOUN", c, "--count", status=1).stdout == "0\n"
    assert run("find", "NOUN", tmp_path, "--count").stdout == f"{a}:3\n{b}:1\n{c}:0\n"
    assert run("find", "NN|NNS", a, b, "--output", "frequencies").stdout == "3\tdog\n1\thand\n"
    done = run("find", "NNS", a, b, "--output", "frequencies", "-m", "en-ptb")
    assert done.stdout == "1\tDogs\n1\tdogs\n" and "no lemmas" in done.stderr


def test_a_bad_file_may_be_skipped(tmp_path):
    bad, good = files(tmp_path, a="A dog.\n\n" * 40_000 + "\0", b="A cat.\n").values()
    done = run("find", "NN", bad, good, "--keep-going", "--count", status=2)
    assert done.stdout == f"{good}:1\n" and "skipped" in done.stderr


def test_a_concordance_is_aligned_in_cells():
    text = "The dog barks.\n\n中文 e\u0301 and a dog.\n\n" + "very " * 20 + "big dog sleeps."
    lines = run("find", '"dog"', "--output", "kwic", stdin=text).stdout.splitlines()
    assert [x.index("dog") for x in lines] == [42, 41, 42]  # two wide letters, and one mark
    assert [x.index("<stdin>") for x in lines] == [96, 95, 96]


@pytest.mark.parametrize("output", ("lines", "kwic", "frequencies", "jsonl"))
def test_no_control_character_is_written(output, tmp_path):
    path = tmp_path / "a\x1b\x9bb"
    path.write_text(HOSTILE, encoding="utf-8")
    shown = run("find", "[]+", path, "--output", output).stdout
    assert shown[:-1].replace("\t", "").isprintable() and "2J" in shown.upper()
    if output == "jsonl":
        assert (json.loads(shown)["file"], json.loads(shown)["text"]) == (str(path), HOSTILE[:-1])


def test_nor_does_an_error_quote_one():
    error = run("find", "NN", "--input", "tagged", stdin="a/DT \x1b[2J\n", status=2).stderr
    assert "\x1b" not in error and r"\x1b[2J" in error


@pytest.mark.parametrize("no_colour, wanted", [("", b"A \x1b[1;31mdog\x1b[m."), ("1", b":A dog.")])
def test_a_terminal_gets_colour(no_colour, wanted):
    ours, theirs = pty.openpty()
    options = {"cwd": ROOT, "env": os.environ | {"TERM": "xterm", "NO_COLOR": no_colour}}
    subprocess.run([*COMMAND, "find", "NN"], input=b"A dog.", stdout=theirs, check=True, **options)
    assert wanted in os.read(ours, 1000)
    for each in ours, theirs:
        os.close(each)
