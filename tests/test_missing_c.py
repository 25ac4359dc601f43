"""Without its C modules the package says so once, with the true cause."""

import os
import shutil
import subprocess
import sys
from importlib.machinery import EXTENSION_SUFFIXES

import numpy
import pytest

from tests.support import CHAPMAN_FST, ROOT

PROGRAM = f"""
import warnings, fst_tagger
warnings.simplefilter("always")
print(*(fst_tagger.load({str(CHAPMAN_FST)!r}).runtime for _ in "ab"))
for job in lambda: fst_tagger.train([[("a", "A")]]), lambda: fst_tagger.load(runtime="c"):
    try:
        job()
    except fst_tagger.TaggerError as error:
        print(error)
"""
STUBS = [path.relative_to(ROOT) for path in (ROOT / "fst_tagger").rglob("_*.pyi")]


@pytest.fixture(scope="module")
def clone(tmp_path_factory):
    folder = tmp_path_factory.mktemp("clone")
    built = shutil.ignore_patterns("*.so", "*.pyd")
    shutil.copytree(ROOT / "fst_tagger", folder / "fst_tagger", ignore=built)
    (folder / "compiled").symlink_to(ROOT / "compiled")
    return folder


def run_in(clone, installed, **variables):
    (installed / "numpy").symlink_to(numpy.__path__[0])
    command = sys.executable, "-S", "-c", PROGRAM
    environment = os.environ | {"PYTHONPATH": str(installed), "FST_TAGGER_RUNTIME": ""} | variables
    return subprocess.run(command, cwd=clone, env=environment, capture_output=True, text=True)


@pytest.mark.parametrize(
    "is_installed, place, suffix, cause",
    [
        (False, None, None, "has not been built; run `pip install .` there"),
        (True, "installed", EXTENSION_SUFFIXES[0], "the unbuilt clone at"),
        (True, None, None, "install a C compiler"),
        (True, "clone", EXTENSION_SUFFIXES[0], "fails to load ("),
        (False, "clone", ".cpython-27-other.so", "was built for another Python"),
    ],
)
def test_the_cause_is_named(clone, tmp_path, is_installed, place, suffix, cause):
    if is_installed:
        (tmp_path / "fst_tagger" / "compiled").mkdir(parents=True)
    folder = clone if place == "clone" else tmp_path
    modules = [folder / stub.with_suffix(suffix) for stub in STUBS if place]
    for path in modules:
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text("not a library")
    done = run_in(clone, tmp_path)
    for path in modules:
        path.unlink()
    runtimes, training, forcing = done.stdout.splitlines()
    assert runtimes == "python python" and done.stderr.count("RuntimeWarning") == 1
    for message in done.stderr, training, forcing:
        assert cause in message
        assert ("install a C compiler" in message) == (cause == "install a C compiler")


def test_a_fallback_that_was_asked_for_is_quiet(clone, tmp_path):
    done = run_in(clone, tmp_path, FST_TAGGER_RUNTIME="python")
    assert (done.stdout.splitlines()[0], done.stderr) == ("python python", "")
