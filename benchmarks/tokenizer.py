"""Score the splitter on the `# text =` lines of a CoNLL-U file.

Usage: python -m benchmarks.tokenizer FILE.conllu

A token or a sentence is right if it starts and ends where the treebank's does, counting the
characters that are not white space. Tokens are syntactic words, so `don't` is two.
"""

import sys
from itertools import accumulate, pairwise

from fst_tagger.formats.readers.corpus import read_corpus
from fst_tagger.text.sentences import split


def read_documents(path):
    """Each document's sentences, as pairs of the raw text and the words."""
    documents = []
    for sentence in read_corpus(path, None):
        comments = [row[0] for row in sentence.rows or [] if len(row) == 1]
        if not documents or any(line.startswith("# newdoc") for line in comments):
            documents.append([])
        texts = [line.removeprefix("# text = ") for line in comments if line.startswith("# text =")]
        documents[-1] += [(text, sentence.words) for text in texts]
    return documents


def extents(pieces):
    lengths = (len("".join(piece.split())) for piece in pieces)
    return set(pairwise(accumulate(lengths, initial=0)))


def f1(pairs):
    """Of pairs of the right pieces and those that were found."""
    sets = [(extents(gold), extents(found)) for gold, found in pairs]
    return 200 * sum(len(a & b) for a, b in sets) / sum(len(a) + len(b) for a, b in sets)


def words_of(text):
    return [text[start:end] for spans in split(text) for start, end in spans]


def scores(path):
    documents = read_documents(path)
    alone, tokens, sentences = [], [], []
    for document in documents:
        alone += [(words, words_of(text)) for text, words in document]
        texts = [text for text, _ in document]
        joined = " ".join(texts)
        tokens.append(([word for _, words in document for word in words], words_of(joined)))
        sentences.append((texts, [joined[spans[0][0] : spans[-1][1]] for spans in split(joined)]))
    return {
        "token F1, each sentence alone": f1(alone),
        "token F1, documents": f1(tokens),
        "sentence F1, documents": f1(sentences),
    }


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    for name, score in scores(sys.argv[1]).items():
        print(f"{name:32}{score:.2f}")
