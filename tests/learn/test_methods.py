import random

import pytest

from fst_tagger import (
    TaggerError,
    compile_grammar,
    info,
    limits,
    read_grammar,
    train,
    verify,
    write_grammar,
)

LEXICON = "the DT\nwe PRP\ndog NN\nmust MD\ngo VB\nfell VBD\ncan MD NN\n"
TEXT = [line.split() for line in ("the dog fell", "we must go", "the can fell", "We can go")] * 3


def learn(folder, text=TEXT, lexicon=LEXICON, **options):
    (folder / "words.txt").write_text(lexicon, encoding="utf-8")
    return train(text, unsupervised=True, lexicon=folder / "words.txt", **options)


def proved(grammar, folder):
    write_grammar(grammar, folder / "grammar")
    tagger = compile_grammar(read_grammar(folder / "grammar"))
    assert info(tagger)["machines"] == 1
    assert verify(folder / "grammar", tagger, prove=True).proved
    return tagger


@pytest.mark.parametrize("method", ["tbl", "hmm"])
def test_untagged_text_gives_a_proved_machine_whatever_the_order_of_tags(method, tmp_path):
    grammar = learn(tmp_path, method=method)
    assert grammar == learn(tmp_path, lexicon=LEXICON.replace("MD NN", "NN MD"), method=method)
    tagger = proved(grammar, tmp_path)
    assert [tagger.tags(words)[1] for words in TEXT[2:4]] == ["NN", "MD"]


def test_the_transducer_of_an_hmm_looks_both_ways(tmp_path):
    lines = "the/DT run/NN", "to/TO run/VB", "run/VB it/PRP", "run/NN is/VBZ"
    corpus = [[tuple(token.split("/")) for token in line.split()] for line in lines]
    tagger = proved(train(corpus * 20, method="hmm"), tmp_path)
    assert [tagger.tag([word for word, _ in each]) for each in corpus] == corpus


@pytest.mark.filterwarnings("error::RuntimeWarning", "ignore:.*left out of training")
@pytest.mark.parametrize("seed", range(8))
def test_any_small_input_gives_each_word_one_of_its_tags(seed, tmp_path):
    choose = random.Random(seed)
    allowed = {word: choose.sample("WXYZ", choose.randint(1, 4)) for word in "abcd"}
    lexicon = "".join(f"{word} {' '.join(tags)}\n" for word, tags in allowed.items())
    text = [choose.choices("abcdA", k=choose.randint(1, 6)) for _ in range(choose.randint(1, 9))]
    text += [[], ["a", "new"]]
    for method in "tbl", "hmm":
        tags = compile_grammar(learn(tmp_path, text, lexicon, method=method)).tags([*"abcdB"])
        assert all(tag in allowed[word] for word, tag in zip("abcdb", tags, strict=True))
    corpus = [[(word, choose.choice("XY_")) for word in words] for words in text]
    grammar = train([*corpus, [("a", "X"), ("b", "Y")]], method="hmm")
    assert set(compile_grammar(grammar).tags([*"abcde"])) <= {"X", "Y"}


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"method": "cg"}, "no method `cg`; choose tbl or hmm"),
        ({"column": "feats"}, "no column `feats`"),
        ({"labelled": "x.txt"}, "--unsupervised takes no --raw"),
        ({"text": [[]]}, "no sentences"),
        ({"lexicon": "# nothing\n"}, "words.txt: the lexicon is empty"),
        ({"lexicon": "a X\nb\n"}, "words.txt:2: a lexicon line is a word and then its tags"),
        ({"lexicon": "DT the\nNN dog"}, "lacks 100% of the text's tokens, such as `the`"),
        (
            {"lexicon": "a X\nb" + "".join(f" T{n}" for n in range(201))},
            "words.txt:2: `b` has more than the limit of 200 tags",
        ),
        (
            {"lexicon": "".join(f"w{n} T{n}\n" for n in range(2001))},
            f"2,001 tags are more than this method's limit of {limits.MAX_HMM_TAGS:,}",
        ),
    ],
)
def test_bad_input_is_refused(options, message, tmp_path):
    with pytest.raises(TaggerError, match=message):
        learn(tmp_path, **options)


def test_a_lexicon_and_unsupervised_go_together():
    with pytest.raises(TaggerError, match="name them in --lexicon"):
        train(TEXT, unsupervised=True)
    with pytest.raises(TaggerError, match="or add --unsupervised"):
        train(TEXT, lexicon="words.txt")
