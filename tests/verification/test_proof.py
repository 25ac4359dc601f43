"""The proof holds for what the compiler makes, and objects to a fault in an artifact or a hint."""

import contextlib
import itertools
import random
from array import array
from dataclasses import replace

import numpy as np
import pytest

from fst_tagger import BudgetError, compile_grammar, info, reference, verify
from fst_tagger.artifact.image import from_bytes, to_bytes
from fst_tagger.grammar.model import Grammar
from fst_tagger.pipeline.tagger import core_of, open_image
from fst_tagger.verification.proving import proof
from fst_tagger.verification.testing.examination import Examination
from tests.random_grammars import (
    EVERY_SETTING,
    all_sentences,
    random_grammar,
    random_rules,
    with_any_tags,
)
from tests.support import grammar_of, run, tagger_of, with_settings

RULES = "A -> B if tag[1] = C\nC -> A if tag[-1] = B and tag[1,2] = A\nB -> C if tag[-1] = EDGE\n"


@pytest.fixture
def no_tests(monkeypatch):
    """Leave all the finding to the proof."""
    monkeypatch.setattr(Examination, "run", lambda _: None)


def differs(grammar, tagger, longest):
    return any(
        reference.tag(grammar, ["w"] * len(tags), tags)
        != [tag for _, tag in tagger.retag([("w", tag) for tag in tags])]
        for tags in all_sentences("ABCZ", longest)
    )


@pytest.mark.parametrize("settings", EVERY_SETTING)
def test_random_grammars_are_proved(settings):
    chance = random.Random(repr(settings))
    machines = set()
    for _ in range(2):
        attributes = ("tag", "tag", "tag", "word", "start", "suffix", "shape")
        rules, k_best = random_rules(chance, 5, attributes), random_rules(chance, 2, attributes)
        bare = Grammar(replace(settings, restricted=False), rules, k_best=k_best)
        for grammar in (bare, random_grammar(chance, settings, 5)):
            taggers = [tagger_of(grammar, "c")]
            with contextlib.suppress(BudgetError):
                budget = max(1, info(taggers[0])["states"] - 1)
                taggers.append(tagger_of(grammar, "c", max_states=budget))
            for tagger in taggers:
                machines.add(info(tagger)["machines"])
                verdict = verify(grammar, tagger, prove=True)
                assert verdict.proved, str(verdict)
    assert max(machines) > 1


@pytest.mark.parametrize("settings", EVERY_SETTING[::2])
def test_rules_for_any_tag_are_proved(settings):
    chance = random.Random(repr(settings))
    bare = Grammar(replace(settings, restricted=False), random_rules(chance, 5))
    for grammar in (bare, random_grammar(chance, settings, 5)):
        grammar = with_any_tags(chance, grammar)
        verdict = verify(grammar, tagger_of(grammar, "c"), prove=True)
        assert verdict.proved, str(verdict)


def test_a_rule_for_any_tag_is_taken_back_to_the_right_tag(no_tests):
    """The second rule fires before a C, until the first one turns that into a B."""
    first = "C -> B if tag[1] = A\n"
    grammar = grammar_of(first + "* -> D if tag[1] = C\n")
    assert verify(grammar, tagger_of(grammar, "c"), prove=True).proved
    named_tags_only = grammar_of(first + "* -> D if tag[1] = C and tag[0] = A or B or C\n")
    assert not verify(grammar, tagger_of(named_tags_only, "c"), prove=True)


@pytest.mark.parametrize("max_states", [100_000, 12])
def test_the_verdict_on_a_changed_rule_is_that_of_exhaustive_search(no_tests, max_states):
    chance, outcomes = random.Random(0), set()
    grammar = grammar_of(RULES)
    tagger = compile_grammar(grammar, max_states=max_states)
    for place, count in itertools.product(range(3), (0, 1, 1, 1)):
        rules = list(grammar.rules)
        rules[place : place + 1] = random_rules(chance, count)
        changed = replace(grammar, rules=tuple(rules))
        verdict = verify(changed, tagger, prove=True)
        assert bool(verdict.difference) == differs(changed, tagger, 5) != verdict.proved
        outcomes.add(verdict.proved)
    assert False in outcomes


