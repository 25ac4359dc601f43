"""Score chunkers: one learned from CoNLL-2000, and the bundled one on EWT's noun phrases.

Usage: python -m benchmarks.chunking [conll2000 | english [TAGGER]]
"""

import sys

from benchmarks.pages import publish, table
from fst_tagger import compile_grammar, evaluate, info, load, read_grammar, train, verify
from recipes.data import DATA
from recipes.english_chunker import FOLDER, chunked_ewt

PAGE = "docs/using/chunking.md"
SCORES = "precision", "recall", "f1"


def proved(grammar):
    """The grammar as one machine, and a sentence about that."""
    chunker = compile_grammar(grammar, single=True)
    if not (verdict := verify(grammar, chunker, prove=True)):
        raise SystemExit(str(verdict))
    facts = info(chunker)
    size = f"{facts['states']:,} states and {facts['bytes'] / 1e6:.1f} MB"
    return chunker, f"Its {facts['rules']:,} rules are one machine of {size}, proved equal to them."


def percentages(scores):
    return [f"{100 * scores[key]:.2f}" for key in SCORES]


def conll2000():
    chunker, size = proved(train(DATA / "conll2000" / "train.txt", column="chunk"))
    result = evaluate(DATA / "conll2000" / "test.txt", chunker)
    overall = vars(result) | {"count": sum(row["count"] for row in result.types.values())}
    rows = [
        [type, f"{row['count']:,}", *percentages(row)]
        for type, row in [("All", overall), *result.types.items()]
    ]
    header = "Type", "Chunks", "Precision", "Recall", "F1"
    publish(PAGE, "conll2000", f"{table(header, rows)}\n\n{size}")


def english(tagger="en-ptb"):
    chunker, size = proved(read_grammar(FOLDER))
    inputs = {"Words alone, tagged by `en-ptb`": load(tagger), "The treebank's tags": None}
    rows = []
    for title, each in inputs.items():
        corpus = [sentence.triples() for sentence in chunked_ewt("test", each)]
        rows.append([title, *percentages(vars(evaluate(corpus, chunker)))])
    publish(PAGE, "english", f"{table(['Input', 'Precision', 'Recall', 'F1'], rows)}\n\n{size}")


if __name__ == "__main__":
    parts = {"conll2000": conll2000, "english": english}
    for name in sys.argv[1:2] or parts:
        parts[name](*sys.argv[2:])
