"""Unsupervised training on the Brown corpus, and how it depends on the dictionary (Brill 1995)."""

import tempfile
from collections import Counter, defaultdict
from pathlib import Path

import numpy as np

from benchmarks.pages import table
from fst_tagger import compile_grammar, evaluate, train
from fst_tagger.grammar.fields import quote
from fst_tagger.grammar.model import Entry, Grammar
from fst_tagger.learn.unsupervised.ambiguous_text import ambiguous_text
from fst_tagger.learn.unsupervised.baum_welch import label_by_hmm
from fst_tagger.learn.unsupervised.inputs import SETTINGS
from fst_tagger.learn.unsupervised.narrowing import label_by_narrowing
from fst_tagger.progress import silent
from recipes import data


def dictionary_of(sentences, cut):
    """Every word, with the tags that have this share of its uses or more, in alphabetical order."""
    counts = defaultdict(Counter)
    for (word, tag), times in Counter(pair for each in sentences for pair in each).items():
        counts[word][tag] = times
    lexicon = {
        word: Entry(tuple(sorted(tag for tag in tags if tags[tag] >= cut * tags.total())))
        for word, tags in counts.items()
    }
    return Grammar(SETTINGS, lexicon=lexicon)


def numbered(sentences, dictionary):
    """The text without its tags, and the number of each token's right tag."""
    text = ambiguous_text(data.untagged(sentences), dictionary)
    numbers = {tag: number for number, tag in enumerate(text.tags)}
    return text, np.array([numbers.get(tag, 0) for each in sentences for _, tag in each])


def grammars():
    """What `train --unsupervised` makes of a fifth of the training text, scored on the test set."""
    corpus, test = map(data.tagged, data.BROWN_PARTS)
    entries = dictionary_of(corpus + test, 0.01).lexicon.items()
    lines = (" ".join(map(quote, (word, *entry.tags))) + "\n" for word, entry in entries)
    text, rows = data.untagged(corpus[::5]), []
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "lexicon.txt")
        path.write_text("".join(lines), encoding="utf-8")
        for method, paper in (("tbl", "95.6%"), ("hmm", "")):
            grammar = train(text, unsupervised=True, lexicon=path, method=method)
            accuracy = evaluate(test, compile_grammar(grammar, single=True)).accuracy
            rows.append((f"`{method}`", paper, f"{accuracy:.2%}", f"{len(grammar.rules):,}"))
    return table(("Method", "Paper", "Ours", "Rules"), rows)


def dictionaries():
    """The labels that each method gives a fifth of the training text, under four dictionaries."""
    corpus, test = map(data.tagged, data.BROWN_PARTS)
    part, rows = corpus[::5], []
    for name, source, cut in (
        ("All of Brown, every tag", corpus + test, 0),
        ("All of Brown, 1% cut", corpus + test, 0.01),
        ("All of Brown, 10% cut", corpus + test, 0.1),
        ("That fifth alone, 10% cut", part, 0.1),
    ):
        text, gold = numbered(part, dictionary_of(source, cut))
        allowed = [text.allowed[word] for word in text.word.tolist()]
        sizes = np.array(list(map(len, allowed)))
        is_listed = np.array([tag in tags for tag, tags in zip(gold, allowed, strict=True)])
        labelled = (label(text, silent) == gold for label in (label_by_narrowing, label_by_hmm))
        shares = sizes == 1, is_listed / sizes, *labelled, is_listed
        rows.append((name, *(f"{each.mean():.1%}" for each in shares)))
    return table(("Dictionary", "One tag", "Random", "`tbl`", "`hmm`", "Ceiling"), rows)
