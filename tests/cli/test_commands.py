import json
import os
import signal
import subprocess
import sys

import pytest

from tests.support import CHAPMAN, CHAPMAN_FST, COMMAND, ROOT, run, write_folder

GROWING = "".join(f"A{n} -> B{n} if tag[-3,-2,-1] = C{n}\n" for n in range(150))


def test_import_compile_verify_info_and_tag(tmp_path):
    (tmp_path / "rules").write_text("vbn vbd PREVTAG np\nvbd vbn NEXTTAG by\n")
    (tmp_path / "lexicon").write_text("Al np\nkilled vbn vbd\nby by\n")
    grammar, artifact = tmp_path / "g", tmp_path / "g.fst"
    files = "--contextual", tmp_path / "rules", "--lexicon", tmp_path / "lexicon"
    run("import", "brill", *files, "-o", grammar)
    assert "one machine" in run("compile", grammar, "-o", artifact).stderr
    assert "No difference" in run("verify", grammar, artifact).stdout
    facts = json.loads(run("info", artifact, "--json").stdout)
    assert (facts["format_version"], facts["rules"], facts["machines"]) == (2, 2, 1)
    assert facts["bytes"] == artifact.stat().st_size and facts["symbols"] > facts["states"] > 1
    for model in (grammar, artifact):
        done = run("tag", "-m", model, "--input", "tokens", stdin="Al killed Bob\n")
        assert done.stdout == "Al/np killed/vbd Bob/NNP\n"


def test_a_bare_file_retags(tmp_path):
    (tmp_path / "rules").write_text("A B PREVTAG A\n")
    run("compile", tmp_path / "rules", "-o", tmp_path / "x.fst")
    for model in ("rules", "x.fst"):
        done = run("tag", "-m", tmp_path / model, "--input", "tagged", stdin="a/A b/A 1/2/A //Q")
        assert done.stdout == "a/A b/B 1/2/A //Q\n"


def test_stages_are_announced_and_single_refuses(tmp_path):
    grammar, artifact = (
        write_folder(tmp_path / "g", GROWING[:200].rpartition("\n")[0]),
        tmp_path / "x",
    )
    assert "stages" in run("compile", grammar, "-o", artifact, "--max-states", 20).stderr
    before = artifact.read_bytes()
    refusal = run("compile", grammar, "-o", artifact, "--max-states", 20, "--single", status=2)
    assert "rules.txt:3" in refusal.stderr
    assert artifact.read_bytes() == before


def test_the_same_bytes_whatever_the_hash_seed(tmp_path):
    for seed in "12":
        run("compile", CHAPMAN, "-o", tmp_path / seed, env=os.environ | {"PYTHONHASHSEED": seed})
        assert (tmp_path / seed).read_bytes() == CHAPMAN_FST.read_bytes()


@pytest.mark.parametrize("number, status", [(signal.SIGINT, 130), (signal.SIGTERM, -15)])
def test_an_interrupted_compile_leaves_the_old_output(tmp_path, number, status):
    grammar, artifact = write_folder(tmp_path / "g", GROWING), tmp_path / "x.fst"
    artifact.write_text("old")
    command = [*COMMAND, "compile", grammar, "-o", artifact, "--max-states", "5000000"]
    with subprocess.Popen(
        command,
        stderr=subprocess.PIPE,
        cwd=ROOT,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        assert b"compiling" in process.stderr.readline()
        process.send_signal(number)
        assert b"Traceback" not in process.stderr.read()
    assert process.returncode == status
    assert artifact.read_text() == "old"
    assert sorted(path.name for path in tmp_path.iterdir()) == ["g", "x.fst"]


@pytest.mark.parametrize(
    "arguments, message",
    [
        (("compile", "absent", "-o", "x"), "absent: cannot read it: No such file"),
        (("compile", "bad.rules", "-o", "x"), "bad.rules:2: expected `if`"),
        (("compile", "good.rules", "-o", "good.rules"), "good.rules: this is an input"),
        (("compile", "good.rules", "-o", "."), "this is a folder"),
        (("compile", CHAPMAN_FST, "-o", "x"), "this is a compiled artifact"),
        (("info", "absent.fst"), "absent.fst: no such model"),
        (("info", "text.fst"), "text.fst: this is not a fst-tagger artifact"),
        (("info", "bad.rules"), "bad.rules:2: this is not a fst-tagger artifact, nor a rule"),
        (("tag", "-m", CHAPMAN_FST, "--input", "tokens", "absent"), "absent: cannot read it"),
        (("tag", "-m", CHAPMAN_FST, "--input", "tagged", "text.fst"), "text.fst:1: `words` has no"),
        (("tag", "-m", "good.rules", "--input", "tokens"), "--input tagged"),
    ],
)
def test_bad_input_gets_one_message(tmp_path, arguments, message):
    (tmp_path / "bad.rules").write_text("A -> B\nA -> B C\n")
    (tmp_path / "good.rules").write_text("A -> B\n")
    (tmp_path / "text.fst").write_text("words and more words")
    done = run(*arguments, status=2, cwd=tmp_path, env=os.environ | {"PYTHONPATH": str(ROOT)})
    assert message in done.stderr and done.stderr.count("fst-tagger: ") == 1
    assert not (tmp_path / "x").exists()


def without(modules, *arguments):
    program = (
        f"import sys; sys.modules.update(dict.fromkeys({modules}));"
        "from fst_tagger.cli.main import main; sys.exit(main())"
    )
    command = [sys.executable, "-c", program, *map(str, arguments)]
    return subprocess.run(command, input="killed by", capture_output=True, text=True, cwd=ROOT)


def test_tagging_needs_no_extra_and_compiling_says_how_to_get_it(tmp_path):
    tagged = without(["numpy", "pynini"], "tag", "-m", CHAPMAN_FST, "--input", "tokens")
    assert tagged.stdout == "killed/vbn by/by\n"
    refused = without(["numpy", "pynini"], "compile", CHAPMAN, "-o", tmp_path / "x.fst")
    assert refused.returncode == 2 and "pip install '.[train]'" in refused.stderr
