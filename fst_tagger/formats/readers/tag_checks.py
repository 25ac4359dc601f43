"""Watch a corpus's tags as they pass: some may be missing, and they may not be tags at all."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from fst_tagger.errors import TaggerError
from fst_tagger.formats.files.decoding import warn
from fst_tagger.formats.sentence import Sentence

_SAMPLE_TOKENS = 2000


def checked(sentences: Iterable[Sentence], name: str | None, column: str) -> Iterator[Sentence]:
    """The tag `_` becomes the empty string, which training and scoring leave out."""
    words: list[str] = []
    tags: list[str] = []
    tokens = missing = first_line = 0
    remedy = "fill them in"
    for sentence in sentences:
        given = sentence.tags or []
        if tokens < _SAMPLE_TOKENS and name:
            words += sentence.words[:_SAMPLE_TOKENS]
            tags += given[:_SAMPLE_TOKENS]
            if len(words) >= _SAMPLE_TOKENS:
                _check_order(words, tags, name)
        tokens += len(given)
        if "_" in given:
            missing, first_line = missing + given.count("_"), first_line or sentence.line
            if sentence.rows:
                remedy = f"fill them in, or use --column {'xpos' if column == 'upos' else 'upos'}"
            sentence = sentence._replace(tags=["" if tag == "_" else tag for tag in given])
        yield sentence
    if missing and missing == tokens:
        raise TaggerError(f"no word has a tag: all are `_`; {remedy}", name, first_line)
    if 0 < len(words) < _SAMPLE_TOKENS:
        _check_order(words, tags, name)
    if missing:
        cause = f"{missing:,} of {tokens:,} words have the tag `_`"
        warn(f"{cause}, and are left out of training and scoring", name, first_line)


def _check_order(words: list[str], tags: list[str], name: str | None) -> None:
    """A corpus has fewer tags than words, and tags are more often in capitals."""
    capitals = [sum(map(str.isupper, each)) / len(each) for each in (words, tags)]
    is_varied = len(words) >= 100 and len(set(tags)) > max(50, 1.5 * len(set(words)))
    if is_varied or (capitals[0] > 0.6 and capitals[1] < 0.2 and len(set(tags)) >= len(set(words))):
        cause = f"the columns look swapped: `{words[0][:80]}` is read as a word"
        warn(f"{cause}, and `{tags[0][:80]}` as its tag; put the words first", name)
    elif 2 * sum(" " in a and " " in b for a, b in zip(words, tags, strict=False)) > len(words):
        cause = f"`{words[0][:80]}` is read as one word, and `{tags[0][:80]}` as its tag"
        warn(f"{cause}; if each row is a sentence, head the columns `words` and `tags`", name)
    elif len(words) >= 10 and sum(word[:1].isdigit() for word in words) > 0.9 * len(words):
        cause = f"nearly all words are numbers, such as `{words[-1][:80]}`"
        warn(f"{cause}; if that is the wrong column, head the right ones `word` and `tag`", name)
