"""Pictures in Graphviz's DOT language, and as SVG."""

from __future__ import annotations

import shutil
import subprocess
from collections.abc import Sequence
from dataclasses import dataclass

from fst_tagger.errors import TaggerError

_LONGEST_LINE = 200
_STYLE = [
    "graph [rankdir=LR, labelloc=t, labeljust=l, fontname=Helvetica, fontsize=13, nodesep=0.3]",
    "node [shape=circle, width=0.4, fixedsize=true, fontname=Helvetica, fontsize=11]",
    "edge [arrowsize=0.7, fontname=Helvetica, fontsize=11]",
]


@dataclass(frozen=True)
class Arrow:
    """All arcs between two states that do the same."""

    source: int
    target: int
    lines: tuple[str, ...]
    rewrites: bool


@dataclass(frozen=True)
class Picture:
    """State 0 is the start."""

    name: str
    title: tuple[str, ...]
    finals: tuple[bool, ...]
    arrows: tuple[Arrow, ...]


def to_dot(pictures: Sequence[Picture]) -> str:
    """Several pictures become boxes of one graph, since most of dot's formats hold only one."""
    lines = list(_STYLE)
    if len(pictures) == 1:
        lines += _statements(pictures[0], "s")
    else:
        # From left to right, dot stacks boxes upwards.
        for number, picture in reversed(list(enumerate(pictures, 1))):
            body = ["color=gray", *_statements(picture, f"p{number}s")]
            lines += f"subgraph cluster{number} {{", *(f"  {line}" for line in body), "}"
    return "digraph {\n" + "".join(f"  {line}\n" for line in lines) + "}\n"


def to_svg(dot: str) -> str:
    if not (program := shutil.which("dot")):
        raise TaggerError("SVG needs Graphviz's `dot`; install Graphviz, or use --format dot")
    done = subprocess.run([program, "-Tsvg"], input=dot.encode(), capture_output=True)
    if done.returncode:
        cause = done.stderr.decode(errors="replace").strip()
        raise TaggerError(f"Graphviz failed ({cause}); draw less, with --step or --first")
    return done.stdout.decode()


def _statements(picture: Picture, prefix: str) -> list[str]:
    lines = [f"label={_string(picture.title, ending='l')}"]
    lines += f"{prefix} [shape=point, width=0.05]", f"{prefix} -> {prefix}0"
    for state, final in enumerate(picture.finals):
        lines.append(f"{prefix}{state} [label={state}{', shape=doublecircle' * final}]")
    for arrow in picture.arrows:
        colour = ", color=firebrick, fontcolor=firebrick" * arrow.rewrites
        ends = f"{prefix}{arrow.source} -> {prefix}{arrow.target}"
        lines.append(f"{ends} [label={_string(arrow.lines, ending='n')}{colour}]")
    return lines


def _string(lines: Sequence[str], ending: str) -> str:
    """Graphviz reads both backslash escapes and HTML entities in a label."""
    short = (line if len(line) <= _LONGEST_LINE else line[:_LONGEST_LINE] + "…" for line in lines)
    escapes = str.maketrans({"\\": "\\\\", '"': '\\"', "&": "&amp;"})
    return '"' + "".join(f"{line.translate(escapes)}\\{ending}" for line in short) + '"'
