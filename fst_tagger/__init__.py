"""Brill's tagging rules, compiled into one deterministic finite-state transducer.

The names in `__all__` are the public interface. Every module below this one is internal.
"""

from __future__ import annotations

from fst_tagger.errors import ArtifactError, BudgetError, GrammarError, GrammarWarning, TaggerError
from fst_tagger.models import load
from fst_tagger.runtime.tagger import Tagger

__version__ = "0.1.0"
__all__ = [
    "ArtifactError",
    "BudgetError",
    "Grammar",
    "GrammarError",
    "GrammarWarning",
    "Tagger",
    "TaggerError",
    "Token",
    "compile_grammar",
    "draw",
    "evaluate",
    "evaluate_baseline",
    "explain",
    "export",
    "from_nltk",
    "import_brill",
    "import_nltk",
    "info",
    "load",
    "pos_tag",
    "pos_tag_sents",
    "read_grammar",
    "to_nltk",
    "train",
    "verify",
    "write_grammar",
]

# These are imported on first use, so that a process that only tags starts quickly.
_MODULES = {
    "Grammar": "grammar.model",
    "Token": "runtime.token",
    "compile_grammar": "compiling",
    "draw": "drawing.draw",
    "evaluate": "check.evaluate",
    "evaluate_baseline": "check.evaluate",
    "explain": "explaining",
    "export": "exporting.export",
    "from_nltk": "adapters.nltk_conversion",
    "import_brill": "grammar.brill",
    "import_nltk": "grammar.nltk",
    "info": "describing",
    "pos_tag": "adapters.pos_tagging",
    "pos_tag_sents": "adapters.pos_tagging",
    "read_grammar": "grammar.read",
    "to_nltk": "adapters.nltk_conversion",
    "train": "training",
    "verify": "check.verify",
    "write_grammar": "grammar.write",
}

TYPE_CHECKING = False
if TYPE_CHECKING:
    from fst_tagger.adapters.nltk_conversion import from_nltk, to_nltk
    from fst_tagger.adapters.pos_tagging import pos_tag, pos_tag_sents
    from fst_tagger.check.evaluate import evaluate, evaluate_baseline
    from fst_tagger.check.verify import verify
    from fst_tagger.compiling import compile_grammar
    from fst_tagger.describing import info
    from fst_tagger.drawing.draw import draw
    from fst_tagger.explaining import explain
    from fst_tagger.exporting.export import export
    from fst_tagger.grammar.brill import import_brill
    from fst_tagger.grammar.model import Grammar
    from fst_tagger.grammar.nltk import import_nltk
    from fst_tagger.grammar.read import read_grammar
    from fst_tagger.grammar.write import write_grammar
    from fst_tagger.runtime.token import Token
    from fst_tagger.training import train
else:

    def __getattr__(name: str) -> object:
        if name not in _MODULES:
            raise AttributeError(f"module 'fst_tagger' has no attribute {name!r}")
        from importlib import import_module

        value = globals()[name] = getattr(import_module(f"fst_tagger.{_MODULES[name]}"), name)
        return value

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
