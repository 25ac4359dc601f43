"""The corpora that recipes and benchmarks read. FST_TAGGER_DATA names their folder."""

import os
from functools import cache
from itertools import accumulate, takewhile
from pathlib import Path

from fst_tagger import import_brill
from fst_tagger.formats.readers.corpus import read_corpus

ROOT = Path(__file__).parent.parent
DATA = Path(os.environ.get("FST_TAGGER_DATA", ROOT.parent / "shared" / "data"))
BRILL = DATA / "brill-1.14"
BROWN = DATA / "brown"
EWT_PARTS = ("train", "dev", "test")
BROWN_PARTS = (BROWN / "train.txt", BROWN / "test.txt")


def ewt(part):
    return DATA / "ewt" / f"en_ewt-ud-{part}.conllu"


@cache
def tagged(path, column="xpos"):
    return [list(zip(each.words, each.tags, strict=True)) for each in read_corpus(path, column)]


def untagged(sentences):
    return [[word for word, _ in sentence] for sentence in sentences]


def token_count(sentences):
    return sum(map(len, sentences))


def first_tokens(sentences, count):
    ends = takewhile(lambda end: end <= count, accumulate(map(len, sentences)))
    return sentences[: len(list(ends))]


def brills_wsj_grammar():
    return import_brill(
        BRILL / "CONTEXTUALRULEFILE.WSJ",
        lexicon=BRILL / "LEXICON.BROWN.AND.WSJ",
        lexical=BRILL / "LEXICALRULEFILE.WSJ",
        bigrams=BRILL / "BIGRAMS",
    )
