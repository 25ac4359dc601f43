"""The plain definition of how a learned splitter splits raw text, which both runtimes must equal.

Both of its lists are bare lists. They see a piece or a token as feature rules see a word: in the
grammar's normal form and in lower case. A tag that is not named below decides nothing.

1. White space cuts the text into *chunks* (text/outline.py), and a chunk has *pieces*, each of a
   *kind* (text/pieces.py).

2. The token rules run over the pieces of each chunk alone, whose given tags are their kinds. A
   piece that ends up as `join` belongs to the token before it in the chunk. Any other starts a
   token, which has that piece's kind and tag. With `keep_hyphens`, a `-` between two runs of
   letters or digits ends up as `join` whatever the rules say, and so does the run after it.

3. From left to right, the longest own word that starts where a token does, and is at least as
   long, replaces the tokens that it covers. It has the first one's kind and no tag. If it ends
   inside a token, the rest of that is a token with no tag, of the kind of its own first piece.

4. The tokens fall into *stretches*. One ends at the end of the text, at an empty line, and with
   `lines` at any line end. It also ends after a token with the tag `stop` or `end` if a line end
   follows, and after one with the tag `end` if white space follows, and then a token of the kind
   `initial`, `short-capital`, `capital` or `upper`.

5. The sentence rules run over the tokens of each stretch alone. A token's given tag is its kind,
   with `+` in front if it touches the token before it. The rules see one space for each gap
   inside an own word. A sentence starts with the stretch, and at each token that ends up as
   `first` or `first-whole`. A token that ends up as `join` becomes part of the one before it in
   the stretch, unless either is an own word or a line end lies between them.

6. The table gives a token's words, unless it is an own word, was joined in step 5, or ended up as
   `whole` or `first-whole`. The first of these counts: the line for its normal form, for that in
   lower case, and for the longest ending of that which is shorter than the token. An ending's
   first word is the normal form less the ending, and then the line's first field. A line with one
   word leaves the token whole.

Nothing looks across the end of a stretch, and only the chunks on either side decide where one
is. So text may be cut there, outside own words, and the parts split alone. It may not be cut at
the end of any other sentence.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from fst_tagger import reference
from fst_tagger.grammar.model import Grammar, Splitter
from fst_tagger.grammar.multiwords import Multiwords
from fst_tagger.limits import MAX_AFFIX
from fst_tagger.reference_morphology import in_lower_case
from fst_tagger.text.options import SplitOptions
from fst_tagger.text.outline import chunks
from fst_tagger.text.pieces import (
    CAPITAL_KINDS,
    END,
    FIRST,
    FIRST_WHOLE,
    JOIN,
    NUMBER_KINDS,
    STOP,
    TOUCHING,
    WHOLE,
    WORD_KINDS,
    pieces,
)
from fst_tagger.text.terms import Terms, joined

_UNSPACED = re.compile(r"[^ \t\n\v\f\r]+")
_LINE_END = re.compile(r"\r\n?|\n")
_DEFAULTS = SplitOptions()


class Unit(NamedTuple):
    """A piece, or a token that the sentence rules have yet to see."""

    start: int
    end: int
    kind: str
    tag: str = ""
    is_own: bool = False


class SplitToken(NamedTuple):
    start: int
    end: int
    words: tuple[str, ...] = ()  # two or more, or none if the token is one word


def split(
    grammar: Grammar, text: str, lines: bool = False, options: SplitOptions = _DEFAULTS
) -> Iterator[list[SplitToken]]:
    """Each sentence's tokens, for a grammar that has a splitter."""
    rules = splitter_of(grammar).sentence_rules
    for stretch in stretches(grammar, text, lines, options):
        tags = reference.tag(rules, seen_words(grammar, text, stretch), given_tags(stretch))
        yield from sentences(grammar, text, stretch, tags)


def splitter_of(grammar: Grammar) -> Splitter:
    if grammar.splitter is None:
        raise ValueError("the grammar has no learned splitter")
    return grammar.splitter


def seen_words(grammar: Grammar, text: str, units: Sequence[Unit]) -> list[str]:
    return [in_lower_case(grammar, joined(text[each.start : each.end])) for each in units]


def chunk_pieces(text: str) -> Iterator[tuple[str, list[Unit]]]:
    """Step 1. With each chunk's pieces comes the first character of each one's outline."""
    for found in _UNSPACED.finditer(text):
        for chunk, offsets in chunks(text, *found.span()):
            cut = list(pieces(chunk))
            units = [Unit(offsets[start], offsets[end], kind) for start, end, kind in cut]
            yield "".join(chunk[start] for start, _, _ in cut), units


