"""Bare lists in the syntaxes of other tools."""

import pytest

from fst_tagger import GrammarError, import_brill, read_grammar
from fst_tagger.grammar.syntax import format_rule
from tests.support import files, retag, tagger_of


def read(tmp_path, text):
    return read_grammar(files(tmp_path, rules=text)["rules"])


def test_fntbl(tmp_path):
    (tmp_path / "rules").write_bytes(
        b"#train_voc_file: x\r\n"
        b"GOOD:9 BAD:1 SCORE:8 RULE: pos_0=A word_-1=caf\xe9 pos:[1,2]=C => pos=B\r\n"
        b"GOOD:2 BAD:0 SCORE:2 RULE: word_0== pos_1=ZZZ => pos=#\r\n"
        b"pos_-1=A pos_0=A => pos=B\r\n"
    )
    grammar = read_grammar(tmp_path / "rules")
    assert list(map(format_rule, grammar.rules)) == [
        "A -> B if word[-1] = café and tag[1,2] = C",
        '* -> "#" if word[0] = "=" and tag[1] = EDGE',
        "A -> B if tag[-1] = A",
    ]
    assert grammar.rules[1].origin.line == 3
    tagger = tagger_of(grammar, "c")
    assert retag(tagger, "A A A") == "A B B"
    assert tagger.retag([("=", "Q"), ("=", "Q")]) == [("=", "Q"), ("=", "#")]
    assert import_brill(tmp_path / "rules") == grammar


@pytest.mark.parametrize(
    "show",
    [
        lambda rules: "\n".join(map(str, rules)),
        lambda rules: "\n".join(map(repr, rules)),
        lambda rules: repr(tuple(rules)),
        lambda rules: "# mine\n[" + ",\n\n ".join(map(repr, rules)) + "]",
    ],
)
def test_rules_as_nltk_prints_them(tmp_path, show):
    nltk = pytest.importorskip("nltk")
    pos, word = nltk.tag.brill.Pos, nltk.tag.brill.Word
    rules = [
        nltk.tbl.Rule("000", "#", "-NONE-", [(pos([-2, -1]), ":"), (word([1]), "a@b & c:'d")]),
        nltk.tbl.Rule("001", "-NONE-", "B", [(word([0]), "&")]),
        nltk.tbl.Rule("002", "A", "B", [(pos([-1]), "A")]),
    ]
    grammar = read(tmp_path, show(rules))
    assert list(map(format_rule, grammar.rules)) == [
        '"#" -> -NONE- if tag[-2,-1] = : and word[1] = "a@b & c:\'d"',
        "-NONE- -> B if word[0] = &",
        "A -> B if tag[-1] = A",
    ]
    assert retag(tagger_of(grammar, "c"), "A A A") == "A B B"
    assert not grammar.settings.visible_edge and not grammar.settings.normalized


FNTBL, PRINTED = "pos_0=A => pos=B\n", "A->B if Pos:C@[1]\n"


@pytest.mark.parametrize(
    "text, cause",
    [
        ("\nA B PREV-TAG C", "`natural`"),
        ("\nNN CD CURRENT-WORD-IS-NUMBER YES", "`natural`"),
        ('\n{"rules": ["A B PREV-TAG C"]}', "JSON"),
        ('\n{"!nltk.tag.BrillTagger": []}', "import nltk"),
        ('\nA -> B if the Pos of the preceding word is "C"', "verbose"),
        ('\nTrue : object.conclusion = "NN"', "RDRPOSTagger"),
        ("\ntag:vb>nn <- tag:dt@[-1] o", "µ-TBL"),
        ('\nDELIMITERS = "<.>" ;', "constraint grammar"),
        (FNTBL + "pos_0=A pos_1=B", "expected a rule of fnTBL"),
        (FNTBL + "pos_0=A word::~~2=~~ly => pos=B", "unknown words are not read"),
        (FNTBL + "chunk_0=O pos_1=A => chunk=B", "no feature `pos`"),
        (FNTBL + "pos:[1,999999999]=A => pos=B", "past the limit"),
        (PRINTED + "A->B if Pos:C@[1] &", "as NLTK prints it"),
        (PRINTED + "A->B if Shape:x@[1]", "custom feature Shape"),
        (PRINTED + "A->B if Pos:C@[11]", "past the limit"),
        (PRINTED + "Rule('0', 'A', 'B', [(Pos([1]), str(1))])", "as NLTK prints it"),
        (PRINTED + "Rule('0', 'A'", "as NLTK prints it"),
    ],
)
def test_what_is_not_read_is_refused_by_name(tmp_path, text, cause):
    with pytest.raises(GrammarError, match=f"rules:2: .*{cause}"):
        read(tmp_path, text)
