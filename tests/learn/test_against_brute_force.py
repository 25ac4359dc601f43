"""Each rule of the fast learner must be a best one, by a search that tries every rule."""

import random
from dataclasses import replace
from itertools import product

import numpy as np
import pytest

from fst_tagger import reference
from fst_tagger.formats.sentence import Sentence
from fst_tagger.grammar.attributes import TokenFacts
from fst_tagger.grammar.model import Entry, Grammar, Settings
from fst_tagger.grammar.rules import EDGE, Condition, GuesserRule, Rule, WordTest
from fst_tagger.grammar.values import SOURCES
from fst_tagger.learn import contextual, guesser
from fst_tagger.learn.characters import CHARACTERS
from fst_tagger.learn.templates import Slot, Template, read_built_in
from fst_tagger.learn.text import TaggedText
from fst_tagger.progress import silent
from tests.support import grammar_of

TAGS = ("A", "B", "C")
WORDS = ("x", "X", "yx", "9")
COMMON = ("x",)
SHAPES, shape = CHARACTERS.shapes, CHARACTERS.shape
SCANS = grammar_of("scan s: * -> a if start[0] = A\nscan s: a -> b if shape[0] = upper").scans
MIXED = (
    Template((Slot("tag", (-2, 1)), Slot("suffix"))),
    Template((Slot("can", (-1, 0)),), cost=0.5),
    Template((Slot("allowed", (1,)), Slot("source"))),
    Template((Slot("caseless", (-1, 1)), Slot("tag", (-1,))), cost=1),
    Template((Slot("shape", (2,)), Slot("start", (-1,)))),
    Template((Slot("last[s]"), Slot("start", (-1,)))),
)


def random_text(seed):
    """Sentences of tokens, and right tags that depend on their neighbours."""
    chance = random.Random(seed)
    tokens = []
    for word in WORDS * 2:
        tags = chance.sample(TAGS, chance.randint(1, 3))
        source = "lexicon" if word.lower() in COMMON else chance.choice(SOURCES[1:])
        tokens.append(
            TokenFacts(
                word,
                tags[0],
                frozenset(tags),
                source != "lexicon",
                source,
                shape(word),
                word.lower(),
            )
        )
    sentences = [chance.choices(tokens, k=chance.randint(1, 6)) for _ in range(30)]
    sentences = [reference.scan(Grammar(scans=SCANS), each) for each in sentences]
    habit = {pair: chance.choice(TAGS) for pair in product(TAGS, TAGS)}
    gold = [
        [
            habit[each[i - 1].start, token.start] if chance.random() < 0.7 else chance.choice(TAGS)
            for i, token in enumerate(each)
        ]
        for each in sentences
    ]
    return tokens, sentences, gold


def learner_of(tokens, sentences, gold, restricted):
    text = TaggedText(
        [Sentence([t.word for t in each], tags) for each, tags in zip(sentences, gold, strict=True)]
    )
    grammar = Grammar(Settings(restricted=restricted), scans=SCANS)
    numbers = np.array(
        [tokens.index(token._replace(last=())) for each in sentences for token in each]
    )
    return contextual.RuleLearner(grammar, text, tokens, numbers, COMMON, silent)


def every_rule(templates, tokens):
    values = {
        **dict.fromkeys(("tag", "start", "can"), TAGS),
        "word": WORDS,
        "caseless": COMMON,
        "last[s]": ("none", "a", "b"),
        "suffix": WORDS,
        "shape": SHAPES,
        "source": SOURCES,
        "allowed": {token.allowed for token in tokens},
    }

    def conditions(slot):
        return [Condition(*slot, (value,)) for value in (EDGE, *values[slot.feature])]

    for template in templates:
        for old, new, *tests in product(TAGS, TAGS, *map(conditions, template.slots)):
            if old != new:
                yield Rule(old, new, tuple(tests)), template.cost


def outcomes(grammar, rule, sentences, current, gold):
    """For each token that the rule fires at: its place, its current tag and its right tag."""
    for n, (tokens, tags, right) in enumerate(zip(sentences, current, gold, strict=True)):
        for i, tag in enumerate(tags):
            if tag == rule.old and reference._applies(grammar, rule, tokens, tags, i):
                yield (n, i), tag, right[i]


