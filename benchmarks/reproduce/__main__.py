"""Repeat the papers' experiments, and write the results into the docs: `make reproduce`."""

from functools import partial

from benchmarks import data, pages
from benchmarks.reproduce import brill, charniak, roche_schabes

publish = partial(pages.publish, "docs/internals/papers.md")
for name, text in zip(("speeds", "sizes"), roche_schabes.comparison(), strict=True):
    publish(name, text)
publish("closed", brill.closed_vocabulary())
for name, text in zip(("unknown", "k-best"), brill.open_vocabulary(), strict=True):
    publish(name, text)
publish("charniak", charniak.report(data.BROWN))
