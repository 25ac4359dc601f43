import pytest

from fst_tagger import GrammarError, GrammarWarning, import_brill, read_grammar
from fst_tagger.grammar.syntax import format_guesser_rule, format_rule
from tests.support import files, tagger_of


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
    paths |= files(tmp_path, bigrams="a b") | {"default": ("X", "Y")}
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
        ("lexicon", '{"cat": ["NN"], "run": ["VB", "NN"]}', "this is JSON"),
        ("lexicon", '  "cat": "NN",', "this is JSON"),
        ("lexicon", "{", "this is JSON"),
        ("bigrams", "a b c", "two words"),
    ],
)
def test_malformed_lines(tmp_path, part, text, cause):
    paths = files(tmp_path, **{"contextual": "", "lexicon": "a X", part: f"\n{text}"})
    with pytest.raises(GrammarError, match=f"{part}:2: .*{cause}"):
        import_brill(**paths)


LEXICON = "to TO\nwork NN VB\nworks NNS\nAnn NNP\n"
ONE_TAG = "to TO\nwork NN\nAnn NNP\n"


def tags(grammar, text):
    return " ".join(tag for _, tag in tagger_of(grammar, "c").tag(text.split()))


@pytest.mark.parametrize(
    "texts, warning",
    [
        ({"lexicon": ONE_TAG}, "lexicon: .*one tag a word.*--no-restriction"),
        ({"lexical": "to goodright VB x"}, "lexical:1: .*never fire.*--bigrams"),
        ({"lexicon": "le DET\nchat N V"}, "lexicon: .*get NN or NNP.*--default NOUN NAME"),
        ({"contextual": "NN VB PREVTAG TO\nNN NN CURWD x"}, "contextual:2: .*`import hepple`"),
        ({"k_best": "* VB PREVTAG TO"}, r"k_best:1: .*`\*` is a tag"),
    ],
)
def test_files_that_may_be_meant_for_another_tagger(tmp_path, texts, warning):
    paths = files(tmp_path, **{"contextual": "NN VB PREVTAG TO", "lexicon": LEXICON} | texts)
    with pytest.warns(GrammarWarning, match=warning) as caught:
        import_brill(**paths)
    assert len(caught) == 1


@pytest.mark.filterwarnings("error")
def test_the_remedies_silence_the_warnings(tmp_path):
    paths = files(tmp_path, contextual="N V PREVTAG P", lexicon="to P\nwork N\nAnn M")
    grammar = import_brill(**paths, restriction=False, default=("N", "M"))
    assert tags(grammar, "to work zorp Zorp") == "P V N M"


def test_a_star_is_any_tag_unless_the_lexicon_has_that_tag(tmp_path):
    paths = files(tmp_path, contextual="* VB PREVTAG TO", lexicon=LEXICON)
    assert tags(import_brill(**paths), "to work to works") == "TO VB TO NNS"
    paths |= files(tmp_path, lexicon=LEXICON + "not * VB")
    assert tags(import_brill(**paths), "to work to not") == "TO NN TO VB"


def test_a_star_is_any_tag_in_a_bare_list_unless_the_list_has_that_tag(tmp_path):
    paths = files(tmp_path, any="* VB PREVTAG TO", brown="* VB PREVTAG TO\nNN VB PREVTAG *")
    assert [read_grammar(path).rules[0].old for path in paths.values()] == [None, "*"]


def test_comments_are_no_words_or_rules(tmp_path):
    texts = {"contextual": "", "lexicon": LEXICON + "{ (\n\" '' ``\n;;;; (", "lexical": ""}
    commented = {name: f";;; my list\n;;;\n{text}" for name, text in texts.items()}
    grammar = import_brill(**files(tmp_path, **commented))
    assert set(grammar.lexicon) == {"to", "work", "works", "Ann", "{", '"', ";;;;"}
    assert grammar.rules == () and len(grammar.guesser) == 2
