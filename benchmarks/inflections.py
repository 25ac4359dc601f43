"""Lemmas of inflected words, given their tags, on a list that owes nothing to `en`'s sources.

The words and tags are the Brown corpus's, and the lemmas are those of simplemma's dictionary.
That knows no tags, so its lemma counts only if Brown has it as a word of the same class.

Usage: python -m benchmarks.inflections, which also prints the wrong ones
"""

import simplemma

from benchmarks.pages import table
from fst_tagger import read_grammar
from fst_tagger.reference_morphology import lemma
from recipes import data

# For each of Brown's tags, Penn's and that of its lemma.
TAGS = {
    "NNS": ("NNS", "NN"),
    "JJR": ("JJR", "JJ"),
    "JJT": ("JJS", "JJ"),
    **{tag: (tag, "VB") for tag in ("VBD", "VBG", "VBN", "VBZ")},
}


def cases():
    """The lemma of each word and Penn tag."""
    pairs = {pair for part in data.BROWN_PARTS for each in data.tagged(part) for pair in each}
    found = {}
    for word, tag in sorted(pairs):
        if tag in TAGS and word.isalpha() and word.islower() and simplemma.is_known(word, "en"):
            penn, of_lemma = TAGS[tag]
            if (stem := simplemma.lemmatize(word, "en")) != word and (stem, of_lemma) in pairs:
                found[word, penn] = stem
    return found


def mistakes(wanted):
    grammar = read_grammar(data.ROOT / "grammars" / "en")
    given = {key: lemma(grammar, *key)[0] for key in wanted}
    return {key: stem for key, stem in given.items() if stem != wanted[key]}


def scores(wanted, wrong):
    in_treebank = {pair for each in data.tagged(data.ewt("train")) for pair in each}
    groups = {"All": wanted.keys(), "Not in EWT's training set": wanted.keys() - in_treebank}
    rows = [
        [name, f"{len(keys):,}", f"{100 * len(keys - wrong.keys()) / len(keys):.2f}"]
        for name, keys in groups.items()
    ]
    return table(["Inflected words, given their tags", "Words", "Percent right"], rows)


if __name__ == "__main__":
    wrong = mistakes(wanted := cases())
    for (word, tag), stem in wrong.items():
        print(f"{word}/{tag}: {stem}, not {wanted[word, tag]}")
    print(scores(wanted, wrong))
