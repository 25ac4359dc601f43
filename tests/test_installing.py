"""Install the project as users do, away from the checkout, and use it."""

import json
import os
import shutil
import site
import subprocess
import sys
import venv

import pytest

from tests.support import ROOT

# These tests share one build, so they must run in one process.
pytestmark = pytest.mark.xdist_group("installing")
CLEAN = {name: value for name, value in os.environ.items() if not name.startswith("PYTHON")}


def call(*command, cwd, stdin="", status=0, **variables):
    done = subprocess.run(
        command, cwd=cwd, input=stdin, env=CLEAN | variables, capture_output=True, text=True
    )
    assert done.returncode == status, done.stderr
    return done


@pytest.fixture(scope="module")
def repository(tmp_path_factory):
    """A git repository of the files that a clone would have."""
    folder = tmp_path_factory.mktemp("source") / "fst-tagger"
    ignored = shutil.ignore_patterns(
        ".*", *(ROOT / ".gitignore").read_text().replace("/", "").split()
    )
    shutil.copytree(ROOT, folder, ignore=ignored)
    identity = "-c", "user.name=test", "-c", "user.email=test@localhost"
    for arguments in ("init",), ("add", "."), (*identity, "commit", "-m", "Copy"):
        call("git", *arguments, cwd=folder)
    return folder


@pytest.fixture(scope="module")
def sdist(repository):
    call(sys.executable, "-m", "build", "--sdist", "--no-isolation", cwd=repository)
    return next((repository / "dist").glob("*.tar.gz"))


def install(source, folder, **variables):
    """Into an environment that has no other package. Returns its command."""
    options = "--no-build-isolation", "--no-index", "--no-cache-dir", "--wheel-dir", folder
    call(sys.executable, "-m", "pip", "wheel", *options, source, cwd=folder, **variables)
    venv.create(folder / "env", symlinks=True)
    pip = sys.executable, "-m", "pip", "--python", folder / "env" / "bin" / "python"
    call(*pip, "install", "--no-index", *folder.glob("*.whl"), cwd=folder)
    return folder / "env" / "bin" / "fst-tagger"


def check_tagging(command, folder, runtime):
    tagged = call(command, "tag", cwd=folder, stdin="The dog ran.").stdout
    assert tagged == "The/DT dog/NN ran/VBD ./.\n"
    assert (
        json.loads(call(command, "info", "en-upos", "--json", cwd=folder).stdout)["runtime"]
        == runtime
    )
    assert "lexicon.txt:" in call(command, "explain", cwd=folder, stdin="The").stdout
    installed = next(folder.glob("env/lib/*/site-packages"))
    assert (installed / "fst_tagger" / "py.typed").exists()
    assert sum(path.stat().st_size for path in installed.rglob("*")) < 15_000_000
    return installed


def test_from_an_sdist_it_tags_alone_and_trains_with_the_extra(sdist, tmp_path):
    command = install(sdist, tmp_path)
    installed = check_tagging(command, tmp_path, "c")
    call(command, "export", "en-upos", "--format", "c", "-o", "embedded", cwd=tmp_path)
    (tmp_path / "corpus").write_text("to/TO run/VB\na/DT run/NN\n" * 20)
    training = command, "train", "corpus", "-o", "grammar"
    assert "[train]" in call(*training, cwd=tmp_path, status=2).stderr

    # The extra's packages are lent by this environment; the installed project still comes first.
    (installed / "extra.pth").write_text("\n".join(site.getsitepackages()))
    call(*training, cwd=tmp_path)
    call(command, "compile", "grammar", "-o", "my.fst", cwd=tmp_path)
    call(command, "verify", "grammar", "my.fst", "--prove", cwd=tmp_path)
    assert (
        call(command, "tag", "-m", "my.fst", cwd=tmp_path, stdin="a run").stdout == "a/DT run/NN\n"
    )


def test_from_a_git_url(repository, tmp_path):
    check_tagging(install(f"git+{repository.as_uri()}", tmp_path), tmp_path, "c")


def test_without_a_c_compiler_it_tags_in_python(sdist, tmp_path):
    check_tagging(install(sdist, tmp_path, CC=str(tmp_path / "no-compiler")), tmp_path, "python")
