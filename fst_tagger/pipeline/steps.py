"""The steps that add columns to sentences. csrc/steps.c is the twin."""

from __future__ import annotations

from fst_tagger.artifact.header import damaged
from fst_tagger.errors import TaggerError
from fst_tagger.runtime.core import NEEDS_TAGS

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable, Sequence
    from typing import Any

    from fst_tagger.formats.batch import Columns
    from fst_tagger.runtime.core import Core
    from fst_tagger.runtime.engine import Engine

# TAKE_TAGS stands in for ADD_TAGS where the tags are known.
ADD_TAGS, ADD_K_BEST, ADD_ANNOTATIONS, ADD_CHUNKS, TAKE_TAGS = 1, 2, 4, 8, 16
_AS_COLUMNS = 3  # the shape's number in csrc/binding/objects.c


def add_columns(
    core: Core,
    sentences: Sequence[Iterable[str]],
    steps: int,
    given: list[list[str]] | None = None,
    numbers: list[list[int]] | None = None,
) -> list[Columns]:
    """The columns of each sentence. A bare rule list starts from the `given` tags.

    A token whose number is not 0 is an own word of that tag; with TAKE_TAGS it simply has the tag.
    """
    if core.bare and given is None:
        raise TaggerError(NEEDS_TAGS)
    given = given if core.bare else None
    try:
        if core.runtime == "c":
            engine: Any = core.engine
            job = steps, _AS_COLUMNS, None, False, None, None
            return list(engine.objects(*job, sentences, given, numbers))
        return [
            _in_python(
                core, words, steps, given[at] if given else None, numbers[at] if numbers else None
            )
            for at, words in enumerate(sentences)
        ]
    except ValueError as error:
        raise explained(error, core, steps) from None


def explained(error: ValueError, core: Core, steps: int) -> Exception:
    """Lemmas, features and the chunker are checked when a step first needs them."""
    if not steps & (ADD_ANNOTATIONS | ADD_CHUNKS):
        return error
    return damaged(
        "a name in it is not UTF-8" if isinstance(error, UnicodeError) else str(error), core.path
    )


def annotation_step(core: Core, is_required: bool = False) -> int:
    """ADD_ANNOTATIONS, or 0 if the model has no lemmas and no features."""
    has_some = core.has_part("annotations") and not core.bare
    if is_required and not has_some:
        remedy = "use the model `en`, or train one on CoNLL-U that has them"
        raise TaggerError(f"this model has no lemmas or features; {remedy}", core.path)
    return ADD_ANNOTATIONS * has_some


def chunk_step(core: Core) -> int:
    if core.bare or not core.has_part("chunker"):
        remedy = "use the model `en`, or name a `chunker` in the grammar's settings"
        raise TaggerError(f"this model has no chunker; {remedy}", core.path)
    return ADD_CHUNKS


def annotation_names(core: Core) -> list[str]:
    """Which of lemma, upos or xpos, and feats the model gives beside its tags."""
    return list(columns_after_tags(core, [], [], step)) if (step := annotation_step(core)) else []


def columns_after_tags(
    core: Core, words: Sequence[str], tags: Sequence[str], steps: int
) -> Columns:
    """What further steps give for words that have some of the model's tags."""
    numbers = list(map(core.engine.tag_names.index, tags))
    (columns,) = add_columns(core, [words], TAKE_TAGS | steps, numbers=[numbers])
    del columns["tag"]
    return columns


def _in_python(
    core: Core,
    sentence: Iterable[str],
    steps: int,
    given: list[str] | None,
    numbers: list[int] | None,
) -> Columns:
    from fst_tagger.runtime.engine import as_words

    engine, words = core.engine, as_words(sentence)
    kinds = engine.kinds(words, given, numbers) if steps & ADD_TAGS else []
    best = engine.walk(kinds) if steps & ADD_TAGS else numbers or []
    tags = known = _names(engine, best, given)
    if steps & ADD_TAGS and (tags := engine.after_own_rules(words, kinds, known, numbers)) != known:
        # Later steps see the model's own tag where they would not know the new one.
        names = engine.tag_names
        best = [names.index(x) if x in names else old for x, old in zip(tags, best, strict=True)]
        known = _names(engine, best, None)
    columns: Columns = {"tag": tags}
    for step, add in _LATER_STEPS.items():
        if steps & step:
            columns |= add(core, words, known)
    if steps & ADD_K_BEST:
        both = zip(columns["tag"], engine.added_tags(kinds, best), strict=True)
        columns["k_best"] = [[tag, *_names(engine, added, None)] for tag, added in both]
    return columns


def _names(engine: Engine[Any], tags: list[int], given: list[str] | None) -> list[str]:
    """With tag 0, a bare list leaves the given one."""
    return [engine.tag_names[tag] if tag or not given else given[i] for i, tag in enumerate(tags)]


def _annotations(core: Core, words: list[str], tags: list[str]) -> Columns:
    columns, engine = core.annotator().columns(words, tags), core.engine
    if engine.own_lemmas:
        pairs = zip(map(engine.normal_form, words), tags, strict=True)
        columns["lemma"] = list(map(engine.own_lemmas.get, pairs, columns["lemma"]))
    return columns


def _chunks(core: Core, words: list[str], tags: list[str]) -> Columns:
    chunker = core.chunker()
    return {"chunk": _names(chunker, chunker.walk(chunker.kinds(words, tags)), tags)}


_LATER_STEPS = {ADD_ANNOTATIONS: _annotations, ADD_CHUNKS: _chunks}
