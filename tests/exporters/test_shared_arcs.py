import numpy as np
import pytest

from fst_tagger.exporters.shared_arcs import NO_PARENT, share_arcs

CHANCE = np.random.default_rng(0)
TABLES = {
    "one row": np.arange(5)[None],
    "all alike": np.ones((9, 4)),
    "all unlike": np.arange(120).reshape(40, 3),
    "random": CHANCE.integers(3, size=(50, 7)),
    "wide": CHANCE.random((30, 600)) < 0.02,
}


@pytest.mark.parametrize("name", TABLES)
def test_each_label_has_exactly_one_arc_along_a_chain(name):
    table = TABLES[name].astype(np.uint32)
    owns, row, parent = share_arcs(table)
    assert owns[len(table) :].any(axis=1).all()
    for state, expected in enumerate(table):
        found = []
        while state != NO_PARENT:
            found += [(each, table[row[state], each]) for each in np.flatnonzero(owns[state])]
            state = parent[state]
        assert sorted(found) == list(enumerate(expected))


def test_families_of_rows_are_found_in_any_order():
    families = np.arange(8 * 100).reshape(8, 100)
    table = families[CHANCE.permutation(160) % 8].astype(np.uint32)
    table[:, 0] = np.arange(160)
    assert share_arcs(table).owns.sum() == 8 * 99 + 160
