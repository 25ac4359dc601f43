"""Explain each sentence of a file. This is `fst-tagger explain`."""

from __future__ import annotations

from collections.abc import Iterator

from fst_tagger.errors import TaggerError
from fst_tagger.explanation.explaining import Explanation, trace
from fst_tagger.formats.decoding import display_name, read_lines
from fst_tagger.formats.read import parse_sentences
from fst_tagger.grammar.model import Grammar
from fst_tagger.models.reference_engine import reference_tagger
from fst_tagger.runtime.core import NEEDS_TAGS
from fst_tagger.runtime.streaming import text_sentences
from fst_tagger.runtime.tagger import core_of


def explain_file(
    grammar: Grammar, path: str, *, reads: str, lines: bool, k_best: bool, encoding: str | None
) -> Iterator[list[Explanation]]:
    """The explanations of each sentence in a file of the format `reads`."""
    bare = grammar.lexicon is None
    if bare and reads in ("text", "tokens"):
        raise TaggerError(NEEDS_TAGS)
    if reads == "text":
        sentences = text_sentences(core_of(reference_tagger(grammar)), path, lines, encoding)
    else:
        column = grammar.settings.column if bare else None
        sentences = parse_sentences(read_lines(path, encoding), display_name(path), reads, column)
    for sentence in sentences:
        if sentence.words:
            yield trace(grammar, sentence.words, sentence.tags, k_best)
