"""Where pickles of the first release look for the engine of a grammar that is not compiled."""

from fst_tagger.models.reference_engine import ReferenceEngine

__all__ = ["ReferenceEngine"]
