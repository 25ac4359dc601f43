"""What `annotate` and `noun_phrases` return."""

from __future__ import annotations

TYPE_CHECKING: bool = False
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

    class _Phrase(NamedTuple):
        text: str
        start: int
        end: int

else:
    from collections import namedtuple

    Word = namedtuple("Word", "text start end lemma upos xpos feats", module="fst_tagger")
    Word.__doc__ = "A token with CoNLL-U's columns. A lemma or tag that the model lacks is None."
    _Phrase = namedtuple("_Phrase", "text start end")

_NOMINAL_TAGS = "NN", "PRP", "NOUN", "PROPN", "PRON"


class Span(_Phrase):
    """A phrase, whose `text` is the input's characters from `start` to `end`."""

    # The phrases of one text share one dict. It has the `text` and the function `annotate`, and
    # after the first use of `words` it has `found`, the words of the whole text.
    __module__ = "fst_tagger"

    @property
    def words(self) -> list[Word]:
        """The phrase's words, as `annotate` gives them."""
        from bisect import bisect_left

        shared = vars(self)
        if "found" not in shared:
            if "annotate" not in shared:
                raise AttributeError("only a Span that noun_phrases() or find() gave has words")
            shared["found"] = [x for each in shared["annotate"](shared["text"]) for x in each]
        found: list[Word] = shared["found"]
        first, end = (bisect_left(found, at, key=lambda word: word.start) for at in self[1:])
        return found[first:end]

    @property
    def head(self) -> Word:
        """The last noun or pronoun, else the last word. `head.lemma` is what the phrase names."""
        words = self.words
        nouns = [word for word in words if (word.upos or word.xpos or "").startswith(_NOMINAL_TAGS)]
        return (nouns or words)[-1]

    def __setattr__(self, name: str, value: object) -> None:
        raise AttributeError("a Span cannot be changed")

    def __reduce__(self) -> tuple[object, ...]:
        """A pickle has the phrase's words, and not the model."""
        return Span, tuple(self), {"found": self.words} if vars(self) else None
