"""Seeded random grammars over a few tags and words."""

import itertools
from dataclasses import replace

from fst_tagger.grammar.model import Entry, Grammar, Settings
from fst_tagger.grammar.rules import EDGE, Condition, GuesserRule, Rule, ScanRule, WordTest
from fst_tagger.grammar.values import SOURCES
from fst_tagger.text.characters import OLDEST_SHAPES

TAGS = "ABC"
LEXICON = {
    "a": Entry(("A", "B")),
    "b": Entry(("B", "A", "C")),
    "cs": Entry(("C",), open=True),
}
WORDS = (*LEXICON, "A", "xs")
OFFSETS = (
    (-1,),
    (1,),
    (-1,),
    (1,),
    (0,),
    (-2,),
    (2,),
    (-2, -1),
    (1, 2),
    (-1, 1),
    (0, 1),
    (1, 2, 3),
)
EVERY_SETTING = [
    Settings(immediate=immediate, restricted=restricted, visible_edge=edge)
    for immediate, restricted, edge in itertools.product((False, True), repeat=3)
]


def random_condition(chance, attributes):
    attribute = chance.choice(attributes)
    values = {
        "word": WORDS,
        "shape": OLDEST_SHAPES[:3],
        "suffix": ("s", "xs", "a"),
        "source": SOURCES,
        "caseless": tuple(LEXICON),
        "share": ("A 3%", "A 10%", "B 10%", "B 25%", "C 3%"),
        "allowed": [frozenset(entry.tags) for entry in LEXICON.values()],
    }.get(attribute, TAGS)
    chosen = chance.sample([*values, EDGE], chance.choice((1, 1, 1, 2)))
    return Condition(attribute, chance.choice(OFFSETS), tuple(chosen))


def random_rules(chance, count, attributes=("tag",)):
    return tuple(
        Rule(
            *chance.sample(TAGS, 2),
            tuple(
                random_condition(chance, attributes) for _ in range(chance.choice((1, 1, 2, 2, 3)))
            ),
        )
        for _ in range(count)
    )


def with_any_tags(chance, grammar):
    """About half of the rules lose their old tag."""
    rules = (replace(rule, old=chance.choice((rule.old, None))) for rule in grammar.rules)
    return replace(grammar, rules=tuple(rules))


def random_grammar(chance, settings, count):
    attributes = ("tag",) * 8 + ("word", "start", "shape", "suffix", "source", "allowed", "can")
    return Grammar(
        Settings(**vars(settings) | {"case_fallback": chance.random() < 0.5}),
        random_rules(chance, count, attributes),
        LEXICON,
        (GuesserRule(None, "A"), GuesserRule("A", "B", (WordTest("suffix", ("s",)),))),
        k_best=random_rules(chance, 3, attributes),
    )


def random_scanning_grammar(chance, settings, count):
    """With two scans, the attributes that ignore case, and every sort of case fallback."""
    static = ("word", "start", "shape", "suffix", "source", "can", "caseless", "usual")
    scans = []
    for scan in "st":
        for old, new in (None, "x"), ("x", "y"), (chance.choice((None, "y")), "none"):
            test = replace(random_condition(chance, static), offsets=(0,))
            scans.append(ScanRule(scan, old, new, (test,)))
    rules = []
    for rule in random_rules(chance, count, ("tag",) * 6 + static):
        tests = [
            Condition(f"last[{scan}]", (0,), tuple(chance.sample(("x", "y", "none"), size)))
            for scan in "st"
            if (size := chance.randrange(3))
        ]
        rules.append(replace(rule, conditions=(*rule.conditions[: chance.randrange(3)], *tests)))
    grammar = random_grammar(chance, settings, 0)
    borrows = grammar.settings.case_fallback and chance.random() < 0.7
    return replace(
        grammar,
        settings=replace(grammar.settings, borrows_entry=borrows, case_tags=("C",) * borrows),
        lexicon=LEXICON | {"Cs": Entry(("A", "C"))},
        chosen_headwords=frozenset(chance.sample(["Cs"], chance.randrange(2))),
        scans=tuple(scans),
        rules=tuple(rules),
    )


def random_sharing_grammar(chance, settings, count):
    """Its rules, k-best rules and one line of a scan test shares."""
    grammar = random_scanning_grammar(chance, settings, count // 2)
    lexicon = {
        word: entry._replace(
            shares=tuple((x, chance.choice((2, 3, 10, 30))) for x in entry.tags[1:])
        )
        for word, entry in grammar.lexicon.items()
    }
    test = replace(random_condition(chance, ("share",)), offsets=(0,))
    return replace(
        grammar,
        settings=replace(grammar.settings, shares=True),
        lexicon=lexicon,
        scans=(ScanRule("s", None, "y", (test,)), *grammar.scans),
        rules=random_rules(chance, count // 2, ("share", "share", "tag")) + grammar.rules,
        k_best=random_rules(chance, 3, ("share", "tag")),
    )


def all_sentences(tokens, longest):
    for length in range(longest + 1):
        yield from map(list, itertools.product(tokens, repeat=length))
