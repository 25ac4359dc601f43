"""Install the project as users do, away from the checkout, and use it."""

import json
import os
import shutil
import site
import subprocess
import sys
import tarfile
import venv
import zipfile

import pytest

from tests.support import ROOT

# These tests share one build, so they must run in one process.
pytestmark = pytest.mark.xdist_group("installing")
CLEAN = {name: value for name, value in os.environ.items() if not name.startswith("PYTHON")}
LEARNED_FROM_BROWN = {"grammars/roche-schabes.rules", "compiled/roche-schabes.fst"}


def call(*command, cwd, stdin="", status=0, **variables):
    done = subprocess.run(
        command, cwd=cwd, input=stdin, env=CLEAN | variables, capture_output=True, text=True
    )
    assert done.returncode == status, done.stdout + done.stderr
    return done


def files_in(folder):
    return {path.relative_to(folder).as_posix() for path in folder.rglob("*") if path.is_file()}


@pytest.fixture(scope="module")
def repository(tmp_path_factory):
    """A git repository of the files that a clone would have."""
    folder = tmp_path_factory.mktemp("source") / "fst-tagger"
    ignored = shutil.ignore_patterns(
        ".*", *(ROOT / ".gitignore").read_text().replace("/", "").split()
    )
    shutil.copytree(ROOT, folder, ignore=ignored)
    settings = "-c", "user.name=test", "-c", "user.email=test@localhost", "-c", "core.compression=0"
    for arguments in ("init",), ("add", "."), ("commit", "-m", "Copy"):
        call("git", *settings, *arguments, cwd=folder)
    return folder


@pytest.fixture(scope="module")
def unpacked_sdist(repository, tmp_path_factory):
    folder = tmp_path_factory.mktemp("sdist")
    call(sys.executable, "-m", "build", "--sdist", "-n", "-x", "-o", folder, cwd=repository)
    with tarfile.open(*folder.glob("*.tar.gz")) as archive:
        archive.extraction_filter = getattr(tarfile, "data_filter", None)
        archive.extractall(folder)
    return next(path for path in folder.iterdir() if path.is_dir())


@pytest.fixture(scope="module")
def wheel(unpacked_sdist, tmp_path_factory):
    folder = tmp_path_factory.mktemp("wheel")
    return build_wheel(unpacked_sdist, folder, CFLAGS="-O0", FST_TAGGER_REQUIRE_C="1")


def build_wheel(source, folder, **variables):
    options = "--no-build-isolation", "--no-index", "--no-cache-dir", "--wheel-dir", folder
    call(sys.executable, "-m", "pip", "wheel", *options, source, cwd=folder, **variables)
    return next(folder.glob("*.whl"))


def install(wheel, folder):
    """Into an environment that has no other package. Returns its command."""
    venv.create(folder / "env", symlinks=True)
    pip = sys.executable, "-m", "pip", "--python", folder / "env" / "bin" / "python"
    call(*pip, "install", "--no-index", "--no-compile", wheel, cwd=folder)
    return folder / "env" / "bin" / "fst-tagger"


def check_tagging(command, folder, runtime):
    tagged = call(command, "tag", cwd=folder, stdin="The dog ran.").stdout
    assert tagged == "The/DT dog/NN ran/VBD ./.\n"
    facts = json.loads(call(command, "info", "en-upos", "--json", cwd=folder).stdout)
    assert facts["runtime"] == runtime


def test_from_an_sdist_it_tags_alone_and_trains_with_the_extra(wheel, tmp_path):
    command = install(wheel, tmp_path)
    check_tagging(command, tmp_path, "c")
    assert "lexicon.txt:" in call(command, "explain", cwd=tmp_path, stdin="The").stdout
    assert call(command, "find", "DT NN", "--count", cwd=tmp_path, stdin="A dog").stdout == "1\n"
    gold = ROOT / "examples" / "german.conllu"
    scores = call(command, "evaluate", gold, "-m", "en-upos", "--from-text", cwd=tmp_path)
    assert "Words" in scores.stdout
    (tmp_path / "corpus").write_text("to/TO run/VB\na/DT run/NN\n" * 20)
    training = command, "train", "corpus", "-o", "grammar"
    assert "[train]" in call(*training, cwd=tmp_path, status=2).stderr

    # The extra is lent by this environment, with pynini hidden. The installed project comes first.
    installed = next(tmp_path.glob("env/lib/*/site-packages"))
    (installed / "extra.pth").write_text("\n".join(site.getsitepackages()))
    (installed / "pynini.py").write_text("raise ImportError(name='pynini')")
    call(*training, cwd=tmp_path)
    call(command, "compile", "grammar", "-o", "my.fst", cwd=tmp_path)
    call(command, "verify", "grammar", "my.fst", "--prove", cwd=tmp_path)
    call(command, "export", "my.fst", "--format", "c", "-o", "embedded", cwd=tmp_path)
    tagged = call(command, "tag", "-m", "my.fst", cwd=tmp_path, stdin="a run").stdout
    assert tagged == "a/DT run/NN\n"


def test_python_in_the_clone_that_was_installed_has_the_c_runtime(unpacked_sdist, wheel):
    code = "import fst_tagger; print(fst_tagger.__file__, fst_tagger.load().runtime)"
    done = call(sys.executable, "-S", "-c", code, cwd=unpacked_sdist)
    assert (done.stdout, done.stderr) == (f"{unpacked_sdist}/fst_tagger/__init__.py c\n", "")


def test_from_a_git_url_without_a_c_compiler_it_tags_in_python(repository, tmp_path):
    wheel = build_wheel(f"git+{repository.as_uri()}", tmp_path, CC=str(tmp_path / "no-compiler"))
    check_tagging(install(wheel, tmp_path), tmp_path, "python")
    with zipfile.ZipFile(wheel) as archive:
        assert not {f"fst_tagger/{name}" for name in LEARNED_FROM_BROWN} & {*archive.namelist()}


def test_the_wheel_is_small_and_has_the_whole_package(repository, wheel):
    assert wheel.stat().st_size < 15_000_000
    with zipfile.ZipFile(wheel) as archive:
        shipped = {name.removeprefix("fst_tagger/") for name in archive.namelist()}
    # fst_tagger/csrc is only for building the kernels.
    wanted = {name for name in files_in(repository / "fst_tagger") if not name.startswith("csrc/")}
    assert {name for name in wanted - shipped if "__pycache__" not in name} == set()
    assert not shipped & LEARNED_FROM_BROWN


def test_the_sdist_has_all_but_what_was_learned_from_brown(repository, unpacked_sdist):
    committed = set(call("git", "ls-files", cwd=repository).stdout.splitlines())
    assert committed - files_in(unpacked_sdist) == committed & LEARNED_FROM_BROWN


def test_the_sdists_tests_run(unpacked_sdist, wheel):
    some = "tests/artifact/test_frozen_formats.py", "tests/test_manual.py", "tests/models"
    chosen = "frozen or links or has_a_grammar"
    call(sys.executable, "-m", "pytest", *some, "-k", chosen, cwd=unpacked_sdist)
