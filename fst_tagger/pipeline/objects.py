"""From a string or a list to lists of Tokens, Words and Spans. binding/objects.c is the twin."""

from __future__ import annotations

from functools import partial
from itertools import groupby

from fst_tagger.errors import TaggerError
from fst_tagger.pipeline import steps
from fst_tagger.runtime.core import NEEDS_TAGS
from fst_tagger.runtime.token import Token
from fst_tagger.runtime.word import Span, Word

TYPE_CHECKING: bool = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterable, Iterator, Sequence
    from typing import Any, TypeVar

    from fst_tagger.formats.batch import Columns
    from fst_tagger.formats.sentence import Sentence
    from fst_tagger.pipeline.search.matcher import Matcher
    from fst_tagger.runtime.core import Core

    _Item = TypeVar("_Item")
else:
    _Item = object

try:
    from fst_tagger.pipeline._native import List as _List
except ImportError:
    _List = object  # type: ignore[assignment, misc]


class ListViews(_List):
    """Gives a list views for notebooks. To a program it is still a list, and it pickles as one."""

    __slots__ = ()

    def __reduce__(self: Any) -> tuple[Any, ...]:
        return list, (), None, iter(self)

    def _repr_pretty_(self, printer: Any, is_cycle: bool) -> None:
        printer.text(self._view(False) or str(self))

    def _repr_html_(self) -> str | None:
        return self._view(True)

    def _view(self, is_html: bool) -> str | None:
        try:
            return self._shown(is_html)
        except (AttributeError, LookupError, TypeError):  # a program has put other things in it
            return None

    def _shown(self, is_html: bool) -> str:
        raise NotImplementedError


class TaggedSentence(ListViews, list[_Item]):
    """A list of one sentence's `Token`s or `Word`s, which a notebook shows with their tags.

    It shows pairs too, as in `TaggedSentence(tagger.tag(words))`.
    """

    __slots__ = ()
    __module__ = "fst_tagger"

    def _shown(self, is_html: bool) -> str:
        from fst_tagger.views.tagged import sentences_as_html, sentences_as_text

        return sentences_as_html([self]) if is_html else sentences_as_text("TaggedSentence", [self])


class TaggedText(ListViews, list[_Item]):
    """A list of sentences, from `tag_text` or `annotate`. A notebook shows its beginning.

    To see another part, wrap a slice, as in `TaggedText(sentences[100:])`.
    """

    __slots__ = ()
    __module__ = "fst_tagger"

    def _shown(self: Any, is_html: bool) -> str:
        from fst_tagger.views.tagged import sentences_as_html, sentences_as_text

        return sentences_as_html(self) if is_html else sentences_as_text("TaggedText", self)


class Phrases(ListViews, list[Span]):
    """A list of `Span`s, from `noun_phrases` or `find`. A notebook marks them in their text."""

    __slots__ = ()
    __module__ = "fst_tagger"
    _noun = "noun phrase"

    def _shown(self, is_html: bool) -> str:
        from fst_tagger.views.tagged import phrases_as_html, phrases_as_text

        return (phrases_as_html if is_html else phrases_as_text)(self, self._noun)


class _Matches(Phrases):
    __slots__ = ()
    _noun = "matching phrase"


_MOST_FINDERS = 256
_AS_TOKENS, _AS_WORDS, _AS_PHRASES = range(3)
# For each of those: the types of an item, a sentence and the result.
_TYPES = (
    (Token, TaggedSentence, TaggedText),
    (Word, TaggedSentence, TaggedText),
    (Span, TaggedSentence, Phrases),
)