def tagged_pieces(grammar: Grammar, text: str, keep_hyphens: bool) -> Iterator[Unit]:
    """Step 2. A chunk's first piece is never `join`."""
    rules, runs = splitter_of(grammar).token_rules, WORD_KINDS + NUMBER_KINDS
    for shown, units in chunk_pieces(text):
        kinds = [each.kind for each in units]
        tags = reference.tag(rules, seen_words(grammar, text, units), kinds)
        for at in range(1, len(units) - 1) if keep_hyphens else ():
            if shown[at] == "-" and kinds[at - 1] in runs and kinds[at + 1] in runs:
                tags[at] = tags[at + 1] = JOIN
        tags[0] = "" if tags[0] == JOIN else tags[0]
        yield from (each._replace(tag=tag) for each, tag in zip(units, tags, strict=True))


def tokens(text: str, units: Sequence[Unit], terms: Terms | None, wraps: bool) -> Iterator[Unit]:
    """The rest of step 2, and step 3."""
    at = 0
    while at < len(units):
        token, after = units[at], at + 1
        while after < len(units) and units[after].tag == JOIN:
            after += 1
        token = token._replace(end=units[after - 1].end, tag="" if token.tag == JOIN else token.tag)
        if terms and (own_end := terms.walk(text, token.start, wraps).end) >= token.end:
            # One that ends inside a piece, which can only be an address, takes all of it.
            while after < len(units) and units[after].start < own_end:
                after += 1
            token = Unit(token.start, units[after - 1].end, token.kind, is_own=True)
        yield token
        at = after


def stretches(
    grammar: Grammar, text: str, lines: bool = False, options: SplitOptions = _DEFAULTS
) -> Iterator[list[Unit]]:
    """Steps 1 to 4."""
    units = list(tagged_pieces(grammar, text, options.keep_hyphens))
    return in_stretches(text, tokens(text, units, options.terms, wraps=not lines), lines)


def in_stretches(text: str, units: Iterable[Unit], lines: bool) -> Iterator[list[Unit]]:
    """Step 4."""
    stretch: list[Unit] = []
    for token in units:
        if stretch and _ends_stretch(text, stretch[-1], token, lines):
            yield stretch
            stretch = []
        stretch.append(token)
    if stretch:
        yield stretch


def _ends_stretch(text: str, last: Unit, following: Unit, lines: bool) -> bool:
    if line_ends := _line_ends(text, last, following):
        return lines or line_ends > 1 or last.tag in (STOP, END)
    is_spaced = last.end < following.start
    return last.tag == END and is_spaced and following.kind in (*CAPITAL_KINDS, "upper")


def _line_ends(text: str, last: Unit, following: Unit) -> int:
    return len(_LINE_END.findall(text, last.end, following.start))


def given_tags(stretch: Sequence[Unit]) -> list[str]:
    later = (TOUCHING * (a.end == b.start) + b.kind for a, b in pairwise(stretch))
    return [stretch[0].kind, *later]


def sentences(
    grammar: Grammar, text: str, stretch: Sequence[Unit], tags: Sequence[str]
) -> Iterator[list[SplitToken]]:
    """The rest of step 5, and step 6."""
    sentence: list[SplitToken] = []
    for at, (token, tag) in enumerate(zip(stretch, tags, strict=True)):
        if at and tag in (FIRST, FIRST_WHOLE):
            yield sentence
            sentence = []
        if at and tag == JOIN and may_join(text, stretch[at - 1], token):
            sentence[-1] = SplitToken(sentence[-1].start, token.end)
        elif token.is_own or tag in (WHOLE, FIRST_WHOLE):
            sentence.append(SplitToken(token.start, token.end))
        else:
            words = words_of(grammar, text[token.start : token.end])[0]
            sentence.append(SplitToken(token.start, token.end, words))
    yield sentence


def may_join(text: str, last: Unit, token: Unit) -> bool:
    return not (last.is_own or token.is_own or _line_ends(text, last, token))


def words_of(grammar: Grammar, token: str) -> tuple[tuple[str, ...], Multiwords]:
    """A token's words, or none if it is one word, and the line of the table that says so."""
    table = splitter_of(grammar).multiwords
    normal, lower = reference.normal_form(grammar, token), in_lower_case(grammar, token)
    for key in normal, lower:
        if words := table.tokens.get(key):
            return words if words[1:] else (), Multiwords({key: words})
    for start in range(max(1, len(lower) - MAX_AFFIX), len(lower)):
        if words := table.endings.get(lower[start:]):
            line = Multiwords({}, {lower[start:]: words})
            return (normal[:start] + words[0], *words[1:]) if words[1:] else (), line
    return (), Multiwords()
