"""Read tags and sets. What a named set lacks counts only once a rule uses the set."""

from __future__ import annotations

import operator
import re

from fst_tagger.grammar.importers.cg.lacks import Lack
from fst_tagger.grammar.importers.cg.source import Source
from fst_tagger.grammar.importers.cg.tag_sets import Alternative, TagList, Tags, TagSet, joined

MAX_NESTING = 100
_FORM = re.compile(r'"<.+>"')
# Tags that are more to vislcg3 than their spelling, with a remedy if there is one.
_SPECIAL_TAGS = {
    r'".*"': ("a base form", 'a lexicon has none, so name the words, as in "<word>"'),
    r'["</].*[">/][rivl]+': ("a pattern", ""),
    r'".*': ("a badly quoted tag", ""),
    r"[!^].+": ("a fail-fast tag", "join sets with `-`"),
    r"<.[^<>=:]*[<>=:].*[0-9X]>": ("a numeric comparison", ""),
    r"(VAR|LVAR|VSTR|META|SET|T):.+|_[A-Z_]+_": ("a variable or a magic tag", ""),
}
_MAGIC_SET = re.compile(r"_[A-Z0-9_]+_")
# These bind tightest, and work on the members of two lists rather than on readings.
_LIST_OPERATORS = {"\\": operator.sub, "∩": operator.and_, "∆": operator.xor}


class SetReader:
    def __init__(self, source: Source) -> None:
        self._source = source
        self._named: dict[str, tuple[TagSet, frozenset[Lack]]] = {}

    def knows(self, name: str) -> bool:
        return name in self._named

    def define(self, name: str, tags: TagSet) -> bool:
        """The set keeps the statement's lacks. False if the name has another meaning already."""
        old, _ = self._named.setdefault(name, (tags, frozenset(self._source.lacks)))
        if isinstance(old, TagList) and isinstance(tags, TagList):
            return old.members == tags.members
        return old is tags

    def listed(self) -> TagList:
        """The members of a LIST, and its `;`."""
        members: list[Tags] = []
        while not members or not self._source.skip(";"):
            members.append(self._bracketed() if self._source.skip("(") else self.lone_tag())
        return TagList(members)

    def formula(self) -> TagSet:
        alternatives: list[Alternative] = []
        while not alternatives or self._source.skip("OR", "|"):
            alternatives.append([("+", self._operand())])
            while sign := self._source.skip("+", "-", "^"):
                alternatives[-1].append((sign, self._operand()))
        if (whole := joined(alternatives)).depth <= MAX_NESTING:
            return whole
        self._source.lack(f"a set that is nested past the limit of {MAX_NESTING} levels")
        return TagList()

    def lone_tag(self) -> Tags:
        return frozenset([self._tag()])

    def _operand(self) -> TagSet:
        left = self._simple()
        while sign := self._source.skip(*_LIST_OPERATORS):
            members = _single_tags(left), _single_tags(self._simple())
            if members[0] is None or members[1] is None:  # vislcg3 would garble the members
                self._source.lack(f"`{sign}` on more than lists of single tags", "", "use + and -")
            else:
                left = TagList(_LIST_OPERATORS[sign](*members))
        return left

    def _simple(self) -> TagSet:
        source = self._source
        if source.skip("("):
            if (source.peek(), source.peek(1)) != ("*", ")"):
                return TagList([self._bracketed()])
            source.place += 2
            return TagList([frozenset()])
        if (name := source.take()) in (")", ";"):
            source.fail("something else where a set belongs", name)
        if name.startswith(("$$", "&&")):
            source.lack("unification", name, "write a rule for each member")
            name = name[2:]
        if name in self._named:
            tags, lacks = self._named[name]
            source.lacks |= lacks
            return tags
        if _MAGIC_SET.fullmatch(name):
            source.lack("a magic set", name)
        else:
            source.lack("a name that is no set", name, "define it above, or put a tag in brackets")
        return TagList()

    def _bracketed(self) -> Tags:
        tags = [self._tag()]
        while not self._source.skip(")"):
            tags.append(self._tag())
        return frozenset(tags)

    def _tag(self) -> str:
        if (written := self._source.take()) in ("(", ")", ";", "\\"):
            self._source.fail("something else where a tag belongs", written, "escape it with \\")
        tag = re.sub(r"\\(.)", r"\1", written)
        if tag == "*":
            self._source.lack("`*` in a LIST or beside another tag", "", "write (*) alone")
        for pattern, (kind, remedy) in () if _FORM.fullmatch(tag) else _SPECIAL_TAGS.items():
            if re.fullmatch(pattern, tag):
                self._source.lack(kind, written, remedy)
                break
        return tag


def _single_tags(tags: TagSet) -> frozenset[Tags] | None:
    if isinstance(tags, TagList) and all(len(member) == 1 for member in tags.members):
        return tags.members
    return None
