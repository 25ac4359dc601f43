"""The algorithms on their own, with no tags or rules: turn 1 into 2 before 3."""

import itertools

import numpy as np
import pytest

from fst_tagger.automata.compose import Rewrite, compose
from fst_tagger.automata.determinize import Padding, determinize
from fst_tagger.automata.folded import fold, unfold
from fst_tagger.automata.machine import Output, from_table, identity
from fst_tagger.automata.minimize import minimize
from fst_tagger.automata.transducer import TooManyArcs, explore, trim

# Class 1 can be marked, and class 2 must follow a mark.
ARCS = {
    "free": [(0, 0, "free"), (2, 0, "free"), (1, 0, "barred"), (1, 1, "owed")],
    "barred": [(0, 0, "free"), (1, 0, "barred"), (1, 1, "owed"), (2, 0, "stuck")],
    "owed": [(2, 0, "free")],
    "stuck": [],
}
REWRITE = Rewrite(
    np.array([0, 2, 2, 3]), by_label=np.array([0, 0, 0, 2]), by_symbol=np.array([1, 1, 1])
)
UNCHANGED = fold(identity(np.array([1, 2, 3])))


def transducer(max_arcs=None):
    return explore("free", ARCS.get, {"free", "barred"}.__contains__, max_arcs)


def run(machine, symbols):
    machine, state, written = unfold(machine), 0, []
    for symbol in [*symbols, 0]:
        state, number = machine.step(state, symbol)
        draft, patches = machine.output(number)
        for distance, label in patches:
            written[-distance] = label
        written.append(draft)
    assert state == 0
    return written[:-1]


def test_trimming_drops_only_dead_ends():
    trimmed = trim(transducer())
    assert len(transducer().rows) == 4 and len(trimmed.rows) == 3 and trimmed.finals == {0, 1}
    assert list(trimmed.arcs(1)) == [(0, 0, 0), (1, 0, 1), (1, 1, 2)]


@pytest.mark.parametrize("padding, past_end", [(Padding(), 0), (Padding(2, after=1), 3)])
def test_determinize_compose_and_minimize(padding, past_end):
    marker = determinize(trim(transducer()), 3, padding, max_arcs=100)
    once = compose(UNCHANGED, marker, REWRITE, max_states=1000)
    twice = compose(once, marker, REWRITE, max_states=1000)
    assert minimize(twice).states == 2
    for symbols in itertools.product((1, 2, 3), repeat=5):
        pairs = itertools.pairwise([*symbols, past_end])
        expected = [2 if pair == (1, 3) else pair[0] for pair in pairs]
        assert run(once, symbols) == run(minimize(twice), symbols) == expected


def test_every_construction_stops_at_its_limit():
    with pytest.raises(TooManyArcs):
        transducer(max_arcs=8)
    with pytest.raises(TooManyArcs):
        determinize(trim(transducer()), 3, Padding(), max_arcs=5)
    marker = determinize(trim(transducer()), 3, Padding(), max_arcs=6)
    assert compose(UNCHANGED, marker, REWRITE, max_states=1) is None


def test_a_table_wider_than_a_chunk_keeps_its_arcs():
    table = np.arange(40).reshape(2, 20) % 3
    outputs = [Output(7), Output(8, ((1, 9), (3, 7)))]
    machine = from_table(table, np.array([[0, 0], [1, 1], [1, 0]]), outputs)
    assert (machine.arc(np.arange(2)[:, None], np.arange(20)) == table).all()
    assert machine.step(1, 17) == (1, 1) and machine.output(1) == outputs[1]


@pytest.mark.parametrize("symbols", [5, 385, 400, 6145, 9000])
def test_folding_keeps_every_arc_and_shares_what_repeats(symbols):
    table = np.random.default_rng(0).integers(0, 2, (2, symbols))
    table[1, : symbols // 2] = table[0, : symbols // 2]
    machine = from_table(table, np.array([[0, 0], [1, 1]]), [Output(7), Output(8)])
    folded = minimize(fold(machine))
    assert folded.rows.shape[1] <= 24
    again = unfold(folded)
    assert again.rows.shape == machine.rows.shape
    arcs = again.arcs[again.arc(np.arange(again.states)[:, None], np.arange(symbols))]
    assert (arcs[:, :, 1] == table).all()


def test_a_mark_may_change_several_labels_each_in_its_own_way():
    """Before 3, 1 and 2 change places. Doing that twice changes nothing."""
    swap = REWRITE._replace(marked=np.array([0, 2, 1, 3]))
    marker = determinize(trim(transducer()), 3, Padding(), max_arcs=100)
    once = compose(UNCHANGED, marker, swap, max_states=1000)
    assert run(once, (1, 3, 2, 3, 1, 2, 3, 3, 1)) == [2, 3, 1, 3, 1, 1, 3, 3, 1]
    assert minimize(compose(once, marker, swap, max_states=1000)).states == 1
