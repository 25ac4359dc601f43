"""The Tagger that users hold. Importing this must stay cheap: start-up time is a feature."""

from __future__ import annotations

import os
import sys

from fst_tagger.artifact.header import check_header, damaged
from fst_tagger.errors import TaggerError
from fst_tagger.runtime.core import NEEDS_TAGS, Core

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable
    from typing import Any

    from fst_tagger.runtime.engine import Engine
    from fst_tagger.runtime.own_words import OwnWords
    from fst_tagger.runtime.token import Token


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
            raise TypeError(f"expected a str, not {type(text).__name__}; tag() takes tokens")
        if "\ufeff" not in text:
            return self._core.tag_clean_text(text, lines=False)
        from fst_tagger.text.marks import Marks

        marks = Marks()
        sentences = self._core.tag_clean_text(marks.remove(text), lines=False)
        for sentence in sentences:
            for i, token in enumerate(sentence):
                start, end = marks.restore(token.start, token.end)
                sentence[i] = token._replace(text=text[start:end], start=start, end=end)
        return sentences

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
        """The CoNLL-U column that the model's tags belong in: "xpos" or "upos"."""
        return self._core.column

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the `.fst` artifact. An existing file is replaced whole or not at all."""
        from fst_tagger.formats.saving import write_file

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
        if runtime == "c":
            raise TaggerError("the C runtime was not built; install again with a C compiler")
        from fst_tagger.runtime.pure import PureEngine

        return Tagger(PureEngine(image, path), "python", image, path)
    except UnicodeError:
        raise damaged("a name in it is not UTF-8", path) from None
    except ValueError as error:
        from fst_tagger.artifact.image import from_bytes

        from_bytes(image, path, optional=False)  # names an unknown section, as C's message cannot
        raise damaged(str(error), path) from None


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
