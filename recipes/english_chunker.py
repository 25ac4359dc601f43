"""Learn the chunker of `en` from EWT's noun phrases.

Usage: python -m recipes.english_chunker [TAGGER]

It will read a tagger's tags, so it learns from each sentence twice: with the treebank's tags, and
with those of TAGGER, which is en-ptb unless another is named.
"""

from __future__ import annotations

import sys

from fst_tagger import Tagger, load, train, write_grammar
from fst_tagger.formats.readers.chunked import Chunked
from fst_tagger.formats.readers.corpus import read_corpus
from recipes.data import ROOT, ewt
from recipes.noun_phrases import noun_phrases

FOLDER = ROOT / "grammars" / "en-chunks"
_CREDIT = (
    "Learned from UD_English-EWT (commit 15d613d), by Silveira et al. 2014 and the Universal "
    "Dependencies contributors. CC BY-SA 4.0."
)
_LEAST_SCORE = 4  # twice the usual, since each token comes twice


def chunked_ewt(part: str, tagger: Tagger | None = None) -> list[list[tuple[str, str, str]]]:
    """With the tagger's tags, or else the treebank's."""
    sentences = []
    for each in read_corpus(ewt(part), "xpos"):
        tags = tagger.tags(each.words) if tagger else each.tags or []
        sentences.append(Chunked(each.words, tags, noun_phrases(each)).triples())
    return sentences


def main(tagger: str = "en-ptb") -> None:
    corpus = chunked_ewt("train") + chunked_ewt("train", load(tagger))
    grammar = train(corpus, column="chunk", min_score=_LEAST_SCORE, credit=_CREDIT)
    write_grammar(grammar, FOLDER)
    print(f"{FOLDER}: {len(grammar.rules)} rules")


if __name__ == "__main__":
    main(*sys.argv[1:])
