import json
import pickle
import random
from dataclasses import replace
from itertools import pairwise

import pytest

from fst_tagger import TaggerError, explain, load, read_grammar, reference
from fst_tagger.grammar.model import Grammar, Settings
from tests.awkward_names import AWKWARD_NAMES
from tests.random_grammars import (
    EVERY_SETTING,
    TAGS,
    WORDS,
    random_scanning_grammar,
    with_any_tags,
)
from tests.support import CHAPMAN, ROOT, grammar_of, run, write_folder

LEXICON = "to TO\nthe DT\nbook NN VB\ntable NN\nhad VBD VBN\nsoon RB"
RESTRICTED = "restriction = yes"


def why_not(text, grammar, expect, **options):
    tokens = explain(text.split(), grammar, expect=expect, **options)
    return [token.why_not for token in tokens if token.why_not]


def stops(answer):
    return [(miss.source, miss.line, *miss.stops) for miss in answer.misses]


def pasted(folder, *rules):
    path = folder / "own.rules"
    path.write_text("".join(f"{rule}\n" for rule in rules), encoding="utf-8")
    return read_grammar(path)


def check_rules(folder, tokens):
    """Each rule changes its token alone, and all of them together change them all."""
    words, tags = [token.word for token in tokens], [token.tag for token in tokens]
    answers = [x.why_not for x in tokens if x.why_not and x.why_not.expected != x.tag]
    for some in [*([answer] for answer in answers), answers]:
        changed = {answer.position: answer.expected for answer in some}
        own = pasted(folder, *(answer.rule for answer in some))
        assert reference.tag(own, words, tags) == [changed.get(*each) for each in enumerate(tags)]
    return len(answers)


def test_the_nearest_rules_come_first_with_what_stopped_them():
    rules = """NN -> VB if word[0] = table
        JJ -> VB if tag[-1] = DT
        NN -> VB if tag[-1] = TO and word[1] = soon
        NN -> VB if tag[-2,-1] = MD
        NN -> JJ if tag[-1] = TO"""
    (answer,) = why_not("the book", grammar_of(rules, LEXICON), "book/VB")
    assert stops(answer) == [
        ("rule", 4, "tag[-2,-1] = MD fails: that is before the start, and the was DT"),
        ("rule", 3, "tag[-1] = TO fails: the was DT", "word[1] = soon fails: that is past the end"),
        ("rule", 2, "the tag was NN when this rule ran, not JJ"),
        ("rule", 1, "word[0] = table fails: that word is book"),
    ]
    assert answer.rule == "NN -> VB if word[0] = book and tag[-1] = DT"


@pytest.mark.parametrize(
    ("test", "found"),
    [
        ("start[1] = DT", "the start tag of zorp is NN"),
        ("shape[0] = upper", "the shape of book is lower"),
        ("can[0] = JJ", "the entry of book has NN VB"),
        ("share[0] = VB 25%", "the entry of book has VB 12%"),
        ("share[1] = VB 25%", "zorp has no entry"),
        ("caseless[1] = book", "zorp has no entry"),
    ],
)
def test_a_failed_test_says_what_it_found(test, found):
    grammar = grammar_of(f"NN -> VB if {test}", "book NN VB 12%", settings="shares = yes")
    (answer,) = why_not("book zorp", grammar, "book/VB")
    assert answer.misses[0].stops == (f"{test} fails: {found}",)


def test_a_test_is_judged_by_the_tags_of_its_time():
    grammar = grammar_of("NN -> VB if tag[-1] = TO\nDT -> TO", LEXICON)
    (answer,) = why_not("the book", grammar, "book/VB")
    assert stops(answer) == [("rule", 1, "tag[-1] = TO fails: the was DT then")]


def test_an_entry_that_bars_the_tag_is_cited():
    grammar = grammar_of("NN -> VB if tag[-1] = TO", LEXICON, settings=RESTRICTED)
    (answer,) = why_not("to table", grammar, "table/VB")
    assert stops(answer) == [
        ("lexicon", 4, "this entry lacks VB, so none of the model's rules may give it"),
        ("rule", 1, "every test holds, but the word's entry lacks VB"),
    ]


@pytest.mark.parametrize(
    ("text", "expect", "source", "line", "undoing"),
    [
        ("to book soon", "book/VB", "rule", 1, 2),
        ("to book", "book/NN", "lexicon", 3, 1),
        ("to zorp", "zorp/NN", "guesser", 1, 1),
    ],
)
def test_a_tag_that_was_undone_names_both_lines(text, expect, source, line, undoing):
    grammar = grammar_of("NN -> VB if tag[-1] = TO\nVB -> NN if tag[1] = RB", LEXICON)
    first = why_not(text, grammar, expect)[0].misses[0]
    assert (first.source, first.line) == (source, line)
    assert "but a later rule made it" in first.stops[0]
    assert first.stops[0].endswith(f"rules.txt:{undoing})")


