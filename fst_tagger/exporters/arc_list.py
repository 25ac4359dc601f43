"""A transducer as OpenFst stores it, with every arc spelled out: in binary, or as AT&T text.

The bytes are laid out with numpy because pynini's `add_arc` is too slow for millions of arcs.
"""

from __future__ import annotations

import io
import struct
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from fst_tagger.errors import BudgetError
from fst_tagger.limits import MAX_EXPORT_ARCS, MAX_EXPORT_CELLS

Labels = NDArray[np.int32]
_FST_MAGIC, _SYMBOLS_MAGIC = 2125659606, 2125658996
_CONST_VERSION, _HAS_BOTH_TABLES = 2, 3
_EXPANDED, _INPUT_DETERMINISTIC, _INPUT_SORTED, _UNWEIGHTED = 1, 1 << 18, 1 << 28, 1 << 33
_INFINITY = 0x7F800000  # as a float's bits: the weight of a state that is not final
_ARCS_AT_ONCE = 1 << 16


@dataclass(frozen=True)
class ArcList:
    """State 0 is the start. Label 0 is epsilon. A state's arcs are in order of input label."""

    input_names: list[str]
    output_names: list[str]
    arc_counts: Labels  # by state
    finals: list[int]
    reads: Labels  # by arc
    writes: Labels
    targets: Labels

    def size(self) -> str:
        return f"{len(self.arc_counts):,} states and {len(self.reads):,} arcs"


def check_arc_count(count: int) -> None:
    _check(count, MAX_EXPORT_ARCS, "arcs")


def check_cell_count(count: int) -> None:
    """The arcs before any are shared, which the time of an export goes with."""
    _check(count, MAX_EXPORT_CELLS, "pairs of a state and a label")


def _check(count: int, limit: int, what: str) -> None:
    if count > limit:
        raise BudgetError(
            f"the transducer would have more than the limit of {limit:,} {what}; "
            "export the grammar with a lower --max-states"
        )


def to_binary(fst: ArcList) -> bytes:
    """OpenFst's `const` type with standard arcs, and both symbol tables inside."""
    bounds = _bounds(fst)
    states = np.zeros((len(fst.arc_counts), 5), "<u4")
    states[:, 0] = _INFINITY
    states[fst.finals, 0] = 0
    states[:, 1], states[:, 2] = bounds[:-1], fst.arc_counts
    for column, labels in ((3, fst.reads), (4, fst.writes)):
        states[:, column] = np.diff(np.searchsorted(np.flatnonzero(labels == 0), bounds))
    properties = _EXPANDED | _INPUT_DETERMINISTIC | _INPUT_SORTED | _UNWEIGHTED
    counts = _CONST_VERSION, _HAS_BOTH_TABLES, properties, 0, len(states), len(fst.reads)
    header = struct.pack("<i", _FST_MAGIC) + _string("const") + _string("standard")
    header += struct.pack("<iiQqqq", *counts)
    header += _symbol_table("input", fst.input_names) + _symbol_table("output", fst.output_names)
    data = io.BytesIO()
    data.write(header + states.tobytes())
    for start in range(0, len(fst.reads), _ARCS_AT_ONCE):
        part = slice(start, start + _ARCS_AT_ONCE)
        weights = np.zeros_like(fst.reads[part])
        arcs = np.column_stack([fst.reads[part], fst.writes[part], weights, fst.targets[part]])
        data.write(arcs.astype("<i4").tobytes())
    return data.getvalue()


def to_text(fst: ArcList) -> bytes:
    states = np.array([b"%d\t" % state for state in range(len(fst.arc_counts))], object)
    reads = np.array([f"{name}\t".encode() for name in fst.input_names], object)
    writes = np.array([f"{name}\n".encode() for name in fst.output_names], object)
    data = io.BytesIO()
    for state, (start, end) in enumerate(pairwise(_bounds(fst).tolist())):
        fields = np.empty((end - start, 4), object)
        fields[:, 0], fields[:, 1] = states[state : state + 1], states[fst.targets[start:end]]
        fields[:, 2], fields[:, 3] = reads[fst.reads[start:end]], writes[fst.writes[start:end]]
        data.write(b"".join(fields.ravel().tolist()))
    data.writelines(b"%d\n" % state for state in fst.finals)
    return data.getvalue()


def symbols_text(names: list[str]) -> bytes:
    return "".join(f"{name}\t{label}\n" for label, name in enumerate(names)).encode()


def _bounds(fst: ArcList) -> Labels:
    return np.concatenate([[0], np.cumsum(fst.arc_counts)]).astype(np.int32)


def _symbol_table(title: str, names: list[str]) -> bytes:
    header = struct.pack("<i", _SYMBOLS_MAGIC) + _string(title)
    entries = (_string(name) + struct.pack("<q", label) for label, name in enumerate(names))
    return header + struct.pack("<qq", len(names), len(names)) + b"".join(entries)


def _string(text: str) -> bytes:
    return struct.pack("<i", len(text.encode())) + text.encode()
