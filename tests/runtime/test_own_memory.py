"""The C runtime in memory that the caller provides, with no heap."""

import os
import shutil
import subprocess

import pytest

from fst_tagger import export, load
from tests.artifact.test_frozen_formats import FROZEN
from tests.exporters.test_c_source import STRICT
from tests.support import CHAPMAN_FST, ROOT, run

pytestmark = pytest.mark.skipif(not shutil.which("gcc"), reason="gcc is not installed")
MARKS = "".join(map(chr, range(0x345, 0x300, -1))) * 3  # out of order, so they need sorting
TEXT = f"Dr. Lennon wasn't “shot” by ZOË. He killed im 3.5 🙂, a{MARKS} see www.example.org!\n"


def built(folder, program, *flags):
    export(CHAPMAN_FST, folder, format="c")
    command = ["gcc", *STRICT, "-DFST_NO_MALLOC", *flags, "-I", folder, program, "-o", "run"]
    subprocess.run([*command, *folder.glob("fst_*.c")], cwd=folder, check=True)
    return folder / "run"


def test_any_block_gives_the_right_tags_or_a_status(tmp_path):
    source = ROOT / "tests" / "runtime" / "own_memory.c"
    program = built(tmp_path, source, "-fsanitize=address,undefined", "-fno-sanitize-recover")
    environment = {**os.environ, "ASAN_OPTIONS": "detect_leaks=0"}
    (tmp_path / "own").write_text("np -> name if word[0] = Lennon\n* -> vbn if suffix[-1] = t")
    load(CHAPMAN_FST, rules=tmp_path / "own").save(tmp_path / "own.fst")
    frozen = FROZEN / "format-1" / "stages.fst", FROZEN / "splitter" / "splitter.fst"
    for model in CHAPMAN_FST, *frozen, tmp_path / "own.fst":
        command = program, model, CHAPMAN_FST.with_stem("en-small")
        output = subprocess.check_output(command, input=TEXT.encode(), env=environment)
        assert output.decode() == run("tag", "-m", model, stdin=TEXT).stdout


def test_the_example_links_to_no_allocator_and_goes_on_after_a_long_line(tmp_path):
    program = built(tmp_path, ROOT / "examples" / "no_malloc.c")
    symbols = subprocess.check_output(["nm", "--undefined-only", program], text=True)
    assert "fgets" in symbols and "alloc" not in symbols and "free" not in symbols
    lines = "killed by\n" + "a " * 2000 + "\nby\n"
    done = subprocess.run(program, input=lines, capture_output=True, text=True)
    assert (done.stdout, done.returncode) == ("killed/vbn by/by\nby/by\n", 2)
    assert done.stderr == "no_malloc: a line is too long for the workspace\n"
