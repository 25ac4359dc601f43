"""Other taggers. Each function trains one, and returns what tags a list of sentences fastest."""

import pickle
import random
from importlib.metadata import version
from inspect import getsource

import pycrfsuite
from nltk.tag import AffixTagger, BrillTaggerTrainer, DefaultTagger, PerceptronTagger, UnigramTagger
from nltk.tag.brill import brill24

from benchmarks.cache import cached
from benchmarks.timing import timed
from fst_tagger.evaluation.baselines.train import train_baseline
from fst_tagger.formats.readers.corpus import read_corpus
from recipes import data


def trained_on_ewt():
    """All of them by name. Those that take minutes to train come from the cache."""
    corpus = data.ewt("train")

    def model(name, library, save, *code):
        causes = corpus, version(library), *map(getsource, code)
        return cached(name, lambda folder: save(folder / "model"), *causes) / "model"

    def pickled(train):
        return lambda path: path.write_bytes(pickle.dumps(train(data.tagged(corpus))))

    brill = model("brill", "nltk", pickled(lambda x: nltk_brill(x)[0]), nltk_brill)
    perceptron = model("perceptron", "nltk", pickled(nltk_perceptron), nltk_perceptron)
    code = _train_crf, _features
    crf = model("crf", "python-crfsuite", lambda path: _train_crf(data.tagged(corpus), path), *code)
    return {
        "NLTK Brill": pickle.loads(brill.read_bytes()),
        "NLTK perceptron": pickle.loads(perceptron.read_bytes()),
        "CRFsuite": _open_crf(crf),
        "Our trigram baseline": _pairing(
            train_baseline("trigram", read_corpus(corpus, "xpos")).tags
        ),
    }


def nltk_brill(sentences):
    """Also returns the seconds that learning the rules took."""
    start = UnigramTagger(sentences, backoff=AffixTagger(sentences, backoff=DefaultTagger("NN")))
    trainer = BrillTaggerTrainer(start, brill24(), deterministic=True)
    tagger, seconds = timed(trainer.train, sentences, max_rules=300)
    return tagger.tag_sents, seconds


def nltk_perceptron(sentences):
    random.seed(0)
    tagger = PerceptronTagger(load=False)
    tagger.train(list(sentences))
    return tagger.tag_sents


def _train_crf(sentences, path):
    params = {"c1": 0.05, "c2": 0.1, "max_iterations": 100, "feature.possible_transitions": True}
    trainer = pycrfsuite.Trainer(verbose=False, params=params)
    for sentence in sentences:
        trainer.append(_features([word for word, _ in sentence]), [tag for _, tag in sentence])
    trainer.train(str(path))


def _open_crf(path):
    tagger = pycrfsuite.Tagger()
    tagger.open(str(path))
    return _pairing(lambda words: tagger.tag(_features(words)))


def _pairing(tags):
    return lambda batch: [list(zip(words, tags(words), strict=True)) for words in batch]


def _features(words):
    lower = ["<s>", *map(str.lower, words), "</s>"]
    return [
        [
            *("bias", "w" + word, "l" + own, "hyphen" if "-" in word else "plain"),
            *("<" + before, ">" + after, "<s" + before[-3:], ">s" + after[-3:]),
            *("1" + own[-1:], "2" + own[-2:], "3" + own[-3:], "4" + own[-4:]),
            *("p" + own[:1], "q" + own[:2], "r" + own[:3]),
            f"c{word.istitle():d}{word.isupper():d}{word.isalpha():d}{word.isdigit():d}",
        ]
        for word, before, own, after in zip(words, lower, lower[1:], lower[2:], strict=False)
    ]


def accuracy(tag_sents, gold):
    answers = tag_sents([[word for word, _ in sentence] for sentence in gold])
    pairs = [pair for each in zip(answers, gold, strict=True) for pair in zip(*each, strict=True)]
    return sum(given == right for given, right in pairs) / len(pairs)