@pytest.mark.parametrize("part", ["segments", "prototypes", "arcs", "patches"])
def test_one_changed_word_of_the_tables_is_refuted_unless_it_is_harmless(no_tests, part):
    grammar, chance, refuted = grammar_of(RULES), random.Random(0), 0
    image = from_bytes(core_of(compile_grammar(grammar)).artifact())
    stage = image.stages[0]
    used = [at for at, word in enumerate(getattr(stage, part)) if word]
    for at in chance.choices(used, k=12):
        words = array("I", getattr(stage, part))
        if part == "arcs":
            at |= 3
            words[at] = words[at] & 0xFFFF | ((words[at] >> 16) % 3 + 1) << 16  # another guess
        elif part == "patches":
            words[at] = words[at] & ~0xFFFF | (words[at] & 0xFFFF) % 3 + 1  # another tag
        else:
            words[at] = words[chance.choice(used)]  # another arc, or another run of arcs
        tagger = open_image(to_bytes(image._replace(stages=[stage._replace(**{part: words})])))
        verdict = verify(grammar, tagger, prove=True)
        if verdict.difference:
            refuted += 1
            assert not differs(grammar, tagger, len(verdict.difference.words) - 1)
        else:
            assert not differs(grammar, tagger, 5), str(verdict)
    assert refuted


def with_hints(monkeypatch, change):
    honest = proof.prefix_machines

    def dishonest(*arguments):
        symbols, machines = honest(*arguments)
        symbols, machines = change(symbols, list(machines))
        return symbols, iter(machines)

    monkeypatch.setattr(proof, "prefix_machines", dishonest)


@pytest.mark.parametrize("link", range(4))
@pytest.mark.parametrize("fault", ["target", "output", "range"])
def test_a_wrong_hint_proves_nothing(no_tests, monkeypatch, link, fault):
    def change(symbols, machines):
        machine = machines[link]
        arcs = machine.arcs.copy()
        arc, other = machine.arc(0, np.array([1, 3]))
        if fault == "output":
            arcs[arc, 1] = arcs[other, 1]
        else:
            arcs[arc, 0] = 0 if fault == "target" and link else len(machine.rows)
        assert (arcs != machine.arcs).any()
        machines[link] = machine._replace(arcs=arcs)
        return symbols, machines

    grammar = grammar_of(RULES)
    with_hints(monkeypatch, change)
    verdict = verify(grammar, compile_grammar(grammar), prove=True)
    assert not verdict.equal and not verdict.proved and verdict.difference is None
    assert (f"at rule {link}," in str(verdict)) == (link > 0)


@pytest.mark.parametrize("setting", [{"immediate": True}, {"visible_edge": False}])
def test_a_compiler_that_misreads_the_rules_is_found_out(no_tests, monkeypatch, setting):
    grammar = grammar_of("A -> B if tag[-1] = A or EDGE\n")
    misread, honest = with_settings(grammar, **setting), proof.prefix_machines

    def prefix_machines(classes, *arguments):
        classes.grammar = misread
        symbols, machines = honest(classes, *arguments)
        machines = list(machines)
        classes.grammar = grammar
        return symbols, iter(machines)

    monkeypatch.setattr(proof, "prefix_machines", prefix_machines)
    assert verify(grammar, tagger_of(misread, "c"), prove=True).difference


def test_symbols_that_hide_a_test_prove_nothing(no_tests, monkeypatch):
    def change(symbols, machines):
        return (symbols - 1) // 2 * 2 + 1, machines  # each tag has a symbol with x and one without

    grammar = grammar_of("A -> B if word[1] = x\n")
    with_hints(monkeypatch, change)
    assert "mix tokens" in str(verify(grammar, compile_grammar(grammar), prove=True))


def test_a_rule_that_an_earlier_one_starves_is_shown_to_be_dead():
    grammar = grammar_of("A -> B if tag[1] = C\nA -> D if tag[1] = C and tag[2] = C\n")
    tagger = compile_grammar(grammar)
    assert "may be able to" in str(verify(grammar, tagger))
    assert "can never fire" in str(verify(grammar, tagger, prove=True))


def test_what_is_neither_proved_nor_refuted_is_no_success(tmp_path):
    rules = ["A -> B if tag[-2] = C\n", "D -> E if tag[-2] = F\n"]
    (tmp_path / "old").write_text("".join(rules))
    (tmp_path / "new").write_text("".join(reversed(rules)))
    run("compile", tmp_path / "old", "-o", tmp_path / "x.fst", "--max-states", 4)
    assert verify(tmp_path / "new", tmp_path / "x.fst")
    done = run("verify", tmp_path / "new", tmp_path / "x.fst", "--prove", status=3)
    assert "Neither proved nor refuted" in done.stdout and "Proved" not in done.stdout
