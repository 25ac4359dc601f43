"""A short seeded pass of every fuzzer. `make fuzz` runs them for long."""

import shutil
import sys
from random import Random

import pytest

from fuzz import artifacts, native, readers


@pytest.fixture(scope="module")
def harnesses(tmp_path_factory):
    if sys.platform != "linux" or not shutil.which(native.COMPILER[0]):
        pytest.skip("the harnesses need Linux and a C compiler")
    folder = tmp_path_factory.mktemp("fuzz")
    native.build(folder)
    return folder


@pytest.mark.xdist_group("harnesses")
@pytest.mark.parametrize("harness", native.HARNESSES)
def test_c_stays_in_bounds_and_both_builds_agree(harnesses, harness):
    assert native.fuzz(harnesses, harness, seed=1, runs=450) > 450


def test_an_image_with_wrong_contents_is_refused_or_tags():
    assert 50 < artifacts.fuzz(Random(1), 200) < 350


@pytest.mark.parametrize("reader", readers.READERS)
def test_a_damaged_file_is_refused_or_works(tmp_path, reader):
    assert 0 < readers.fuzz(tmp_path, reader, Random(1), 120) < 120
