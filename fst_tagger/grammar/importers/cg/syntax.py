"""Read a constraint grammar to its end, and list whatever lies outside the core."""

from __future__ import annotations

import os
import warnings
from collections.abc import Iterable

from fst_tagger.errors import GrammarError, GrammarWarning
from fst_tagger.grammar.importers.cg.constraints import Constraint, ConstraintGrammar, Context
from fst_tagger.grammar.importers.cg.context_syntax import read_context
from fst_tagger.grammar.importers.cg.lacks import Lack, Unreadable
from fst_tagger.grammar.importers.cg.set_syntax import SetReader
from fst_tagger.grammar.importers.cg.source import Source
from fst_tagger.grammar.importers.cg.tag_sets import TagList, TagSet
from fst_tagger.grammar.rules import Origin

_RULE_FLAGS = """
    AFTER ALLOWCROSS ALLOWLOOP BEFORE CAPTURE_UNIF DELAYED DETACH ENCL_ANY ENCL_FINAL ENCL_INNER
    ENCL_OUTER IGNORED IMMEDIATE ITERATE KEEPORDER LOOKDELAYED LOOKDELETED LOOKIGNORED NEAREST
    NOCHILD NOITERATE NOMAPPED NOPARENT OUTPUT REMEMBERX REPEAT RESETX REVERSE SAFE SUB UNMAPLAST
    UNSAFE VARYORDER WITHCHILD
""".split()


def parse_constraints(
    lines: Iterable[tuple[int, str]], path: str
) -> tuple[ConstraintGrammar, set[Lack]]:
    """The grammar has only the rules that lack nothing."""
    parser = _Parser(Source(lines), path)
    return parser.grammar(), parser.lacks


class _Parser:
    def __init__(self, source: Source, path: str) -> None:
        self._source, self._path, self._sets = source, path, SetReader(source)
        self._delimiters: TagSet = TagList()
        self._before: list[Constraint] = []
        self._sections: list[list[Constraint]] = []
        self._current, self._section_is_empty = self._before, False
        self.lacks: set[Lack] = set()

    def grammar(self) -> ConstraintGrammar:
        source = self._source
        while source.peek() and not source.skip("END"):
            try:
                self._statement()
            except Unreadable as stop:
                source.lacks.add(stop.lack)
                source.skip_statement()
            self.lacks |= source.lacks
            source.lacks = set()
        return ConstraintGrammar(self._delimiters, self._before, [x for x in self._sections if x])

    def _statement(self) -> None:
        source = self._source
        if keyword := source.skip("DELIMITERS", "SOFT-DELIMITERS"):
            self._delimiting(keyword)
        elif keyword := source.skip("LIST", "SET"):
            self._definition(keyword)
        elif keyword := source.skip(
            "SECTION", "CONSTRAINTS", "BEFORE-SECTIONS", "MAPPINGS", "CORRECTIONS"
        ):
            self._heading(starts_section=keyword in ("SECTION", "CONSTRAINTS"))
        elif keyword := source.skip("AFTER-SECTIONS", "NULL-SECTION"):
            source.lack(f"`{keyword}`")
            self._heading(starts_section=False)
        elif source.skip("SUBREADINGS"):  # only orders sub-readings, and a lexicon has none
            source.expect("=")
            source.take()
            source.expect(";")
        elif not source.skip("SETS", ";"):
            self._rule()

    def _delimiting(self, keyword: str) -> None:
        source, line = self._source, self._source.line
        source.expect("=")
        tags, name = self._sets.listed(), f"_S_{keyword.replace('-', '_')}_"
        if self._sets.knows(name):
            source.fail(f"a second `{keyword}`", remedy="keep one")
        self._sets.define(name, tags)
        if keyword == "DELIMITERS":
            self._delimiters = tags
            return
        source.lacks.clear()
        cause = (
            "warning: SOFT-DELIMITERS will cut no window; vislcg3 uses them only after 300 words "
            "without a delimiter, so split any such sentence yourself"
        )
        warnings.warn(str(GrammarError(cause, self._path, line)), GrammarWarning, stacklevel=6)

    def _definition(self, keyword: str) -> None:
        source, name = self._source, self._source.take()
        if source.skip("+="):
            source.fail("adding to a list with `+=`", name, "join the two lists")
        try:
            source.expect("=")
            tags = self._sets.listed() if keyword == "LIST" else self._sets.formula()
            if keyword == "SET":
                source.expect(";")
        except Unreadable:
            self._sets.define(name, TagList())  # so that its uses are not blamed too
            raise
        is_consistent = self._sets.define(name, tags)
        source.lacks.clear()
        if not is_consistent:
            source.lack("a set that is defined already", name, "join the two, or rename one")

    def _heading(self, starts_section: bool) -> None:
        source = self._source
        if starts_section:
            if self._section_is_empty:
                source.lack("a SECTION after one that has no rules", "", "take that one out")
            self._sections.append([])
            self._section_is_empty = True
        self._current = self._sections[-1] if starts_section else self._before
        if source.line_goes_on() and source.take() != ";" and not source.skip(";"):
            source.fail("more than a name and `;` on a section's line", remedy="start a new line")

    def _rule(self) -> None:
        source, first = self._source, self._source.place
        contexts: list[Context | None] = []
        if source.peek().startswith('"'):
            contexts.append(Context(0, TagList([self._sets.lone_tag()])))
        keyword = source.take().partition(":")[0].upper()
        self._section_is_empty &= self._current is self._before
        if keyword not in ("SELECT", "REMOVE"):
            if keyword.replace("-", "").isalpha():
                source.fail(f"the statement `{keyword}`")
            source.fail("something else where a statement belongs", source.text_since(first))
        line = source.line
        while (flag := source.peek().partition(":")[0].upper()) in _RULE_FLAGS:
            if self._sets.knows(source.peek()):
                break
            source.take()
            source.lack(f"the flag `{flag}`")
        source.skip("TARGET")
        target = self._sets.formula()
        source.skip("IF")
        while source.skip("("):
            contexts.append(read_context(source, self._sets))
        # As in vislcg3, the `;` may be missing if the next statement is on a new line.
        if source.line_goes_on() or source.peek() in ("", ";"):
            source.expect(";")
        if not source.lacks:
            comment = f"from {os.path.basename(self._path)}:{line}: {source.text_since(first)}"
            origin = Origin(self._path, line, " ".join(comment.split()))
            tests = tuple(filter(None, contexts))
            self._current.append(Constraint(keyword == "SELECT", target, tests, origin))
