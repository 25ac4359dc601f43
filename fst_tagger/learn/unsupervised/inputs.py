"""Read the dictionary and the untagged text."""

from __future__ import annotations

import os
import warnings
from collections.abc import Iterable, Iterator
from typing import Any

from fst_tagger.errors import GrammarError, GrammarWarning, TaggerError
from fst_tagger.formats.readers.corpus import stream_corpus
from fst_tagger.formats.readers.tagged import Path
from fst_tagger.grammar.model import Grammar, Settings, in_normal_form
from fst_tagger.grammar.read import add_lexicon
from fst_tagger.learn.characters import CHARACTERS
from fst_tagger.learn.hmm.approximation import check_tag_count
from fst_tagger.limits import MAX_DICTIONARY_WORD_TAGS

SETTINGS = Settings(
    restricted=True, case_fallback=True, borrows_entry=True, unicode=CHARACTERS.version
)


def read_dictionary(path: Path, encoding: str | None) -> Grammar:
    """A grammar that has only a lexicon, whose order of tags means nothing."""
    name = os.fspath(path)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", GrammarWarning)  # Here an empty lexicon is an error.
        dictionary = in_normal_form(add_lexicon(Grammar(SETTINGS), name, encoding))
    if not dictionary.lexicon:
        raise GrammarError("the lexicon is empty; write a word and its tags on each line", name)
    for word, entry in dictionary.lexicon.items():
        if len(entry.tags) > MAX_DICTIONARY_WORD_TAGS:
            cause = f"`{word[:80]}` has more than the limit of {MAX_DICTIONARY_WORD_TAGS} tags"
            remedy = "write the word first and then its tags, or leave the rarest out"
            raise GrammarError(f"{cause}; {remedy}", name, dictionary.lexicon_lines[word])
    check_tag_count({tag for entry in dictionary.lexicon.values() for tag in entry.tags}, name)
    return dictionary


def untagged_sentences(
    corpus: Path | Iterable[Any], encoding: str | None, format: str | None
) -> Iterator[list[str]]:
    """From files of any tokenized format, whose tags are ignored, or from lists of words."""
    is_empty = True
    for item in [corpus] if isinstance(corpus, str | os.PathLike) else corpus:
        if isinstance(item, str | os.PathLike):
            is_empty = False
            yield from (each.words for each in stream_corpus(item, None, encoding, format))
        elif words := list(item):
            if strange := [word for word in words if not isinstance(word, str)]:
                raise TypeError(f"a sentence is a list of words, but one has {strange[0]!r:.80}")
            is_empty = False
            yield words
    if is_empty:
        raise TaggerError("the corpus has no sentences")
