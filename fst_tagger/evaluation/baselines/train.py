"""Train a baseline by name. Equation numbers are those of Charniak and others (1993)."""

from __future__ import annotations

from collections.abc import Iterable

from fst_tagger.errors import TaggerError
from fst_tagger.evaluation.baselines.counts import count
from fst_tagger.evaluation.baselines.endings import roots_and_endings
from fst_tagger.evaluation.baselines.maxent import Maxent
from fst_tagger.evaluation.baselines.names import NAMES
from fst_tagger.evaluation.baselines.smoothing import relative_frequencies, smoothed_frequencies
from fst_tagger.evaluation.baselines.suffixes import shapes_and_suffixes
from fst_tagger.evaluation.baselines.tagger import Baseline
from fst_tagger.evaluation.baselines.transitions import (
    NO_CONTEXT,
    bigram_transitions,
    trigram_transitions,
)
from fst_tagger.evaluation.baselines.variable_memory import variable_memory
from fst_tagger.formats.sentence import Sentence


def train_baseline(name: str, sentences: Iterable[Sentence]) -> Baseline | Maxent:
    if name not in NAMES:
        raise TaggerError(f"there is no baseline `{name}`; choose one of {', '.join(NAMES)}")
    sentences = list(sentences)
    counts = count(sentences)
    if name == "maxent":
        return Maxent(sentences, counts)
    plain = relative_frequencies(counts)
    if name == "most-frequent":  # 12
        return Baseline(counts, NO_CONTEXT, plain, divide_by_prior=False)
    if name == "trigram":
        return Baseline(counts, trigram_transitions(counts), plain, shapes_and_suffixes(counts))
    if name == "variable-memory":
        return Baseline(counts, variable_memory(counts), plain, shapes_and_suffixes(counts))
    bigrams = bigram_transitions(counts)
    if name == "bigram-tag-given-word":  # 20
        return Baseline(counts, bigrams, plain, divide_by_prior=False)
    if name == "bigram":  # 19
        return Baseline(counts, bigrams, plain)
    smoothed = smoothed_frequencies(counts.tokens, len(counts.names))
    if name == "bigram-smoothed":  # 19 and 26
        return Baseline(counts, bigrams, smoothed)
    # 36, which the paper too applies to unknown words only.
    return Baseline(counts, bigrams, smoothed, roots_and_endings(counts))
