import pytest

from fst_tagger import GrammarError, GrammarWarning, import_brill, read_grammar
from fst_tagger.grammar.syntax import format_guesser_rule, format_rule


def files(tmp_path, **texts):
    for name, text in texts.items():
        (tmp_path / name).write_text(text)
    return {name: tmp_path / name for name in texts}


@pytest.mark.parametrize(
    "template, meaning",
    [
        ("PREVTAG x", "tag[-1] = x"),
        ("PREV1OR2OR3WD x", "word[-3,-2,-1] = x"),
        ("NEXT2TAG STAART", "tag[2] = EDGE"),
        ("NEXT1OR2WD x", "word[1,2] = x"),
        ("CURWD STAART", "word[0] = STAART"),
        ("SURROUNDTAG x y", "tag[-1] = x and tag[1] = y"),
        ("PREVBIGRAM x y", "tag[-2] = x and tag[-1] = y"),
        ("NEXTBIGRAM x y", "tag[1] = x and tag[2] = y"),
        ("LBIGRAM x y", "word[-1] = x and word[0] = y"),
        ("RBIGRAM x y", "word[0] = x and word[1] = y"),
        ("WDPREVTAG x y", "tag[-1] = x and word[0] = y"),
        ("WDNEXTTAG x y", "word[0] = x and tag[1] = y"),
        ("WDAND2BFR x y", "word[-2] = x and word[0] = y"),
        ("WDAND2AFT x y", "word[0] = x and word[2] = y"),
        ("WDAND2TAGBFR x y", "tag[-2] = x and word[0] = y"),
        ("WDAND2TAGAFT x y", "word[0] = x and tag[2] = y"),
    ],
)
def test_templates_in_a_bare_file(tmp_path, template, meaning):
    grammar = read_grammar(files(tmp_path, rules=f"# NN {template}\n")["rules"])
    assert format_rule(grammar.rules[0]) == f'"#" -> NN if {meaning}'
    assert grammar.settings.immediate and grammar.settings.visible_edge


def test_lexical_rules_and_repeated_words(tmp_path):
    lexical = "NN ab fchar CD x\nun deletepref 2 JJ 1.5\nre addpref 2 VB x\nof goodleft NN x\n"
    paths = files(tmp_path, contextual="", lexicon="a X Y\na Z X\n", lexical=lexical)
    with pytest.warns(GrammarWarning, match="lexical:3: warning: left out"):
        grammar = import_brill(**paths)
    assert grammar.lexicon["a"].tags == ("X", "Y", "Z")
    assert list(map(format_guesser_rule, grammar.guesser[2:])) == [
        "NN -> CD if contains = a or b",
        "* -> JJ if without-prefix = un",
        "* -> NN if before = of",
    ]


@pytest.mark.parametrize(
    "part, text, cause",
    [
        ("contextual", "A B PREVTAG", "takes 1 argument"),
        ("contextual", "A B PREVIOUS C", "unknown template PREVIOUS"),
        ("contextual", "A B", "expected OLD NEW"),
        ("lexicon", "lonely", "a word and then its tags"),
        ("lexical", "s hassuf NNS x", "needs the length"),
        ("lexical", "s endswith 1 NNS x", "expected a lexical rule"),
        ("bigrams", "a b c", "two words"),
    ],
)
def test_malformed_lines(tmp_path, part, text, cause):
    paths = files(tmp_path, **{"contextual": "", "lexicon": "a X", part: f"\n{text}"})
    with pytest.raises(GrammarError, match=f"{part}:2: .*{cause}"):
        import_brill(**paths)
