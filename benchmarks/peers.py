"""Other taggers. Each function trains one, and returns what tags a list of sentences fastest."""

import random
import tempfile

import pycrfsuite
from nltk.tag import AffixTagger, BrillTaggerTrainer, DefaultTagger, PerceptronTagger, UnigramTagger
from nltk.tag.brill import brill24

from benchmarks.timing import timed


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


def crfsuite(sentences):
    params = {"c1": 0.05, "c2": 0.1, "max_iterations": 100, "feature.possible_transitions": True}
    trainer = pycrfsuite.Trainer(verbose=False, params=params)
    for sentence in sentences:
        trainer.append(_features([word for word, _ in sentence]), [tag for _, tag in sentence])
    tagger = pycrfsuite.Tagger()
    with tempfile.NamedTemporaryFile() as model:
        trainer.train(model.name)
        tagger.open(model.name)
    return lambda batch: [list(zip(s, tagger.tag(_features(s)), strict=True)) for s in batch]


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
