"""Read the words and tags at the leaves of Penn's bracketed trees."""

from __future__ import annotations

import re
from collections.abc import Iterator

from fst_tagger.errors import TaggerError
from fst_tagger.formats.readers.blocks import too_long
from fst_tagger.formats.sentence import Lines, Sentence
from fst_tagger.limits import MAX_SENTENCE_BYTES

_PIECE = re.compile(r"[()]|[^()\s]+", re.ASCII)
_BRACKETS = dict(zip("-LRB- -RRB- -LSB- -RSB- -LCB- -RCB-".split(), "()[]{}", strict=True))
NOTE_STARTS = "*x*", "#", ";;"


def read_trees(lines: Lines, path: str) -> Iterator[Sentence]:
    """`( (S (NP (-NONE- *)) (VP (VB Go))))` gives `Go/VB`: a trace is no word."""
    words: list[str] = []
    tags: list[str] = []
    atoms: list[str] = []  # since the last bracket
    depth = first = size = 0
    for number, text in lines:
        if not depth and text.lstrip().startswith(NOTE_STARTS):
            continue
        if (size := size + len(text)) > MAX_SENTENCE_BYTES:
            raise too_long(path, first)
        for piece in _PIECE.findall(text):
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
                    words.append(_unescaped(" ".join(atoms[1:])))
                depth, atoms = depth - 1, []
                if not depth:
                    yield Sentence(words, tags, first)
                    words, tags, size = [], [], 0
    if depth:
        raise TaggerError("this tree is never closed; add the `)` that it lacks", path, first)


def _unescaped(word: str) -> str:
    for name, bracket in _BRACKETS.items() if "B-" in word else ():
        word = word.replace(name, bracket)
    return word.replace("\\/", "/").replace("\\*", "*")
