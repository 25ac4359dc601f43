"""Compose transducers and determinize last, with OpenFst, as Roche and Schabes (1995) do.

Requires pynini, and transducers that give one output for each input, with a bounded delay. Costs
time and memory exponential in their number. OpenFst cannot be interrupted, and aborts when memory
runs out, so call this through `run_capped`.

OpenFst's result holds labels back, and a `Machine` drafts them. So every transducer must take
two closing labels, and copy them: END, the true end of the input, and STOP, which breaks it off
with no effect on the output. What a state writes on STOP is its drafts, and a patch is a place
where the drafts of two states differ. To turn `a` into `b` before `c`:

    after   has written   on STOP   the machine's arc
    a                     a         drafts a
    a c     b             c         drafts c, and patches the label 1 back from a to b
"""

from __future__ import annotations

from collections.abc import Iterable
from functools import cache

import numpy as np
import pynini

from fst_tagger.automata.machine import Indices, Machine, Output, from_table
from fst_tagger.automata.transducer import Transducer

# Other labels are from 1 on. OWN, in the last output, stands for the label of the symbol read.
END, STOP, OWN = 0, -1, -2
_SHIFT = 3  # OpenFst's labels are positive, and its 0 is epsilon


def compose_and_determinize(transducers: Iterable[Transducer], own_labels: Indices) -> Machine:
    """`own_labels` has a label for each symbol from 1 on. The machine is not minimized.

    Writing OWN saves states, since OpenFst need not remember which label it is holding back.
    A symbol that is written as OWN on one path must be so on all.
    """
    fsts = map(_to_fst, transducers)
    whole = next(fsts)
    for fst in fsts:
        whole = pynini.compose(whole, fst)
    return _to_machine(pynini.determinize(whole), [0, *own_labels.tolist()])


def _to_fst(transducer: Transducer) -> pynini.Fst:
    fst = pynini.Fst()
    one = pynini.Weight.one(fst.weight_type())
    fst.add_states(len(transducer.rows))
    fst.set_start(0)
    for state in transducer.finals:
        fst.set_final(state)
    for state in range(len(transducer.rows)):
        for read, written, target in transducer.arcs(state):
            fst.add_arc(state, pynini.Arc(read + _SHIFT, written + _SHIFT, one, target))
    return fst.arcsort("ilabel")


def _to_machine(fst: pynini.Fst, own_labels: list[int]) -> Machine:
    def row(state: int) -> dict[int, tuple[tuple[int, ...], int]]:
        return {
            arc.ilabel - _SHIFT: ((arc.olabel - _SHIFT,) if arc.olabel else (), arc.nextstate)
            for arc in fst.arcs(state)
        }

    @cache
    def held(state: int) -> dict[int, tuple[int, ...]]:
        """What each closing label makes the state write, before the closing label itself."""
        arcs, found = row(state), {}
        for closing in (END, STOP):
            written, target = arcs[closing]
            while chain := row(target):
                ((more, target),) = chain.values()
                written += more
            found[closing] = written[:-1]
        return found

    states, numbers = [fst.start()], {fst.start(): 0}
    outputs: dict[Output, int] = {}
    arcs: dict[tuple[int, int], int] = {}
    table = []
    for state in states:
        drafts, steps = held(state)[STOP], row(state)
        cells = []
        for symbol, own in enumerate(own_labels):
            if symbol == END:
                target, written = states[0], (*held(state)[END], OWN)
            else:
                written, target = steps[symbol]
                written += held(target)[STOP]
            if numbers.setdefault(target, len(states)) == len(states):
                states.append(target)
            back = range(1, len(written))
            patches = tuple((d, written[-1 - d]) for d in back if written[-1 - d] != drafts[-d])
            output = Output(own if written[-1] == OWN else written[-1], patches)
            arc = numbers[target], outputs.setdefault(output, len(outputs))
            cells.append(arcs.setdefault(arc, len(arcs)))
        table.append(np.array(cells, np.uint32))
    return from_table(np.array(table), np.array(list(arcs)), list(outputs))
