"""The Tagger that users hold. Importing this must stay cheap: start-up time is a feature."""

from __future__ import annotations

import os
import sys

from fst_tagger.artifact.header import check_header, damaged
from fst_tagger.errors import TaggerError
from fst_tagger.runtime.core import NEEDS_TAGS, Core

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable, Mapping
    from typing import Any

    from fst_tagger.formats.files.decoding import Source
    from fst_tagger.runtime.engine import Engine
    from fst_tagger.runtime.own_words import OwnWords
    from fst_tagger.runtime.token import Token
    from fst_tagger.runtime.word import Span, Word


class Tagger:
    """Tags sentences. Get one from `fst_tagger.load` or `fst_tagger.compile_grammar`.

    It is safe to share between threads, and it pickles with its whole model.
    """

    def __init__(
        self,
        engine: Engine[Any],
        runtime: str,
        image: bytes | memoryview | None = None,
        path: str | None = None,
    ) -> None:
        self._core = Core(engine, runtime, image, path)
        if not self._core.bare:
            # A sentence takes less time to tag than a Python method takes to call.
            vars(self).update(tags=engine.tags, tag=engine.tag, tag_sents=engine.tag_sents)

    def tags(self, words: Iterable[str], /) -> list[str]:
        """The tags of one sentence's tokens."""
        raise TaggerError(NEEDS_TAGS)

    def tag(self, words: Iterable[str], /) -> list[tuple[str, str]]:
        """One sentence's tokens, each paired with its tag."""
        raise TaggerError(NEEDS_TAGS)

    def tag_sents(self, sentences: Iterable[Iterable[str]], /) -> list[list[tuple[str, str]]]:
        """What `tag` returns, for each sentence."""
        raise TaggerError(NEEDS_TAGS)

    def tag_text(self, text: str, /) -> list[list[Token]]:
        """Split raw English text into sentences of tokens, and tag them."""
        if not isinstance(text, str):
            raise TypeError(_not_text(text))
        if "\ufeff" not in text:
            return self._core.tag_clean_text(text, lines=False)
        from fst_tagger.text.byte_order_marks import ByteOrderMarks

        marks = ByteOrderMarks()
        sentences = self._core.tag_clean_text(marks.remove(text), lines=False)
        for sentence in sentences:
            for i, token in enumerate(sentence):
                start, end = marks.restore(token.start, token.end)
                sentence[i] = token._replace(text=text[start:end], start=start, end=end)
        return sentences

    def annotate(self, text: str, /) -> list[list[Word]]:
        """Split raw English text into sentences of words, with their lemmas, tags and features."""
        from fst_tagger.runtime import annotating

        return annotating.annotated(self._core, self.tag_text(text))

    def noun_phrases(self, text: str, /) -> list[Span]:
        """The base noun phrases of raw English text, in order. None holds another."""
        from fst_tagger.runtime import annotating

        return annotating.noun_phrases(open_chunker(self._core), text, self.tag_text(text))

    def tag_file(
        self,
        source: Source | list[Source],
        target: Source,
        *,
        input: str | None = None,
        output: str | None = None,
        field: str | None = None,
        lines: bool = False,
        k_best: bool = False,
        words: Mapping[str, str] | str | os.PathLike[str] | None = None,
        pretagged: bool = False,
        keep_hyphens: bool = False,
        chunks: bool = False,
        threads: int = 1,
        encoding: str | None = None,
    ) -> None:
        """Do what `fst-tagger tag` does, with its options and at its speed.

        `source` and `target` are paths or open files. A target's path is replaced whole or not at
        all. For this call, `words` are added to any that the tagger was loaded with.
        """
        from fst_tagger.runtime.streaming import tag_file

        tag_file(
            self._core if words is None and not keep_hyphens else self._again(words, keep_hyphens),
            source,
            target,
            reads=input,
            writes=output,
            field=field,
            lines=lines,
            k_best=k_best,
            threads=threads,
            encoding=encoding,
            pretagged=pretagged,
            chunker=open_chunker(self._core) if chunks else None,
        )

    def _again(
        self, words: Mapping[str, str] | str | os.PathLike[str] | None, keep_hyphens: bool
    ) -> Core:
        """The same model with other options. An engine takes those only before it has tagged."""
        from copy import copy

        old = self._core
        if old.image is None:
            core = Core(copy(old.engine), old.runtime, None, old.path)
        else:
            core = core_of(open_image(old.image, old.path, old.runtime))
        own_words = old.own_words if words is None else core.read_own_words(words)
        if own_words and old.own_words:
            own_words.tags = old.own_words.tags | own_words.tags
        core.customize(own_words, keep_hyphens or old.keeps_hyphens)
        return core

    def retag(self, pairs: Iterable[tuple[str, str]], /) -> list[tuple[str, str]]:
        """Tag pairs of a word and a tag. A bare rule list starts from those tags."""
        pairs = list(pairs)
        if any(isinstance(pair, str) for pair in pairs):
            raise TypeError("expected pairs of a word and a tag, not strings")
        words = [word for word, _ in pairs]
        choices = self._core.choices(words, [tag for _, tag in pairs], k_best=False)
        return [(word, tags[0]) for word, tags in zip(words, choices, strict=True)]

    def k_best(
        self, words: Iterable[str], /, given: Iterable[str] | None = None
    ) -> list[list[str]]:
        """Each token's best tag, then those that k-best rules add. A bare list needs `given`."""
        return self._core.choices(words, None if given is None else list(given), k_best=True)

    @property
    def runtime(self) -> str:
        """What does the work: "c", "python", or "reference" for a grammar that is not compiled."""
        return self._core.runtime

    @property
    def column(self) -> str:
        """The column that the model's tags belong in: "xpos", "upos" or "chunk"."""
        return self._core.column

    @property
    def tagset(self) -> dict[str, str | None]:
        """Each of the model's tags, with its meaning if they are Penn's or UPOS, else None."""
        from fst_tagger.runtime.tagsets import describe_tags

        described = describe_tags(self._core.engine.tag_names[1:])
        return {tag: each["meaning"] for tag, each in described.items()}

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the `.fst` artifact. An existing file is replaced whole or not at all."""
        from fst_tagger.formats.files.saving import write_file

        if self._core.own_words:
            remedy = "save a tagger that was loaded without them, or pickle this one"
            raise TaggerError(f"an artifact cannot hold own words; {remedy}", path)
        write_file(path, self._core.artifact())

    def __reduce__(self) -> tuple[Any, ...]:
        core = self._core
        state = core.own_words, core.keeps_hyphens
        if core.image is None:
            return Tagger, (core.engine, core.runtime), state
        return open_image, (core.artifact(),), state

    def __setstate__(self, state: tuple[OwnWords | None, bool]) -> None:
        self._core.customize(*state)

    def __repr__(self) -> str:
        return (
            f"<Tagger of {len(self._core.engine.tag_names) - 1} tags, {self._core.runtime} runtime>"
        )


def _not_text(value: object) -> str:
    """A table's empty cell is None or NaN, or one of pandas's own two."""
    is_nan = isinstance(value, float) and value != value
    if value is None or is_nan or type(value).__name__ in ("NAType", "NaTType"):
        name = "NaN" if is_nan else repr(value)
        remedy = 'skip such rows, or make them "", as fillna("") does in pandas'
        return f"the text is {name}, a missing value, not a str; {remedy}"
    remedy = "decode it first" if isinstance(value, bytes) else "tag() takes tokens"
    return f"expected a str, not {type(value).__name__}; {remedy}"


def core_of(tagger: Tagger) -> Core:
    """The way in for the rest of the package, which keeps a Tagger's own names few."""
    return tagger._core


