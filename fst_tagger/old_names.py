"""Where to find today what the pickles of earlier releases name.

A pickle names each class and function by its module. When such a module goes, add a line here, and
importing the old name then gives a stand-in. A module that stays must itself keep the names that
pickles use. `tests/artifact/test_old_pickles.py` says when a line is missing.
"""

from __future__ import annotations

from importlib import import_module
from importlib.machinery import ModuleSpec
from types import ModuleType

# `module` stands for all the names in a module, and `module:Name` for one that went another way.
MOVED = {
    "check.comparison": "verification.testing.comparison",
    "check.evaluate": "evaluation.scoring",
    "check.verify": "verification.verify",
    "compiling": "compiler.compiling",
    "describing": "models.describing",
    "drawing.draw": "exporters.pictures.draw",
    "explaining": "explanation.explaining",
    "exporting.export": "exporters.export",
    "formats.read": "formats.readers.corpus",
    "grammar.brill": "grammar.importers.brill",
    "grammar.nltk": "grammar.importers.nltk",
    "reference_engine": "models.reference_engine",
    "runtime.image": "artifact.image",
    "runtime.image:Guesser": "artifact.image:GuesserTables",
    "runtime.tagger": "pipeline.tagger",
    "training": "learn.training",
    "verification.comparison": "verification.testing.comparison",
}


def stand_in_for(module: str) -> ModuleSpec | None:
    """`module` is a full name. The folders above a module that moved need stand-ins too."""
    old = module.removeprefix("fst_tagger.")
    if not any(key == old or key.startswith((f"{old}.", f"{old}:")) for key in MOVED):
        return None
    return ModuleSpec(module, _StandIn(old), is_package=True)  # type: ignore[arg-type]


class _StandIn:
    """A loader, whose module looks each name up when it is asked for."""

    def __init__(self, old: str) -> None:
        self._old = old

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        vars(module)["__getattr__"] = self._find

    def _find(self, name: str) -> object:
        place = MOVED.get(f"{self._old}:{name}") or MOVED.get(self._old)
        if place is None or name.startswith("__"):
            raise AttributeError(f"module 'fst_tagger.{self._old}' has no attribute {name!r}")
        module, _, new_name = place.partition(":")
        return getattr(import_module(f"fst_tagger.{module}"), new_name or name)
