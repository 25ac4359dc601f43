"""A learned splitter in pure Python, from an artifact. reference_splitter.py defines the result.

csrc/learned_tokens.c, csrc/learned_sentences.c and csrc/multiwords.c are the twin.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

from fst_tagger.artifact.image import Splitter, decode
from fst_tagger.runtime.engine import Engine, SplitToken
from fst_tagger.text import pieces
from fst_tagger.text.options import SplitOptions
from fst_tagger.text.outline import chunks
from fst_tagger.text.terms import joined

_BLOBS = re.compile(r"([^ \t\n\v\f\r]+)|\r\n?|\n")
_RUNS = frozenset(pieces.WORD_KINDS + pieces.NUMBER_KINDS)
_CAPITALS = frozenset((*pieces.CAPITAL_KINDS, "upper"))
_OWN = " own"  # in the place of a tag, which has no space


class _Unit(NamedTuple):
    start: int
    end: int
    kind: str
    tag: str
    line_ends: int = 0  # in the gap before it


class Multiwords:
    """The table, with its keys as `read_words` gives them."""

    def __init__(self, part: Splitter, tokens: Mapping[str, int], endings: Mapping[str, int]):
        text = bytes(part.text)
        self._lines = [decode(text[a:b]).split(" ") for a, b in pairwise(part.starts)]
        self._cuts, self._tokens, self._endings = part.cuts, tokens, endings

    def words(self, normal: str, lower: str) -> tuple[str, ...]:
        line = self._tokens.get(normal, self._tokens.get(lower))
        if line is None:
            line, start = 0, len(lower) - 1
            while start > 0 and lower[start:] in self._endings:
                line, start = self._endings[lower[start:]], start - 1
        if not line:
            return ()
        first, *others = self._lines[line]
        first = normal[: -self._cuts[line]] + first
        return (first, *others) if first else ()


class PureSplitter(NamedTuple):
    token_rules: Engine[int]
    sentence_rules: Engine[int]
    table: Multiwords
    normal_form: Callable[[str], str]
    lowercase: Callable[[str], str]

    def split(self, text: str, lines: bool, options: SplitOptions) -> Iterator[list[SplitToken]]:
        for stretch in self.stretches(text, lines, options):
            touching = [False, *(a.end == b.start for a, b in pairwise(stretch))]
            given = [pieces.TOUCHING * x + y.kind for x, y in zip(touching, stretch, strict=True)]
            tags = self._tags(self.sentence_rules, [text[x.start : x.end] for x in stretch], given)
            found = [self._token(text, stretch[0], tags[0])]
            for (last, unit), tag in zip(pairwise(stretch), tags[1:], strict=True):
                if tag == pieces.JOIN and not unit.line_ends and _OWN not in (last.tag, unit.tag):
                    found[-1] = found[-1][0], unit.end, ()
                    continue
                if tag in (pieces.FIRST, pieces.FIRST_WHOLE):
                    yield found
                    found = []
                found.append(self._token(text, unit, tag))
            yield found

    def stretches(self, text: str, lines: bool, options: SplitOptions) -> Iterator[list[_Unit]]:
        held: list[_Unit] = []
        for unit in self._units(text, lines, options):
            last = held[-1].tag if held else ""
            if unit.line_ends:
                ends = lines or unit.line_ends > 1 or last in (pieces.STOP, pieces.END)
            else:
                ends = last == pieces.END and unit.kind in _CAPITALS and held[-1].end < unit.start
            if ends and held:
                yield held
                held = []
            held.append(unit)
        if held:
            yield held

    def _units(self, text: str, lines: bool, options: SplitOptions) -> Iterator[_Unit]:
        """The last token waits, since it may be an own word that goes on in the next chunk."""
        last, line_ends, own_end, terms = None, 0, 0, options.terms
        for blob in _BLOBS.finditer(text):
            line_ends += not blob[1]
            for chunk, offsets in chunks(text, *blob.span()) if blob[1] else ():
                left = self._pieces(text, chunk, offsets, options.keep_hyphens)[::-1]
                while left:
                    start, end, kind, tag, _ = left.pop()
                    if last and start < own_end:
                        last, line_ends = last._replace(end=end), 0
                        continue
                    while left and left[-1].tag == pieces.JOIN:
                        end = left.pop().end
                    if terms and (found := terms.walk(text, start, not lines).end) >= end:
                        own_end, tag = found, _OWN
                    if last:
                        yield last
                    last, line_ends = _Unit(start, end, kind, tag, line_ends), 0
        if last:
            yield last

    def _pieces(
        self, text: str, chunk: str, offsets: Sequence[int], keep_hyphens: bool
    ) -> list[_Unit]:
        starts, _, kinds = zip(*pieces.pieces(chunk), strict=True)
        places = list(pairwise(offsets[at] for at in (*starts, len(chunk))))
        tags = self._tags(self.token_rules, [text[a:b] for a, b in places], kinds)
        for at, start in enumerate(starts[1:-1] if keep_hyphens else (), 1):
            if chunk[start] == "-" and _RUNS.issuperset(kinds[at - 1 : at + 2 : 2]):
                tags[at : at + 2] = pieces.JOIN, pieces.JOIN
        return [_Unit(*at, kind, tag) for at, kind, tag in zip(places, kinds, tags, strict=True)]

    def _tags(self, rules: Engine[int], texts: list[str], given: Sequence[str]) -> list[str]:
        seen = [self.lowercase(self.normal_form(joined(each))) for each in texts]
        return [rules.tag_names[tag] for tag in rules.walk(rules.kinds(seen, given))]

    def _token(self, text: str, unit: _Unit, tag: str) -> SplitToken:
        if unit.tag == _OWN or tag in (pieces.WHOLE, pieces.FIRST_WHOLE):
            return unit.start, unit.end, ()
        normal = self.normal_form(text[unit.start : unit.end])
        return unit.start, unit.end, self.table.words(normal, self.lowercase(normal))
