"""One build for all the tests, installed as a user installs it."""

import shutil
import subprocess

import pytest

from web.build import build


@pytest.fixture(scope="session")
def built(tmp_path_factory):
    pytest.importorskip("ziglang")
    return build(tmp_path_factory.mktemp("web"))


@pytest.fixture(scope="session")
def project(built, tmp_path_factory):
    if not shutil.which("npm"):
        pytest.skip("Node is not installed")
    folder = tmp_path_factory.mktemp("project")
    subprocess.run(["npm", "install", "--offline", "--prefix", folder, built[0]], check=True)
    return folder