def open_image(
    image: bytes | memoryview, path: str | None = None, runtime: str | None = None
) -> Tagger:
    """`runtime` is "c" or "python". The default is FST_TAGGER_RUNTIME, else the fastest here."""
    check_header(image, path)
    runtime = runtime or os.environ.get("FST_TAGGER_RUNTIME")
    if runtime not in (None, "", "c", "python"):
        raise TaggerError(f"there is no runtime `{runtime}`; choose c or python")
    try:
        if runtime != "python" and (engine := _native_engine(image)):
            return Tagger(engine, "c", image, path)
        if runtime != "python":
            from fst_tagger.extras import do_without_c_runtime

            do_without_c_runtime(is_required=runtime == "c")
        from fst_tagger.runtime.pure import PureEngine

        return Tagger(PureEngine(image, path), "python", image, path)
    except UnicodeError:
        raise damaged("a name in it is not UTF-8", path) from None
    except ValueError as error:
        from fst_tagger.artifact.image import from_bytes

        from_bytes(image, path, optional=False)  # names an unknown section, as C's message cannot
        raise damaged(str(error), path) from None


def open_chunker(core: Core) -> Core:
    """The model within a model that labels its tagged words."""
    if core.chunker is None:
        if not core.has_part("chunker"):
            remedy = "use the model `en`, or name a `chunker` in the grammar's settings"
            raise TaggerError(f"this model has no chunker; {remedy}", core.path)
        if core.image is None:
            engine: Any = core.engine
            core.chunker = Core(engine.chunker(), core.runtime, None, core.path)
        else:
            image = bytes(core.part("chunker").artifact)
            core.chunker = core_of(open_image(image, core.path, core.runtime))
    return core.chunker


def open_engine(
    image: bytes, words: dict[str, str] | None = None, keep_hyphens: bool = False
) -> Engine[Any]:
    """Unpickles the C engine, also where the C runtime was not built."""
    engine = core_of(open_image(image)).engine
    if words is not None:
        engine.set_words(words)
    if keep_hyphens:
        engine.keep_hyphens()
    return engine


def _native_engine(image: bytes | memoryview) -> Engine[int] | None:
    try:
        from fst_tagger.runtime import _native
    except ImportError:
        return None
    return _native.Engine(image) if sys.byteorder == "little" else None
