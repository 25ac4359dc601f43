"""Where pickles of the first release look for the arrays of the Python runtime."""

from fst_tagger.artifact.image import (
    Automaton,
    General,
    Guesser,
    Image,
    KBest,
    Stage,
    Unicode,
    WordTable,
)

__all__ = ["Automaton", "General", "Guesser", "Image", "KBest", "Stage", "Unicode", "WordTable"]