def test_an_unknown_word_has_the_guessers_rules():
    guesser = "* -> NN\nNN -> JJ if shape = lower and suffix = ble\nRB -> JJ"
    (answer,) = why_not("zorp", grammar_of("", LEXICON, guesser), "zorp/JJ")
    assert stops(answer) == [
        ("guesser", 3, "the tag was NN when this rule ran, not RB"),
        ("guesser", 2, "suffix = ble fails for zorp"),
    ]


def test_a_scan_that_stops_a_rule_is_put_in_words():
    rules = """scan verb: * -> due if start[0] = TO
        scan verb: * -> done if start[0] = VBD  # the verb has come
        NN -> VB if last[verb] = due"""
    (answer,) = why_not("had the book", grammar_of(rules, LEXICON), "book/VB")
    stop = "last[verb] = due fails: it is done (the verb has come) since token 1, had"
    assert stops(answer) == [("rule", 3, stop)]


def test_of_many_rules_the_nearest_are_printed_and_the_rest_counted():
    rules = [f"NN -> VB if word[0] = w{n}" for n in range(2000)] + ["NN -> VB if tag[-1] = TO"]
    (answer,) = why_not("the book", grammar_of("\n".join(rules), LEXICON), "book/VB")
    lines = str(answer).splitlines()
    assert len(answer.misses) == 2001 and len(lines) == 14
    assert lines[1].endswith(":2001)") and "and 1,996 more rules" in lines[-3]


def test_own_rules_are_among_the_misses_and_the_rule_follows_them(tmp_path):
    own = pasted(tmp_path, "edge = hidden", "NN -> JJ", "NN -> VB if word[0] = book", "JJ -> NEW")
    grammar = replace(grammar_of("NN -> VB if tag[-1] = TO", LEXICON), own_rules=own)
    (answer,) = why_not("book soon", grammar, "book/VB")
    assert stops(answer)[0] == ("own rule", 3, "the tag was JJ when this rule ran, not NN")
    assert answer.rule == "NEW -> VB if word[0] = book and tag[1] = RB"
    assert why_not("book", grammar, "book/JJ")[0].misses[0].stops[0].startswith("gave JJ, but")
    assert why_not("book", grammar, "book/NEW")[0].rule is None


def test_an_own_word_keeps_its_tag(tmp_path):
    folder = write_folder(tmp_path, "NN -> VB if word[-1] = to", LEXICON)
    (tmp_path / "words").write_text("soon RB\nbook NN\n")
    (answer,) = why_not("to book", load(folder, words=tmp_path / "words"), "book/VB")
    assert stops(answer) == [("own", 2, "no rule changes a tag that you gave")]
    assert answer.rule is None
    (answer,) = why_not("to book", load(folder, words={"to": "TO"}), "book/VB")
    assert "to is an own word" in answer.misses[0].stops[0]
    options = "explain", "-m", folder, "--pretagged", "--expect", "book/VB"
    assert "own: your own tag, written book//NN\n  " in run(*options, stdin="to book//NN").stdout


def test_the_command_shows_the_words_sentences_and_ends_with_a_rule(tmp_path):
    folder = write_folder(tmp_path, "NN -> VB if tag[-1] = TO", LEXICON)
    options = "explain", "-m", folder, "--input", "tokens", "--expect", "book/VB"
    text = "the table\nthe book to book\n"
    shown = run(*options, stdin=text).stdout
    assert "table" not in shown and "Token 4, book, is VB, as expected." in shown
    assert shown.strip().splitlines()[-1] == "NN -> VB if word[0] = book and tag[-1] = DT"
    wrong, right = json.loads(run(*options, "--json", stdin=text).stdout)["why_not"]
    assert (wrong["position"], wrong["misses"][0]["line"], right["rule"]) == (1, 1, None)
    pasted(tmp_path, shown.strip().splitlines()[-1])
    mended = run(*options, "--rules", tmp_path / "own.rules", stdin=text).stdout
    assert mended.count("as expected") == 2
    assert "one word" in run(*options, "--expect", "the/DT", status=2).stderr


@pytest.mark.parametrize(
    ("expect", "message"),
    [
        ("killed", "as in `book/VB`"),
        ("killed/", "as in `book/VB`"),
        ("/vbd", "as in `book/VB`"),
        ("killed/VBD", "no tag `VBD` to expect; is it vbd?"),
        ("kiled/vbd", "no token `kiled` to expect; is it `killed`?"),
    ],
)
def test_what_cannot_be_expected_is_refused(expect, message):
    with pytest.raises(TaggerError) as caught:
        explain("Al killed by", CHAPMAN, expect=expect)
    assert message in str(caught.value)


