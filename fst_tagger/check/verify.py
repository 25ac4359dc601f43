"""Compare an artifact with the reference tagger, on a corpus or on generated sentences."""

from __future__ import annotations

import os
from collections.abc import Iterator
from dataclasses import dataclass

from fst_tagger.check.comparison import Comparison, Difference, Sample
from fst_tagger.check.vocabulary import vocabulary
from fst_tagger.check.witnesses import WitnessMaker
from fst_tagger.compiling import as_grammar
from fst_tagger.corpus.read import read_corpus
from fst_tagger.grammar.model import Grammar
from fst_tagger.models import load
from fst_tagger.progress import Progress, silent
from fst_tagger.runtime.tagger import Tagger


@dataclass(frozen=True)
class Verdict:
    """What `verify` found. Its text is the command's report."""

    difference: Difference | None
    sentences: int
    tokens: int

    @property
    def equal(self) -> bool:
        return self.difference is None

    def __str__(self) -> str:
        if self.difference:
            return f"The artifact differs from the grammar.\n\n{self.difference}"
        return f"No difference in {self.sentences:,} sentences of {self.tokens:,} tokens."


def verify(
    grammar: Grammar | str | os.PathLike[str],
    artifact: Tagger | str | os.PathLike[str],
    *,
    corpus: str | os.PathLike[str] | None = None,
    encoding: str | None = None,
    progress: Progress = silent,
) -> Verdict:
    """Check that an artifact tags as its grammar does."""
    source = as_grammar(grammar)
    tagger = artifact if isinstance(artifact, Tagger) else load(artifact)
    tagger._artifact()
    comparison = Comparison(source, tagger)
    sentences = _generated(comparison) if corpus is None else _read(source, corpus, encoding)
    for sentence in sentences:
        progress(f"verifying: {comparison.sentences:,} sentences")
        if not comparison.agrees(sentence):
            return Verdict(comparison.difference(sentence), comparison.sentences, comparison.tokens)
    return Verdict(None, comparison.sentences, comparison.tokens)


def _read(
    grammar: Grammar, corpus: str | os.PathLike[str], encoding: str | None
) -> Iterator[list[Sample]]:
    column = grammar.settings.column if grammar.lexicon is None else None
    for sentence in read_corpus(corpus, column, encoding):
        given = sentence.tags if column and sentence.tags else [""] * len(sentence.words)
        yield list(map(Sample, sentence.words, given))


def _generated(comparison: Comparison) -> Iterator[list[Sample]]:
    grammar = comparison.grammar
    samples = vocabulary(grammar, [], list(comparison.tagger._engine.tag_names[1:]))
    yield from (samples[start : start + 10] for start in range(0, len(samples), 10))
    maker = WitnessMaker(grammar, {sample: comparison.token(sample) for sample in samples})
    for rule in grammar.rules + grammar.k_best:
        for attempt in range(20):
            if found := maker.witness(rule, attempt / 40):
                yield found[0]
