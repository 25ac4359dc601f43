"""Lemmas and features: their accuracy by UD's scorer, and their speed beside simplemma's.

Usage: python -m benchmarks.annotating
"""

import tempfile
from collections import deque
from functools import partial
from pathlib import Path

import simplemma
from udtools import udeval

from benchmarks import inflections
from benchmarks.pages import publish, table
from benchmarks.timing import race
from fst_tagger import compile_grammar, load, train
from fst_tagger.formats.readers.conllu import column_of
from fst_tagger.formats.readers.corpus import read_corpus
from recipes import data

PAGE = "docs/using/lemmas-and-chunks.md"
METRICS = "Lemmas", "UFeats", "UPOS", "XPOS"


def ud_scores(tagger, path, metrics=METRICS):
    with tempfile.TemporaryDirectory() as folder:
        tagger.tag_file(path, tagged := Path(folder, "tagged.conllu"), overwrite=True)
        scores = udeval.evaluate(*(udeval.load_conllu_file(str(x)) for x in (path, tagged)))
    return [f"{100 * scores[name].f1:.2f}" if name in metrics else "" for name in METRICS]


def simplemma_score(path):
    right = [
        lemma in ("_", simplemma.lemmatize(word, "en"))
        for each in read_corpus(path, "xpos")
        for word, lemma in zip(each.words, column_of(each, "LEMMA"), strict=True)
    ]
    return f"{100 * sum(right) / len(right):.2f}"


def accuracy():
    vietnamese = str(data.DATA / "vietnamese" / "vi_vtb-ud-{}.conllu").format
    trained = compile_grammar(train(vietnamese("train")))
    rows = [
        ["`en`, on EWT", *ud_scores(load("en"), data.ewt("test"))],
        ["simplemma, on EWT", simplemma_score(data.ewt("test")), "", "", ""],
        ["`train`, on Vietnamese", *ud_scores(trained, vietnamese("test"), ("Lemmas", "UPOS"))],
    ]
    return table(["Percent right", *METRICS], rows)


def speed():
    """A paragraph at a time, as a program would. Both sides have seen the text before."""
    en = load("en")
    lines = (x for part in data.EWT_PARTS for x in data.ewt(part).read_text("utf-8").splitlines())
    texts = [line.removeprefix("# text = ") for line in lines if line.startswith("# text = ")]
    texts = ["\n\n".join(texts[i : i + 5]) for i in range(0, len(texts), 5)]
    words = [token.text for text in texts for each in en.tag_text(text) for token in each]
    jobs = {
        f"`{method.__name__}`": lambda method=method: deque(map(method, texts), 0)
        for method in (en.tag_text, en.annotate, en.noun_phrases)
    }
    jobs["simplemma"] = lambda: deque(map(partial(simplemma.lemmatize, lang="en"), words), 0)
    rows = [[name, f"{len(words) / seconds / 1e6:.2f}"] for name, seconds in race(jobs, 7).items()]
    return table(["Speed", "Million tokens a second"], rows)


def tables():
    words = inflections.cases()
    inflected = inflections.scores(words, inflections.mistakes(words))
    return f"{accuracy()}\n\n{inflected}\n\n{speed()}"


if __name__ == "__main__":
    publish(PAGE, "annotating", tables())
