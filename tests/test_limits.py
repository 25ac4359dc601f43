"""Each limit of docs/reference/limits.md. Those that take long to reach are lowered first."""

from dataclasses import replace

import pytest

from fst_tagger import BudgetError, TaggerError, compile_grammar, limits, load, train
from fst_tagger.compiler import guesser, stages
from fst_tagger.formats.files import decoding
from fst_tagger.formats.readers import blocks
from fst_tagger.grammar.checks import check_grammar
from fst_tagger.pipeline.files import tag_file
from fst_tagger.pipeline.tagger import core_of
from tests.support import CHAPMAN, CHAPMAN_FST, ROOT, grammar_of, run


def lines(pattern, count):
    return "".join(pattern.format(n=n) + "\n" for n in range(count))


def tagged(path, reads, model=CHAPMAN_FST, **options):
    found = []
    tag_file(core_of(load(model, **options)), str(path), found.append, input=reads, output="slash")
    return b"".join(found).decode()


def test_the_manual_states_every_limit():
    manual = (ROOT / "docs" / "reference/limits.md").read_text(encoding="utf-8")
    stated = [row.split("|")[2].split() for row in manual.splitlines() if row.startswith("| ")]
    for name, value in vars(limits).items():
        assert not name.startswith("MAX_") or any(f"{value:,}" in cell for cell in stated), name


@pytest.mark.parametrize(
    "limit, parts, message",
    [
        (limits.MAX_OFFSET, lambda n: [f"A -> B if tag[-{n}] = C"], "rules.txt:1: an offset"),
        (
            limits.MAX_CONDITIONS,
            lambda n: ["A -> B if " + " and ".join(["tag[1] = C"] * n)],
            "rules.txt:1: a rule has more",
        ),
        (limits.MAX_AFFIX, lambda n: [f"A -> B if suffix[0] = {'s' * n}"], "rules.txt:1: an affix"),
        (
            limits.MAX_AFFIX,
            lambda n: ["", "a A", f"* -> A\n* -> B if without-prefix = {'s' * n}"],
            "guesser.txt:2: an affix",
        ),
        (limits.MAX_GUESSER_RULES, lambda n: ["", "a A", "* -> A\n" * n], "8,193 guesser rules"),
        (limits.MAX_TAGS, lambda n: ["", lines("w{n} T{n}", n), "* -> T0"], "65,001 tags"),
    ],
)
def test_a_grammar_may_reach_a_limit_but_not_pass_it(limit, parts, message):
    grammar_of(*parts(limit))
    with pytest.raises(TaggerError, match=f"{message} .*the limit of {limit:,}"):
        grammar_of(*parts(limit + 1))


def test_too_many_rules_are_refused():
    grammar = grammar_of("A -> B\nA also C")
    check_grammar(replace(grammar, rules=grammar.rules * (limits.MAX_RULES - 1)))
    with pytest.raises(TaggerError, match="100,001 rules are more than the limit of 100,000"):
        check_grammar(replace(grammar, rules=grammar.rules * limits.MAX_RULES))


def test_the_last_guesser_rule_within_the_limit_fires():
    rules = "* -> A\n" * (limits.MAX_GUESSER_RULES - 1) + "A -> B if suffix = s"
    assert compile_grammar(grammar_of("", "a A", rules)).tags(["x", "xs"]) == ["A", "B"]


def test_a_corpus_with_too_many_tags_is_refused():
    with pytest.raises(TaggerError, match="limit of 65,000; are the words and the tags swapped"):
        train([[("NN", f"w{n}") for n in range(limits.MAX_TAGS + 1)]])


def test_too_many_threads_are_refused():
    assert "limit of 256" in run("tag", "--threads", 257, status=2).stderr


@pytest.mark.parametrize(
    "parts, message",
    [
        ([lines("A{n} -> B{n} if word[-1] = w{n}", 5000)], "table of unlisted words passes"),
        ([lines("A{n} -> B{n} if word[-1] = w{n}", 2000)], "classes of tokens times"),
        (["", lines("w{n} T{n}", 40_000)], "classes of tokens times"),
        (
            ["", "a A", "* -> A\n" + lines("* -> B if prefix = {n}" + "s" * 200, 400)],
            "limit of 65,535 states",
        ),
        (["", "a A", "* -> A\n* -> B if pattern = (a{99}){99}"], "guesser.txt:2: .* too large"),
        (
            ["", "a A", f"* -> A\n* -> B if pattern = {'(' * 400}a{')*' * 400}"],
            "guesser.txt:2: .* nested too deeply",
        ),
    ],
)
def test_tables_that_would_fill_the_memory_are_refused_before_they_are_built(parts, message):
    with pytest.raises(TaggerError, match=message):
        compile_grammar(grammar_of(*parts))


