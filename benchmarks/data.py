"""The corpora that benchmarks read. FST_TAGGER_DATA names their folder."""

import os
import re
from functools import cache
from pathlib import Path

from benchmarks.tokenizer import read_documents
from fst_tagger import import_brill
from fst_tagger.formats.read import read_corpus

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


def all_tokens():
    """All of Brown and EWT, one sentence a line."""
    paths = *BROWN_PARTS, *map(ewt, EWT_PARTS)
    return "".join(" ".join(words) + "\n" for path in paths for words in untagged(tagged(path)))


def all_raw_text():
    """The same as it was written. Brown has no raw text, so its punctuation is joined again."""
    brown = "".join(" ".join(words) + "\n" for p in BROWN_PARTS for words in untagged(tagged(p)))
    brown = re.sub(r" (?=[.,;:?!)]|'')|(?<=\() |(?<=``) ", "", brown)
    documents = (each for part in EWT_PARTS for each in read_documents(ewt(part)))
    web = "".join(" ".join(text for text, _ in each) + "\n\n" for each in documents)
    return re.sub("``|''", '"', brown) + web


def brills_wsj_grammar():
    return import_brill(
        BRILL / "CONTEXTUALRULEFILE.WSJ",
        lexicon=BRILL / "LEXICON.BROWN.AND.WSJ",
        lexical=BRILL / "LEXICALRULEFILE.WSJ",
        bigrams=BRILL / "BIGRAMS",
    )