@pytest.mark.parametrize("name", ["roche-schabes", "brill", "mixed"])
@pytest.mark.parametrize("seed, restricted", [(0, False), (1, True)])
def test_every_contextual_rule_is_a_best_one(seed, name, restricted):
    tokens, sentences, gold = random_text(seed)
    templates = MIXED if name == "mixed" else read_built_in(name).templates
    learned = learner_of(tokens, sentences, gold, restricted).rules(templates, 1000, 1)
    costs = dict(every_rule(templates, tokens))
    assert len(learned) >= 3
    for done in range(len(learned) + 1):
        grammar = Grammar(Settings(restricted=restricted), learned[:done])
        current = [reference.apply_rules(grammar, each) for each in sentences]
        scores = {
            rule: sum(
                (right == rule.new) - (right == tag)
                for _, tag, right in outcomes(grammar, rule, sentences, current, gold)
            )
            - cost
            for rule, cost in costs.items()
        }
        if done == len(learned):
            assert max(scores.values()) < 1
        else:
            assert scores[learned[done]] == max(scores.values()) >= 1
            assert learned[done].origin.comment.startswith(f"score {scores[learned[done]]:g}:")


@pytest.mark.parametrize("seed", range(4))
def test_every_k_best_rule_has_the_best_yield(seed):
    tokens, sentences, gold = random_text(seed)
    learner = learner_of(tokens, sentences, gold, True)
    grammar = Grammar(Settings(restricted=True), learner.rules(MIXED, 1, 1))
    learned = learner.k_best_rules(MIXED, 1000, len(TAGS))
    best = [reference.apply_rules(grammar, each) for each in sentences]
    assert learned
    for done, chosen in enumerate(learned):
        so_far = replace(grammar, k_best=learned[:done])
        have = [reference.add_tags(so_far, *pair) for pair in zip(sentences, best, strict=True)]
        yields = {}
        for rule, cost in every_rule(MIXED, tokens):
            fired = outcomes(grammar, rule, sentences, best, gold)
            added = [right == rule.new for (n, i), _, right in fired if rule.new not in have[n][i]]
            if sum(added) - cost >= contextual._K_BEST_MIN_SCORE:
                yields[rule] = (sum(added) - cost) / (len(added) + contextual._K_BEST_CAUTION)
        assert yields[chosen] == max(yields.values())


def every_guesser_rule():
    affixes = ["".join(letters) for n in (1, 2, 3, 4) for letters in product("a-B", repeat=n)]
    values = {"shape": SHAPES, "contains": "a-B", "first-part": TAGS, "last-part": TAGS}

    def tests(kind):
        if kind == "without-suffix-as":
            return [WordTest("without-suffix", (x,), tag) for x in affixes for tag in TAGS]
        return [WordTest(kind, (x,)) for x in values.get(kind, affixes)]

    for template in guesser.TEMPLATES:
        for found in product(*(tests(slot.feature) for slot in template.slots)):
            yield template.any_old, found


@pytest.mark.parametrize("seed", range(3))
def test_every_guesser_rule_is_a_best_one(seed):
    chance = random.Random(seed)
    words = sorted({"".join(chance.choices("aa-B", k=chance.randint(1, 5))) for _ in range(150)})
    lexicon = {word: Entry((chance.choice(TAGS),)) for word in words}
    bigrams = frozenset((chance.choice("aB"), w)[:: chance.choice((1, -1))] for w in words)
    gold = {
        w: chance.choice([*TAGS, *TAGS[len(w) % 3] * 2, *TAGS[w.count("a") % 3]]) for w in words
    }
    examples = [(word, TAGS.index(tag) + 1) for word, tag in gold.items()]
    spelling = guesser.Spelling(lexicon, {}, bigrams)
    learned, guesses = guesser.learn_guesser(examples, ["", *TAGS], spelling, silent)

    whole = Grammar(lexicon=lexicon, guesser=learned, bigrams=bigrams)
    assert guesses == {word: reference.guess(whole, word)[-1].new for word in words}
    passing = {
        (any_old, tests): [
            w for w in words if all(reference.passes(whole, t, t.values[0], w) for t in tests)
        ]
        for any_old, tests in every_guesser_rule()
    }
    assert len(learned) >= 3
    for done in range(1, len(learned) + 1):
        so_far = replace(whole, guesser=learned[:done])
        current = {word: reference.guess(so_far, word)[-1].new for word in words}
        scores = {}
        for (any_old, tests), matched in passing.items():
            for old, new in product([None] if any_old else TAGS, TAGS):
                changed = [w for w in matched if old in (None, current[w]) and current[w] != new]
                good = sum(gold[w] == new for w in changed)
                harm = sum(gold[w] == current[w] for w in changed)
                scores[GuesserRule(old, new, tests)] = good - guesser._CAUTION * harm
        if done == len(learned):
            assert max(scores.values()) < guesser._MIN_SCORE
        else:
            assert scores[learned[done]] == max(scores.values())
