"""What a grammar means, from the reference, the C runtime and the Python runtime alike."""

import pytest

from fst_tagger import TaggerError, read_grammar
from tests.support import CHAPMAN, RUNTIMES, grammar_of, retag, tagger_of

pytestmark = pytest.mark.parametrize("runtime", RUNTIMES)


def test_roche_and_schabes_example(runtime):
    tagger = tagger_of(read_grammar(CHAPMAN), runtime)
    assert tagger.tags("Chapman killed John Lennon".split()) == ["np", "vbd", "np", "np"]
    assert tagger.tag("He witnessed Lennon killed by Chapman".split())[3] == ("killed", "vbn")
    assert tagger.tag_sents([["shot"], ["shot", "by"]]) == [
        [("shot", "vbd")],
        [("shot", "vbn"), ("by", "by")],
    ]


@pytest.mark.parametrize("effect, result", [("immediate", "A B A B"), ("delayed", "A B B B")])
def test_effect(runtime, effect, result):
    grammar = grammar_of("A -> B if tag[-1] = A", settings=f"effect = {effect}")
    assert retag(tagger_of(grammar, runtime), "A A A A") == result


def test_overlapping_matches_all_fire(runtime):
    tagger = tagger_of(grammar_of("A -> B if tag[-1] = C and tag[1] = C"), runtime)
    assert retag(tagger, "C A C A C") == "C B C B C"


@pytest.mark.parametrize("edge, result", [("visible", "B B A C"), ("hidden", "A A A A")])
def test_edge(runtime, edge, result):
    rules = "A -> B if tag[-2] = EDGE\nA -> C if word[1] = EDGE"
    tagger = tagger_of(grammar_of(rules, settings=f"edge = {edge}"), runtime)
    assert retag(tagger, "A A A A") == result


@pytest.mark.parametrize("restriction, result", [("yes", "B A B B"), ("no", "B B B B")])
def test_lexicon_restriction(runtime, restriction, result):
    lexicon = "may A B\nfixed A\nrare A *"
    grammar = grammar_of("A -> B", lexicon, "* -> A", f"restriction = {restriction}")
    assert tagger_of(grammar, runtime).tags(["may", "fixed", "rare", "new"]) == result.split()


def test_a_bare_list_passes_unseen_tags_through(runtime):
    tagger = tagger_of(grammar_of("A -> B if tag[1] = C"), runtime)
    assert retag(tagger, "X A C Y") == "X B C Y"
    with pytest.raises(TaggerError, match="retag"):
        tagger.tags(["word"])


def test_case_fallback_prefers_the_lower_case_entry(runtime):
    rules = "V -> P if source[0] = case and tag[-1] = N"
    grammar = grammar_of(
        rules, "Run N\nrun V\nRome P\n\u00e9t\u00e9 N", "* -> X", "case-fallback = yes"
    )
    words = ["RUN", "Run", "RUN", "rome", "\u00c9T\u00c9", "other"]
    assert tagger_of(grammar, runtime).tags(words) == ["V", "N", "P", "P", "N", "X"]


@pytest.mark.parametrize(
    "test, passing, failing",
    [
        ("prefix = un or \u00e9", "undo \u00e9a un", "nu u"),
        ("suffix = ing", "going ing", "ng ingo"),
        ("contains = - or 7", "a-b 17", "ab"),
        ("contains = a and contains = b", "ab ba", "aa bb"),
        ("without-prefix = re", "rewalk", "refoo re"),
        ("without-suffix = \u00e9s", "walk\u00e9s", "foo\u00e9s"),
        ("without-suffix = s as V", "walks", "cats"),
        ("with-prefix = wa", "lk", "t"),
        ("with-suffix = t", "ca", "wal"),
        ("after = the", "dog", "the runs"),
        ("before = dog", "the", "runs"),
        ("first-part = V", "walk-on walk_x-y", "on-walk cat-walk"),
        ("last-part = N", "x-y-cat", "cat-x xcat"),
        ("shape = capital or number", "Abc 3.1 \u0416\u0436", "ABC aB 3a !"),
        ("min-length = 3", "abc \u6f22\u6f22\u6f22\u6f22", "ab \u6f22\u6f22"),
        (r'pattern = "-?\\d+(\\.\\d+)?$"', "-1.5 12 \u0663", "1. a1 1a"),
    ],
)
def test_guesser_tests(runtime, test, passing, failing):
    grammar = grammar_of("", "walk V\ncat N", f"* -> NO\nNO -> YES if {test}", bigrams="the dog")
    tagger = tagger_of(grammar, runtime)
    assert set(tagger.tags(passing.split())) == {"YES"}
    assert set(tagger.tags(failing.split())) == {"NO"}


def test_k_best_rules_see_best_tags_only(runtime):
    rules = "A also C\nA also B if tag[1] = B\nA also C\nC also D\nB also D if tag[-1] = C"
    tagger = tagger_of(grammar_of(rules, "a A\nb B"), runtime)
    assert tagger.k_best(["a", "b", "a"]) == [["A", "C", "B"], ["B"], ["A", "C"]]
    assert tagger.tags(["a", "b"]) == ["A", "B"]


def test_more_tags_than_a_byte_holds(runtime):
    lexicon = "".join(f"w{n} T{n}\n" for n in range(700))
    tagger = tagger_of(grammar_of("T698 -> T699 if tag[1] = T300", lexicon), runtime)
    assert tagger.tags(["w698", "w300"]) == ["T699", "T300"]


def test_words_of_every_length_are_compared_whole(runtime):
    words = ["x" * length for length in range(1, 40)]
    tagger = tagger_of(grammar_of("", "".join(f"{word} L{len(word)}\n" for word in words)), runtime)
    assert tagger.tags(words) == [f"L{len(word)}" for word in words]
    near = [word[:i] + "y" + word[i + 1 :] for word in words for i in range(len(word))]
    assert set(tagger.tags([*near, "x\0", ""])) == {"NN"}
