"""The Tagger that users hold. Importing this must stay cheap: start-up time is a feature."""

from __future__ import annotations

import os
import sys

from fst_tagger.artifact.header import check_header, damaged
from fst_tagger.errors import TaggerError
from fst_tagger.pipeline import steps
from fst_tagger.runtime.core import NEEDS_TAGS, Core

TYPE_CHECKING: bool = False
if TYPE_CHECKING:
    from collections.abc import Iterable, Mapping
    from typing import Any

    from fst_tagger.formats.files.decoding import Source
    from fst_tagger.pipeline.objects import ObjectMaker, Phrases, TaggedSentence, TaggedText
    from fst_tagger.runtime.engine import Engine
    from fst_tagger.runtime.own_words import WordsSource
    from fst_tagger.runtime.token import Token
    from fst_tagger.runtime.word import Word


class Tagger:
    """Tags sentences. Get one from `fst_tagger.load` or `fst_tagger.compile_grammar`.

    It is safe to share between threads, and it pickles with its whole model.

    >>> tagger = fst_tagger.load("en")
    >>> tagger.tag(["It", "works"])
    [('It', 'PRP'), ('works', 'VBZ')]
    """

    def __init__(
        self,
        engine: Engine[Any],
        runtime: str,
        image: bytes | memoryview | None = None,
        path: str | None = None,
    ) -> None:
        self._core = Core(engine, runtime, image, path)
        self._engine = engine
        self._maker: ObjectMaker | None = None

    def tags(self, words: Iterable[str], /) -> list[str]:
        """The tags of one sentence's tokens.

        >>> fst_tagger.load().tags(["It", "works"])
        ['PRP', 'VBZ']
        """
        try:
            return self._engine.tags(words)
        except ValueError:
            self._refuse_if_bare()
            raise

    def tag(self, words: Iterable[str], /) -> list[tuple[str, str]]:
        """One sentence's tokens, each paired with its tag.

        >>> fst_tagger.load().tag(["It", "works"])
        [('It', 'PRP'), ('works', 'VBZ')]
        """
        try:
            return self._engine.tag(words)
        except ValueError:
            self._refuse_if_bare()
            raise

    def tag_sents(self, sentences: Iterable[Iterable[str]], /) -> list[list[tuple[str, str]]]:
        """What `tag` returns, for each sentence.

        >>> fst_tagger.load().tag_sents([["It", "works"], ["Yes"]])
        [[('It', 'PRP'), ('works', 'VBZ')], [('Yes', 'UH')]]
        """
        self._refuse_if_bare()
        return self._engine.tag_sents(sentences)

    def _refuse_if_bare(self) -> None:
        if self._core.bare:
            raise TaggerError(NEEDS_TAGS) from None

    def tag_text(self, text: str, /) -> TaggedText[list[Token]]:
        """Split raw text into sentences of tokens, and tag them.

        >>> fst_tagger.load().tag_text("It works. We won.")[1][0]
        Token(text='We', tag='PRP', start=10, end=12)
        """
        maker = self._maker or self._new_maker()
        return (maker.tokens or maker.make_tokens())(text)

    def annotate(self, text: str, /) -> TaggedText[list[Word]]:
        """Split raw text into sentences of words, with their lemmas, tags and features.

        >>> [word.lemma for word in fst_tagger.load("en").annotate("She has dogs")[0]]
        ['she', 'have', 'dog']
        """
        maker = self._maker or self._new_maker()
        return (maker.words or maker.make_words())(text)

    def annotate_tokens(self, words: Iterable[str], /) -> TaggedSentence[Word]:
        """The same for one sentence's tokens. `start` and `end` then count tokens.

        >>> fst_tagger.load("en").annotate_tokens(["two", "dogs"])[1].feats
        'Number=Plur'
        """
        return (self._maker or self._new_maker()).words_of_tokens(words)

    def noun_phrases(self, text: str, /) -> Phrases:
        """The base noun phrases of raw text, in order. None holds another.

        >>> [phrase.text for phrase in fst_tagger.load("en").noun_phrases("She has a dog.")]
        ['She', 'a dog']
        """
        maker = self._maker or self._new_maker()
        return (maker.phrases or maker.make_phrases())(text)

    def find(self, pattern: str, text: str) -> Phrases:
        """The matches of a pattern in raw text, as for `fst-tagger find`. None overlaps another.

        >>> [span.text for span in fst_tagger.load("en").find("ADJ* NOUN+", "I like old dog toys")]
        ['old dog toys']
        """
        maker = self._maker or self._new_maker()
        return maker.finder(pattern)(text)

    def _new_maker(self) -> ObjectMaker:
        """Its imports would slow the start of a program that only tags tokens."""
        from fst_tagger.pipeline.objects import ObjectMaker

        self._maker = ObjectMaker(self._core)
        return self._maker

    def table(self, texts: Any, *, chunks: bool = False, threads: int | None = None) -> Any:
        """A `pyarrow.Table` with a row for each token of the texts. It needs the `table` extra.

        `texts` is a list, a column of pandas or Polars, or an Arrow array. The columns are `row`,
        `sentence`, `start`, `end`, `text` and `tag`; then `lemma`, `upos` and `feats` if the model
        has them; then `chunk`, if asked for. With `threads=None`, many texts get all cores.

        >>> fst_tagger.load().table(["It works", "Yes"])["tag"].to_pylist()
        ['PRP', 'VBZ', 'UH']
        """
        from fst_tagger.extras import needing_extras

        with needing_extras("table()"):
            from fst_tagger.pipeline.tables import token_table
        return token_table(self._core, texts, chunks, threads)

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
        words: Mapping[str, str | tuple[str, str]] | str | os.PathLike[str] | None = None,
        pretagged: bool = False,
        keep_hyphens: bool = False,
        chunks: bool = False,
        threads: int | None = 1,
        encoding: str | None = None,
        quoting: str | None = None,
        overwrite: bool = False,
        verbatim: bool = False,
        keep_going: bool = False,
    ) -> None:
        """Do what `fst-tagger tag` does, with its options and at its speed.

        `source` and `target` are paths or open files. A target's path is replaced whole or not at
        all. For this call, `words` are added to any that the tagger was loaded with.

        >>> fst_tagger.load("en").tag_file("notes.txt", "notes.conllu", output="conllu")
        """
        from fst_tagger.pipeline.files import tag_file

        tag_file(
            self._core if words is None and not keep_hyphens else self._again(words, keep_hyphens),
            source,
            target,
            input=input,
            output=output,
            field=field,
            lines=lines,
            k_best=k_best,
            threads=threads,
            encoding=encoding,
            pretagged=pretagged,
            chunks=chunks,
            quoting=quoting,
            overwrite=overwrite,
            verbatim=verbatim,
            keep_going=keep_going,
        )

    def _again(self, words: WordsSource | None, keep_hyphens: bool) -> Core:
        """The same model with other options. An engine takes those only before it has tagged."""
        from copy import copy

        old = self._core
        if old.image is None:
            core = Core(copy(old.engine), old.runtime, None, old.path)
        else:
            core = core_of(open_image(old.image, old.path, old.runtime))
        core.files, core.overwrites = list(old.files), old.overwrites
        own_words = old.own_words if words is None else core.read_own_words(words)
        if own_words and old.own_words:
            own_words.put_after(old.own_words)
        core.customize(own_words, keep_hyphens or old.keeps_hyphens)
        return core

    def retag(self, pairs: Iterable[tuple[str, str]], /) -> list[tuple[str, str]]:
        """Tag pairs of a word and a tag. A bare rule list starts from those tags.

        >>> fst_tagger.load("my.rules").retag([("to", "TO"), ("book", "NN")])
        [('to', 'TO'), ('book', 'VB')]
        """
        pairs = list(pairs)
        if any(isinstance(pair, str) for pair in pairs):
            raise TypeError("expected pairs of a word and a tag, not strings")
        words = [word for word, _ in pairs]
        given = [tag for _, tag in pairs]
        (columns,) = steps.add_columns(self._core, [words], steps.ADD_TAGS, [given])
        return list(zip(words, columns["tag"], strict=True))

    def k_best(
        self, words: Iterable[str], /, given: Iterable[str] | None = None
    ) -> list[list[str]]:
        """Each token's best tag, then those that k-best rules add. A bare list needs `given`.

        >>> [choices[0] for choices in fst_tagger.load().k_best(["It", "works"])]
        ['PRP', 'VBZ']
        """
        tags = None if given is None else [list(given)]
        (columns,) = steps.add_columns(self._core, [words], steps.ADD_TAGS | steps.ADD_K_BEST, tags)
        return columns["k_best"]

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

        described = describe_tags(self._core.engine.all_tag_names[1:])
        return {tag: each["meaning"] for tag, each in described.items()}

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the `.fst` artifact. An existing file is replaced whole or not at all.

        >>> fst_tagger.load("en-small").save("small.fst")
        """
        from fst_tagger.formats.files.saving import protecting, write_file

        if self._core.own_words:
            remedy = "save a tagger that was loaded without them, or pickle this one"
            raise TaggerError(f"an artifact cannot hold own words; {remedy}", path)
        with protecting(x for x in self._core.files if x != self._core.path):
            write_file(path, self._core.artifact())

    def __reduce__(self) -> tuple[Any, ...]:
        core = self._core
        state = core.own_words, core.keeps_hyphens, core.overwrites, core.name
        if core.image is None:
            return Tagger, (core.engine, core.runtime), state
        return open_image, (core.artifact(),), state

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        self._core.customize(*state[:2])
        self._core.overwrites = any(state[2:3])  # earlier releases pickled fewer items
        self._core.name = "".join(state[3:4])

    def __repr__(self) -> str:
        core = self._core
        name = f" {core.name!r}" if core.name else ""
        own = f", own words: {len(core.own_words.tags):,}" if core.own_words else ""
        tags = len(core.engine.all_tag_names) - 1
        return f"<Tagger{name} of {tags} tags, {core.runtime} runtime{own}>"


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


def open_engine(
    image: bytes, words: dict[str, str] | None = None, keep_hyphens: bool = False
) -> Engine[Any]:
    """For earlier releases' pickles of `tagger.tags`, which was a method of the C engine."""
    engine = core_of(open_image(image)).engine
    if words is not None:
        engine.set_words(words)
    if keep_hyphens:
        engine.keep_hyphens()
    return engine


def _native_engine(image: bytes | memoryview) -> Engine[int] | None:
    try:
        from fst_tagger.pipeline._native import Engine as NativeEngine
    except ImportError:
        return None
    return NativeEngine(image) if sys.byteorder == "little" else None
