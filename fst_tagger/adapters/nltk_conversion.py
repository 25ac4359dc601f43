"""Turn one of NLTK's taggers into ours, and ours into one of NLTK's."""

from __future__ import annotations

import os
from collections.abc import Iterable
from typing import Any

from fst_tagger.extras import needing_extras
from fst_tagger.grammar.importers.nltk import NO_TAG, convert
from fst_tagger.grammar.importers.nltk_patterns import source_for_re
from fst_tagger.limits import DEFAULT_STATES
from fst_tagger.models.loading import DEFAULT_MODEL, load
from fst_tagger.pipeline.tagger import Tagger, core_of, open_image


def from_nltk(tagger: object, *, max_states: int = DEFAULT_STATES) -> Tagger:
    """Compile a trained `BrillTagger`, or a backoff chain alone, to answer exactly as it does.

    >>> import nltk
    >>> fst_tagger.from_nltk(nltk.UnigramTagger([[("a", "DT")]])).tag(["a", "zorp"])
    [('a', 'DT'), ('zorp', None)]
    """
    if not callable(getattr(tagger, "tag", None)):
        remedy = "import_nltk() reads a saved one"
        raise TypeError(f"expected a tagger of NLTK's, not {type(tagger).__name__}; {remedy}")
    grammar, answers_none = convert(_encode(tagger))
    with needing_extras("from_nltk"):
        from fst_tagger.compiler.build import build_image
    image = build_image(grammar, max_states)
    return _PartialTagger(image) if answers_none else open_image(image)


def to_nltk(model: Tagger | str | os.PathLike[str] = DEFAULT_MODEL) -> Any:
    """An `nltk.tag.TaggerI` that tags with a Tagger, or with the model of that name or path.

    >>> fst_tagger.to_nltk().accuracy([[("It", "PRP"), ("works", "VBZ")]])
    1.0
    """
    with needing_extras("to_nltk"):
        from fst_tagger.adapters.nltk_interface import NltkTagger
    return NltkTagger(model if isinstance(model, Tagger) else load(model))


def _encode(value: Any) -> object:
    """What NLTK's JSON would hold, except that a subclass does not pass for its parent."""
    if value is None or isinstance(value, str | int | float | dict):
        return value
    if isinstance(value, list | tuple):
        return [_encode(item) for item in value]
    cls = type(value)
    name = getattr(cls, "json_tag", "")
    if not cls.__module__.startswith("nltk.") or not name.endswith(f".{cls.__name__}"):
        return {f"!{cls.__module__}.{cls.__qualname__}": None}
    match cls.__name__:
        case "BrillTagger":
            body = _encode([value._initial_tagger, value.rules(), None])
        case "RegexpTagger":
            pairs = [(source_for_re(pattern), tag) for pattern, tag in value._regexps]
            body = _encode([pairs, value.backoff])
        case "Rule":
            body = {key: _encode(item) for key, item in value.encode_json_obj().items()}
        case _:
            body = _encode(value.encode_json_obj())
    return {f"!{name}": body}


class _PartialTagger(Tagger):
    """Answers None where NLTK does. An artifact has only strings for tags, so it says NO_TAG."""

    def __init__(self, image: bytes) -> None:
        plain = open_image(image)
        super().__init__(core_of(plain).engine, plain.runtime, image)

    def tags(self, words: Iterable[str], /) -> list[Any]:
        return [None if tag == NO_TAG else tag for tag in core_of(self).engine.tags(words)]

    def tag(self, words: Iterable[str], /) -> list[tuple[str, Any]]:
        return _with_none(core_of(self).engine.tag(words))

    def tag_sents(self, sentences: Iterable[Iterable[str]], /) -> list[list[tuple[str, Any]]]:
        return list(map(_with_none, core_of(self).engine.tag_sents(sentences)))

    def __reduce__(self) -> tuple[Any, ...]:
        return _PartialTagger, (core_of(self).artifact(),)


def _with_none(pairs: list[tuple[str, str]]) -> list[tuple[str, str | None]]:
    return [(word, None if tag == NO_TAG else tag) for word, tag in pairs]
