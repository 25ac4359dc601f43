"""Read a constraint grammar, and refuse by name and line whatever lies outside the core."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable
from typing import NamedTuple, NoReturn

from fst_tagger.errors import GrammarError
from fst_tagger.grammar.importers.cg.constraints import (
    Constraint,
    ConstraintGrammar,
    Context,
    TagSet,
)
from fst_tagger.grammar.rules import Origin
from fst_tagger.limits import MAX_OFFSET

_TOKEN = re.compile(r'#.*|[();]|"(?:\\.|[^"\\])*"(?:\\.|[^\s();])*|(?:\\.|[^\s();])+')
_POSITION = re.compile(r"[*C]*(-?[0-9]{1,9})[*C]*")
_FORM = re.compile(r'"<.+>"')
# Tags that are more to vislcg3 than their spelling.
_SPECIAL_TAGS = {
    r'".*"': "a base form, and a lexicon has none",
    r'["</].*[">/][rivl]+': "a pattern",
    r'".*': "badly quoted",
    r"<<<": "the window's last word",
    r"[!^].+": "a fail-fast tag",
    r"<.+[<>=:].*[0-9X]>": "a numeric comparison",
    r"(VAR|LVAR|VSTR|META|SET|T):.+|_[A-Z_]+_": "a variable or a magic tag",
}


class _Token(NamedTuple):
    text: str
    line: int
    follows_space: bool


def parse_constraints(lines: Iterable[tuple[int, str]], path: str) -> ConstraintGrammar:
    tokens = [
        _Token(match[0], number, not text[match.start() - 1 : match.start()].strip())
        for number, text in lines
        for match in _TOKEN.finditer(text)
        if not match[0].startswith("#")
    ]
    return _Parser(tokens, path).grammar()


class _Parser:
    def __init__(self, tokens: list[_Token], path: str) -> None:
        self._tokens, self._path, self._at = tokens, path, 0
        self._sets: dict[str, TagSet] = {}

    def grammar(self) -> ConstraintGrammar:
        delimiters: TagSet | None = None
        before: list[Constraint] = []
        sections: list[list[Constraint]] = []
        current = before
        while self._at < len(self._tokens) and not self._skip("END"):
            if self._skip("DELIMITERS"):
                if delimiters is not None:
                    self._fail("DELIMITERS is given twice; keep one")
                delimiters = self._list()
            elif self._skip("LIST"):
                name = self._new_name()
                self._sets[name] = self._list()
            elif self._skip("SET"):
                name = self._new_name()
                self._expect("=")
                self._sets[name] = self._union()
                self._expect(";")
            elif self._skip("SECTION", "CONSTRAINTS"):
                if sections and not sections[-1]:
                    self._fail("the SECTION before this one has no rules; take it out")
                self._skip_section_name()
                sections.append(current := [])
            elif self._skip("BEFORE-SECTIONS"):
                self._skip_section_name()
                current = before
            elif not self._skip("SETS", ";"):
                current.append(self._constraint())
        return ConstraintGrammar(delimiters or frozenset(), before, [x for x in sections if x])

    def _skip_section_name(self) -> None:
        line = self._tokens[self._at - 1].line
        if self._at < len(self._tokens) and self._tokens[self._at].line == line:
            if self._take() != ";" and not self._skip(";"):
                self._fail("only a name and `;` may follow on a section's line; start a new line")

    def _new_name(self) -> str:
        if (name := self._take()) in self._sets:
            self._fail(f"the set `{name}` is defined already; join the two, or rename one")
        return name

    def _constraint(self) -> Constraint:
        first, contexts = self._at, []
        if self._tokens[first].text.startswith('"'):
            contexts.append(Context(0, frozenset([self._member([self._tag()])])))
        keyword = self._take().partition(":")[0]
        if keyword.upper() not in ("SELECT", "REMOVE"):
            self._refuse(f"`{keyword}`", "DELIMITERS, LIST, SET, SECTION, SELECT and REMOVE")
        self._skip("TARGET")
        target = self._union()
        self._skip("IF")
        while not self._skip(";"):
            self._expect("(")
            contexts.append(self._context())
            self._expect(")")
        tokens = self._tokens[first : self._at]
        text = "".join(" " * token.follows_space + token.text for token in tokens).strip()
        comment = f"from {os.path.basename(self._path)}:{tokens[0].line}: {text}"
        origin = Origin(self._path, tokens[0].line, " ".join(comment.split()))
        return Constraint(keyword.upper() == "SELECT", target, tuple(contexts), origin)

    def _context(self) -> Context:
        negated, written = self._skip("NOT"), self._take()
        position = _POSITION.fullmatch(written)
        if not position or written.count("*") > 1:
            what = "a choice of tests in brackets" if written == "(" else f"`{written}`"
            self._refuse(what, "positions such as 1, -2C, NOT 1 and -1*")
        offset, scans = int(position[1]), "*" in written
        if scans and offset >= 0:
            cause = f"`{written}` scans to the right, so a tag could wait for any number of words"
            self._fail(f"{cause}; write a rule for each offset")
        if abs(offset) > MAX_OFFSET:
            self._fail(f"`{written}` is past the limit of {MAX_OFFSET} tokens either way")
        wanted = self._union()
        barrier = self._union() if scans and self._skip("BARRIER") else None
        return Context(offset, wanted, "C" in written, negated, scans, barrier)

    def _list(self) -> TagSet:
        self._expect("=")
        members: list[frozenset[str]] = []
        while not members or not self._skip(";"):
            members.append(self._bracketed() if self._skip("(") else self._member([self._tag()]))
        return frozenset(members)

    def _union(self) -> TagSet:
        members: set[frozenset[str]] = set()
        while not members or self._skip("OR", "|"):
            if [token.text for token in self._tokens[self._at : self._at + 3]] == ["(", "*", ")"]:
                self._at += 3
                members.add(frozenset())
            elif self._skip("("):
                members.add(self._bracketed())
            elif (name := self._take()) in self._sets:
                members |= self._sets[name]
            else:
                cause = f"`{name}` is no set, and flags and unification cannot be imported"
                self._fail(f"{cause}; define it above, or write a tag in brackets")
        return frozenset(members)

    def _bracketed(self) -> frozenset[str]:
        tags = [self._tag()]
        while not self._skip(")"):
            tags.append(self._tag())
        return self._member(tags)

    def _member(self, tags: list[str]) -> frozenset[str]:
        if "*" in tags:
            self._refuse("`*` in a LIST or beside another tag", "(*) alone")
        return frozenset(tags)

    def _tag(self) -> str:
        if (written := self._take()) in ("(", ")", ";"):
            self._fail(f"expected a tag, not `{written}`; write that tag as \\{written}")
        tag = re.sub(r"\\(.)", r"\1", written)
        for pattern, meaning in () if _FORM.fullmatch(tag) else _SPECIAL_TAGS.items():
            if re.fullmatch(pattern, tag):
                self._refuse(f"`{written}`, which is {meaning},", 'plain tags and "<word>"')
        return tag

    def _take(self) -> str:
        if self._at == len(self._tokens):
            self._fail("the file ends within a statement; end it with `;`")
        self._at += 1
        return self._tokens[self._at - 1].text

    def _skip(self, *keywords: str) -> bool:
        found = self._at < len(self._tokens) and self._tokens[self._at].text.upper() in keywords
        self._at += found
        return found

    def _expect(self, mark: str) -> None:
        if (found := self._take()) != mark:
            cause = f"expected `{mark}`, and `{found}` cannot be imported here"
            self._fail(f"{cause}; sets join with OR, and only a scan takes a BARRIER")

    def _refuse(self, what: str, supported: str) -> NoReturn:
        self._fail(f"{what} cannot be imported; keep to {supported}")

    def _fail(self, cause: str) -> NoReturn:
        """Blames the token that was taken last."""
        raise GrammarError(cause, self._path, self._tokens[self._at - 1].line)
