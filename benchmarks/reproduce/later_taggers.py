"""Schütze and Singer's tagger (1994) and Ratnaparkhi's (1996), on EWT with Penn tags."""

from benchmarks.pages import table
from fst_tagger import evaluate_baseline
from recipes import data


def report():
    rows = []
    for name in ("bigram", "trigram", "variable-memory", "maxent"):
        result = evaluate_baseline(data.ewt("test"), name, data.ewt("train"), column="xpos")
        scores = result.accuracy, result.known_accuracy, result.unknown_accuracy
        rows.append((f"`{name}`", *(f"{each:.2%}" for each in scores)))
    return table(("Baseline", "All words", "Known", "Unknown"), rows)
