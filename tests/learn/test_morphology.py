"""Learning lemmas and features."""

from fst_tagger import compile_grammar, evaluate, train
from fst_tagger.grammar.annotations import has_annotations
from fst_tagger.grammar.model import Entry, Grammar
from fst_tagger.learn.lemmas import learn_lemmas
from fst_tagger.reference_morphology import lemma

NOUNS = "cat dog hat pen cup".split()


def corpus(path, blank=False):
    lines = []
    for noun in NOUNS * 2:
        for sentence in (
            [("You", "you", "PRON", "Case=Nom"), ("saw", "see", "VERB", "Tense=Past")],
            [
                (noun.title() + "s", noun, "NOUN", "Number=Plur"),
                ("saw", "see", "VERB", "Tense=Past"),
            ]
            + [("you", "you", "PRON", "Case=Acc")],
        ):
            for number, (word, stem, tag, features) in enumerate(sentence, 1):
                stem, features = ("_", "_") if blank else (stem, features)
                lines.append(f"{number}\t{word}\t{stem}\t{tag}\t_\t{features}\t_\t_\t_\t_\n")
            lines.append("\n")
    path.write_text("".join(lines), encoding="utf-8")
    return path


def test_train_learns_what_the_corpus_has(tmp_path):
    path = corpus(tmp_path / "full.conllu")
    tagger = compile_grammar(train(path))
    assert [word[3:] for word in tagger.annotate("Zebras saw you")[0]] == [
        ("zebra", "NOUN", None, "Number=Plur"),
        ("see", "VERB", None, "Tense=Past"),
        ("you", "PRON", None, "Case=Acc"),
    ]
    assert tagger.annotate("you saw")[0][0].feats == "Case=Nom"
    assert evaluate(path, tagger).columns == {"lemma": 1, "feats": 1}
    wrong = path.read_text(encoding="utf-8").replace("Tense=Past", "Tense=Past|Typo=Yes")
    path.write_text(wrong.replace("\tsee\t", "\tsaw\t"), encoding="utf-8")
    assert evaluate(path, tagger).columns == {"lemma": 0.6, "feats": 1}


def test_a_corpus_without_them_adds_nothing(tmp_path):
    assert not has_annotations(train(corpus(tmp_path / "blank.conllu", blank=True)))


def lemmas_of_participles(words, tokens, lexicon, classes):
    stems = "walk talk pick look work bake like".split()
    tokens = [*tokens, *((stem.removesuffix("e") + "ing", "VBG", stem) for stem in stems)]
    grammar = Grammar(lemmas=learn_lemmas(tokens, lexicon, classes))
    return [lemma(grammar, word, "VBG")[0] for word in words]


def test_the_lexicon_tells_real_stems():
    lexicon = {stem: Entry(("VB",)) for stem in ("hike", "bark")}
    words, classes = ("hiking", "barking", "zorking"), {"VB": "VERB", "VBG": "VERB"}
    found = lemmas_of_participles(words, [("go", "VB", "go")], lexicon, classes)
    assert found == ["hike", "bark", "zork"]


def test_lemmas_of_the_same_class_are_stems_for_words_never_seen():
    tokens = [("pokes", "VBZ", "poke"), ("dukes", "NNS", "duke")]
    classes = {"VBZ": "VERB", "VBG": "VERB", "NNS": "NOUN"}
    assert lemmas_of_participles(("poking", "duking"), tokens, {}, classes) == ["poke", "duk"]
