"""What `annotate` and `noun_phrases` return."""

from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import NamedTuple

    class Word(NamedTuple):
        text: str
        start: int
        end: int
        lemma: str | None
        upos: str | None
        xpos: str | None
        feats: str

    class Span(NamedTuple):
        text: str
        start: int
        end: int

else:
    from collections import namedtuple

    Word = namedtuple("Word", "text start end lemma upos xpos feats", module="fst_tagger")
    Word.__doc__ = "A token with CoNLL-U's columns. A lemma or tag that the model lacks is None."
    Span = namedtuple("Span", "text start end", module="fst_tagger")
    Span.__doc__ = "A phrase, whose `text` is the input's characters from `start` to `end`."
