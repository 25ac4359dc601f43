import pytest

from fst_tagger.formats.readers.conllu import read_conllu
from recipes.noun_phrases import noun_phrases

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
