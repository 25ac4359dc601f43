"""The text of a constraint grammar, taken one token at a time."""

from __future__ import annotations

import re
from collections.abc import Iterable
from typing import NamedTuple, NoReturn

from fst_tagger.grammar.importers.cg.lacks import Lack, Unreadable

# A backslash escapes the next character, unless it stands alone, as an operator.
_TOKEN = re.compile(r'#.*|[();]|\\(?!\S)|"(?:\\.|[^"\\])*"(?:\\.|[^\s();])*|(?:\\.|[^\s();])+')


class _Lexeme(NamedTuple):
    text: str
    line: int
    follows_space: bool


class Source:
    """`lacks` has those of the statement that is being read."""

    def __init__(self, lines: Iterable[tuple[int, str]]) -> None:
        self._tokens = [
            _Lexeme(match[0], number, not text[match.start() - 1 : match.start()].strip())
            for number, text in lines
            for match in _TOKEN.finditer(text)
            if not match[0].startswith("#")
        ]
        self.place = 0
        self.lacks: set[Lack] = set()

    @property
    def line(self) -> int:
        """Of the token that was taken last."""
        return self._tokens[self.place - 1].line

    def peek(self, ahead: int = 0) -> str:
        """Empty at the end of the file."""
        place = self.place + ahead
        return self._tokens[place].text if place < len(self._tokens) else ""

    def line_goes_on(self) -> bool:
        return bool(self.peek()) and self._tokens[self.place].line == self.line

    def take(self) -> str:
        if not self.peek():
            self.fail("a statement within which the file ends", remedy="end it with `;`")
        self.place += 1
        return self._tokens[self.place - 1].text

    def skip(self, *keywords: str) -> str:
        """Takes the next token if it is one of these, in any case, and gives that keyword."""
        return self.take().upper() if self.peek().upper() in keywords else ""

    def expect(self, mark: str) -> None:
        if (found := self.take()) != mark:
            self.fail(f"something else where `{mark}` belongs", found)

    def skip_statement(self) -> None:
        """Up to its `;`, unless that was taken last. WITH has whole rules in braces."""
        braces, token = 0, self._tokens[self.place - 1].text
        while (token != ";" or braces > 0) and self.peek():
            token = self.take()
            braces += (token == "{") - (token == "}")

    def text_since(self, place: int) -> str:
        tokens = self._tokens[place : self.place]
        return "".join(" " * token.follows_space + token.text for token in tokens).strip()

    def lack(self, kind: str, example: str = "", remedy: str = "") -> None:
        """Blames the token that was taken last, and lets the reading go on."""
        self.lacks.add(Lack(self.line, self.place, kind, example, remedy))

    def fail(self, kind: str, example: str = "", remedy: str = "") -> NoReturn:
        """Likewise, but gives up the statement."""
        raise Unreadable(Lack(self.line, self.place, kind, example, remedy))
