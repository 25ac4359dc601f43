"""Find a model by its name or path, open it, and describe it."""

from fst_tagger.models.loading import load

__all__ = ["load"]  # pickles of the first release look for it here
