import random
from dataclasses import replace

import pytest

from fst_tagger import reference
from fst_tagger.grammar.model import Entry, Settings
from fst_tagger.grammar.restriction import barred_rules
from fst_tagger.grammar.rules import Rule
from tests.random_grammars import TAGS, WORDS, random_condition, random_scanning_grammar
from tests.support import grammar_of, run, write_folder

LEXICON = "to TO\nwill MD NN\nbook NN VB\ntable NN\nTable NNP JJ\nchair NN\nzebra NN *"
SETTINGS = 'restriction = yes\ncase-fallback = entry\ncase-tags = "NNP"'


def barred(rules, settings=SETTINGS):
    return [cause for _, cause in barred_rules(grammar_of(rules, LEXICON, settings=settings))]


@pytest.mark.parametrize(
    ("rules", "cause"),
    [
        ("NN -> VB if word[0] = table and tag[-1] = TO", "for table has both NN and VB; add VB"),
        ("* -> VB if word[0] = table or chair", "for table or chair has VB; add VB"),
        ("NN -> VB if word[0] = CHAIR", "for CHAIR has both"),
        ("NN -> JJ if caseless[0] = table", "for table has both NN and JJ"),
        ("NN -> VB if allowed[0] = MD NN", "that it could apply to"),
        ("* -> VB if can[0] = JJ", "that it could apply to"),
        ("* -> VB if start[0] = TO", "that it could apply to"),
        ("MD -> VB", "has both MD and VB"),
        ("* -> MD if word[0] = will\nMD -> VB", "has both MD and VB"),
        ("JJ -> VB if word[0] = book", "has JJ; correct the old tag"),
        ("NN also VB if word[0] = table", "has both NN and VB"),
    ],
)
def test_a_rule_that_cannot_fire_is_found(rules, cause):
    (found,) = barred(rules)
    assert cause in found
    assert not barred(rules, settings="")


@pytest.mark.parametrize(
    "rules",
    [
        "NN -> JJ",
        "NN -> VB if word[0] = table or book",
        "NN -> VB if word[0] = zebra",
        "NN -> VB if word[0] = unlisted",
        "NN -> VB if word[-1] = table",
        "NN -> VB if word[0,1] = table",
        "NN -> NNP if caseless[0] = chair",
        "* -> JJ if caseless[0] = table",
        "NN -> MD\nMD -> VB",
    ],
)
def test_a_rule_that_can_fire_is_left_alone(rules):
    assert not barred(rules)


def test_plain_case_fallback_frees_the_other_spellings():
    assert not barred("NN -> VB if caseless[0] = chair", "restriction = yes\ncase-fallback = yes")
    assert barred("NN -> VB if caseless[0] = chair", "restriction = yes")


def test_no_rule_that_fires_is_ever_named():
    """Each rule may or may not fire at each word, as its neighbours might have it."""
    named = 0
    attributes = "word", "caseless", "start", "allowed", "can", "source", "usual", "shape"
    for seed in range(300):
        chance = random.Random(seed)
        rules = []
        for _ in range(8):
            tests = (random_condition(chance, attributes) for _ in range(chance.randrange(3)))
            tests = tuple(replace(test, offsets=(0,)) for test in tests)
            rules.append(Rule(chance.choice((*TAGS, None)), chance.choice(TAGS), tests))
        grammar = random_scanning_grammar(chance, Settings(restricted=True), 0)
        entries = {
            word: Entry(tuple(chance.sample(TAGS, chance.randint(1, 2))), chance.random() < 0.1)
            for word in grammar.lexicon
        }
        grammar = replace(grammar, rules=tuple(rules), lexicon=entries, scans=())
        dead = {id(rule) for rule, _ in barred_rules(grammar)}
        named += len(dead)
        for word in *WORDS, "B", "Cs", "CS", "x":
            token = reference.look_up(grammar, word)
            tags = {token.start}
            for rule in rules:
                if rule.old in (None, *tags) and (token.open or rule.new in token.allowed):
                    if all(reference.holds(test, token, "") for test in rule.conditions):
                        assert id(rule) not in dead
                        tags.add(rule.new)
    assert named > 100


def test_compile_warns_by_file_and_line(tmp_path):
    rules = "NN -> VB if word[0] = book\n\nNN -> VB if word[0] = table\n"
    folder = write_folder(tmp_path / "grammar", rules, LEXICON, settings=SETTINGS)
    said = run("compile", folder, "-o", tmp_path / "x.fst").stderr
    assert f"{folder / 'rules.txt'}:3: warning: the restriction never lets this rule fire" in said
    assert said.count("warning") == 1
