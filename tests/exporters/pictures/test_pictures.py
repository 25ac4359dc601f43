import os
import random
import re
import shutil
from dataclasses import astuple, replace
from xml.etree import ElementTree

import pytest

from fst_tagger import BudgetError, draw, read_grammar, reference
from fst_tagger.exporters.pictures.draw import STEPS
from fst_tagger.exporters.pictures.labels import tag_label
from fst_tagger.exporters.pictures.steps import pictures
from fst_tagger.grammar.model import Grammar, Settings
from fst_tagger.grammar.rules import Condition, Rule
from fst_tagger.grammar.syntax import format_rule
from tests.awkward_names import AWKWARD_NAMES
from tests.random_grammars import EVERY_SETTING, all_sentences, random_rules
from tests.support import CHAPMAN, ROOT, grammar_of, run

needs_dot = pytest.mark.skipif(not shutil.which("dot"), reason="Graphviz is absent")
PAPER = CHAPMAN / "contextual.rules"


def follow(picture, tags):
    """Tag a sentence by the labels alone, as a reader of the picture does."""
    state, written = 0, []
    for tag in [*tags, "EDGE"]:
        ways = []
        for arrow in (arrow for arrow in picture.arrows if arrow.source == state):
            for line in arrow.lines:
                own, *patches = line.split("; ")
                read, _, new = own.partition(" → ")
                listed = tag in read.removeprefix("not ").split(", ")
                if listed != (read.startswith(("not ", "any")) and tag != "EDGE"):
                    ways.append((arrow.target, new or tag, patches))
        ((state, new, patches),) = ways or ([(0, tag, [])] if tag == "EDGE" else [])
        for distance, patched in re.findall(r"tag\[(-\d+)\] → (\w+)", " ".join(patches)):
            written[int(distance)] = patched
        written.append(new)
    return written[:-1]


def texts(svg):
    return [node.text for node in ElementTree.fromstring(svg).findall(".//{*}text")]


def contents(svg):
    """The title, final states and arrows: what no version of Graphviz changes."""

    def lines(group):
        return tuple(node.text for node in group.findall("{*}text"))

    graph = ElementTree.fromstring(svg).find("{*}g")
    finals, arrows = {}, []
    for group in graph.findall("{*}g"):
        states = [int(number) for number in re.findall(r"\d+", group.findtext("{*}title"))]
        if group.get("class") == "node" and states:
            finals[states[0]] = len(group.findall("{*}ellipse")) == 2
        elif len(states) == 2:
            arrows.append((*states, lines(group), group.find("{*}path").get("stroke") != "black"))
    return lines(graph), tuple(finals[state] for state in sorted(finals)), sorted(arrows)


@pytest.mark.parametrize("seed", range(16))
def test_the_labels_tag_as_the_rules_do(seed):
    settings = replace(EVERY_SETTING[seed % 8], restricted=False)
    grammar = Grammar(settings, random_rules(random.Random(seed), 2))
    drawn = {}
    try:
        for picture in pictures(grammar, STEPS[2:]):
            drawn[picture.name] = picture
    except BudgetError:
        assert drawn
    for name, picture in drawn.items():
        if name != "rule2-3-determinized":
            part = replace(grammar, rules=grammar.rules[: int(name[4])])
            for tags in all_sentences("ABCX", 4):
                assert follow(picture, tags) == reference.tag(part, tags, tags)


def test_the_papers_example_on_standard_output():
    dot = run("draw", PAPER).stdout
    assert dot.count("digraph") == 1 and dot.count("subgraph") == 10
    dot = run("draw", PAPER, "--step", "minimized", "--first", "1").stdout
    assert 's1 -> s0 [label="vbn → vbd\\n"' in dot and "by" not in dot


def test_static_tests_and_the_edge_are_named():
    grammar = grammar_of(
        "NN -> VB if word[-1] = to and tag[1] = EDGE",
        "to TO\nrun NN VB\ncat NN",
        settings="restriction = yes",
    )
    (picture,) = pictures(grammar, ["rule"])
    labels = [arrow.lines for arrow in picture.arrows]
    assert labels == [("any [word = to]",), ("NN [may be VB] → VB",), ("EDGE",)]


def test_every_test_of_a_scan_is_named():
    grammar = grammar_of(
        "scan s: * -> x if start[0] = C\nscan t: * -> y if start[0] = D\n"
        "A -> B if last[s] = x and last[t] = y and word[0] = w"
    )
    for picture in pictures(grammar, STEPS):
        changes = {line for arrow in picture.arrows if arrow.rewrites for line in arrow.lines}
        assert changes == {"A [last[s] = x] [last[t] = y] [word = w] → B"}


@needs_dot
@pytest.mark.parametrize("name", [*AWKWARD_NAMES, "\\N", "&lt;", "\n", "any", ","])
def test_any_name_is_shown_as_it_is_written(name):
    rule = Rule(name, "B", (Condition("word", (-1,), (name,)),))
    shown = texts(draw(Grammar(Settings(), (rule,)), format="svg"))
    assert format_rule(rule) in shown and f"{tag_label(name)} → B" in shown


def test_the_pictures_in_the_docs_are_current():
    """docs/internals/compiler.md has the command that draws them again."""
    current = {picture.name: picture for picture in pictures(read_grammar(PAPER), STEPS)}
    committed = {path.stem: path for path in (ROOT / "docs" / "pictures").glob("*.svg")}
    assert committed.keys() == current.keys()
    for name, path in committed.items():
        title, finals, arrows = contents(path.read_bytes())
        assert (title, finals) == (current[name].title, current[name].finals)
        assert arrows == sorted(map(astuple, current[name].arrows))


@needs_dot
def test_a_folder_gets_a_file_for_each_picture(tmp_path):
    (tmp_path / "mine.txt").write_text("mine")
    run("draw", PAPER, "--format", "svg", "--step", "rule", "-o", tmp_path)
    assert len(list(tmp_path.iterdir())) == 3 and (tmp_path / "mine.txt").read_text() == "mine"
    assert "needs a name" in run("draw", PAPER, "-o", "", status=2).stderr
    _, finals, arrows = contents((tmp_path / "rule2-1-rule.svg").read_bytes())
    assert finals == (False, False, True)
    assert arrows == [(0, 1, ("vbd → vbn",), True), (1, 2, ("by",), False)]


def test_svg_without_graphviz_is_refused(tmp_path):
    environment = os.environ | {"PATH": str(tmp_path)}
    done = run("draw", PAPER, "--format", "svg", "-o", tmp_path / "x", env=environment, status=2)
    assert "install Graphviz" in done.stderr and not list(tmp_path.iterdir())


def test_a_list_too_large_to_draw_is_refused(tmp_path):
    rules = tmp_path / "rules"
    rules.write_text("".join(f"A{n} -> B{n} if tag[-3,-2,-1] = C{n}\n" for n in range(30)))
    assert "30 rules are too many" in run("draw", rules, status=2).stderr
    done = run("draw", rules, "--first", "9", "-o", tmp_path / "x", status=2)
    assert "too large to draw" in done.stderr and not (tmp_path / "x").exists()
    advice = re.search(r"--first (\d+)", done.stderr)[1]
    assert "digraph" in run("draw", rules, "--first", advice).stdout
