"""Brill's tagging rules, compiled into one deterministic finite-state transducer.

The names in `__all__` are the public interface. Every module below this one is internal.

>>> import fst_tagger
>>> tagger = fst_tagger.load("en")
>>> [(word.lemma, word.xpos) for word in tagger.annotate("She has dogs")[0]]
[('she', 'PRP'), ('have', 'VBZ'), ('dog', 'NNS')]
"""

from __future__ import annotations

import sys

from fst_tagger.errors import ArtifactError, BudgetError, GrammarError, GrammarWarning, TaggerError
from fst_tagger.loading import load
from fst_tagger.pipeline.tagger import Tagger

__version__ = "0.1.0"
__all__ = [
    "AnnotatedEvaluation",
    "ArtifactError",
    "BudgetError",
    "ChunkEvaluation",
    "Difference",
    "Evaluation",
    "Explanation",
    "Explanations",
    "Export",
    "Grammar",
    "GrammarError",
    "GrammarWarning",
    "Miss",
    "OwnRulesEvaluation",
    "Phrases",
    "RuleEffect",
    "Span",
    "Step",
    "TaggedSentence",
    "TaggedText",
    "Tagger",
    "TaggerError",
    "TextEvaluation",
    "Token",
    "Verdict",
    "WhyNot",
    "Word",
    "compile_grammar",
    "draw",
    "evaluate",
    "evaluate_baseline",
    "explain",
    "export",
    "from_nltk",
    "import_brill",
    "import_cg",
    "import_hepple",
    "import_nltk",
    "import_pattern",
    "info",
    "lemmatize",
    "load",
    "pos_tag",
    "pos_tag_sents",
    "read_grammar",
    "sent_tokenize",
    "to_nltk",
    "to_pynini",
    "train",
    "verify",
    "word_tokenize",
    "write_grammar",
]

# These are imported on first use, so that a process that only tags starts quickly.
_MODULES = {
    "AnnotatedEvaluation": "evaluation.scoring",
    "ChunkEvaluation": "evaluation.scoring",
    "Difference": "verification.testing.comparison",
    "Evaluation": "evaluation.scoring",
    "Explanation": "explanation.explaining",
    "Explanations": "explanation.explaining",
    "Export": "exporters.export",
    "Grammar": "grammar.model",
    "Miss": "explanation.misses",
    "OwnRulesEvaluation": "evaluation.scoring",
    "Phrases": "pipeline.objects",
    "RuleEffect": "evaluation.own_rules",
    "TextEvaluation": "evaluation.from_text",
    "Span": "runtime.word",
    "Step": "explanation.explaining",
    "TaggedSentence": "pipeline.objects",
    "TaggedText": "pipeline.objects",
    "Token": "runtime.token",
    "Verdict": "verification.verify",
    "WhyNot": "explanation.why_not",
    "Word": "runtime.word",
    "compile_grammar": "compiler.compiling",
    "draw": "exporters.pictures.draw",
    "evaluate": "evaluation.scoring",
    "evaluate_baseline": "evaluation.scoring",
    "explain": "explanation.explaining",
    "export": "exporters.export",
    "from_nltk": "adapters.nltk_conversion",
    "import_brill": "grammar.importers.brill",
    "import_cg": "grammar.importers.cg.importing",
    "import_hepple": "grammar.importers.hepple",
    "import_nltk": "grammar.importers.nltk",
    "import_pattern": "adapters.pattern_import",
    "info": "models.describing",
    "lemmatize": "adapters.lemmatizing",
    "pos_tag": "adapters.pos_tagging",
    "pos_tag_sents": "adapters.pos_tagging",
    "read_grammar": "models.grammars",
    "sent_tokenize": "adapters.pos_tagging",
    "to_nltk": "adapters.nltk_conversion",
    "to_pynini": "adapters.pynini_conversion",
    "train": "learn.training",
    "verify": "verification.verify",
    "word_tokenize": "adapters.pos_tagging",
    "write_grammar": "grammar.write",
}

TYPE_CHECKING: bool = False  # without the annotation, Jedi would complete none of these names
if TYPE_CHECKING:
    from fst_tagger.adapters.lemmatizing import lemmatize
    from fst_tagger.adapters.nltk_conversion import from_nltk, to_nltk
    from fst_tagger.adapters.pattern_import import import_pattern
    from fst_tagger.adapters.pos_tagging import pos_tag, pos_tag_sents, sent_tokenize, word_tokenize
    from fst_tagger.adapters.pynini_conversion import to_pynini
    from fst_tagger.compiler.compiling import compile_grammar
    from fst_tagger.evaluation.from_text import TextEvaluation
    from fst_tagger.evaluation.own_rules import RuleEffect
    from fst_tagger.evaluation.scoring import (
        AnnotatedEvaluation,
        ChunkEvaluation,
        Evaluation,
        OwnRulesEvaluation,
        evaluate,
        evaluate_baseline,
    )
    from fst_tagger.explanation.explaining import Explanation, Explanations, Step, explain
    from fst_tagger.explanation.misses import Miss
    from fst_tagger.explanation.why_not import WhyNot
    from fst_tagger.exporters.export import Export, export
    from fst_tagger.exporters.pictures.draw import draw
    from fst_tagger.grammar.importers.brill import import_brill
    from fst_tagger.grammar.importers.cg.importing import import_cg
    from fst_tagger.grammar.importers.hepple import import_hepple
    from fst_tagger.grammar.importers.nltk import import_nltk
    from fst_tagger.grammar.model import Grammar
    from fst_tagger.grammar.write import write_grammar
    from fst_tagger.learn.training import train
    from fst_tagger.models.describing import info
    from fst_tagger.models.grammars import read_grammar
    from fst_tagger.pipeline.objects import Phrases, TaggedSentence, TaggedText
    from fst_tagger.runtime.token import Token
    from fst_tagger.runtime.word import Span, Word
    from fst_tagger.verification.testing.comparison import Difference
    from fst_tagger.verification.verify import Verdict, verify
else:

    def __getattr__(name: str) -> object:
        if name not in _MODULES:
            raise AttributeError(f"module 'fst_tagger' has no attribute {name!r}")
        from importlib import import_module

        value = globals()[name] = getattr(import_module(f"fst_tagger.{_MODULES[name]}"), name)
        return value

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]

    class _OldModules:
        """Python asks this last, and so only for a module that is gone. Old pickles name some."""

        @staticmethod
        def find_spec(name: str, path: object = None, target: object = None) -> object:
            if not name.startswith("fst_tagger.") or name == "fst_tagger.old_names":
                return None
            from fst_tagger.old_names import stand_in_for

            return stand_in_for(name)

    sys.meta_path.append(_OldModules)
