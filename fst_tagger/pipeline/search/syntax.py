"""Read a pattern, which is written in the core of CQL.

    pattern   = sequence ("|" sequence)*
    sequence  = (item ("?" | "*" | "+" | "{m,n}")?)+
    item      = "[" condition? "]" | TAG | value | "(" pattern ")"
    condition = all ("|" all)*
    all       = one ("&" one)*
    one       = "!"* (attribute ("=" | "!=") value | "(" condition ")")
    value     = a regular expression in quotes, and perhaps "%c"

A condition is multiplied out as it is read, so `a & !(b & c)` becomes `a & !b | a & !c`.
"""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import TypeVar

from fst_tagger.errors import TaggerError
from fst_tagger.formats.writers.controls import without_controls
from fst_tagger.limits import MAX_SEARCH_CHARACTERS, MAX_SEARCH_DEPTH, MAX_SEARCH_TESTS
from fst_tagger.pipeline.search.attributes import Attributes, Refusal
from fst_tagger.pipeline.search.positions import Choice, Node, Repeat, Sequence, Terms, Word

_TOKEN = re.compile(
    r"""\s*(?:(?P<value>"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*')|(?P<name>[\w-][\w$-]*)"""
    r"|(?P<count>\{[^{}]*\})|(?P<flags>%\w*)|(?P<mark>!=|.)|(?P<end>))",
    re.DOTALL,
)
_COUNT = re.compile(r"\{ *([0-9]{1,9})? *(,)? *([0-9]{1,9})? *\}")
_REPEATS = {"?": (0, 1), "*": (0, None), "+": (1, None)}
_A_WORD = 'a word, such as NN, "of" or [lemma="be"]'
_SHOWN = 40  # characters on each side of a fault
_Answer = TypeVar("_Answer")


def parse(source: str, attributes: Attributes) -> Node:
    return _Parser(source, attributes).whole()


