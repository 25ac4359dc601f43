"""Full disks, closed pipes and signals leave whole outputs, and no traceback."""

import os
import resource
import signal
import subprocess
import sys

import numpy as np
import pytest

from fst_tagger import TaggerError, load, read_grammar, write_grammar
from fst_tagger.automata import _kernels
from fst_tagger.automata.folded import fold
from fst_tagger.automata.machine import Machine
from fst_tagger.cli.main import main
from fst_tagger.formats.files import saving
from tests.support import CHAPMAN, CHAPMAN_FST, COMMAND, ROOT, grammar_of, run

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="these use Linux's devices")
TAG = ("tag", "-m", CHAPMAN_FST, "--input", "tokens")


def contents(folder):
    paths = folder.rglob("*")
    return {str(p.relative_to(folder)): p.is_file() and p.read_bytes() for p in paths}


@pytest.fixture(autouse=True)
def no_bytecode(monkeypatch):
    """On a small disk, Python would leave its own caches cut short."""
    monkeypatch.setenv("PYTHONDONTWRITEBYTECODE", "1")


def small_disk():
    resource.setrlimit(resource.RLIMIT_FSIZE, (1000, 1000))


def in_shell(redirection, *arguments, unbuffered="", **options):
    command = ["sh", "-c", f'exec "$@" {redirection}', "sh", *COMMAND, *arguments]
    environment = os.environ | {"PYTHONUNBUFFERED": unbuffered}
    options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True, **options}
    done = subprocess.run(command, input="by\n" * 999, cwd=ROOT, env=environment, **options)
    return done.returncode, done.stderr


@pytest.fixture
def commands(tmp_path):
    """Each replaces an output that exists."""
    (tmp_path / "corpus").write_text("".join(f"w{n}/A b/B\n" for n in range(300)))
    (tmp_path / "x.fst").write_text("old")
    write_grammar(grammar_of("A -> B"), tmp_path / "g")
    return {
        "compile": ["compile", str(CHAPMAN), "-o", str(tmp_path / "x.fst")],
        "train": ["train", str(tmp_path / "corpus"), "-o", str(tmp_path / "g")],
    }


@pytest.mark.parametrize("name", ["compile", "train"])
def test_a_full_disk_changes_nothing(tmp_path, commands, name):
    before = contents(tmp_path)
    done = run(*commands[name], status=2, preexec_fn=small_disk)
    assert "cannot write it: File too large; nothing was changed" in done.stderr
    assert contents(tmp_path) == before


@pytest.mark.parametrize("unbuffered", ["", "1"])
def test_output_that_is_cut_short_is_an_error(tmp_path, unbuffered):
    found = in_shell(f"> {tmp_path}/out", *TAG, unbuffered=unbuffered, preexec_fn=small_disk)
    assert found == (2, "fst-tagger: cannot write the output: File too large\n")


@pytest.mark.parametrize(
    "redirection, arguments, message",
    [
        ("> /dev/full", (*TAG, "--threads", "2"), "cannot write the output: No space left"),
        ("> /dev/full", ("info", CHAPMAN_FST), "cannot write the output: No space left"),
        ("> /dev/full", ("--help",), "cannot write the output: No space left"),
        (">&-", TAG, "cannot write the output: Bad file descriptor"),
        ("<&-", TAG, "<stdin>: it is closed"),
    ],
)
def test_a_stream_that_cannot_be_used_gets_one_message(redirection, arguments, message):
    status, errors = in_shell(redirection, *arguments)
    assert status == 2 and errors.startswith(f"fst-tagger: {message}") and errors.count("\n") == 1


@pytest.mark.parametrize("redirection", ["2> /dev/full", ">&- 2>&-"])
def test_work_goes_on_when_messages_cannot_be_shown(tmp_path, commands, redirection):
    assert in_shell(redirection, *commands["compile"]) == (0, "")
    assert load(tmp_path / "x.fst").tags(["by"]) == ["by"]