@pytest.mark.parametrize("pattern", ["a{" + "9" * 5000 + "}", "(?a)(?u)a", "(" * 5000])
def test_a_pattern_that_python_cannot_hold_is_malformed(pattern):
    with pytest.raises(TaggerError, match="guesser.txt:2: malformed pattern"):
        grammar_of("", "a A", f"* -> A\n* -> B if pattern = {pattern}")


def test_the_pattern_that_uses_up_the_steps_is_named(monkeypatch):
    monkeypatch.setattr(guesser, "MAX_PATTERN_STEPS", 10_000)
    rules = "* -> A\n* -> B if pattern = .*a.$\n* -> C if pattern = .*a.{20}$"
    with pytest.raises(TaggerError, match="guesser.txt:3: the patterns up to here pass the limit"):
        compile_grammar(grammar_of("", "a A", rules))


def test_stages_do_not_pile_up_without_end(monkeypatch):
    monkeypatch.setattr(stages, "MAX_STAGES", 3)
    rule = "A{n} -> B{n} if tag[-3,-2,-1] = C{n}"
    compile_grammar(grammar_of(lines(rule, 3)), max_states=4)
    with pytest.raises(BudgetError, match="rules.txt:4: .* limit of 3 stages; raise --max-states"):
        compile_grammar(grammar_of(lines(rule, 4)), max_states=4)


def test_the_budget_bounds_memory_as_well_as_states(monkeypatch):
    monkeypatch.setattr(stages, "_SMALLEST_PRODUCT_LIMIT", 0)

    def with_tags(count):
        return grammar_of("T0 -> T1 if tag[-7] = T2", lines("w{n} T{n}", count), "* -> T0")

    compile_grammar(with_tags(3), max_states=128)
    with pytest.raises(BudgetError, match="rules.txt:1: the budget of 128 states, or the memory"):
        compile_grammar(with_tags(2000), max_states=128)


@pytest.mark.parametrize(
    "module, reads, text, message",
    [
        (decoding, "tokens", "a\n" + "b " * 100, "text:2: the line is longer"),
        (decoding, "text", "a\n" + "b" * 200, "text:2: the line is longer"),
        (blocks, "vertical", "a\n\n" + "b\n" * 100, "text:3: the sentence is longer"),
    ],
)
def test_an_endless_line_or_sentence_is_refused(
    tmp_path, monkeypatch, module, reads, text, message
):
    monkeypatch.setattr(decoding, "BLOCK_BYTES", 16)
    monkeypatch.setattr(module, "MAX_SENTENCE_BYTES", 100)
    (tmp_path / "text").write_text(text)
    with pytest.raises(TaggerError, match=message):
        tagged(tmp_path / "text", reads)


@pytest.mark.parametrize("reads", ["tokens", "text"])
@pytest.mark.parametrize(
    "model, runtime, times",
    [(CHAPMAN_FST, "c", 1_000_000), (CHAPMAN_FST, "python", 10_000), (CHAPMAN, None, 10_000)],
)
def test_a_book_on_one_line_is_one_sentence(tmp_path, reads, model, runtime, times):
    """In quadratic time this would take hours."""
    (tmp_path / "book").write_text("John killed shot by " * times)
    expected = "John/np killed/vbd shot/vbn by/by " * times
    is_right = tagged(tmp_path / "book", reads, model, runtime=runtime) == expected[:-1] + "\n"
    assert is_right


def test_a_token_of_megabytes_trains_compiles_and_tags(tmp_path):
    word = "Ab-" * 400_000
    (tmp_path / "corpus").write_text(f"{word}/LONG a/A b/A\n" * 3)
    run("train", tmp_path / "corpus", "-o", tmp_path / "g")
    assert compile_grammar(tmp_path / "g").tags([word, "a"]) == ["LONG", "A"]
