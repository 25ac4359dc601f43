"""The Dask and Spark examples, on processes of this machine."""

import os
import runpy
import shutil

import psutil
import pyarrow as pa
import pytest
from pyarrow import parquet

import fst_tagger
from tests.support import CHAPMAN_FST, ROOT

PARTITIONS = [
    {2**60 + 1: "Chapman killed Lennon. He shot", 5: None, 3: "Zoë shot"},
    {6: ""},
    {7: "He"},
]


@pytest.fixture
def source(tmp_path):
    (tmp_path / "in").mkdir()
    for number, texts in enumerate(PARTITIONS):
        table = pa.table({"id": list(texts), "text": list(texts.values())})
        parquet.write_table(table, tmp_path / "in" / f"{number}.parquet")
    return tmp_path / "in"


@pytest.fixture
def tagger(tmp_path):
    """Its file is gone, so no worker can read that."""
    tagger = fst_tagger.load(shutil.copy(CHAPMAN_FST, tmp_path / "gone.fst"))
    os.remove(tmp_path / "gone.fst")
    return tagger


def assert_tagged(folder, tagger):
    texts = dict(sorted(each for texts in PARTITIONS for each in texts.items()))
    expected = tagger.table(texts.values()).to_pylist()
    for token in expected:
        token["id"] = list(texts)[token.pop("row")]
    found = parquet.read_table(folder).to_pylist()
    assert sorted(found, key=lambda token: (token["id"], token["start"])) == expected


def assert_loopback_only():
    processes = [psutil.Process(), *psutil.Process().children(recursive=True)]
    addresses = {each.laddr.ip for process in processes for each in process.net_connections()}
    assert {address.removeprefix("::ffff:") for address in addresses} == {"127.0.0.1"}


def test_dask_tags_a_partitioned_table_and_a_failure_leaves_nothing(
    source, tagger, tmp_path, capsys
):
    job = runpy.run_path(str(ROOT / "examples" / "tag_table_with_dask.py"))
    with job["local_cluster"](2) as cluster:
        with job["Client"](cluster) as client:
            assert_loopback_only()
            job["tag_table"](client, tagger, source, tmp_path / "out", "text", "id")

        def command(target, *options):
            paths = str(source), str(tmp_path / target)
            return job["main"]([*paths, "--scheduler", cluster.scheduler_address, *options])

        assert command("en") == 0
        assert command("out") == command("new", "--key", "name") == 2
        assert command("new", "--key", "text", "--field", "id") == 2
        (source / "2.parquet").write_bytes(b"PAR1")
        assert command("new") == 2
    assert "exists already" in capsys.readouterr().err
    assert sorted(os.listdir(tmp_path)) == ["en", "in", "out"]
    assert len(os.listdir(tmp_path / "out")) == len(PARTITIONS)
    assert_tagged(tmp_path / "out", tagger)
    assert_tagged(tmp_path / "en", fst_tagger.load("en"))


@pytest.mark.slow
@pytest.mark.skipif(not shutil.which("java"), reason="Spark needs Java")
def test_spark_tags_a_partitioned_table(source, tagger, tmp_path, monkeypatch):
    pytest.importorskip("pyspark")
    monkeypatch.setenv("PYTHONPATH", str(ROOT))
    monkeypatch.chdir(tmp_path)
    job = runpy.run_path(str(ROOT / "examples" / "tag_table_with_spark.py"))
    with job["local_session"](2) as spark:
        texts = spark.read.parquet(str(source))
        assert texts.rdd.getNumPartitions() > 1
        job["tag_table"](texts, tagger, "text", "id").write.parquet("out")
        assert spark.sparkContext.uiWebUrl is None
        assert_loopback_only()
        assert job["main"]([str(source), "en"]) == 0
    assert_tagged(tmp_path / "out", tagger)
    assert_tagged(tmp_path / "en", fst_tagger.load("en"))
