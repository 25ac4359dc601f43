"""The fields of one line of a grammar file: quoting, comments, and errors with a caret."""

from __future__ import annotations

import json
import re
from typing import NamedTuple, NoReturn

from fst_tagger.errors import GrammarError
from fst_tagger.grammar.rules import Origin

KEYWORDS = frozenset({"->", "also", "if", "and", "or", "as", "=", "*", "EDGE"})
_FIELD = re.compile(r'#.*|"[^"\\]*(?:\\.[^"\\]*)*"(?!\S)|\S+', re.ASCII)
_ODD_SPACE = re.compile("[\xa0\u2000-\u200b\u202f\u3000]")
_CONTEXT_WIDTH = 60


def quote(text: str, keywords: frozenset[str] = KEYWORDS) -> str:
    """Write a word or tag so that it reads back as itself."""
    if not text.isprintable():
        return json.dumps(text)
    if not text or text in keywords or text[0] in '"#' or " " in text:
        return json.dumps(text, ensure_ascii=False)
    return text


class Field(NamedTuple):
    text: str
    quoted: bool
    column: int


class Line:
    """A cursor over the fields of a line."""

    def __init__(self, text: str, path: str | None, number: int) -> None:
        self.text, self.path, self.number = text, path, number
        self.fields: list[Field] = []
        self.position = 0
        self.comment = ""
        for match in _FIELD.finditer(text):
            if match[0].startswith("#"):
                self.comment = match[0][1:].strip()
            else:
                self.fields.append(self._field(match[0], match.start()))

    def _field(self, written: str, column: int) -> Field:
        if not written.startswith('"'):
            return Field(written, False, column)
        try:
            return Field(json.loads(written), True, column)
        except ValueError:
            self.fail_at(column, r'malformed quotes; write a quote as "\"", a backslash as "\\"')

    @property
    def origin(self) -> Origin:
        return Origin(self.path, self.number, self.comment)

    @property
    def done(self) -> bool:
        return self.position >= len(self.fields)

    def at(self, *keywords: str) -> bool:
        if self.done:
            return False
        field = self.fields[self.position]
        return not field.quoted and field.text in keywords

    def skip(self, keyword: str) -> bool:
        found = self.at(keyword)
        self.position += found
        return found

    def expect(self, keyword: str) -> None:
        if not self.skip(keyword):
            self.fail(f"expected `{keyword}`")

    def take(self, what: str) -> str:
        if self.done:
            self.fail(f"expected {what}" + (' (write # as "#")' if "#" in self.text else ""))
        self.position += 1
        return self.fields[self.position - 1].text

    def fail(self, cause: str, back: int = 0) -> NoReturn:
        """Refuse the line, pointing at the next field or at one already taken."""
        index = self.position - back
        if index < len(self.fields):
            self.fail_at(self.fields[index].column, cause)
        self.fail_at(len(self.text.rstrip()) + 1, cause)

    def fail_at(self, column: int, cause: str) -> NoReturn:
        start = max(0, column - _CONTEXT_WIDTH)
        shown = self.text[start : column + _CONTEXT_WIDTH].replace("\t", " ")
        caret = " " * (column - start) + "^"
        if odd := _ODD_SPACE.search(shown):
            cause += f" (U+{ord(odd[0]):04X} on this line is part of a word; type a plain space)"
        raise GrammarError(f"{cause}\n    {shown}\n    {caret}", self.path, self.number)