class ObjectMaker:
    """The functions of one model, each made when it is first needed.

    They are plain attributes, since a cached_property would add 2% to a call on one short line.
    """

    def __init__(self, core: Core) -> None:
        self._core = core
        self.tokens: Callable[[str], TaggedText[list[Token]]] | None = None
        self.words: Callable[[str], TaggedText[list[Word]]] | None = None
        self.phrases: Callable[[str], Phrases] | None = None
        self._finders: dict[str, Callable[[str], Phrases]] = {}  # by their patterns
        self._word_job: _Job | None = None

    def make_tokens(self) -> Callable[[str], TaggedText[list[Token]]]:
        self.tokens = _Job(self._core, steps.ADD_TAGS, _AS_TOKENS).for_texts()
        return self.tokens

    def make_words(self) -> Callable[[str], TaggedText[list[Word]]]:
        self.words = self._make_word_job().for_texts()
        return self.words

    def make_phrases(self) -> Callable[[str], Phrases]:
        self.phrases = self._phrase_job(steps.chunk_step(self._core)).for_texts()
        return self.phrases

    def finder(self, pattern: str) -> Callable[[str], Phrases]:
        if not isinstance(pattern, str):
            raise TypeError(f"a pattern must be a str, not {type(pattern).__name__}")
        return self._finders.get(pattern) or self._make_finder(pattern)

    def _make_finder(self, pattern: str) -> Callable[[str], Phrases]:
        from fst_tagger.pipeline.search.matcher import Matcher

        matcher = Matcher(pattern, self._core)
        job = self._phrase_job(matcher.steps, matcher)
        if len(self._finders) >= _MOST_FINDERS:
            self._finders.clear()
        finder = self._finders[pattern] = job.for_texts()
        return finder

    def _phrase_job(self, wanted: int, matcher: Matcher | None = None) -> _Job:
        """A phrase has words even if the model has no lemmas."""
        core = self._core
        words = _Job(core, steps.ADD_TAGS | steps.annotation_step(core), _AS_WORDS)
        return _Job(core, steps.ADD_TAGS | wanted, _AS_PHRASES, False, words.of_text, matcher)

    def words_of_tokens(self, tokens: Iterable[str]) -> TaggedSentence[Word]:
        words: TaggedSentence[Word] = (self._word_job or self._make_word_job()).run([tokens])[0]
        return words

    def _make_word_job(self) -> _Job:
        wanted = steps.ADD_TAGS | steps.annotation_step(self._core, is_required=True)
        self._word_job = _Job(self._core, wanted, _AS_WORDS)
        return self._word_job


def split_text(core: Core, text: str, lines: bool) -> list[list[Token]]:
    """The words, with empty tags. Those of one token each have its offsets."""
    return _Job(core, 0, _AS_TOKENS, lines).of_text(text)


def words_of(core: Core, texts: list[str]) -> list[str]:
    """The words that files show for tokens of raw text: no U+FEFF, and single spaces in a term."""
    if "\ufeff" in "".join(texts):
        texts = [text.replace("\ufeff", "") for text in texts]
    if not core.own_words and not core.has_part("splitter"):
        return texts
    from fst_tagger.text.terms import joined

    return list(map(joined, texts))


def spelled_words(words: Sequence[Token | Word]) -> set[int]:
    """Which words of a sentence share their token with another, and so are no slice of the text."""
    later = [at for at in range(1, len(words)) if words[at].start == words[at - 1].start]
    return {*later, *(at - 1 for at in later)}


def sentence_of(core: Core, text: str, words: list[Token]) -> Sentence:
    """For the writers, from a sentence of `split_text`."""
    from fst_tagger.formats.sentence import Sentence

    offsets = [(word.start, word.end) for word in words]
    tokens = words_of(core, [text[a:b] for a, b in offsets]) if core.has_part("splitter") else None
    return Sentence(words_of(core, [word.text for word in words]), offsets=offsets, tokens=tokens)


