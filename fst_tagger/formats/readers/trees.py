"""Read the words and tags at the leaves of Penn's bracketed trees."""

from __future__ import annotations

import re
from collections.abc import Iterator

from fst_tagger.errors import TaggerError
from fst_tagger.formats.readers.blocks import HeldSize
from fst_tagger.formats.readers.detection import NOTE_STARTS
from fst_tagger.formats.sentence import Lines, Sentence

_PIECE = re.compile(r"[()]|[^()\s]+", re.ASCII)
_BRACKETS = dict(zip("-LRB- -RRB- -LSB- -RSB- -LCB- -RCB-".split(), "()[]{}", strict=True))


def read_trees(lines: Lines, path: str) -> Iterator[Sentence]:
    """`( (S (NP (-NONE- *)) (VP (VB Go))))` gives `Go/VB`: a trace is no word."""
    words: list[str] = []
    tags: list[str] = []
    atoms: list[str] = []  # since the last bracket
    depth = first = 0
    size = HeldSize(path, "tree", "add the `)` that it lacks")
    for number, text in lines:
        if not depth and text.lstrip().startswith(NOTE_STARTS):
            continue
        for found in _PIECE.finditer(text):
            piece = found[0]
            size.add(1, len(piece), number)
            if piece == "(" and len(atoms) < 2:
                first = first if depth else number
                depth, atoms = depth + 1, []
            elif not depth or piece == "(" or (piece == ")" and len(atoms) == 1):
                cause = f"`{(atoms or [piece])[-1][:80]}` is out of place in the tree"
                raise TaggerError(f"{cause}; write each word as (TAG word)", path, number)
            elif piece != ")":
                atoms.append(piece)
            else:
                if atoms and atoms[0].upper() != "-NONE-":
                    tags.append(atoms[0])
                    words.append(unescaped(" ".join(atoms[1:])))
                depth, atoms = depth - 1, []
                if not depth:
                    yield Sentence(words, tags, first)
                    words, tags = [], []
                    size.clear()
    if depth:
        raise TaggerError("this tree is never closed; add the `)` that it lacks", path, first)


def unescaped(word: str) -> str:
    """A word as it was before the Penn Treebank spelt it."""
    for name, bracket in _BRACKETS.items() if "B-" in word else ():
        word = word.replace(name, bracket)
    return word.replace("\\/", "/").replace("\\*", "*")
