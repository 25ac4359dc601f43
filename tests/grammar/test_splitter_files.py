"""A splitter's three files, and what the reference makes of them."""

import pytest

from fst_tagger import GrammarError, read_grammar, reference_splitter
from fst_tagger.grammar.checks import find_slips
from fst_tagger.text.options import SplitOptions

TOKENS = """
repeat -> join
symbol -> join if word[-1] = dr and word[0] = .
symbol -> stop if word[0] = . or ?
stop -> end if start[-1] = lower and word[0] = .
"""
SENTENCES = """
* -> first if word[-1] = . or ? and start[0] = capital or short-capital
three-digits -> join if start[-1] = short-number
* -> whole if word[-1] = mange
"""
MULTIWORDS = """
des -> de les
Im -> In dem
im -> in dem
suffix -se -> "" se
suffix á-se -> ar se
suffix de-se -> de-se
tem-se -> tem-se
suffix -> suf fix
"""
FILES = {
    "lexicon": "a X",
    "guesser": "* -> X",
    "rules": "",
    "token-rules": TOKENS,
    "sentence-rules": SENTENCES,
    "multiwords": MULTIWORDS,
}


def grammar_of(folder, changes=None):
    files = {part: text for part, text in (FILES | (changes or {})).items() if text is not None}
    for part, text in files.items():
        (folder / part).write_text(text, encoding="utf-8")
    (folder / "settings.txt").write_text("".join(f"{part} = {part}\n" for part in files))
    return read_grammar(folder)


@pytest.mark.parametrize(
    ("text", "options", "expected"),
    [
        ("DR. Who--a1? Yes", {}, "DR./Who/--/a/1/? | Yes"),
        ("(www.a.org/b-c), jo@a.de, a.com.", {}, "(/www.a.org/b-c/)/,/jo@a.de/,/a.com/."),
        ("so. on\nand so.\non\n\nmore", {}, "so/./on/and/so/. | on | more"),
        ("Dr.\nwho\r\nis", {"lines": True}, "Dr. | who | is"),
        ("10 000 and 10\n000", {}, "10 000/and/10/000"),
        ("Im IM des mange des suffix", {}, "In+dem/in+dem/de+les/mange/des/suf+fix"),
        ("Vê-se dá-se pode-se Tem-se", {"keep_hyphens": True}, "Vê+se/dar+se/pode-se/Tem-se"),
        ("im Yahoo? Des 10 000", {"words": ["im", "Yahoo?", "10"]}, "im/Yahoo?/de+les/10/000"),
        ("New\nYork--x", {"words": ["New York-"]}, "New\nYork-/-/x"),
    ],
)
def test_the_reference_splits_as_its_definition_says(tmp_path, text, options, expected):
    options = dict(options)
    lines, grammar = options.pop("lines", False), grammar_of(tmp_path)
    found = reference_splitter.split(grammar, text, lines, SplitOptions(**options))
    shown = ("/".join("+".join(words) or text[a:b] for a, b, words in each) for each in found)
    assert " | ".join(shown) == expected


def test_no_rule_looks_across_the_end_of_a_stretch(tmp_path):
    grammar = grammar_of(tmp_path, {"sentence-rules": "* -> whole if word[-1] = ."})
    found = reference_splitter.split(grammar, "kurz. Im langen. Im")
    assert [[len(token.words) for token in each] for each in found] == [[0] * 5, [2]]


@pytest.mark.parametrize(
    ("part", "text", "cause"),
    [
        ("multiwords", "im in dem", ":1: expected `->`"),
        ("multiwords", "im ->", ":1: expected a word"),
        ("multiwords", "im -> in", ":1: give two words or more"),
        ("multiwords", "im -> in -> dem", ":1: a line has one arrow"),
        ("multiwords", 'im -> "" dem', ":1: a word has from 1"),
        ("multiwords", 'im -> in "d\\tm"', ":1: a word has from 1"),
        ("multiwords", "im -> " + "a " * 17, ":1: a token has more than the limit of 16"),
        ("multiwords", "suffix LO -> a b", ":1: an ending matches in any case"),
        ("multiwords", "im -> in dem\nim -> i m", ":2: an earlier line"),
        ("sentence-rules", None, "needs both lists"),
        ("sentence-rules", "first also whole if word[0] = a", ":1: a splitter makes one choice"),
        ("token-rules", "* -> join if can[0] = X", ":1: `can` needs a lexicon"),
        ("token-rules", "column = chunk", "is a chunker"),
        ("lexicon", None, "name a lexicon"),
    ],
)
def test_a_bad_file_is_refused_with_its_place(tmp_path, part, text, cause):
    with pytest.raises(GrammarError, match=cause):
        grammar_of(tmp_path, {part: text})


@pytest.mark.parametrize(
    ("part", "text", "cause"),
    [
        ("token-rules", "* -> join if word[-1] = Dr", "lower case, so never Dr"),
        ("token-rules", "* -> first if word[-1] = .", "the tag first decides nothing"),
        ("sentence-rules", "* -> first if start[0] = captial", "is it capital?"),
    ],
)
def test_a_rule_that_cannot_work_draws_a_warning(tmp_path, part, text, cause):
    assert list(find_slips(grammar_of(tmp_path))) == []
    (slip,) = find_slips(grammar_of(tmp_path, {part: text}))
    assert f"{part}:1: warning" in slip and cause in slip
