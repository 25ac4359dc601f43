"""A Tagger pickles with its whole model."""

import os
import pickle
import shutil
import subprocess
import sys

import pytest

import fst_tagger
from tests.support import CHAPMAN, CHAPMAN_FST, ROOT, RUNTIMES

WORDS, TAGS = ["Chapman", "walked", "Lennon"], ["np", "vbd", "np"]


def load(runtime, folder):
    if runtime == "reference":
        return fst_tagger.load(shutil.copytree(CHAPMAN, folder / "model"))
    return fst_tagger.load(shutil.copy(CHAPMAN_FST, folder), runtime=runtime)


@pytest.mark.parametrize("runtime", RUNTIMES)
@pytest.mark.parametrize("protocol", range(2, pickle.HIGHEST_PROTOCOL + 1))
def test_a_tagger_and_its_methods_pickle(runtime, protocol, tmp_path):
    tagger = load(runtime, tmp_path)
    assert pickle.loads(pickle.dumps(tagger, protocol)).tags(WORDS) == TAGS
    # Pool.map(tagger.tags, sentences) sends a method.
    assert pickle.loads(pickle.dumps(tagger.tags, protocol))(WORDS) == TAGS


@pytest.mark.parametrize("runtime", RUNTIMES)
@pytest.mark.parametrize("theirs", ["c", "python"])
def test_another_process_needs_no_file_and_chooses_its_own_runtime(runtime, theirs, tmp_path):
    pickled = pickle.dumps(load(runtime, tmp_path))
    shutil.rmtree(tmp_path)
    code = (
        f"import pickle, sys; t = pickle.load(sys.stdin.buffer); print(t.runtime, *t.tags({WORDS}))"
    )
    environment = os.environ | {"FST_TAGGER_RUNTIME": theirs}
    command = [sys.executable, "-c", code]
    output = subprocess.check_output(command, input=pickled, cwd=ROOT, env=environment)
    assert output.decode().split() == [runtime if runtime == "reference" else theirs, *TAGS]
