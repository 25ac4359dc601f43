"""Say how to install what a job needs, instead of failing in an import."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager

from fst_tagger.errors import TaggerError

_EXTRAS = {
    "numpy": "train",
    "scipy": "baselines",
    "pynini": "compile",
    "pywrapfst": "compile",
    "safetensors": "teacher",
    "torch": "teacher",
    "transformers": "teacher",
    "nltk": "nltk",
    "spacy": "spacy",
}
_PYNINI_ELSEWHERE = (
    " (pip has pynini only for x86-64 Linux and Python up to 3.14; elsewhere, run:"
    " conda install -c conda-forge pynini)"
)


@contextmanager
def needing_extras(job: str) -> Iterator[None]:
    try:
        yield
    except ImportError as error:
        missing = (error.name or "").partition(".")[0]
        if missing in _EXTRAS:
            remedy = f"in a clone of fst-tagger, run: pip install '.[{_EXTRAS[missing]}]'"
            if _EXTRAS[missing] == "compile":
                remedy += _PYNINI_ELSEWHERE
            raise TaggerError(f"{job} needs {missing}; {remedy}") from None
        if missing == "fst_tagger":
            remedy = "install a C compiler, then install fst-tagger again"
            raise TaggerError(f"{job} needs C kernels that were not built; {remedy}") from None
        raise