class _Parser:
    def __init__(self, source: str, attributes: Attributes) -> None:
        self._source, self._attributes = source, attributes
        self._kind = self._text = ""  # of the next token
        self._start = self._end = self._depth = 0

    def whole(self) -> Node:
        if len(self._source) > MAX_SEARCH_CHARACTERS:
            cause = f"it is longer than the limit of {MAX_SEARCH_CHARACTERS:,} characters"
            raise self._fault(f"{cause}; search for its parts in turn", MAX_SEARCH_CHARACTERS)
        self._take()
        tree = self._pattern()
        if self._text == ")":
            raise self._fault("this `)` closes nothing; take it out, or add its `(`")
        return tree

    def _take(self) -> str:
        found = _TOKEN.match(self._source, self._end)
        assert found and found.lastgroup
        taken, self._kind, self._text = self._text, found.lastgroup, found[found.lastgroup]
        self._start, self._end = found.span(self._kind)
        return taken

    def _takes(self, mark: str) -> bool:
        return self._text == mark and bool(self._take())

    def _pattern(self) -> Node:
        choices = [self._sequence()]
        while self._takes("|"):
            choices.append(self._sequence())
        return self._within_budget(Choice(choices))

    def _sequence(self) -> Node:
        items = [self._repeated()]
        while self._text not in ("", "|", ")"):
            items.append(self._repeated())
        return self._within_budget(Sequence(items))

    def _repeated(self) -> Node:
        item = self._item()
        if bounds := self._bounds():
            item = self._within_budget(Repeat(item, *bounds))
            self._take()
            if self._bounds():
                cause = "one repeat follows another; a match is always the longest"
                raise self._fault(f"{cause}, so leave this out, or put brackets around the first")
        return item

    def _bounds(self) -> tuple[int, int | None] | None:
        if self._kind != "count" and self._text != "{":
            return _REPEATS.get(self._text)
        found = _COUNT.fullmatch(self._text)
        if not found or not (found[1] or found[3]) or (found[1] and found[3] and not found[2]):
            raise self._fault("this is no count; write {2}, {0,3} or {2,}")
        least = int(found[1] or 0)
        most = int(found[3]) if found[3] else None if found[2] else least
        if most is not None and most < least:
            raise self._fault(f"the smaller count comes first; write {{{most},{least}}}")
        return least, most

    def _item(self) -> Node:
        start = self._start
        if self._text == "(":
            self._enter()
            inner = self._pattern()
            self._leave(start)
            return inner
        if self._takes("["):
            terms: Terms = [[]] if self._text == "]" else self._condition(True)
            if not self._takes("]"):
                raise self._expected(f"`&`, `|`, or the `]` that closes column {start + 1}")
            return Word(terms)
        if self._kind == "value":
            return Word([[(self._test("word", start), True)]])
        if self._kind != "name":
            raise self._expected(_A_WORD)
        name = self._take()
        if self._text in ("=", "!="):
            raise self._fault(f'a test stands in square brackets; write [{name}="…"]', start)
        return Word([[(test, True)] for test in self._asking(start, self._attributes.bare, name)])

    def _condition(self, holds: bool) -> Terms:
        """The ways in which the condition `holds`, or else in which it fails."""
        return self._joined("|", lambda: self._joined("&", lambda: self._one(holds), holds), holds)

    def _joined(self, mark: str, read: Callable[[], Terms], holds: bool) -> Terms:
        terms = read()
        while self._takes(mark):
            more = read()
            if (mark == "|") == holds:
                terms = terms + more
            else:
                self._check_size(Word(terms).size * len(more) + Word(more).size * len(terms))
                terms = [left + right for left in terms for right in more]
            self._check_size(Word(terms).size)
        return terms

    def _one(self, holds: bool) -> Terms:
        while self._takes("!"):
            holds = not holds
        start = self._start
        if self._text == "(":
            self._enter()
            terms = self._condition(holds)
            self._leave(start)
            return terms
        if self._kind != "name":
            raise self._expected('a test, such as word="of" or tag="NN"')
        name = self._take()
        self._asking(start, self._attributes.column, name)
        if self._text not in ("=", "!="):
            raise self._expected("`=` or `!=`")
        holds ^= self._take() == "!="
        if self._kind != "value":
            raise self._expected(f'a value in quotes, as in {name}="…"')
        return [[(self._test(name, self._start), holds)]]

    def _test(self, attribute: str, start: int) -> int:
        value, flags = self._take()[1:-1], self._text if self._kind == "flags" else ""
        if flags not in ("", "%c"):
            raise self._fault("the only flag is %c, which ignores case; use that or none")
        if flags:
            self._take()
        return self._asking(start, self._attributes.test, attribute, value, bool(flags))

    def _enter(self) -> None:
        self._depth += 1
        if self._depth > MAX_SEARCH_DEPTH:
            raise self._fault(f"brackets nest past the limit of {MAX_SEARCH_DEPTH}; use fewer")
        self._take()

    def _leave(self, start: int) -> None:
        self._depth -= 1
        if not self._takes(")"):
            raise self._expected(f"the `)` that closes column {start + 1}")

    def _within_budget(self, node: Node) -> Node:
        self._check_size(node.size)
        return node

    def _check_size(self, size: int) -> None:
        if size > MAX_SEARCH_TESTS:
            cause = f"written out, it passes the limit of {MAX_SEARCH_TESTS} tests by here"
            raise self._fault(f'{cause}; use * for a large count, and "a|b" for a list of words')

    def _asking(self, start: int, question: Callable[..., _Answer], *about: object) -> _Answer:
        try:
            return question(*about)
        except Refusal as refusal:
            raise self._fault(str(refusal), start) from None

    def _expected(self, wanted: str) -> TaggerError:
        if self._text in ('"', "'"):
            return self._fault(f"this quote is never closed; end the value with {self._text}")
        if self._text in ("\u201c", "\u201d", "\u2018", "\u2019"):
            return self._fault('this quote is curly; use the straight one, "')
        found = f"`{self._text:.40}`" if self._text else "the end"
        return self._fault(f"expected {wanted}, and not {found}")

    def _fault(self, cause: str, at: int | None = None) -> TaggerError:
        at = self._start if at is None else at
        before = without_controls(self._source[max(0, at - _SHOWN) : at])
        after = without_controls(self._source[at : at + _SHOWN])
        shown = f"\n  {before}{after}\n  {' ' * len(before)}^"
        return TaggerError(f"column {at + 1} of the pattern: {without_controls(cause)}{shown}")
