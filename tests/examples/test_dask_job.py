"""The Dask example, on a cluster of local processes."""

import os
import runpy
import shutil
import subprocess
import sys

import psutil
import pytest
from dask.distributed import Client

import fst_tagger
from tests.support import CHAPMAN_FST, ROOT

JOB = ROOT / "examples" / "tag_folder_with_dask.py"
TEXTS = {"a.txt": "Chapman killed Lennon\n\nHe\n", "more/b.txt": "\ufeffZoë shot\r\n", "c.txt": ""}
TAGGED = {
    "a.txt": "Chapman/np killed/vbd Lennon/np\n\nHe/pps\n",
    "more/b.txt": "Zoë/np shot/vbd\n",
    "c.txt": "",
}


@pytest.fixture
def source(tmp_path):
    (tmp_path / "in" / "more").mkdir(parents=True)
    for name, text in TEXTS.items():
        (tmp_path / "in" / name).write_bytes(text.encode())
    return tmp_path / "in"


def contents(folder):
    files = (path for path in folder.rglob("*") if path.is_file())
    return {path.relative_to(folder).as_posix(): path.read_text("utf-8") for path in files}


def test_the_script_tags_a_folder(source, tmp_path):
    command = [sys.executable, JOB, source, tmp_path / "out", "--model", CHAPMAN_FST]
    environment = os.environ | {"PYTHONPATH": str(ROOT)}
    done = subprocess.run(command, env=environment, capture_output=True, text=True, timeout=600)
    assert done.returncode == 0, done.stderr
    assert "tagged 6 tokens" in done.stderr
    assert contents(tmp_path / "out") == TAGGED


def test_workers_need_no_model_file_and_bad_input_loses_nothing(source, tmp_path):
    job = runpy.run_path(str(JOB))
    tagger = fst_tagger.load(shutil.copy(CHAPMAN_FST, tmp_path / "gone.fst"))
    os.remove(tmp_path / "gone.fst")
    with job["local_cluster"](2) as cluster, Client(cluster) as client:
        processes = [psutil.Process(), *psutil.Process().children(recursive=True)]
        sockets = [each for process in processes for each in process.net_connections()]
        assert {each.laddr.ip for each in sockets} == {"127.0.0.1"}
        assert job["tag_folder"](client, tagger, source, tmp_path / "out") == 6
        with pytest.raises(fst_tagger.TaggerError, match="overlaps the input"):
            job["tag_folder"](client, tagger, source, source)
        (source / "more" / "b.txt").write_bytes(b"\xff")
        with pytest.raises(fst_tagger.TaggerError, match="b.txt: this is not UTF-8"):
            job["tag_folder"](client, tagger, source / "more", tmp_path / "out" / "more")
    assert contents(tmp_path / "out") == TAGGED
