import os

import pytest

from tests.support import CHAPMAN, ROOT, run


@pytest.fixture
def without_pynini(tmp_path):
    blocker = "import sys; sys.modules['pynini'] = sys.modules['pywrapfst'] = None"
    (tmp_path / "sitecustomize.py").write_text(blocker)
    path = os.pathsep.join([str(tmp_path), str(ROOT)])
    return {"env": os.environ | {"PYTHONPATH": path}, "cwd": tmp_path}


def test_numpy_is_enough(tmp_path, without_pynini):
    (tmp_path / "corpus.txt").write_text("to/TO run/VB\na/DT run/NN\nrun/NN\n" * 20)
    run("train", "corpus.txt", "-o", "learned", **without_pynini)
    run("compile", "learned", "-o", "x.fst", **without_pynini)
    run("verify", "learned", "x.fst", "--prove", **without_pynini)
    run("export", "x.fst", "--format", "openfst", "-o", "x.ofst", **without_pynini)
    assert "local extension" in run("draw", "learned", **without_pynini).stdout


def test_the_openfst_engine_says_how_to_get_it(without_pynini):
    arguments = "compile", CHAPMAN, "-o", "x.fst", "--engine", "openfst"
    message = run(*arguments, status=2, **without_pynini).stderr
    assert "needs pynini" in message and "'.[compile]'" in message