class _Job:
    """With a `matcher`, the phrases are its matches, and not noun phrases."""

    def __init__(
        self,
        core: Core,
        wanted: int,
        shape: int,
        lines: bool = False,
        annotate: Any = None,
        matcher: Matcher | None = None,
    ) -> None:
        self._core, self._steps, self._shape = core, wanted, shape
        self._lines, self._annotate, self._matcher = lines, annotate, matcher
        self._types = (Span, TaggedSentence, _Matches) if matcher else _TYPES[shape]

    def for_texts(self) -> Callable[[str], Any]:
        """A call may be for one short line, so C is called directly, and calls back if need be."""
        self.of_text("")  # raises whatever is the model's fault
        return self._in_c(self.of_text) if self._core.runtime == "c" else self.of_text

    def of_text(self, text: str) -> list[Any]:
        if not isinstance(text, str):
            raise TypeError(not_text(text))
        if self._core.bare:
            raise TaggerError(NEEDS_TAGS)
        return self._of_marked_text(text) if "\ufeff" in text else self.run(text)

    def run(self, source: Any) -> list[Any]:
        try:
            return (self._in_c(None) if self._core.runtime == "c" else self._in_python)(source)
        except OverflowError:
            raise TaggerError("the text is longer than 1.5 GiB; tag it in parts") from None
        except ValueError as error:
            raise steps.explained(error, self._core, self._steps) from None

    def _of_marked_text(self, text: str) -> list[Any]:
        """U+FEFF is no part of a word, but a token's text is still a slice of the input."""
        from fst_tagger.text.byte_order_marks import ByteOrderMarks

        marks, shared = ByteOrderMarks(), self._shared(text)
        found = self.run(marks.remove(text))
        for items in [found] if self._shape == _AS_PHRASES else found:
            spelled = () if self._shape == _AS_PHRASES else spelled_words(items)
            for i, item in enumerate(items):
                start, end = marks.restore(item.start, item.end)
                spelling = item.text if i in spelled else text[start:end]
                restored = item._replace(text=spelling, start=start, end=end)
                items[i] = _sharing(restored, shared)
        return found

    def _shared(self, text: str) -> dict[str, Any] | None:
        return self._annotate and {"text": text, "annotate": self._annotate}

    def _in_c(self, with_care: Callable[[Any], list[Any]] | None) -> Callable[[Any], list[Any]]:
        engine: Any = self._core.engine
        job = self._steps, self._shape, self._types, self._lines, self._annotate
        if matcher := self._matcher:
            return lambda text: engine.objects(*job, with_care, text, matcher.program)
        return partial(engine.objects, *job, with_care)

    def _in_python(self, source: Any) -> list[Any]:
        from fst_tagger.runtime.engine import as_words
        from fst_tagger.text.terms import joined

        if isinstance(source, str):
            split = list(self._core.engine.split(source, self._lines))
            places = [[(a, b) for a, b, words in each for _ in words or "1"] for each in split]
            texts = [[x for a, b, words in each for x in words or [source[a:b]]] for each in split]
            sentences = [list(map(joined, each)) for each in texts]
        else:
            texts = sentences = list(map(as_words, source))
            places = [[(at, at + 1) for at in range(len(words))] for words in sentences]
        untagged: list[Columns] = [{"tag": [""] * len(words)} for words in sentences]
        tagged = steps.add_columns(self._core, sentences, self._steps) if self._steps else untagged
        found: list[Any] = self._types[-1]()
        shared = self._shared(source)
        for words, plain, offsets, columns in zip(texts, sentences, places, tagged, strict=True):
            if self._shape == _AS_PHRASES:
                phrases = self._phrases(plain, columns)
                spans = ((offsets[first][0], offsets[stop - 1][1]) for first, stop in phrases)
                found += (_sharing(Span(source[a:b], a, b), shared) for a, b in spans)
            elif self._shape == _AS_TOKENS:
                rows = zip(words, columns["tag"], offsets, strict=True)
                tokens = [Token(word, tag, *at) for word, tag, at in rows]
                found.append(TaggedSentence(_whole(tokens, source) if self._steps else tokens))
            else:
                made = (self._word(x, offsets[i], columns, i) for i, x in enumerate(words))
                found.append(TaggedSentence(made))
        return found

    def _phrases(self, words: list[str], columns: Columns) -> Iterable[tuple[int, int]]:
        from fst_tagger.formats.iob import chunks_of

        if self._matcher:
            return self._matcher.matches(words, columns)
        return ((x.start, x.stop) for x in chunks_of(columns["chunk"]) if x.type == "NP")

    def _word(self, text: str, offsets: tuple[int, int], columns: Columns, at: int) -> Word:
        own = self._core.tag_column
        values = {own if x == "tag" else x: each[at] for x, each in columns.items()}
        upos, xpos = (
            None if x != own and values.get(x) == "_" else values.get(x) for x in ("upos", "xpos")
        )
        return Word(text, *offsets, values.get("lemma"), upos, xpos, values.get("feats", "_"))


def _whole(words: list[Token], text: str) -> Iterator[Token]:
    """Each token once, with its words' tags joined by `+`."""
    for (start, end), group in groupby(words, lambda word: (word.start, word.end)):
        yield Token(text[start:end], "+".join([word.tag for word in group]), start, end)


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
