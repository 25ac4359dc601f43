"""However a machine is packed, both runtimes and the tools find each of its arcs."""

import numpy as np
import pytest

from fst_tagger import TaggerError, compile_grammar, verify
from fst_tagger.artifact.image import from_bytes, split_place, to_bytes
from fst_tagger.artifact.parts import stored_sections
from fst_tagger.artifact.rows import MachineTable
from fst_tagger.automata.machine import Output, from_table
from fst_tagger.compiler.columns import choose_columns
from fst_tagger.compiler.fallback import share_keys
from fst_tagger.compiler.packed_machine import pack_machine
from fst_tagger.compiler.pages import number_arcs
from fst_tagger.pipeline.tagger import core_of, open_image
from fst_tagger.runtime.pure import read_words
from fst_tagger.text.characters import characters_of
from tests.artifact.test_frozen_formats import each_runtime
from tests.support import ROOT, all_taggers, grammar_of, run

STATES, TAGS = 700, 100


def test_symbols_on_which_states_differ_alike_share_a_column():
    table = np.zeros((200, 61), np.int64)
    table[1:100, 1::2] = np.arange(1, 100)[:, None]
    table[100:, 2::2] = np.arange(100, 200)[:, None]
    machine = from_table(table, np.zeros((200, 2), np.int64), [Output(0)])
    columns = choose_columns(machine, np.ones(60, np.int64), 40)
    assert sorted(np.concatenate(columns)) == list(range(61))
    assert [len(set(symbols[symbols > 0] % 2)) for symbols in columns if symbols.any()] == [1, 1]


@pytest.fixture(scope="module")
def paged():
    """A machine of 70,000 arcs, its table of next states, and a bare list's image that holds it."""
    grammar = grammar_of("".join(f"T{n:03} -> T000\n" for n in range(1, TAGS)))
    image = from_bytes(core_of(compile_grammar(grammar)).artifact())
    targets = np.random.default_rng(0).integers(STATES, size=(STATES, TAGS + 1))
    targets[:, 0] = 0
    drafts = (targets * 7 + np.arange(TAGS + 1)) % TAGS + 1
    arcs = np.column_stack([targets.ravel(), drafts.ravel()])
    table = np.arange(targets.size).reshape(targets.shape)
    machine = from_table(table, arcs, [Output(tag) for tag in range(TAGS + 1)])
    groups = [kind % (TAGS + 1) for kind in range(len(image.stages[0].groups))]
    stage = pack_machine(machine, np.arange(TAGS))._replace(groups=groups)
    return targets, drafts, image._replace(stages=[stage])


def test_more_arcs_than_16_bits_hold_are_paged(paged):
    _, drafts, image = paged
    assert stored_sections(to_bytes(image))["stages.0.segments"].width == 2
    assert split_place(np.array(image.stages[0].places))[1].max() > 0
    table = MachineTable(image.stages[0], None)
    symbols = np.arange(TAGS + 1)
    assert (table.draft[table.arcs(np.array(table.start), symbols)] == drafts[0]).all()
    blocks = table.reader(symbols)(np.array([table.start]), np.array([0]))
    assert all((table.draft[x.arcs] == drafts[0, x.symbols]).all() for x in blocks)


@each_runtime
@pytest.mark.parametrize("length", [5, 2000])
def test_the_walk_follows_pages(paged, runtime, length):
    targets, drafts, image = paged
    kinds = np.random.default_rng(1).integers(1, len(image.stages[0].groups), size=length).tolist()
    state, expected = 0, []
    for symbol in (image.stages[0].groups[kind] for kind in kinds):
        expected.append(drafts[state, symbol])
        state = targets[state, symbol]
    assert core_of(open_image(to_bytes(image), runtime=runtime)).engine.walk(kinds) == expected


@each_runtime
def test_a_page_past_the_arcs_is_refused(paged, runtime):
    (stage,) = paged[2].stages
    for place in max(stage.places, key=lambda x: split_place(x)[1]) + 64, 0xFFC0:
        image = paged[2]._replace(stages=[stage._replace(places=[*stage.places[:-1], place])])
        with pytest.raises(Exception, match="machines is out of range"):
            open_image(to_bytes(image), runtime=runtime)


def test_optimizing_size_gives_a_smaller_file_that_is_still_equal(tmp_path):
    lines = (ROOT / "grammars" / "roche-schabes.rules").read_text(encoding="utf-8").splitlines()
    rules, usual, small = (tmp_path / name for name in ("x.rules", "usual.fst", "small.fst"))
    rules.write_text("\n".join(lines[:60]), encoding="utf-8")
    compile_grammar(rules).save(usual)
    run("compile", rules, "-o", small, "--optimize", "size")
    assert small.stat().st_size < usual.stat().st_size and verify(rules, small).equal
    with pytest.raises(TaggerError, match="choose time or size"):
        compile_grammar(rules, optimize="luck")


def test_a_column_of_too_many_arcs_keeps_wide_numbers():
    segments = [np.arange(1, 70_000, dtype=np.uint32)]
    order, pages, same = number_arcs(segments, 70_000)
    assert (order[same[0]] == segments[0]).all() and not pages.any()


def test_case_fallback_stores_only_what_the_kinds_do_not_tell():
    words = {"a": 1, "b": 1, "c": 1, "%": 1, "D": 1, "e": 2}
    bases = {"a": 7, "b": 7, "c": 8, "d": 7, "e": 9}
    assert share_keys(bases, words, 4, str.lower) == ({"c": 8, "d": 7, "%": 0}, ([0, 7, 9, 0],))


def test_case_fallback_finds_words_that_are_stored_once():
    lexicon = "the DT\nParis NNP\nbush NN\nBush NNP\nété NN\n% DT"
    grammar = grammar_of("", lexicon, "* -> X", "case-fallback = yes")
    _, *compiled = taggers = all_taggers(grammar)
    for tagger in taggers:
        tags = tagger.tags("THE paris PARIS BUSH ÉTÉ % other OTHER".split())
        assert tags == "DT NNP NNP NN NN DT X X".split()
    assert "bush" not in read_words(from_bytes(core_of(compiled[0]).artifact()).bases)


@pytest.mark.parametrize("version", ["3.2", "18.0"])
def test_lower_case_stays_as_it_is(version):
    """So no look-up of case fallback can ask for a word that `share_keys` passed over."""
    pairs = characters_of(version).tables.lowercase
    assert len(pairs) > 1000 and set(pairs[0::2]).isdisjoint(pairs[1::2])
