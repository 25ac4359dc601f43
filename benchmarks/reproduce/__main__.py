"""Repeat the papers' experiments, and write the results into the docs: `make reproduce`.

`python -m benchmarks.reproduce kempe elworthy` runs only those parts.
"""

import sys

from benchmarks import pages
from benchmarks.reproduce import (
    brill,
    charniak,
    constraints,
    elworthy,
    kempe,
    later_taggers,
    roche_schabes,
    unsupervised,
)
from recipes import data

# Each part, with the names of the tables that it gives.
PARTS = {
    "roche-schabes": (roche_schabes.comparison, "speeds", "sizes"),
    "brill-closed": (lambda: [brill.closed_vocabulary()], "closed"),
    "brill-open": (brill.open_vocabulary, "unknown", "k-best"),
    "charniak": (lambda: [charniak.report(data.BROWN)], "charniak"),
    "unsupervised": (lambda: [unsupervised.grammars()], "unsupervised"),
    "dictionaries": (lambda: [unsupervised.dictionaries()], "dictionaries"),
    "elworthy": (lambda: [elworthy.patterns()], "elworthy"),
    "kempe": (kempe.comparison, "kempe", "kempe-machine"),
    "constraints": (lambda: [constraints.comparison()], "constraints"),
    "later-taggers": (lambda: [later_taggers.report()], "later-taggers"),
}

if strange := set(sys.argv[1:]) - set(PARTS):
    sys.exit(f"there is no part `{min(strange)}`; choose from {', '.join(PARTS)}")
for part in sys.argv[1:] or PARTS:
    run, *names = PARTS[part]
    for name, text in zip(names, run(), strict=True):
        pages.publish("docs/internals/papers.md", name, text)
