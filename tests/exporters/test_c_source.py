"""The exported C source builds with nothing else, and tags as the package does."""

import re
import shutil
import subprocess
import sys

import pytest

from fst_tagger import export, read_grammar
from tests.manual import as_clone, examples, shell
from tests.random_splitters import german
from tests.support import CHAPMAN, CHAPMAN_FST, ROOT, run, with_settings

needs_cc = pytest.mark.skipif(not shutil.which("cc"), reason="there is no C compiler")
STRICT = ["-std=c99", "-Wall", "-Wextra", "-pedantic", "-Wvla", "-Werror"]  # MSVC has no VLAs
FILES = ["fst_model.c", "fst_model.h", "fst_tagger.c", "fst_tagger.h"]


def build(folder, *flags, compiler="cc", program=ROOT / "examples" / "tag_text.c"):
    sources = program, *folder.glob("fst_*.c")
    subprocess.run(
        [compiler, *flags, "-I", folder, *sources, "-o", folder / "tag_text"], check=True
    )

    def tag(text):
        done = subprocess.run(folder / "tag_text", input=text.encode(), capture_output=True)
        return (done.stdout + done.stderr).decode()

    return tag


@pytest.mark.parametrize(
    "compiler, flags",
    [
        ("gcc", [*STRICT, "-O2"]),
        ("gcc", [*STRICT, "-DFST_PORTABLE"]),
        ("clang", STRICT),
        ("tcc", ["-Wall", "-Werror"]),  # like MSVC, it does not define __GNUC__
    ],
)
def test_the_example_builds_and_tags(tmp_path, compiler, flags):
    if not shutil.which(compiler):
        pytest.skip(f"{compiler} is not installed")
    run("export", CHAPMAN_FST, "--format", "c", "-o", tmp_path / "new")
    tag = build(tmp_path / "new", *flags, compiler=compiler)
    assert tag("Zoë was shot by Chapman") == "Zoë/np was/bedz shot/vbn by/by Chapman/np\n"
    assert tag("Chapman killed John\n\n" * 9000) == "Chapman/np killed/vbd John/np\n" * 9000
    assert tag("") == ""
    text = "Dr. Lennon wasn't “shot” by Al. He killed 3.5 🙂, see www.example.org!\n"
    assert tag(text) == run("tag", "-m", CHAPMAN_FST, stdin=text).stdout


def test_the_runtime_is_ascii(tmp_path):
    """MSVC reads source in the system's code page, which would change other characters."""
    export(CHAPMAN_FST, tmp_path, format="c")
    assert [name for name in FILES if not (tmp_path / name).read_bytes().isascii()] == []


@needs_cc
def test_the_manuals_program(tmp_path):
    export(CHAPMAN_FST, tmp_path, format="c")
    (tmp_path / "main.c").write_text(*examples("using/embedding.md", "c"), encoding="utf-8")
    (shown,) = examples("using/embedding.md", "text")
    assert build(tmp_path, *STRICT, program=tmp_path / "main.c")("") == shown


@needs_cc
def test_a_token_of_several_words_has_their_tags(tmp_path):
    export(german(), tmp_path, format="c")
    (program,) = examples("using/embedding.md", "c")
    program = re.sub(r'\*text = ".*"', '*text = "Im Haus darse! im"', program)
    (tmp_path / "main.c").write_text(program, encoding="utf-8")
    found = build(tmp_path, *STRICT, program=tmp_path / "main.c")("")
    assert found.startswith("Im/NOUN+DET Haus/NOUN darse/VERB+PRON !/NOUN\nim/ADP+DET\n")


@needs_cc
def test_a_credit_cannot_break_out_of_its_comment(tmp_path):
    export(with_settings(read_grammar(CHAPMAN), credit="Al */*/ ???/ \\"), tmp_path, format="c")
    assert "/* Al " in (tmp_path / "fst_model.c").read_text()
    assert build(tmp_path, *STRICT)("by") == "by/by\n"


def test_other_files_stay_as_they_are(tmp_path):
    folder = tmp_path / "project"
    folder.mkdir()
    (folder / "main.c").write_text("mine")
    before = folder.stat().st_ino, (folder / "main.c").stat().st_ino
    for _ in range(2):
        export(CHAPMAN_FST, folder, format="c")
    assert (folder.stat().st_ino, (folder / "main.c").stat().st_ino) == before
    assert sorted(path.name for path in tmp_path.rglob("*")) == [*FILES, "main.c", "project"]
    done = run("export", CHAPMAN_FST, "--format", "c", "-o", folder / "main.c", status=2)
    assert "name a folder" in done.stderr and (folder / "main.c").read_text() == "mine"


def test_it_needs_no_extra(tmp_path):
    command = [sys.executable, "-S", "-m", "fst_tagger", "export", CHAPMAN_FST, "--format"]
    subprocess.run([*command, "c", "-o", tmp_path], cwd=ROOT, check=True)
    assert sorted(path.name for path in tmp_path.iterdir()) == FILES
    done = subprocess.run([*command, "att", "-o", tmp_path / "x"], cwd=ROOT, capture_output=True)
    assert done.returncode == 2 and b"'.[train]'" in done.stderr


@needs_cc
@pytest.mark.parametrize("number, model", [(0, "en-ptb"), (1, "en-small")])
def test_the_manuals_commands_build_a_bundled_model(tmp_path, number, model):
    printed = shell(examples("using/embedding.md", "sh")[number], as_clone(tmp_path))
    assert printed == run("tag", "-m", model, stdin="Time flies.").stdout
    assert printed.startswith("Time/")