@pytest.mark.parametrize(
    "arguments", [TAG, (*TAG, "--threads", "2"), ("info", CHAPMAN_FST), ("--help",)]
)
def test_a_closed_pipe_ends_the_command_quietly(arguments):
    reading, closed = os.pipe()
    os.close(reading)
    with open(closed, "wb") as pipe:
        assert in_shell("", *arguments, stdout=pipe) == (141, "")


@pytest.mark.parametrize(
    "number, status, is_replaced",
    [
        (signal.SIGINT, 130, True),
        (signal.SIGTERM, -15, True),
        (signal.SIGHUP, -1, True),
        (signal.SIGKILL, -9, False),
    ],
)
@pytest.mark.parametrize("name", ["compile", "train"])
def test_a_signal_in_the_middle_of_writing(tmp_path, commands, name, number, status, is_replaced):
    program = (
        "import os, signal, sys; from fst_tagger.cli.main import main;"
        "signal.signal(signal.SIGINT, signal.default_int_handler);"
        "signal.signal(signal.SIGHUP, signal.SIG_DFL);"
        f"os.fsync = lambda _: signal.raise_signal({number:d}); sys.exit(main())"
    )
    before = contents(tmp_path)
    command = [sys.executable, "-c", program, *commands[name]]
    done = subprocess.run(command, capture_output=True, cwd=ROOT)
    assert done.returncode == status and b"Traceback" not in done.stderr
    found = contents(tmp_path)
    if is_replaced:
        assert main(commands[name]) == 0 and found == contents(tmp_path) != before
    else:
        assert {path: data for path, data in found.items() if path[0] != "."} == before


def test_a_signal_stops_a_kernel_before_its_end():
    """Telling the states of this cycle apart takes as many rounds as there are states: hours."""
    states = np.arange(500_000, dtype=np.uint32)
    arcs = np.column_stack([np.roll(states, -1), (states == 0).astype(np.uint32)])
    chunks = np.repeat(states, 16).reshape(-1, 16)
    arrays = fold(Machine(states[:, None], chunks, arcs, states[:3], states[:2])).arrays
    handler = signal.signal(signal.SIGALRM, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            signal.setitimer(signal.ITIMER_REAL, 0.1)
            _kernels.minimize(arrays)
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, handler)


@pytest.mark.parametrize(
    "name, output, message",
    [
        ("train", ".", "is not a grammar folder"),
        ("train", "corpus", "is not a grammar folder"),
        ("train", "corpus/g", "corpus is not a folder that you can write in"),
        ("train", "", "the output needs a name"),
        ("compile", "g", "this is a folder"),
        ("compile", "corpus/a/x.fst", "corpus is not a folder that you can write in"),
        ("compile", "", "the output needs a name"),
    ],
)
def test_a_wrong_output_is_refused_before_the_work(
    tmp_path, monkeypatch, capsys, commands, name, output, message
):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "settings.txt").write_text("theme = dark\n")
    before = contents(tmp_path)
    assert main([*commands[name][:-1], output]) == 2
    (said,) = capsys.readouterr().err.splitlines()
    assert message in said and contents(tmp_path) == before


def test_a_device_is_written_to_and_never_replaced():
    with pytest.raises(TaggerError, match="/dev/full: cannot write it: No space left"):
        load(CHAPMAN_FST).save("/dev/full")


@pytest.mark.parametrize("way", ["exchange", "two renames", "from inside"])
def test_a_grammar_is_replaced_but_not_the_files_that_it_did_not_name(tmp_path, monkeypatch, way):
    write_grammar(grammar_of("A -> B", "a A"), tmp_path / "g")
    (tmp_path / "g" / "bigrams.txt").write_text("mine")
    if way == "two renames":
        monkeypatch.setattr(saving, "_exchanged", lambda *_: False)
    monkeypatch.chdir(tmp_path / "g" if way == "from inside" else tmp_path)
    write_grammar(grammar_of("B -> C"), tmp_path / "g")
    assert read_grammar(tmp_path / "g") == grammar_of("B -> C")
    assert set(contents(tmp_path)) == {"g", "g/bigrams.txt", "g/contextual.rules", "g/settings.txt"}
