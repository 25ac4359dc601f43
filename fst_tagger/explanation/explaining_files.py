"""Explain each sentence of a file. This is `fst-tagger explain`."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from fst_tagger.explanation.explaining import Explanation, trace
from fst_tagger.grammar.model import Grammar
from fst_tagger.models.reference_engine import reference_tagger
from fst_tagger.runtime.pretagged import Pretagged
from fst_tagger.runtime.streaming import file_sentences
from fst_tagger.runtime.tagger import core_of


def explain_files(
    grammar: Grammar,
    paths: Sequence[str],
    *,
    reads: str | None,
    lines: bool,
    k_best: bool,
    encoding: str | None,
    words: str | None,
    pretagged: bool,
    keep_hyphens: bool,
) -> Iterator[list[Explanation]]:
    """The explanations of each sentence, which is read as `tag` reads it."""
    core = core_of(reference_tagger(grammar))
    core.customize(None if words is None else core.read_own_words(words), keep_hyphens)
    marks = Pretagged(core) if pretagged else None
    for path in paths:
        for sentence in file_sentences(core, path, reads, lines, encoding, marks):
            tokens, numbers = marks.cut(sentence.words) if marks else (sentence.words, [])
            fixed = [core.engine.tag_names[number] for number in numbers]
            yield trace(grammar, tokens, sentence.tags, k_best, core.own_words, fixed)
