import random
import warnings

import pytest

from fst_tagger import GrammarError, TaggerError, compile_grammar, read_grammar, write_grammar
from fst_tagger.grammar.write import fingerprint
from tests.random_grammars import EVERY_SETTING, random_grammar
from tests.support import grammar_of, write_folder


@pytest.mark.parametrize("seed", range(16))
def test_a_written_grammar_reads_back_the_same(tmp_path, seed):
    grammar = random_grammar(random.Random(seed), EVERY_SETTING[seed % 8], 30)
    write_grammar(grammar, tmp_path / "g")
    assert read_grammar(tmp_path / "g") == grammar


@pytest.mark.parametrize(
    "rule, cause, pointed_at",
    [
        ("A => B", "expected `->`", "=>"),
        ("A -> B when tag[1] = C", "expected `if`", "when"),
        ("A -> B if tog[1] = C", "unknown attribute `tog`", "tog"),
        ("A -> B if tag = C", "expected an attribute and offsets", "tag"),
        ("A -> B if tag[11] = C", "limit of 10", "tag"),
        ("A -> B if tag[1] = C D", "expected `and`", "D"),
        ("A -> B if shape[0] = big", "unknown shape", "big"),
        ('A -> B if word[0] = "', "malformed quotes", '"'),
        ("* also B", "k-best rule cannot apply to any tag", "*"),
    ],
)
def test_a_malformed_rule_is_shown_with_a_caret(rule, cause, pointed_at):
    with pytest.raises(GrammarError) as caught:
        grammar_of(f"# comment\n\n{rule}\n")
    message, shown, caret = str(caught.value).split("\n")
    assert "rules.txt:3: " in message and cause in message
    assert shown[caret.index("^") :].startswith(pointed_at)


@pytest.mark.parametrize(
    "parts, cause",
    [
        ({"settings": "effect = sometimes"}, "settings.txt:1: `effect` is immediate or delayed"),
        ({"settings": "colour = red"}, "settings.txt:1: unknown setting"),
        ({"settings": "edge = hidden\nedge = visible"}, "settings.txt:2: `edge` is set twice"),
        ({"settings": "format = 2"}, "upgrade fst-tagger"),
        ({"settings": "restriction = yes"}, "need a lexicon"),
        ({"lexicon": "a A\nlonely"}, "lexicon.txt:2: a lexicon line"),
        ({"lexicon": "a A", "guesser": "A -> B"}, "guesser.txt:1: the guesser must begin"),
        ({"rules": "A -> B if can[0] = B"}, "rules.txt:1: `can` needs a lexicon"),
        ({"rules": "A -> B if " + " and ".join(["tag[1] = C"] * 9)}, "limit of 8 tests"),
    ],
)
def test_malformed_grammars(parts, cause):
    with pytest.raises(GrammarError, match=cause):
        grammar_of(**{"rules": "", **parts})


def test_a_missing_lexicon_is_an_error(tmp_path):
    (write_folder(tmp_path, "", "a A") / "lexicon.txt").unlink()
    with pytest.raises(GrammarError, match="lexicon.txt: the lexicon file is missing"):
        read_grammar(tmp_path)


def test_a_bare_file_may_begin_with_settings(tmp_path):
    (tmp_path / "r").write_text("# A B PREVTAG C, as Brill wrote\neffect = immediate\nA -> B\n")
    grammar = read_grammar(tmp_path / "r")
    assert grammar.settings.immediate and len(grammar.rules) == 1


def test_a_misspelt_tag_gets_a_warning_with_its_line():
    grammar = grammar_of("NN -> VB if tag[-1] = TO\nNN -> VB if tag[-1] = T0O", "to TO\ngo NN VB")
    with warnings.catch_warnings(record=True, action="always") as caught:
        compile_grammar(grammar)
    (message,) = [str(each.message) for each in caught]
    assert message.endswith("rules.txt:2: warning: nothing produces the tag T0O; is it TO?")


def test_the_fingerprint_ignores_comments_and_layout():
    plain = fingerprint(grammar_of("A -> B", "a A\nb B"))
    assert plain == fingerprint(grammar_of("\nA  ->  B # why", "b B\na A"))
    assert plain != fingerprint(grammar_of("B -> A", "a A\nb B"))


def test_writing_replaces_only_a_grammar_and_keeps_other_files(tmp_path):
    (tmp_path / "notes.md").write_text("mine")
    with pytest.raises(TaggerError, match="not a grammar folder"):
        write_grammar(grammar_of("A -> B"), tmp_path)
    write_grammar(grammar_of("A -> B", "a A"), tmp_path / "g")
    (tmp_path / "g" / "notes.md").write_text("mine")
    write_grammar(grammar_of("B -> A"), tmp_path / "g")
    names = sorted(path.name for path in tmp_path.rglob("*"))
    assert names == ["contextual.rules", "g", "notes.md", "notes.md", "settings.txt"]
