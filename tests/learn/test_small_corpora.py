"""Corpora of some thousand words: endings in context, and agreement."""

from collections import Counter
from random import Random

from fst_tagger import compile_grammar, train, verify
from fst_tagger.learn.endings import likeliest_by_ending


def new_word(chance, ending):
    return "".join(chance.choices("bcdfgklmnprt", k=5)) + ending


def ambiguous_endings():
    """After `to`, a word in -en is a verb and one in -ia a noun. After `the`, both are nouns."""
    chance = Random(0)
    cases = [("to", "en", "V"), *[("to", "ia", "N"), ("the", "en", "N"), ("the", "ia", "N")] * 2]
    return [[(x, x.upper()), (new_word(chance, end), tag)] for x, end, tag in cases * 200]


def test_an_unknown_words_ending_and_context_decide_together():
    grammar = train(ambiguous_endings(), k_best=True)
    tagger = compile_grammar(grammar)
    found = [tagger.tags(text.split())[1] for text in ("to zuzen", "to zuzia", "the zuzen")]
    assert found == ["V", "N", "N"]
    assert grammar.rules[0].origin.comment.endswith("in 12 copies")
    assert grammar == train(ambiguous_endings(), k_best=True)


def test_the_least_score_is_for_each_copy():
    assert train(ambiguous_endings(), min_score=50).rules
    assert not train(ambiguous_endings(), min_score=250).rules


def test_an_ending_needs_more_than_one_word_to_overrule_a_shorter_one():
    words = {f"{x}a": Counter(Fem=1) for x in "bcdfghjk"} | {"ama": Counter(Masc=9)}
    words |= {f"{x}ista": Counter(Masc=1) for x in "bcdf"}
    assert likeliest_by_ending(words) == {"": "Fem", "ta": "Masc"}


def test_agreement_is_learned_for_analyses_that_the_corpus_never_shows_agreeing(tmp_path):
    chance, lines = Random(0), []
    phrases = [("le", "Masc", "e", "Pos"), ("le", "Masc", "ior", "Cmp")] * 3 + [
        ("la", "Fem", "e", "Pos")
    ]
    for article, gender, ending, degree in phrases * 20:
        words = (
            (article, "DET", f"Gender={gender}"),
            (new_word(chance, ending), "ADJ", f"Degree={degree}|Gender={gender}"),
        )
        for number, (word, tag, features) in enumerate(words, 1):
            lines.append(f"{number}\t{word}\t_\t{tag}\t_\t{features}\t_\t_\t_\t_\n")
        lines.append("\n")
    (path := tmp_path / "corpus.conllu").write_text("".join(lines), encoding="utf-8")
    tagger = compile_grammar(grammar := train(path))
    assert tagger.annotate_tokens(["la", "zuzior"])[1].feats == "Degree=Cmp|Gender=Fem"
    assert tagger.annotate_tokens(["le", "zuzior"])[1].feats == "Degree=Cmp|Gender=Masc"
    assert verify(grammar, tagger, prove=True)
