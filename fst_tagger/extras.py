"""Say how to install what a job needs, and why a C module is missing."""

from __future__ import annotations

import sys
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from importlib import import_module
from importlib.machinery import EXTENSION_SUFFIXES
from pathlib import Path

from fst_tagger.errors import TaggerError

_PACKAGE = Path(__file__).resolve().parent
_EXTRAS = {
    "numpy": "train",
    "scipy": "baselines",
    "pynini": "compile",
    "pywrapfst": "compile",
    "safetensors": "teacher",
    "torch": "teacher",
    "transformers": "teacher",
    "nltk": "nltk",
    "pyarrow": "table",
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
        for stub in _PACKAGE.rglob("_*.pyi"):
            if missing in ("fst_tagger", stub.stem) and stub.stem in f"{error.name} {error}":
                raise TaggerError(f"{job} needs C, but {why_no_c(stub.stem)}") from None
        raise


def do_without_c_runtime(is_required: bool) -> None:
    if is_required:
        raise TaggerError(f"there is no C runtime, because {why_no_c('_native')}")
    _warn_once()


@cache
def _warn_once() -> None:
    warnings.warn(
        f"fst-tagger is tagging in pure Python, far more slowly, because {why_no_c('_native')}. "
        "To choose Python and hear no more of this, set FST_TAGGER_RUNTIME=python",
        RuntimeWarning,
        stacklevel=4,
    )


def why_no_c(name: str) -> str:
    """The cause and the remedy, for the C module of this name."""
    again = "install fst-tagger again"
    if name == "_native" and sys.byteorder != "little":
        return "the C runtime needs a little-endian processor"
    if built := _builds(_PACKAGE, name):
        if not (ours := [x for x in built if x.name.removeprefix(name) in EXTENSION_SUFFIXES]):
            return f"{built[0]} was built for another Python; {again}, with this one"
        try:
            import_module(".".join([*ours[0].parent.relative_to(_PACKAGE.parent).parts, name]))
        except ImportError as error:
            return f"its C module fails to load ({error}); {again}"
    copies = (Path(folder, _PACKAGE.name).resolve() for folder in sys.path)
    installed = [x for x in (_PACKAGE, *copies) if _is_installed(x)]
    if not installed:
        remedy = "run `pip install .` there, which needs a C compiler"
        return f"the clone at {_PACKAGE.parent} has not been built; {remedy}"
    if _builds(installed[0], name):
        cause = f"Python imported the unbuilt clone at {_PACKAGE.parent}, not the installed package"
        return f"{cause}; run `pip install .` in that clone, or start Python in another folder"
    cause = "its C was not compiled when it was installed"
    return (
        f"{cause}; install a C compiler and Python's headers, then {again} (`pip -v` shows errors)"
    )


def _builds(package: Path, name: str) -> list[Path]:
    return sorted(x for x in package.rglob(f"{name}.*") if x.suffix in (".so", ".pyd"))


def _is_installed(package: Path) -> bool:
    """A clone keeps its models beside the package, and a wheel inside it."""
    return (package / "compiled").is_dir()
