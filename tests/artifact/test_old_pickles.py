"""Whatever a release pickled still loads, prints, and does what it did in that release."""

import importlib
import lzma
import pickle
import subprocess
import sys

import pytest

from fst_tagger.old_names import MOVED
from tests.artifact.old_pickles import behaviour
from tests.artifact.test_frozen_formats import FROZEN
from tests.support import ROOT

RELEASES = {
    path.parent.name: pickle.loads(lzma.decompress(path.read_bytes()))
    for path in sorted(FROZEN.glob("*/objects.pickle.xz"))
}
NEEDS = {"NLTK": "nltk", "spaCy": "spacy"}


@pytest.mark.parametrize(
    ("release", "name"), [(release, name) for release in RELEASES for name in RELEASES[release]]
)
def test_an_object_does_what_it_did(release, name):
    for word, package in NEEDS.items():
        if word.lower() in name.lower():
            pytest.importorskip(package)
    pickled, then = RELEASES[release][name]
    value = pickle.loads(pickled)
    for each in value, pickle.loads(pickle.dumps(value)):
        now = behaviour(each)
        assert {key: now[key] for key in then} == then


def test_both_releases_are_there():
    assert {"first-release", "second-release"} <= RELEASES.keys()


def test_a_process_that_has_imported_nothing_loads_them():
    code = "import pickle, sys; print(pickle.load(sys.stdin.buffer))"
    pickled, then = RELEASES["first-release"]["verdict with a counterexample"]
    output = subprocess.check_output([sys.executable, "-c", code], input=pickled, cwd=ROOT)
    assert output.decode().splitlines() == then["str"].splitlines()


@pytest.mark.parametrize("old", MOVED)
def test_each_line_of_the_table_leads_from_a_module_that_is_gone_to_one_that_is_here(old):
    (gone, _, name), (here, _, new_name) = old.partition(":"), MOVED[old].partition(":")
    stand_in, module = (importlib.import_module(f"fst_tagger.{each}") for each in (gone, here))
    assert not hasattr(stand_in, "__file__") and module.__file__
    assert not name or getattr(stand_in, name) is getattr(module, new_name or name)


def test_other_names_are_still_missing():
    with pytest.raises(ModuleNotFoundError):
        importlib.import_module("fst_tagger.check.nothing")
    with pytest.raises(ImportError):
        from fst_tagger.explaining import nothing  # noqa: F401
