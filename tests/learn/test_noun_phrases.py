import pytest

from fst_tagger.formats.iob import Chunk
from fst_tagger.formats.readers.chunked import Chunked
from fst_tagger.formats.readers.conllu import read_conllu
from fst_tagger.learn.teachers.examples import Example
from recipes.english_chunker import counted_nouns
from recipes.noun_phrases import noun_phrases
from recipes.phrase_teacher import teacher_phrases

TAGS = {"N": "NOUN\tNN", "D": "DET\tDT", "J": "ADJ\tJJ", "V": "VERB\tVB", "P": "ADP\tIN"}
TAGS |= {"R": "PRON\tPRP", "C": "CCONJ\tCC", "S": "PART\tPOS", "H": "PUNCT\tHYPH"}


@pytest.mark.parametrize(
    "tree, phrases",
    [
        ("the/D/4/det new/J/4/amod ink/N/4/compound pen/N/0/root", ["the new ink pen"]),
        ("men/N/0/root from/P/3/case Ann/N/1/nmod Lee/N/3/flat", ["men", "Ann Lee"]),
        ("cats/N/0/root and/C/3/cc dogs/N/1/conj", ["cats", "dogs"]),
        ("oil/N/4/compound and/C/3/cc gas/N/1/conj prices/N/0/root", ["oil and gas prices"]),
        ("my/R/2/nmod:poss son/N/4/nmod:poss 's/S/2/case dog/N/0/root", ["my son 's dog"]),
        ("some/D/0/root", []),
        ("take/V/0/root some/D/1/obj of/P/5/case the/D/5/det best/J/2/nmod", ["some", "the best"]),
        ("it/R/4/nsubj is/V/4/cop a/D/4/det cat/N/0/root", ["it", "a cat"]),
        ("in/P/3/case -/H/3/punct house/N/4/compound work/N/0/root", ["in - house work"]),
    ],
)
def test_phrases_follow_the_tree(tree, phrases):
    tokens = (token.split("/") for token in tree.split())
    lines = [
        (n, f"{n}\t{word}\t_\t{TAGS[tag]}\t_\t{head}\t{relation}\t_\t_")
        for n, (word, tag, head, relation) in enumerate(tokens, 1)
    ]
    (sentence,) = read_conllu(lines, "tree", "xpos")
    found = [" ".join(sentence.words[start:stop]) for _, start, stop in noun_phrases(sentence)]
    assert found == phrases


def test_the_teacher_marks_whole_phrases_in_new_text():
    def example(noun, adjectives):
        tags = ["VB", "PRP", "DT", *["JJ"] * adjectives, "NN", "."]
        words = ["give", "her", "a", *["big"] * adjectives, noun, "."]
        return Example(words, [tags, tags]), [Chunk("NP", 1, 2), Chunk("NP", 2, 4 + adjectives)]

    corpus, phrases = zip(*(example(f"n{n}", n % 3) for n in range(30)), strict=True)
    text, expected = zip(example("kite", 0), example("kite", 5), strict=True)
    assert teacher_phrases(corpus, phrases, text) == list(expected)


def test_counted_nouns_are_those_that_often_come_and_seldom_bare():
    def uses(count, *words):
        return count * [Chunked(words, ["DT", "NN"][-len(words) :], [Chunk("NP", 0, len(words))])]

    corpus = uses(20, "a", "tool") + uses(1, "tool") + uses(20, "the", "water") + uses(9, "water")
    assert counted_nouns(corpus + uses(3, "a", "yak")) == {"tool"}
