"""What a model gives beyond its tags. Nothing here is read or imported until it is asked for."""

from __future__ import annotations

from operator import attrgetter

from fst_tagger.artifact.header import HAS_FEATURES, HAS_LEMMAS, HAS_OTHER_TAGS, damaged
from fst_tagger.errors import TaggerError
from fst_tagger.runtime.word import Span, Word

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from fst_tagger.runtime.core import Core
    from fst_tagger.runtime.token import Token


def annotated(
    core: Core, sentences: Sequence[Sequence[tuple[str, str, int, int]]]
) -> list[list[Word]]:
    if (annotator := core.annotator) is None:
        remedy = "use the model `en`, or train one on CoNLL-U that has them"
        raise TaggerError(f"this model has no lemmas or features; {remedy}", core.path)
    try:
        return [annotator.words(tokens, Word) for tokens in sentences]
    except UnicodeError:
        raise damaged("a lemma in it is not UTF-8", core.path) from None


def column_names(core: Core) -> list[str]:
    """The fields of a Word that the model fills, other than its own tag's."""
    flags = core.annotator.flags if core.annotator else 0
    other = "xpos" if core.column == "upos" else "upos"
    names = {HAS_LEMMAS: "lemma", HAS_OTHER_TAGS: other, HAS_FEATURES: "feats"}
    return [name for flag, name in names.items() if flags & flag]


def more_columns(core: Core, words: Sequence[str], tags: Sequence[str]) -> dict[str, list[str]]:
    """Those columns, for one tagged sentence."""
    if core.annotator is None:
        return {}
    places = [0] * len(words)
    (found,) = annotated(core, [list(zip(words, tags, places, places, strict=True))])
    return {name: [x or "_" for x in map(attrgetter(name), found)] for name in column_names(core)}


def chunk_labels(chunker: Core, words: Sequence[str], tags: list[str]) -> list[str]:
    return [labels[0] for labels in chunker.choices(words, tags, k_best=False)]


def noun_phrases(chunker: Core, text: str, sentences: Sequence[Sequence[Token]]) -> list[Span]:
    from fst_tagger.formats.iob import chunks_of

    spans = []
    for tokens in sentences:
        labels = chunk_labels(chunker, [x.text for x in tokens], [x.tag for x in tokens])
        for chunk in chunks_of(labels):
            if chunk.type == "NP":
                start, end = tokens[chunk.start].start, tokens[chunk.stop - 1].end
                spans.append(Span(text[start:end], start, end))
    return spans