def test_how_the_word_is_named():
    grammar = grammar_of("", "km/h NN\n/ A/B\ndon't VB\nThe DT\nthe DT")
    assert why_not("km/h /", grammar, "km/h/A/B")[0].position == 0
    assert why_not("km/h /", grammar, "//NN")[0].position == 1
    assert why_not("don’t", grammar, ("don't", "NN"))[0].word == "don’t"
    assert [x.position for x in why_not("The the", grammar, "the/NN")] == [1]
    assert [x.position for x in why_not("The the", grammar, "THE/NN")] == [0, 1]
    with pytest.raises(TypeError, match="WORD/TAG"):
        explain("the", grammar, expect={"the": "NN"})
    tokens = explain("the", grammar, expect="the/NN")
    assert pickle.loads(pickle.dumps(tokens)) == tokens
    assert str(tokens[0]).endswith(f"\n{tokens[0].why_not.rule}")


def test_no_rule_is_offered_where_none_could_tell_the_token_apart():
    answers = why_not("book " * 30, grammar_of("", LEXICON), "book/VB")
    assert answers[0].rule and answers[-1].rule
    assert answers[15].rule is None and "book//VB, with --pretagged" in str(answers[15])


@pytest.mark.parametrize("seed", range(16))
def test_every_rule_for_the_tag_has_a_stop_and_the_new_rule_works(seed, tmp_path):
    chance = random.Random(seed)
    grammar = with_any_tags(chance, random_scanning_grammar(chance, EVERY_SETTING[seed % 8], 12))
    checked = 0
    for _ in range(25):
        words = chance.choices(WORDS, k=chance.randint(1, 14))
        tag = chance.choice(TAGS)
        tokens = explain(words, grammar, expect=(chance.choice(words), tag))
        checked += check_rules(tmp_path, tokens)
        for token in (x for x in tokens if x.why_not and x.tag != tag):
            found = [miss for miss in token.why_not.misses if miss.source == "rule"]
            if tag not in (step.tag for step in token.steps):
                assert len(found) == sum(rule.new == tag for rule in grammar.rules)
            else:
                assert any("a later rule" in miss.stops[0] for miss in token.why_not.misses)
            # A rule that nothing else stopped must have been barred, or it would have fired.
            if any(miss.stops[0].startswith("every test holds") for miss in found):
                assert token.why_not.misses[0].stops[0].startswith("this entry lacks")
    assert checked


@pytest.mark.parametrize("immediate", [False, True])
def test_a_bare_list_gets_a_rule_for_its_own_end(immediate, tmp_path):
    chance, bare = random.Random(0), Grammar(Settings(immediate=immediate))
    for _ in range(60):
        words, tags = chance.choices("ab", k=8), chance.choices("AB", k=8)
        answer = chance.choice(why_not(" ".join(words), bare, f"{words[0]}/B", given=tags))
        if answer.tag != "B":
            own = replace(pasted(tmp_path, answer.rule), settings=bare.settings)
            wanted = [*tags[: answer.position], "B", *tags[answer.position + 1 :]]
            assert reference.tag(own, words, tags) == wanted and "this list" in answer.advice


def test_the_rule_quotes_what_needs_it(tmp_path):
    names = [*AWKWARD_NAMES, "*", "EDGE", "scan", "if", "or", "“", "e\u0301", "ﬁ", "a\nb", "\xa0"]
    for name, tag in pairwise([*names, names[0]]):
        words = [name, name, tag, name]
        assert (
            check_rules(tmp_path, explain(words, Grammar(), given=words, expect=(name, tag))) == 3
        )


def test_the_rule_mends_real_text_as_an_own_rule(tmp_path):
    chance, path = random.Random(0), tmp_path / "own.rules"
    tagger, grammar = load("en-small"), read_grammar("en-small")
    for sentence in tagger.tag_text((ROOT / "LICENSE").read_text(encoding="utf-8")):
        words, tags = [token.text for token in sentence], [token.tag for token in sentence]
        for word in chance.choice(words), max(words, key=words.count):
            tokens = explain(words, grammar, expect=(word, "FW"))
            assert check_rules(tmp_path, tokens) == words.count(word)
        answer = chance.choice([token.why_not for token in tokens if token.why_not])
        pasted(tmp_path, answer.rule)
        tags[answer.position] = "FW"
        assert [tag for _, tag in load("en-small", rules=path).tag(words)] == tags
