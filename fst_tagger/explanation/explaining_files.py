"""Explain each sentence of a file. This is `fst-tagger explain`."""

from __future__ import annotations

from collections.abc import Iterator

from fst_tagger.explanation.explaining import Explanation, trace
from fst_tagger.grammar.model import Grammar
from fst_tagger.models.reference_engine import reference_tagger
from fst_tagger.runtime.streaming import file_sentences
from fst_tagger.runtime.tagger import core_of


def explain_file(
    grammar: Grammar,
    path: str,
    *,
    reads: str | None,
    lines: bool,
    k_best: bool,
    encoding: str | None,
) -> Iterator[list[Explanation]]:
    """The explanations of each sentence, which is read as `tag` reads it."""
    for sentence in file_sentences(
        core_of(reference_tagger(grammar)), path, reads, lines, encoding
    ):
        yield trace(grammar, sentence.words, sentence.tags, k_best)
