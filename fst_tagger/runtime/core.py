"""What lies behind a Tagger. Users hold the Tagger, and the rest of the package works with this."""

from __future__ import annotations

from fst_tagger.artifact.header import BARE, COLUMN_FLAGS, damaged, has_part
from fst_tagger.errors import TaggerError

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from fst_tagger.runtime.annotator import Annotator
    from fst_tagger.runtime.engine import Engine
    from fst_tagger.runtime.own_words import OwnWords, WordsSource

NEEDS_TAGS = (
    "a bare rule list has no lexicon, so it can only retag tagged input; "
    "use --input tagged, or retag() in Python"
)


class Core:
    """An open model. `image` is None for a grammar, which the reference tagger runs."""

    def __init__(
        self, engine: Engine[Any], runtime: str, image: bytes | memoryview | None, path: str | None
    ) -> None:
        self.engine, self.runtime, self.image, self.path = engine, runtime, image, path
        self.bare = bool(engine.flags & BARE)
        self.column = next((x for x, flag in COLUMN_FLAGS.items() if engine.flags & flag), "xpos")
        # A chunker reads tags, and its labels go beside them.
        self.is_chunker = self.bare and self.column == "chunk"
        self.tag_column = "xpos" if self.is_chunker else self.column
        self.own_words: OwnWords | None = None
        self.keeps_hyphens = False
        self.name = ""  # a bundled model's, or that of the file or folder that the user named
        self.files = [path] if path else []  # that it was read from
        self.overwrites = False  # whether it replaces CoNLL-U's lemmas and features unasked
        self._annotator: Annotator | None = None
        self._chunker: Engine[Any] | None = None
        self._parts: dict[str, bool] = {}

    def read_own_words(self, source: WordsSource) -> OwnWords:
        from fst_tagger.runtime.own_words import own_words_of

        self.allow_own_words()
        return own_words_of(source, self.engine.tag_names)

    def customize(self, own_words: OwnWords | None, keep_hyphens: bool) -> None:
        """Only before the first tagging."""
        if own_words is not None and own_words.path:
            self.files.append(own_words.path)
        if own_words is not None and own_words.tags:
            self.allow_own_words(own_words.tags)
            self.own_words = own_words
            if own_words.lemmas:
                self._set_lemmas(own_words)
        if keep_hyphens:
            self.engine.keep_hyphens()
            self.keeps_hyphens = True

    def _set_lemmas(self, own: OwnWords) -> None:
        """A warning and no error, since one list may serve several models."""
        if not (self.has_part("annotations") and self.engine.set_lemmas(own.lemmas)):
            from fst_tagger.formats.files.decoding import warn

            word = next(iter(own.lemmas))
            cause = f"this model has no lemmas, so your lemma for `{word:.60}` is not used"
            warn(
                f"{cause}, nor is any other; the model `en` has them", own.path, own.lines.get(word)
            )

    def allow_own_words(self, words: dict[str, str] | None = None) -> None:
        """Raises unless the model can take them. After this, tokens may have fixed tags."""
        if self.bare:
            cause = "a bare rule list has no lexicon, so it takes no own words"
            raise TaggerError(f"{cause}; change the tags of its input instead", self.path)
        try:
            self.engine.set_words(words or {})
        except ValueError as error:
            if self.part("own_kinds") is not None:
                raise damaged(str(error), self.path) from None
            cause = "this artifact has no place for own words"
            remedy = "compile its grammar again with this release, or add them to its lexicon"
            raise TaggerError(f"{cause}; {remedy}", self.path) from None

    def artifact(self) -> bytes:
        if self.image is None:
            raise TaggerError("this is a grammar, not an artifact; run `fst-tagger compile` first")
        return bytes(self.image)

    def part(self, name: str) -> Any:
        """Read and check one part of the artifact. None if it is absent, and for a grammar."""
        from fst_tagger.artifact.image import read_part

        return None if self.image is None else read_part(self.image, name, self.path)

    def annotator(self) -> Annotator:
        """This and `chunker` are for the steps in Python, and are opened when first needed."""
        self._annotator = self._annotator or self.engine.annotator()
        return self._annotator

    def chunker(self) -> Engine[Any]:
        self._chunker = self._chunker or self.engine.chunker()
        return self._chunker

    def has_part(self, name: str) -> bool:
        if name not in self._parts:
            engine: Any = self.engine
            self._parts[name] = has_part(self.image, name) if self.image else engine.has_part(name)
        return self._parts[name]
