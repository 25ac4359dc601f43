"""From a string or a list to Tokens, Words and Spans. csrc/binding/objects.c is the twin."""

from __future__ import annotations

from fst_tagger.errors import TaggerError
from fst_tagger.pipeline import steps
from fst_tagger.runtime.core import NEEDS_TAGS
from fst_tagger.runtime.token import Token
from fst_tagger.runtime.word import Span, Word

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable
    from typing import Any

    from fst_tagger.formats.batch import Columns
    from fst_tagger.runtime.core import Core

_AS_TOKENS, _AS_WORDS, _AS_PHRASES = range(3)
_TYPES = Token, Word, Span


class ObjectMaker:
    """For one model. A call may be for one short line, so all that can be is settled beforehand."""

    def __init__(self, core: Core) -> None:
        engine: Any = core.engine
        self._core = core
        self._run = engine.objects if core.runtime == "c" else self._in_python
        self._word_steps = steps.ADD_TAGS | steps.annotation_step(core)
        self._phrase_steps = 0

    def tokens(self, text: str, lines: bool = False, are_tagged: bool = True) -> list[list[Token]]:
        return self._of_text(text, steps.ADD_TAGS * are_tagged, _AS_TOKENS, lines, None)

    def words(self, text: str) -> list[list[Word]]:
        if self._word_steps == steps.ADD_TAGS:
            steps.annotation_step(self._core, is_required=True)
        return self._of_text(text, self._word_steps, _AS_WORDS, False, None)

    def words_of_tokens(self, tokens: Iterable[str]) -> list[Word]:
        steps.annotation_step(self._core, is_required=True)
        try:
            return list(self._run([tokens], self._word_steps, _AS_WORDS, Word, False, None)[0])
        except ValueError as error:
            raise steps.explained(error, self._core, self._word_steps) from None

    def phrases(self, text: str) -> list[Span]:
        self._phrase_steps = self._phrase_steps or steps.ADD_TAGS | steps.chunk_step(self._core)
        shared = {"text": text, "annotate": self._words_of_phrases}
        return self._of_text(text, self._phrase_steps, _AS_PHRASES, False, shared)

    def _words_of_phrases(self, text: str) -> list[list[Word]]:
        """A model may have a chunker and no lemmas."""
        return self._of_text(text, self._word_steps, _AS_WORDS, False, None)

    def _of_text(self, text: str, wanted: int, shape: int, lines: bool, shared: Any) -> list[Any]:
        if not isinstance(text, str):
            raise TypeError(not_text(text))
        if self._core.bare:
            raise TaggerError(NEEDS_TAGS)
        if "\ufeff" in text:
            return self._of_marked_text(text, wanted, shape, lines, shared)
        try:
            found: list[Any] = self._run(text, wanted, shape, _TYPES[shape], lines, shared)
        except OverflowError:
            raise TaggerError("the text is longer than 1.5 GiB; tag it in parts") from None
        except ValueError as error:
            raise steps.explained(error, self._core, wanted) from None
        return found

    def _of_marked_text(
        self, text: str, wanted: int, shape: int, lines: bool, shared: Any
    ) -> list[Any]:
        """U+FEFF is no part of a word, but a token's text is still a slice of the input."""
        from fst_tagger.text.byte_order_marks import ByteOrderMarks

        marks = ByteOrderMarks()
        found = self._of_text(marks.remove(text), wanted, shape, lines, shared)
        for items in [found] if shape == _AS_PHRASES else found:
            for i, item in enumerate(items):
                start, end = marks.restore(item.start, item.end)
                items[i] = _sharing(
                    item._replace(text=text[start:end], start=start, end=end), shared
                )
        return found

    def _in_python(
        self, source: Any, wanted: int, shape: int, type: Any, lines: bool, shared: Any
    ) -> list[Any]:
        from fst_tagger.formats.iob import chunks_of
        from fst_tagger.runtime.engine import as_words

        if isinstance(source, str):
            places = list(self._core.engine.split(source, lines))
            sentences = [[source[start:end] for start, end in each] for each in places]
        else:
            sentences = list(map(as_words, source))
            places = [[(at, at + 1) for at in range(len(words))] for words in sentences]
        untagged: list[Columns] = [{"tag": [""] * len(words)} for words in sentences]
        tagged = steps.add_columns(self._core, sentences, wanted) if wanted else untagged
        found: list[Any] = []
        for words, offsets, columns in zip(sentences, places, tagged, strict=True):
            if shape == _AS_PHRASES:
                phrases = (x for x in chunks_of(columns["chunk"]) if x.type == "NP")
                spans = ((offsets[x.start][0], offsets[x.stop - 1][1]) for x in phrases)
                found += (_sharing(Span(source[a:b], a, b), shared) for a, b in spans)
            elif shape == _AS_TOKENS:
                found.append(
                    [
                        Token(x, tag, *at)
                        for x, tag, at in zip(words, columns["tag"], offsets, strict=True)
                    ]
                )
            else:
                found.append([self._word(x, offsets[i], columns, i) for i, x in enumerate(words)])
        return found

    def _word(self, text: str, offsets: tuple[int, int], columns: Columns, at: int) -> Word:
        own = self._core.tag_column
        values = {own if x == "tag" else x: each[at] for x, each in columns.items()}
        upos, xpos = (
            None if x != own and values.get(x) == "_" else values.get(x) for x in ("upos", "xpos")
        )
        return Word(text, *offsets, values.get("lemma"), upos, xpos, values.get("feats", "_"))


def _sharing(item: Any, shared: dict[str, Any] | None) -> Any:
    if shared is not None:
        object.__setattr__(item, "__dict__", shared)
    return item


def not_text(value: object) -> str:
    """A table's empty cell is None or NaN, or one of pandas's own two."""
    is_nan = isinstance(value, float) and value != value
    if value is None or is_nan or type(value).__name__ in ("NAType", "NaTType"):
        name = "NaN" if is_nan else repr(value)
        remedy = 'skip such rows, or make them "", as fillna("") does in pandas'
        return f"the text is {name}, a missing value, not a str; {remedy}"
    remedy = "decode it first" if isinstance(value, bytes) else "tag() takes tokens"
    return f"expected a str, not {type(value).__name__}; {remedy}"
